// Geometry as drawing formats see it: trails of strokes, taken from WKB and given back as WKB.
#ifndef VESICA_FIGURE_FIGURE_H
#define VESICA_FIGURE_FIGURE_H

#include "figure/vector.h"
#include "figure/xyz.h"
#include "job/job.h"

typedef struct Freeform Freeform;

typedef enum { STROKE_LINE, STROKE_ARC, STROKE_FREEFORM } StrokeKind;

/// A segment, an arc, or a stretch of an ellipse or a spline. An arc that ends at its start is the
/// circle whose diameter runs to `through`. A point is a segment without length.
typedef struct {
    StrokeKind kind;
    Xyz start, end;
    union {
        Xyz through;
        struct {
            Freeform *curve;
            double from, to; ///< Its parameters at `start` and at `end`.
        };
    };
} Stroke;

/// A polygon is a shell followed by its holes.
typedef enum { TRAIL_POINT, TRAIL_LINE, TRAIL_SHELL, TRAIL_HOLE } TrailRole;

/// Strokes that each start where the last one ended. It has one at least.
typedef struct {
    TrailRole role;
    size_t first, count;
} Trail;

/// A zeroed figure is empty.
typedef struct {
    VECTOR(Stroke) strokes;
    VECTOR(Trail) trails;
} Figure;

static inline Stroke stroke_line(Xyz start, Xyz end)
{
    return (Stroke){.kind = STROKE_LINE, .start = start, .end = end};
}

static inline Stroke stroke_arc(Xyz start, Xyz through, Xyz end)
{
    return (Stroke){.kind = STROKE_ARC, .start = start, .end = end, .through = through};
}

static inline Stroke stroke_freeform(Freeform *curve, double from, double to, Xyz start, Xyz end)
{
    return (Stroke){
        .kind = STROKE_FREEFORM, .start = start, .end = end, .curve = curve, .from = from, .to = to};
}

static inline bool stroke_is_circle(Stroke stroke)
{
    return stroke.kind == STROKE_ARC && xy_equal(stroke.start, stroke.end);
}

/// The arc with a bulge, which is the tangent of a quarter of its angle, positive if anticlockwise.
Stroke stroke_bulging(Xyz start, Xyz end, double bulge);

/// The bulge of a segment, or of an arc that is not a circle.
double stroke_bulge(Stroke stroke);

/// The centre of an arc that is not straight.
Xyz stroke_centre(Stroke arc);

/// Cuts an arc at its middle.
void stroke_halve(Stroke arc, Stroke halves[2]);

/// The distance from a point to the line or circle that carries a stroke with distinct ends.
double stroke_offset(Stroke stroke, Xyz point);

/// The extent of a segment or an arc.
Extent stroke_extent(Stroke stroke);

Stroke stroke_reversed(Stroke stroke);

static inline Stroke *trail_strokes(const Figure *figure, Trail trail)
{
    return figure->strokes.at + trail.first;
}

void figure_begin_trail(Figure *figure, TrailRole role);

/// Extends the last trail.
void figure_add(Figure *figure, Stroke stroke);

/// Appends a copy of a trail of another figure, in a role of its own.
void figure_copy_trail(Figure *figure, const Figure *from, size_t trail, TrailRole role);

/// The number of trails of the point, line or polygon that starts at trail `first`.
size_t figure_part_size(const Figure *figure, size_t first);

/// `xyz_rescale` for the points of all strokes, but not for the curves that freeforms refer to.
void figure_rescale(Figure *figure, double from, double to);

void figure_clear(Figure *figure);
void figure_free(Figure *figure);

/// Replaces a figure by the trails of a geometry that the engine has accepted.
void figure_read_wkb(Figure *figure, Wkb wkb);

/// Replaces `bytes` by a figure that is one point, one line or one polygon, of segments and arcs.
Wkb figure_write_wkb(const Figure *figure, bool with_z, Buffer *bytes);

#endif
