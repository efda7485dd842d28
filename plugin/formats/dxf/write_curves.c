#include "formats/dxf/write_curves.h"

size_t count_kind(SegmentList run, SegmentKind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < run.count; i++)
        count += run.at[i].kind == kind;
    return count;
}

static bool needs_halving(Segment segment)
{
    return segment_is_circle(segment) || fabs(segment_bulge(segment)) > MAX_BULGE;
}

int split_if_nearly_whole(Segment segment, Segment parts[2])
{
    const double nearly_whole = 359;
    parts[0] = parts[1] = segment;
    if (xy_equal(segment.start, segment.end))
        return 1;
    if (segment.kind == SEGMENT_ARC && needs_halving(segment)) {
        segment_halve(segment, parts);
        return 2;
    }
    if (segment.kind != SEGMENT_PARAMETRIC || !parametric_is_ellipse(segment.curve) ||
        fabs(segment.to - segment.from) < nearly_whole)
        return 1;
    parts[0].to = parts[1].from = (segment.from + segment.to) / 2;
    parts[0].end = parts[1].start = parametric_point(segment.curve, parts[0].to);
    return 2;
}

int64_t count_vertices(SegmentList run, bool closed)
{
    int64_t count = !closed;
    for (size_t i = 0; i < run.count; i++)
        count += 1 + needs_halving(run.at[i]);
    return count;
}

void put_vertices(Text *text, SegmentList run, bool closed, bool always_bulge)
{
    for (size_t i = 0; i < run.count; i++) {
        Segment parts[2] = {run.at[i]};
        bool is_halved = needs_halving(run.at[i]);
        if (is_halved)
            segment_halve(run.at[i], parts);
        for (int part = 0; part <= is_halved; part++) {
            put_xy(text, 10, parts[part].start);
            if (always_bulge || parts[part].kind == SEGMENT_ARC)
                put_number(text, 42, segment_is_circle(run.at[i]) ? 1 : segment_bulge(parts[part]));
        }
    }
    if (!closed)
        put_xy(text, 10, run.at[run.count - 1].end);
}

Principal principal_of(Segment segment)
{
    Xyz u = segment.curve->u, v = segment.curve->v;
    double shift = xy_degrees((Xyz){xy_dot(u, u) - xy_dot(v, v), 2 * xy_dot(u, v), 0}) / 2;
    shift -= shift > 135 ? 180 : 0;
    Xyz heading = xy_heading(shift), major = xyz_mix(u, heading.x, v, heading.y);
    major.z = 0;
    double ratio = xy_cross(u, v) / xy_dot(major, major), sense = copysign(1, ratio);
    return (Principal){segment.curve->centre,        major,
                       fmin(1, fabs(ratio)),         sense * (segment.from - shift),
                       sense * (segment.to - shift), xy_equal(segment.start, segment.end)};
}

bool is_rational(const Nurbs *spline)
{
    for (size_t i = 0; i < spline->count; i++)
        if (spline->controls[i].weight != 1)
            return true;
    return false;
}

Status trim_spline(Arena *arena, Segment segment, Nurbs *spline)
{
    TRY(nurbs_trim(arena, &segment.curve->spline, segment.from, segment.to, spline));
    spline->controls[0].point = segment.start;
    spline->controls[spline->count - 1].point = segment.end;
    return STATUS_OK;
}
