// The small grammars in SVG's attributes: numbers, lengths, transforms, view boxes and colours.
#ifndef VESICA_SVG_VALUES_H
#define VESICA_SVG_VALUES_H

#include "formats/text.h"
#include "number/point.h"

/// What is left to read of a text. A `scan_` function that fails takes nothing but spaces.
typedef struct {
    const char *at, *end;
} Scan;

/// NULL is empty.
static inline Scan scan_of(const char *text)
{
    text = text ? text : "";
    return (Scan){text, text + strlen(text)};
}

static inline bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

Scan scan_trimmed(Scan scan);

/// Takes spaces, and says whether nothing follows.
bool scan_is_over(Scan *scan);

/// Takes spaces and a word in lower case, however the text spells it.
bool scan_word(Scan *scan, const char *word);

/// Whether there is just this word.
bool scan_is(Scan scan, const char *word);

/// Takes a number within the limit on coordinates, and the comma after it, if there is one.
bool scan_number(Scan *scan, double *number);

#define PIXELS_PER_INCH 96
#define MM_PER_INCH 25.4

/// A number with its unit. One without is in pixels, which are the user units of SVG.
typedef struct {
    double number;
    double per_inch; ///< How many of the unit make an inch, or 0 for per cent.
} Length;

bool length_read(const char *text, Length *length);

/// A length in a unit of which `per_inch` make an inch. `whole` is 100%.
double length_in(Length length, double per_inch, double whole);

/// An affine map: where it takes the two axes and the origin.
typedef struct {
    Point x, y, origin;
} Transform;

#define IDENTITY ((Transform){{1, 0}, {0, 1}, {0, 0}})

static inline Transform transform_shift(Point step)
{
    return (Transform){{1, 0}, {0, 1}, step};
}

static inline Point transform_vector(Transform transform, Point vector)
{
    return point_add(point_scale(transform.x, vector.x), point_scale(transform.y, vector.y));
}

static inline Point transform_point(Transform transform, Point point)
{
    return point_add(transform.origin, transform_vector(transform, point));
}

/// `inner`, followed by `outer`.
static inline Transform transform_within(Transform outer, Transform inner)
{
    return (Transform){transform_vector(outer, inner.x), transform_vector(outer, inner.y),
                       transform_point(outer, inner.origin)};
}

/// Reads a list of transforms, as the attribute or the property of CSS has it.
bool transform_read(Scan scan, Transform *transform);

typedef struct {
    Point corner, size;
} ViewBox;

bool view_box_read(const char *text, ViewBox *box);

/// Fits a view box into a viewport at the origin. `aspect` is the attribute preserveAspectRatio, or NULL.
Transform view_box_fit(ViewBox box, Point viewport, const char *aspect);

/// Red, green and blue, a byte each, or one of these.
typedef int32_t Paint;
enum { PAINT_NONE = -1, PAINT_CURRENT = -2, PAINT_UNNAMED = -3 };

/// Reads a colour of CSS, or a paint. A gradient or a pattern is PAINT_UNNAMED.
bool paint_read(Scan scan, Paint *paint);

#endif
