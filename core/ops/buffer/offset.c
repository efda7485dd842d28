#include "ops/buffer/offset.h"

/// Tangents that are opposite to within this angle, their error, may be so on either side.
#define CUSP_ANGLE (32 * ROUNDOFF)

// Corners --------------------------------------------------------------------------------------

/// The tangent of half the turn between two legs. Each form is free of cancellation where it is used.
static double tan_half_turn(const Leg *in, const Leg *out)
{
    double sine = point_cross(in->arriving, out->leaving), cosine = point_dot(in->arriving, out->leaving);
    return cosine > 0 ? sine / (1 + cosine) : sine != 0 ? (1 - cosine) / sine : INFINITY;
}

/// The length of a leg's offset over its own. It is negative past the centre of an arc.
static double stretch(const Offset *offset, const Leg *leg)
{
    return 1 + leg->curvature * offset->distance;
}

/// Whether the offset of `out` may start where that of `in` ends. That slides its start along its
/// tangent, and so moves it off its course only by the square of the turn.
static bool is_smooth(const Offset *offset, const Leg *in, const Leg *out)
{
    double turn = point_distance(in->arriving, out->leaving), gap = turn * offset->distance;
    if (gap <= offset->resolution)
        return true;
    return 4 * gap < stretch(offset, out) * out->length &&
           gap * (turn + gap * fabs(out->curvature) / stretch(offset, out)) <= offset->resolution / 4;
}

/// At a cusp the curvatures tell the side. A round join is within the distance on either.
static bool turns_left(const Offset *offset, const Leg *in, const Leg *out)
{
    double sine = point_cross(in->arriving, out->leaving);
    if (fabs(sine) > CUSP_ANGLE || point_dot(in->arriving, out->leaving) > 0)
        return sine > 0;
    double bend = in->curvature + out->curvature;
    return offset->style.join == JOIN_ROUND || (bend != 0 ? bend < 0 : sine >= 0);
}

// Trimming cuts from each of two strips a triangle that is nearer to the other leg. While the cuts at
// the two ends of a strip stay apart, what is left is still anticlockwise, and holds all that it must.
static bool trim(const Offset *offset, Leg *in, Leg *out)
{
    double cut = fabs(tan_half_turn(in, out)) * offset->distance;
    if (in->curvature != 0 || out->curvature != 0 || in->trimmed + cut > in->length ||
        out->trimmed + cut > out->length)
        return false;
    in->trimmed += cut;
    out->trimmed += cut;
    return true;
}

static Corner plan_corner(const Offset *offset, Leg *in, Leg *out)
{
    if (is_smooth(offset, in, out))
        return CORNER_SMOOTH;
    if (turns_left(offset, in, out))
        return CORNER_OPEN;
    return trim(offset, in, out) ? CORNER_TRIMMED : CORNER_NOTCH;
}

void offset_plan(Offset *offset)
{
    for (Index i = 0; i < offset->route.count; i++) {
        Leg *leg = &offset->route.at[i];
        if (leg->corner != CORNER_CAP)
            leg->corner = plan_corner(offset, &offset->route.at[leg->previous], leg);
    }
}

bool offset_doubles_back(const Offset *offset, Index leg)
{
    return offset->route.at[leg].corner == CORNER_NOTCH || stretch(offset, &offset->route.at[leg]) < 0;
}

// The pen --------------------------------------------------------------------------------------

/// Draws one ring, for which there is room, without the detail that rounding would garble.
typedef struct {
    const Offset *offset;
    Geometry *raw;
} OffsetBuilder;

static Status offset_begin(Arena *arena, OffsetBuilder builder, Index legs)
{
    enum { MAX_POINTS_PER_LEG = 8 };
    TRY(geometry_begin_path(arena, builder.raw, ROLE_SHELL));
    return geometry_reserve(arena, builder.raw, MAX_POINTS_PER_LEG * ((size_t)legs + 2));
}

static bool is_near(OffsetBuilder builder, Point a, Point b)
{
    return point_distance_squared(a, b) <= builder.offset->resolution * builder.offset->resolution;
}

static void line_to(OffsetBuilder builder, Point end)
{
    if (LAST(builder.raw->paths).count == 0 || !is_near(builder, LAST(builder.raw->points), end))
        geometry_put(builder.raw, end, false, NO_ORDINATES);
}

