// Reads the splines of SPLINE entities and of hatch edges.
#include "formats/dxf/bounds.h"
#include "formats/dxf/pen.h"

/// The group codes that differ between the two.
typedef struct {
    int degree, weight;
} Codes;

enum { CONTROL = 10, FIT = 11, START_TANGENT = 12, END_TANGENT = 13, KNOT = 40, IS_CLOSED = 1 };

static size_t count_tags(Entry entry, int code)
{
    size_t count = 0;
    for (const Tag *tag = entry.at; tag != entry.end; tag++)
        count += tag->code == code;
    return count;
}

static void read_knots(Nurbs *spline, Entry entry)
{
    size_t count = 0, degree = (size_t)spline->degree;
    for (Entry knot; entry_next_group(&entry, KNOT, &knot);)
        spline->knots[count++] = knot.at->number;
    for (size_t i = count; i <= spline->count + degree; i++)
        spline->knots[i] = fmin(fmax((double)i, (double)degree), (double)spline->count) - (double)degree;
}

/// Without knots, they are even and the spline ends at its end points.
static bool read_by_controls(Pen *pen, Entry entry, Codes codes, Nurbs *spline)
{
    int degree = entry_integer(entry, codes.degree, 3);
    size_t count = count_tags(entry, CONTROL), knots = count_tags(entry, KNOT),
           weights = count_tags(entry, codes.weight);
    if (degree < 1 || degree > MAX_SPLINE_DEGREE)
        pen->fault = "a spline's degree must be from 1 to 15";
    else if (count <= (size_t)degree)
        pen->fault = "a spline needs more control points than its degree";
    else if ((knots && knots != count + (size_t)degree + 1) || (weights && weights != count))
        pen->fault = "the numbers of control points, knots and weights do not agree";
    if (pen->fault || !pen_succeeds(pen, nurbs_new(&pen->drawing->arena, degree, count, spline)))
        return false;
    read_knots(spline, entry);
    Entry points = entry, weighting = entry, point, weight;
    for (size_t i = 0; entry_next_group(&points, CONTROL, &point); i++) {
        spline->controls[i].point = entry_point(point, CONTROL, WORLD.origin);
        spline->controls[i].weight =
            entry_next_group(&weighting, codes.weight, &weight) ? weight.at->number : 1;
    }
    return true;
}

/// Leaves the spline as it is if there are fewer than two distinct points.
static Status read_by_fit_points(Pen *pen, Entry entry, bool closed, Nurbs *spline)
{
    ARRAY(Xyz) points = {0};
    for (Entry rest = entry, group; entry_next_group(&rest, FIT, &group);) {
        Xyz point = entry_point(group, FIT, WORLD.origin);
        if (points.count == 0 || xyz_norm(xyz_sub(point, LAST(points))) > 0)
            TRY(PUSH(&pen->task->arena, points, point));
    }
    if (points.count < 2)
        return STATUS_OK;
    Xyz first = points.at[0];
    if (closed && xyz_norm(xyz_sub(first, LAST(points))) > 0)
        TRY(PUSH(&pen->task->arena, points, first));
    return nurbs_interpolate(&pen->drawing->arena, points.at, points.count,
                             entry_point(entry, START_TANGENT, WORLD.origin),
                             entry_point(entry, END_TANGENT, WORLD.origin), closed, spline);
}

void pen_spline(Pen *pen, Entry entry, bool in_hatch)
{
    bool closed = entry_integer(entry, in_hatch ? 74 : 70, 0) & IS_CLOSED;
    Nurbs spline = {0};
    bool is_read = entry_find(entry, CONTROL)
                       ? read_by_controls(pen, entry, in_hatch ? (Codes){94, 42} : (Codes){71, 41}, &spline)
                       : pen_succeeds(pen, read_by_fit_points(pen, entry, closed, &spline));
    if (!is_read || spline.count == 0 || pen->fault || (pen->fault = nurbs_fault(&spline)))
        return;
    for (size_t i = 0; i < spline.count; i++)
        spline.controls[i].point = pen_place(pen, spline.controls[i].point);
    double first = nurbs_first(&spline), last = nurbs_last(&spline);
    if (box_size(nurbs_box(&spline)) != 0)
        pen_parametric(pen, (Parametric){.spline = spline}, first, last, nurbs_point(&spline, first),
                       nurbs_point(&spline, last));
}
