// Drawing one ring of a raw offset, for which there is room, without the detail that rounding would garble.
#ifndef VESICA_BUFFER_PEN_H
#define VESICA_BUFFER_PEN_H

#include "ops/buffer/offset.h"

typedef struct {
    const Offset *offset;
    Geometry *raw;
} Pen;

static inline Status pen_begin(Arena *arena, Pen pen, Index legs)
{
    enum { MAX_POINTS_PER_LEG = 8 };
    TRY(geometry_begin_path(arena, pen.raw, ROLE_SHELL));
    size_t most = MAX_POINTS_PER_LEG * ((size_t)legs + 2);
    TRY(RESERVE(arena, pen.raw->provenance, pen.offset->traced ? most : 0));
    return geometry_reserve(arena, pen.raw, most);
}

/// If the offset is traced, gives a rank to the segments of the ring that were drawn since the last call.
static inline void pen_credit(Pen pen, Index rank)
{
    if (!pen.offset->traced)
        return;
    Geometry *raw = pen.raw;
    Index segment = LAST(raw->paths).first;
    if (raw->provenance.count > 0 && LAST(raw->provenance).segment >= segment)
        segment = segment_end(raw, LAST(raw->provenance).segment);
    for (; segment + 1 < raw->points.count; segment = segment_end(raw, segment))
        raw->provenance.at[raw->provenance.count++] = (Provenance){segment, .ordinal = rank};
}

static inline bool pen_is_near(Pen pen, Point a, Point b)
{
    return point_distance_squared(a, b) <= pen.offset->resolution * pen.offset->resolution;
}

static inline void pen_line_to(Pen pen, Point end)
{
    if (LAST(pen.raw->paths).count == 0 || !pen_is_near(pen, LAST(pen.raw->points), end))
        geometry_put(pen.raw, end, false, NO_ORDINATES);
}

/// `middle` is about halfway along the arc.
static inline void pen_arc_to(Pen pen, Point middle, Point end)
{
    Point start = LAST(pen.raw->points), chord = point_sub(end, start);
    if (pen_is_near(pen, start, end))
        return;
    if (fabs(point_cross(chord, point_sub(middle, start))) > pen.offset->resolution * point_norm(chord))
        geometry_put(pen.raw, middle, true, NO_ORDINATES);
    geometry_put(pen.raw, end, false, NO_ORDINATES);
}

static inline void pen_close(Pen pen)
{
    Point first = pen.raw->points.at[LAST(pen.raw->paths).first];
    pen_line_to(pen, first);
    LAST(pen.raw->points) = first;
}

/// The point at the distance to the right of `point`, and `ahead` distances along `heading`.
static inline Point pen_beside(Pen pen, Point point, Point heading, double ahead)
{
    Point step = point_sub(point_scale(heading, ahead), point_left(heading));
    return point_add(point, point_scale(step, pen.offset->distance));
}

/// The heading halfway through a left turn. Its two terms are parallel, and never both small.
static inline Point heading_between(Point in, Point out)
{
    Point sum = point_add(point_add(in, out), point_left(point_sub(in, out)));
    double norm = point_norm(sum);
    return (Point){sum.x / norm, sum.y / norm};
}

/// A straight offset is left to the corner that follows, which knows where it ends.
static inline void pen_draw_leg(Pen pen, const Leg *leg)
{
    Point end = pen_beside(pen, leg->end, leg->arriving, 0);
    if (offset_stretch(pen.offset, leg) <= 0) {
        pen_line_to(pen, point_add(leg->start, point_scale(point_left(leg->leaving), 1 / leg->curvature)));
        pen_line_to(pen, end);
        pen_credit(pen, NONE);
    } else if (leg->curvature != 0) {
        pen_arc_to(pen, pen_beside(pen, leg->middle, leg->passing, 0), end);
        pen_credit(pen, offset_leg_rank(pen.offset, leg));
    }
}

#endif