/// `middle` is about halfway along the arc.
static void arc_to(OffsetBuilder builder, Point middle, Point end)
{
    Point start = LAST(builder.raw->points), chord = point_sub(end, start);
    if (is_near(builder, start, end))
        return;
    if (fabs(point_cross(chord, point_sub(middle, start))) > builder.offset->resolution * point_norm(chord))
        geometry_put(builder.raw, middle, true, NO_ORDINATES);
    geometry_put(builder.raw, end, false, NO_ORDINATES);
}

static void offset_close(OffsetBuilder builder)
{
    Point first = builder.raw->points.at[LAST(builder.raw->paths).first];
    line_to(builder, first);
    LAST(builder.raw->points) = first;
}

static Status draw_circle(Arena *arena, OffsetBuilder builder, Point start, Point opposite,
                          bool is_anticlockwise)
{
    if (is_near(builder, start, opposite))
        return STATUS_OK;
    TRY(offset_begin(arena, builder, 1));
    LAST(builder.raw->paths).role = is_anticlockwise ? ROLE_SHELL : ROLE_HOLE;
    geometry_put(builder.raw, start, false, NO_ORDINATES);
    geometry_put(builder.raw, opposite, true, NO_ORDINATES);
    geometry_put(builder.raw, start, false, NO_ORDINATES);
    return STATUS_OK;
}

// Offsets --------------------------------------------------------------------------------------

/// The point at the distance to the right of `point`, and `ahead` distances along `heading`.
static Point beside(OffsetBuilder builder, Point point, Point heading, double ahead)
{
    Point step = point_sub(point_scale(heading, ahead), point_left(heading));
    return point_add(point, point_scale(step, builder.offset->distance));
}

/// The heading halfway through a left turn. Its two terms are parallel, and never both small.
static Point heading_between(const Leg *in, const Leg *out)
{
    Point sum =
        point_add(point_add(in->arriving, out->leaving), point_left(point_sub(in->arriving, out->leaving)));
    double norm = point_norm(sum);
    return (Point){sum.x / norm, sum.y / norm};
}

static void draw_mitre(OffsetBuilder builder, const Leg *in, const Leg *out, double limit)
{
    Point between = heading_between(in, out);
    double cosine = point_dot(in->arriving, between), sine = point_cross(in->arriving, between);
    if (in->curvature != 0)
        line_to(builder, beside(builder, in->end, in->arriving, 0));
    if (cosine * limit >= 1) {
        line_to(builder, beside(builder, in->end, in->arriving, tan_half_turn(in, out)));
    } else {
        line_to(builder, beside(builder, in->end, in->arriving, (limit - cosine) / sine));
        line_to(builder, beside(builder, in->end, out->leaving, -(limit - cosine) / sine));
    }
    if (out->curvature != 0)
        line_to(builder, beside(builder, in->end, out->leaving, 0));
}

/// Goes from anywhere on a straight offset of `in`, or from the end of a curved one, to that of `out`.
static void draw_corner(OffsetBuilder builder, const Leg *in, const Leg *out)
{
    static const Join CAP_JOINS[] = {
        [CAP_ROUND] = JOIN_ROUND, [CAP_FLAT] = JOIN_BEVEL, [CAP_SQUARE] = JOIN_MITRE};
    BufferStyle style = builder.offset->style;
    bool is_cap = out->corner == CORNER_CAP, is_open = is_cap || out->corner == CORNER_OPEN;
    Join join = is_cap ? CAP_JOINS[style.cap] : style.join;
    if (is_open && join == JOIN_MITRE) {
        draw_mitre(builder, in, out, is_cap ? 1 : style.mitre_limit);
        return;
    }
    line_to(builder, beside(builder, in->end, in->arriving,
                            out->corner == CORNER_TRIMMED ? tan_half_turn(in, out) : 0));
    Point onward = beside(builder, in->end, out->leaving, 0);
    if (out->corner == CORNER_NOTCH)
        line_to(builder, in->end);
    if (is_open && join == JOIN_ROUND)
        arc_to(builder, beside(builder, in->end, heading_between(in, out), 0), onward);
    else if (is_open || out->corner == CORNER_NOTCH)
        line_to(builder, onward);
}

