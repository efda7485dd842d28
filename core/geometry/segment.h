// The segments of a geometry one by one, as values, which is how drawing formats read and write them.
#ifndef VESICA_GEOMETRY_SEGMENT_H
#define VESICA_GEOMETRY_SEGMENT_H

#include "geometry/geometry.h"
#include "number/xyz.h"

typedef enum { SEGMENT_LINE, SEGMENT_ARC, SEGMENT_PARAMETRIC } SegmentKind;

/// An arc that ends at its start is the circle whose diameter runs to `through`. A point is a line without
/// length.
typedef struct {
    SegmentKind kind;
    Xyz start, end;
    union {
        Xyz through;
        struct {
            const Parametric *curve;
            double from, to; ///< Its parameters at `start` and at `end`.
        };
    };
} Segment;

typedef ARRAY(Segment) Segments;

static inline Segment segment_line(Xyz start, Xyz end)
{
    return (Segment){.kind = SEGMENT_LINE, .start = start, .end = end};
}

static inline Segment segment_arc(Xyz start, Xyz through, Xyz end)
{
    return (Segment){.kind = SEGMENT_ARC, .start = start, .end = end, .through = through};
}

static inline Segment segment_parametric(const Parametric *curve, double from, double to, Xyz start, Xyz end)
{
    return (Segment){
        .kind = SEGMENT_PARAMETRIC, .start = start, .end = end, .curve = curve, .from = from, .to = to};
}

static inline bool segment_is_circle(Segment segment)
{
    return segment.kind == SEGMENT_ARC && xy_equal(segment.start, segment.end);
}

/// Whether a segment goes straight up or down, or nowhere.
static inline bool segment_is_step(Segment segment)
{
    return segment.kind == SEGMENT_LINE && xy_equal(segment.start, segment.end);
}

/// The arc with a bulge, which is the tangent of a quarter of its angle, positive if anticlockwise.
Segment segment_bulging(Xyz start, Xyz end, double bulge);

/// The bulge of a line, or of an arc that is not a circle.
double segment_bulge(Segment segment);

/// The centre and the radius of an arc that is not straight.
Xyz segment_centre(Segment arc);
double segment_radius(Segment arc);

/// Cuts an arc at its middle.
void segment_halve(Segment arc, Segment halves[2]);

Segment segment_reversed(Segment segment);

/// Appends the segments of a path. Without Z, they are at the height 0.
Status geometry_get_segments(Arena *arena, const Geometry *geometry, Index path, Segments *segments);

/// Adds a path of segments that each start where the last one ended. Those without length are left out,
/// unless they step up or down. A line of nothing else becomes a point, and such a ring adds nothing.
Status geometry_add_segments(Arena *arena, Geometry *geometry, Role role, Segments segments);

/// Changes the segments of a path. `ordinal` is that of the first, among all those of the geometry.
typedef Status (*RedrawFn)(void *user, Role role, Index ordinal, Segments *segments);

/// Adds each path of `from`, as `change` leaves it unless that is NULL. Holes vanish with their shell.
Status geometry_redraw(Task *task, const Geometry *from, RedrawFn change, void *user, Arena *arena,
                       Geometry *to);

#endif
