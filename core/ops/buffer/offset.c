#include "ops/buffer/offset.h"

#include "ops/buffer/pen.h"

/// Tangents that are opposite to within this angle, their error, may be so on either side.
#define CUSP_ANGLE (32 * ROUNDOFF)

/// Any corner closes if that costs no more resolutions than this. Its join would be too flat to stay an arc,
/// and the two corners of its chord would each get a join from the next offset.
enum { FLAT_JOIN = 8 };

// Corners --------------------------------------------------------------------------------------

/// The tangent of half the turn between two legs. Each form is free of cancellation where it is used.
static double tan_half_turn(const Leg *in, const Leg *out)
{
    double sine = point_cross(in->arriving, out->leaving), cosine = point_dot(in->arriving, out->leaving);
    return cosine > 0 ? sine / (1 + cosine) : sine != 0 ? (1 - cosine) / sine : INFINITY;
}

/// Whether the offset of `out` may start where that of `in` ends. That slides its start along its
/// tangent, and so moves it off its course only by the square of the turn, which is noted as slip.
static bool is_smooth(Offset *offset, const Leg *in, const Leg *out)
{
    double squared = point_distance_squared(in->arriving, out->leaving),
           allowed = FLAT_JOIN * offset->resolution;
    if (in->curvature != 0 || out->curvature != 0)
        allowed = greater(
            allowed, lesser(ROUNDED_TANGENT * ROUNDED_TANGENT / 2 * offset->distance, offset_leeway(offset)));
    if (squared * offset->distance > 2 * allowed && offset->distance > offset->resolution)
        return false; // As the rest would, after a root and a division.
    double turn = sqrt(squared), gap = turn * offset->distance, stretch = offset_stretch(offset, out);
    if (gap <= offset->resolution)
        return true;
    if (4 * gap >= stretch * out->length)
        return false;
    double slip = gap * (turn + gap * fabs(out->curvature) / stretch) / 2;
    if (slip > allowed)
        return false;
    offset->slip = greater(offset->slip, 2 * slip); // A wide arc swings further than its end.
    return true;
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

static Corner plan_corner(Offset *offset, Leg *in, Leg *out)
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
        if (leg->corner != CORNER_CAP && leg->corner != CORNER_END)
            leg->corner = plan_corner(offset, &offset->route.at[leg->previous], leg);
    }
}

bool offset_doubles_back(const Offset *offset, Index leg)
{
    return offset->route.at[leg].corner == CORNER_NOTCH || offset_stretch(offset, &offset->route.at[leg]) < 0;
}

// Offsets --------------------------------------------------------------------------------------

static void draw_mitre(Pen pen, const Leg *in, const Leg *out, double limit)
{
    Point between = heading_between(in->arriving, out->leaving);
    double cosine = point_dot(in->arriving, between), sine = point_cross(in->arriving, between);
    if (in->curvature != 0)
        pen_line_to(pen, pen_beside(pen, in->end, in->arriving, 0));
    bool is_cut_off = cosine * limit < 1;
    double ahead = is_cut_off ? (limit - cosine) / sine : tan_half_turn(in, out);
    pen_line_to(pen, pen_beside(pen, in->end, in->arriving, ahead));
    pen_credit(pen, offset_leg_rank(pen.offset, in));
    if (is_cut_off)
        pen_line_to(pen, pen_beside(pen, in->end, out->leaving, -ahead));
    if (out->curvature != 0)
        pen_line_to(pen, pen_beside(pen, in->end, out->leaving, 0));
    pen_credit(pen, offset_join_rank(pen.offset, in, out));
}

/// Goes from anywhere on a straight offset of `in`, or from the end of a curved one, to that of `out`.
static void draw_corner(Pen pen, const Leg *in, const Leg *out)
{
    static const Join CAP_JOINS[] = {
        [CAP_ROUND] = JOIN_ROUND, [CAP_FLAT] = JOIN_BEVEL, [CAP_SQUARE] = JOIN_MITRE};
    BufferStyle style = pen.offset->style;
    bool is_cap = out->corner == CORNER_CAP, is_open = is_cap || out->corner == CORNER_OPEN;
    Join join = is_cap ? CAP_JOINS[style.cap] : style.join;
    if (is_open && join == JOIN_MITRE) {
        draw_mitre(pen, in, out, is_cap ? 1 : style.mitre_limit);
        return;
    }
    pen_line_to(pen, pen_beside(pen, in->end, in->arriving,
                                out->corner == CORNER_TRIMMED ? tan_half_turn(in, out) : 0));
    pen_credit(pen, offset_leg_rank(pen.offset, in));
    Point onward = pen_beside(pen, in->end, out->leaving, 0);
    if (out->corner == CORNER_NOTCH)
        pen_line_to(pen, in->end);
    if (is_open && join == JOIN_ROUND)
        pen_arc_to(pen, pen_beside(pen, in->end, heading_between(in->arriving, out->leaving), 0), onward);
    else if (is_open || out->corner == CORNER_NOTCH)
        pen_line_to(pen, onward);
    pen_credit(pen, is_open ? offset_join_rank(pen.offset, in, out) : NONE);
}