/// A straight offset is left to the corner that follows, which knows where it ends.
static void draw_leg(OffsetBuilder builder, const Leg *leg)
{
    Point end = beside(builder, leg->end, leg->arriving, 0);
    if (stretch(builder.offset, leg) <= 0) {
        line_to(builder, point_add(leg->start, point_scale(point_left(leg->leaving), 1 / leg->curvature)));
        line_to(builder, end);
    } else if (leg->curvature != 0) {
        arc_to(builder, beside(builder, leg->middle, leg->passing, 0), end);
    }
}

static void draw_legs(OffsetBuilder builder, Index first, Index end)
{
    const Leg *legs = builder.offset->route.at;
    for (Index i = first; i < end; i++) {
        draw_corner(builder, &legs[legs[i].previous], &legs[i]);
        draw_leg(builder, &legs[i]);
    }
}

/// The leg after the last one of the loop that holds `leg`, or `limit` if that comes first.
static Index loop_end(Route route, Index leg, Index limit)
{
    do
        leg++;
    while (leg < limit && route.at[leg].previous == leg - 1);
    return leg;
}

static Status draw_offset_circle(Arena *arena, OffsetBuilder builder, const Leg *leg)
{
    if (stretch(builder.offset, leg) <= 0)
        return STATUS_OK;
    return draw_circle(arena, builder, beside(builder, leg->start, leg->leaving, 0),
                       beside(builder, leg->middle, leg->passing, 0), leg->curvature > 0);
}

Status offset_draw(Arena *arena, const Offset *offset, Geometry *raw)
{
    OffsetBuilder builder = {offset, raw};
    for (Index first = 0, end; first < offset->route.count; first = end) {
        end = loop_end(offset->route, first, offset->route.count);
        if (leg_is_circle(&offset->route.at[first])) {
            TRY(draw_offset_circle(arena, builder, &offset->route.at[first]));
            continue;
        }
        TRY(offset_begin(arena, builder, end - first));
        draw_legs(builder, first, end);
        offset_close(builder);
    }
    return STATUS_OK;
}

/// Follows a leg itself, to one of its ends from the other.
static void follow_leg(OffsetBuilder builder, const Leg *leg, Point to)
{
    if (leg->curvature != 0)
        arc_to(builder, leg->middle, to);
    else
        line_to(builder, to);
}

Status offset_draw_route(Arena *arena, const Offset *offset, Index count, Geometry *raw)
{
    OffsetBuilder builder = {offset, raw};
    const Leg *legs = offset->route.at;
    for (Index first = 0, end; first < count; first = end) {
        end = loop_end(offset->route, first, count);
        if (leg_is_circle(&legs[first])) {
            TRY(draw_circle(arena, builder, legs[first].start, legs[first].middle,
                            legs[first].curvature > 0));
            continue;
        }
        TRY(offset_begin(arena, builder, end - first));
        line_to(builder, legs[first].start);
        for (Index i = first; i < end; i++)
            follow_leg(builder, &legs[i], legs[i].end);
        offset_close(builder);
    }
    return STATUS_OK;
}

/// Goes out along the offsets of a run of legs, and back along the legs.
static void draw_band(OffsetBuilder builder, Index first, Index end)
{
    const Leg *legs = builder.offset->route.at, *before = &legs[legs[first].previous], *last = &legs[end - 1];
    line_to(builder, before->start);
    line_to(builder, beside(builder, before->start, before->leaving, 0));
    draw_leg(builder, before);
    draw_legs(builder, first, end);
    line_to(builder, beside(builder, last->end, last->arriving, 0));
    line_to(builder, last->end);
    for (Index i = end; i-- > first;)
        follow_leg(builder, &legs[i], legs[i].start);
    follow_leg(builder, before, before->start);
    offset_close(builder);
}

Status offset_draw_band(Arena *arena, const Offset *offset, Index first, Index end, Geometry *raw)
{
    OffsetBuilder builder = {offset, raw};
    for (Index stop; first < end; first = stop) {
        const Leg *leg = &offset->route.at[first];
        stop = loop_end(offset->route, first, end);
        if (leg_is_circle(leg)) {
            TRY(draw_offset_circle(arena, builder, leg));
            TRY(draw_circle(arena, builder, leg->start, leg->middle, leg->curvature < 0));
            continue;
        }
        TRY(offset_begin(arena, builder, stop - first));
        draw_band(builder, first, stop);
    }
    return STATUS_OK;
}
