// The curve operations of straight segments.
#include "curve/carrier.h"
#include "curve/intersect.h"
#include "number/orientation.h"

static Box line_box(Curve line)
{
    return box_of(line.start, line.end);
}

static int line_compare_spokes(Scratch *scratch, Spoke a, Spoke b)
{
    return orientation(scratch, spoke_origin(a), spoke_target(a), spoke_target(b));
}

static int line_compare_to_point(Scratch *scratch, Passage passage, Point point)
{
    int side = orientation(scratch, passage.curve.start, passage.curve.end, point);
    return passage.rightward ? -side : side;
}

static Point line_point_at(Curve line, double share)
{
    return share == 1 ? line.end : point_add(line.start, point_scale(point_sub(line.end, line.start), share));
}

static double line_share_of(Curve line, Point point)
{
    Point chord = point_sub(line.end, line.start);
    double along = point_dot(point_sub(point, line.start), chord), whole = point_dot(chord, chord);
    return along <= 0 ? 0 : along >= whole ? 1 : along / whole;
}

static double line_length(Curve line)
{
    return point_distance(line.start, line.end);
}

static double line_lens_area(Curve line)
{
    (void)line;
    return 0;
}

static const CurveOps LINE_OPS = {
    .generality = 0,
    .box = line_box,
    .course = curve_course,
    .compare_spokes = line_compare_spokes,
    .passages = carrier_passages,
    .compare_passages = carrier_compare_passages,
    .compare_to_point = line_compare_to_point,
    .point_at = line_point_at,
    .share_of = line_share_of,
    .length = line_length,
    .lens_area = line_lens_area,
    .holds = curve_holds,
};

const Shape LINE = {&LINE_OPS};
