// Lines, arcs and Béziers under affine maps. A curve and its reverse get the same points.
#include "formats/svg/tracer.h"

#include "formats/svg/bounds.h"
#include "number/angle.h"

/// Editors write about eight digits. Axes that agree to this share are those of a circle, and relative steps
/// that miss their start by this share of their extent return to it.
#define ROUNDING_SHARE 1e-6

/// What a few roundings of doubles may change, as a share of their operands.
#define NOISE_SHARE (16 * ROUNDOFF)

static bool succeeds(Tracer *tracer, Status status)
{
    tracer->status = tracer->status == STATUS_OK ? status : tracer->status;
    return tracer->status == STATUS_OK;
}

static Xyz level(Point point)
{
    return (Xyz){point.x, point.y, 0};
}

static Xyz place(Tracer *tracer, Point point)
{
    Point placed = transform_point(tracer->frame, point);
    tracer->is_out_of_bounds |= !(point_taxicab(placed) <= MAX_SVG_COORDINATE);
    return level(placed);
}

static Index first_segment(const Tracer *tracer)
{
    return tracer->subpaths.count ? LAST(tracer->subpaths).first + LAST(tracer->subpaths).count : 0;
}

static void add(Tracer *tracer, Segment segment)
{
    if (!tracer->is_out_of_bounds && tracer->status == STATUS_OK)
        succeeds(tracer, PUSH(tracer->scrap, tracer->segments, segment));
}

static void add_parametric(Tracer *tracer, Parametric curve, Segment segment)
{
    Arena *arena = &tracer->drawing->arena;
    Parametric *kept;
    parametric_measure(&curve);
    tracer->is_out_of_bounds |= !(box_magnitude(curve.box) <= MAX_SVG_COORDINATE);
    if (tracer->is_out_of_bounds || !succeeds(tracer, ALLOC(arena, kept, 1)) ||
        !succeeds(tracer, PUSH(arena, tracer->drawing->curves, kept)))
        return;
    *kept = curve;
    segment.curve = kept;
    add(tracer, segment);
}

static void advance(Tracer *tracer, Point to)
{
    tracer->at = to;
    tracer->extent = box_join(tracer->extent, box_of(to, to));
    tracer->has_drawn = true;
}

/// Where a step to a point ends: at the subpath's start, if it comes from afar and misses that by rounding.
static Point arrival(Tracer *tracer, Point to)
{
    double noise = NOISE_SHARE * box_magnitude(tracer->extent), gap = point_distance(to, tracer->start);
    double reach = noise + (tracer->drifts ? ROUNDING_SHARE * box_size(tracer->extent) : 0);
    if (gap > reach || point_distance(tracer->at, tracer->start) <= 2 * reach)
        return to;
    if (gap > noise)
        tracer->error = greater(tracer->error, xy_distance(place(tracer, to), place(tracer, tracer->start)));
    return tracer->start;
}

static void end_subpath(Tracer *tracer, bool is_closed)
{
    Index first = first_segment(tracer);
    if (tracer->has_drawn && first == tracer->segments.count) { // A dot.
        add(tracer, segment_line(place(tracer, tracer->at), place(tracer, tracer->at)));
        is_closed = false;
    }
    if (first < tracer->segments.count)
        succeeds(tracer, PUSH(tracer->scrap, tracer->subpaths,
                              (Subpath){first, tracer->segments.count - first, is_closed}));
    tracer->has_drawn = false;
}

void tracer_move(Tracer *tracer, Point to)
{
    end_subpath(tracer, !tracer->keeps_lines_open && point_equal(tracer->at, tracer->start));
    tracer->start = tracer->at = to;
    tracer->extent = box_of(to, to);
}

void tracer_close(Tracer *tracer)
{
    tracer_line(tracer, tracer->start);
    end_subpath(tracer, true);
}

void tracer_line(Tracer *tracer, Point to)
{
    to = arrival(tracer, to);
    Segment line = segment_line(place(tracer, tracer->at), place(tracer, to));
    if (!xy_equal(line.start, line.end))
        add(tracer, line);
    advance(tracer, to);
}

// Béziers --------------------------------------------------------------------------------------

/// Whether all control points lie on the chord. Editors write straight lines so.
static bool is_straight(const Point *points, int degree)
{
    Point chord = point_sub(points[degree], points[0]);
    double length = point_norm(chord);
    double noise = NOISE_SHARE * box_magnitude(box_of(points[0], points[degree]));
    for (int i = 1; i < degree; i++) {
        Point step = point_sub(points[i], points[0]);
        double along = point_dot(chord, step);
        if (fabs(point_cross(chord, step)) > noise * length || along < -noise * length ||
            point_norm(step) > length + noise)
            return false;
    }
    return true;
}

void tracer_bezier(Tracer *tracer, const Point *points, int degree)
{
    Point own[4] = {tracer->at};
    memcpy(own + 1, points, (size_t)degree * sizeof *points);
    own[degree] = arrival(tracer, own[degree]);
    for (int i = 1; i < degree; i++) // A handle without length stays with its end.
        own[i] = point_equal(own[i], points[degree - 1]) ? own[degree] : own[i];
    Parametric curve = {0};
    if (is_straight(own, degree)) {
        tracer_line(tracer, own[degree]);
        return;
    }
    if (!succeeds(tracer, nurbs_new(&tracer->drawing->arena, degree, (size_t)degree + 1, &curve.spline)))
        return;
    for (int i = 0; i <= degree; i++) {
        curve.spline.controls[i] = (Control){place(tracer, own[i]), 1};
        curve.spline.knots[i] = 0;
        curve.spline.knots[degree + 1 + i] = 1;
    }
    if (box_size(nurbs_box(&curve.spline)) > 0)
        add_parametric(tracer, curve,
                       segment_parametric(NULL, 0, 1, place(tracer, own[0]), place(tracer, own[degree])));
    advance(tracer, own[degree]);
}

