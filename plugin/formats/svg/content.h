// What a picture shows: the geometry that passed through an operation.
#ifndef VESICA_SVG_CONTENT_H
#define VESICA_SVG_CONTENT_H

#include "formats/text.h"
#include "geometry/segment.h"

/// What a mark stands for. The first two are the numbers of their layers.
typedef enum {
    MARK_INPUT,
    MARK_METHOD,
    MARK_FROM_INPUT, ///< A piece of an overlay that has no parent in the method layer.
    MARK_FROM_METHOD,
    MARK_FROM_BOTH,
    MARK_RESULT, ///< A piece of a tool with one input.
    MARK_GAINED, ///< An area that went to a feature.
    MARK_LOST,
    MARK_FAULT,
    MARK_KINDS
} MarkKind;

typedef struct {
    MarkKind kind;
    uint64_t family;    ///< Chooses its shade. Pieces of the same parents are of one family.
    Index first, count; ///< Its paths.
    const char *reason; ///< For a fault, with its place.
    Xyz place;
} Mark;

typedef struct {
    const char *text;
    Box box; ///< It stands in the middle, if it fits.
    bool is_on_result;
} Caption;

/// Zeroed content is empty.
typedef struct {
    const char *tool;
    bool shows_result;       ///< Whether the tool gives pieces, even if it gave none.
    bool result_hides_input; ///< Then the input is traced over the result, not under it.
    bool shows_vertices;
    const char *layers[2]; ///< The name of each side that has any geometry.
    const char *unit;      ///< What follows a length, or NULL.
    Geometry geometry;
    ARRAY(Mark) marks;
    ARRAY(Caption) captions;
    int64_t counts[MARK_KINDS];
    int64_t left_out; ///< Marks past the limit on segments.
    Box window;       ///< What to show.
    bool is_detail;   ///< The user chose the window, so marks may reach out of it.
} PictureContent;

/// Appends the content as an SVG document.
void picture_write_page(const PictureContent *content, Text *svg);

#endif
