#include "dxf/write_curves.h"

/// An arc of a greater bulge is halved, since the rounding of its ends would move it.
#define MAX_BULGE 64

size_t count_kind(Run run, StrokeKind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < run.count; i++)
        count += run.at[i].kind == kind;
    return count;
}

static bool needs_halving(Stroke stroke)
{
    return stroke_is_circle(stroke) || fabs(stroke_bulge(stroke)) > MAX_BULGE;
}

int split_if_nearly_whole(Stroke stroke, Stroke parts[2])
{
    const double nearly_whole = 359;
    parts[0] = parts[1] = stroke;
    if (xy_equal(stroke.start, stroke.end))
        return 1;
    if (stroke.kind == STROKE_ARC && needs_halving(stroke)) {
        stroke_halve(stroke, parts);
        return 2;
    }
    if (stroke.kind != STROKE_FREEFORM || stroke.curve->degree > 0 ||
        fabs(stroke.to - stroke.from) < nearly_whole)
        return 1;
    parts[0].to = parts[1].from = (stroke.from + stroke.to) / 2;
    parts[0].end = parts[1].start = freeform_point(stroke.curve, parts[0].to);
    return 2;
}

int64_t count_vertices(Run run, bool closed)
{
    int64_t count = !closed;
    for (size_t i = 0; i < run.count; i++)
        count += 1 + needs_halving(run.at[i]);
    return count;
}

void put_vertices(Buffer *text, Run run, bool closed, bool always_bulge)
{
    for (size_t i = 0; i < run.count; i++) {
        Stroke parts[2] = {run.at[i]};
        bool is_halved = needs_halving(run.at[i]);
        if (is_halved)
            stroke_halve(run.at[i], parts);
        for (int part = 0; part <= is_halved; part++) {
            put_xy(text, 10, parts[part].start);
            if (always_bulge || parts[part].kind == STROKE_ARC)
                put_number(text, 42, stroke_is_circle(run.at[i]) ? 1 : stroke_bulge(parts[part]));
        }
    }
    if (!closed)
        put_xy(text, 10, run.at[run.count - 1].end);
}

Principal principal_of(Stroke stroke)
{
    Xyz u = stroke.curve->u, v = stroke.curve->v;
    double shift = xy_degrees((Xyz){xy_dot(u, u) - xy_dot(v, v), 2 * xy_dot(u, v), 0}) / 2;
    shift -= shift > 135 ? 180 : 0;
    Xyz heading = xy_heading(shift), major = xyz_mix(u, heading.x, v, heading.y);
    major.z = 0;
    double ratio = xy_cross(u, v) / xy_dot(major, major), sense = copysign(1, ratio);
    return (Principal){stroke.curve->centre,        major,
                       fmin(1, fabs(ratio)),        sense * (stroke.from - shift),
                       sense * (stroke.to - shift), xy_equal(stroke.start, stroke.end)};
}

bool is_rational(const Freeform *spline)
{
    for (size_t i = 0; i < spline->count; i++)
        if (spline->controls[i].weight != 1)
            return true;
    return false;
}

size_t knot_count(const Freeform *spline)
{
    return spline->count + (size_t)spline->degree + 1;
}

Freeform *trimmed_spline(Stroke stroke)
{
    Freeform *spline = freeform_trim(stroke.curve, stroke.from, stroke.to);
    spline->controls[0].point = stroke.start;
    spline->controls[spline->count - 1].point = stroke.end;
    return spline;
}