static void draw_legs(Pen pen, Index first, Index end)
{
    const Leg *legs = pen.offset->route.at;
    for (Index i = first; i < end; i++) {
        draw_corner(pen, &legs[legs[i].previous], &legs[i]);
        pen_draw_leg(pen, &legs[i]);
    }
}

static Status draw_circle(Arena *arena, Pen pen, Point start, Point opposite, bool is_anticlockwise)
{
    if (pen_is_near(pen, start, opposite))
        return STATUS_OK;
    TRY(pen_begin(arena, pen, 1));
    LAST(pen.raw->paths).role = is_anticlockwise ? ROLE_SHELL : ROLE_HOLE;
    geometry_put(pen.raw, start, false, NO_ORDINATES);
    geometry_put(pen.raw, opposite, true, NO_ORDINATES);
    geometry_put(pen.raw, start, false, NO_ORDINATES);
    return STATUS_OK;
}

static Status draw_offset_circle(Arena *arena, Pen pen, const Leg *leg)
{
    if (offset_stretch(pen.offset, leg) <= 0)
        return STATUS_OK;
    return draw_circle(arena, pen, pen_beside(pen, leg->start, leg->leaving, 0),
                       pen_beside(pen, leg->middle, leg->passing, 0), leg->curvature > 0);
}

Status offset_draw(Arena *arena, const Offset *offset, Index first, Index end, Geometry *raw)
{
    Pen pen = {offset, raw};
    if (leg_is_circle(&offset->route.at[first]))
        return draw_offset_circle(arena, pen, &offset->route.at[first]);
    TRY(pen_begin(arena, pen, end - first));
    draw_legs(pen, first, end);
    pen_close(pen);
    pen_credit(pen, offset_leg_rank(offset, &offset->route.at[end - 1]));
    return STATUS_OK;
}

/// Follows a leg itself, to one of its ends from the other.
static void follow_leg(Pen pen, const Leg *leg, Point to)
{
    if (leg->curvature != 0)
        pen_arc_to(pen, leg->middle, to);
    else
        pen_line_to(pen, to);
}

Status offset_draw_route(Arena *arena, const Offset *offset, Index count, Geometry *raw)
{
    Pen pen = {offset, raw};
    const Leg *legs = offset->route.at;
    for (Index first = 0, end; first < count; first = end) {
        end = route_loop_end(offset->route, first, count);
        if (leg_is_circle(&legs[first])) {
            TRY(draw_circle(arena, pen, legs[first].start, legs[first].middle, legs[first].curvature > 0));
            continue;
        }
        TRY(pen_begin(arena, pen, end - first));
        pen_line_to(pen, legs[first].start);
        for (Index i = first; i < end; i++)
            follow_leg(pen, &legs[i], legs[i].end);
        pen_close(pen);
    }
    return STATUS_OK;
}

/// Goes out along the offsets of a run of legs, and back along the legs.
static void draw_band(Pen pen, Index first, Index end)
{
    const Leg *legs = pen.offset->route.at, *last = &legs[end - 1];
    const Leg *before = legs[first].corner == CORNER_END ? &legs[first++] : &legs[legs[first].previous];
    pen_line_to(pen, before->start);
    pen_line_to(pen, pen_beside(pen, before->start, before->leaving, 0));
    pen_credit(pen, NONE);
    pen_draw_leg(pen, before);
    draw_legs(pen, first, end);
    pen_line_to(pen, pen_beside(pen, last->end, last->arriving, 0));
    pen_credit(pen, offset_leg_rank(pen.offset, last));
    pen_line_to(pen, last->end);
    for (Index i = end; i-- > first;)
        follow_leg(pen, &legs[i], legs[i].start);
    follow_leg(pen, before, before->start);
    pen_close(pen);
}

Status offset_draw_band(Arena *arena, const Offset *offset, Index first, Index end, Geometry *raw)
{
    Pen pen = {offset, raw};
    for (Index stop; first < end; first = stop) {
        const Leg *leg = &offset->route.at[first];
        stop = route_loop_end(offset->route, first, end);
        if (leg_is_circle(leg)) {
            TRY(draw_offset_circle(arena, pen, leg));
            TRY(draw_circle(arena, pen, leg->start, leg->middle, leg->curvature < 0));
            continue;
        }
        TRY(pen_begin(arena, pen, stop - first));
        draw_band(pen, first, stop);
    }
    return STATUS_OK;
}