// Arcs -----------------------------------------------------------------------------------------

/// Whether two conjugate radii are a circle's. The error then allows for an arc of that circle through three
/// points of the ellipse, which are about `reach` apart.
static bool rounds_off(Tracer *tracer, Point u, Point v, double reach)
{
    double radius = point_norm(u);
    double share = lesser(point_distance(point_left(u), v), point_distance(point_left(v), u)) / radius;
    if (share > NOISE_SHARE && share <= ROUNDING_SHARE)
        tracer->error = greater(tracer->error, 4 * share * lesser(radius, reach));
    return share <= ROUNDING_SHARE;
}

/// An arc in the plane where its ellipse is the unit circle. It is `axes` that take that plane to user units.
typedef struct {
    Transform axes;
    Point half;   ///< Half the chord.
    Point normal; ///< The unit vector from the chord towards the arc.
    double sagitta;
} UnitArc;

/// Radii that are too short grow until the arc is half an ellipse. So do those that are too long by rounding
/// alone, since the sagitta would magnify that to its square root.
static UnitArc unit_arc(ArcShape shape, Point from, Point to)
{
    Point x = shape.radii.x == shape.radii.y ? (Point){1, 0} : direction_of_degrees(shape.rotation);
    Point step = point_scale(point_sub(to, from), 0.5);
    Point half = {point_dot(x, step) / shape.radii.x, point_cross(x, step) / shape.radii.y};
    double length = point_norm(half);
    double noise = NOISE_SHARE * (1 + box_magnitude(box_of(from, to)) / lesser(shape.radii.x, shape.radii.y));
    bool is_half = length >= greater(0.5, 1 - noise);
    double growth = is_half ? length : 1, depth = is_half ? 0 : sqrt((1 - length) * (1 + length));
    Point along = {half.x / length, half.y / length};
    return (UnitArc){
        {point_scale(x, shape.radii.x * growth), point_scale(point_left(x), shape.radii.y * growth), {0, 0}},
        is_half ? along : half,
        point_scale(point_left(along), shape.sweeps ? -1 : 1),
        is_half          ? 1
        : shape.is_large ? 1 + depth
                         : length * length / (1 + depth)};
}

void tracer_arc(Tracer *tracer, ArcShape shape, Point to)
{
    to = arrival(tracer, to);
    shape.radii = (Point){fabs(shape.radii.x), fabs(shape.radii.y)};
    Xyz start = place(tracer, tracer->at), end = place(tracer, to);
    UnitArc arc = unit_arc(shape, tracer->at, to);
    Point middle = point_scale(point_add(tracer->at, to), 0.5), bow = transform_vector(arc.axes, arc.normal);
    if (shape.radii.x == 0 || shape.radii.y == 0 || xy_equal(start, end) ||
        arc.sagitta * point_norm(bow) <= ROUNDOFF * point_distance(tracer->at, to)) {
        tracer_line(tracer, to);
        return;
    }
    Xyz through = place(tracer, point_add(middle, point_scale(bow, arc.sagitta)));
    Transform axes = transform_within(tracer->frame, arc.axes);
    if (rounds_off(tracer, axes.x, axes.y, xy_distance(start, through))) {
        add(tracer, segment_arc(start, through, end));
    } else {
        Xyz centre = place(tracer, point_add(middle, point_scale(bow, arc.sagitta - 1)));
        double apex = angle_of(arc.normal) * (180 / PI);
        double half_turn =
            angle_of((Point){point_norm(arc.half), arc.sagitta}) * (shape.sweeps ? 360 : -360) / PI;
        add_parametric(tracer, (Parametric){.centre = centre, level(axes.x), level(axes.y)},
                       segment_parametric(NULL, apex - half_turn, apex + half_turn, start, end));
    }
    advance(tracer, to);
}

void tracer_ellipse(Tracer *tracer, Point centre, Point radii)
{
    Point u = transform_vector(tracer->frame, (Point){radii.x, 0});
    Point v = transform_vector(tracer->frame, (Point){0, radii.y});
    Xyz middle = place(tracer, centre);
    bool is_round = rounds_off(tracer, u, v, INFINITY);
    u = is_round ? (Point){point_norm(u), 0} : u;
    Xyz start = xyz_add(middle, level(u)), opposite = xyz_sub(middle, level(u));
    tracer->is_out_of_bounds |= !(point_norm(u) + point_norm(v) <= MAX_SVG_COORDINATE);
    if (xy_equal(start, opposite))
        return;
    if (is_round)
        add(tracer, segment_arc(start, opposite, start));
    else
        add_parametric(tracer, (Parametric){.centre = middle, level(u), level(v)},
                       segment_parametric(NULL, 0, 360, start, start));
    end_subpath(tracer, true);
}
