// What a picture shows: the geometry that passed through a job.
#ifndef VESICA_PICTURE_SCENE_H
#define VESICA_PICTURE_SCENE_H

#include "figure/figure.h"

/// What a mark stands for. The first two are the values of `Side`.
typedef enum {
    MARK_INPUT,
    MARK_METHOD,
    MARK_FROM_INPUT, ///< A piece of an overlay that has no parent in the method layer.
    MARK_FROM_METHOD,
    MARK_FROM_BOTH,
    MARK_RESULT, ///< A piece of a tool with one input.
    MARK_FAULT,
    MARK_KINDS
} MarkKind;

typedef struct {
    MarkKind kind;
    uint64_t family;     ///< Chooses its shade. Pieces of the same parents are of one family.
    size_t first, count; ///< Its trails.
    const char *reason;  ///< For a fault, with its place.
    Xyz place;
} Mark;

/// A zeroed scene is empty.
typedef struct {
    const char *tool;
    bool shows_result;       ///< Whether the tool gives pieces, even if it gave none.
    bool result_hides_input; ///< Then the input is traced over the result, not under it.
    char *layers[2];         ///< The name of each side that has any geometry.
    const char *unit;        ///< What follows a length, or NULL.
    Figure figure;
    VECTOR(Mark) marks;
    int64_t counts[MARK_KINDS];
    int64_t left_out; ///< Marks past the limit on strokes.
    Extent window;    ///< What to show.
} Scene;

/// Appends the scene as an SVG document.
void scene_write_svg(const Scene *scene, Buffer *svg);

#endif
