#include "ops/buffer/route.h"

#include "number/real.h"

/// The cosine of half the longest arc that is one leg. Closer ends would not fix its offset well.
#define MIN_COS_HALF (-0.75)

static Point unit_from(Point start, Point end)
{
    return arc_heading((Spoke){line_between(start, end), false});
}

static Leg leg_of(Curve curve)
{
    const Arc *arc = curve_arc(curve);
    Leg leg = {.start = curve.start, .middle = point_add(curve.start, arc_middle(curve)), .end = curve.end};
    leg.leaving = leg.passing = leg.arriving = arc_heading((Spoke){curve, false});
    leg.length = curve_ops(curve)->length(curve);
    if (arc) {
        leg.passing = curve_is_closed(curve) ? point_scale(leg.leaving, -1) : unit_from(leg.start, leg.end);
        leg.arriving = point_scale(arc_heading((Spoke){curve, true}), -1);
        leg.curvature = arc->curvature;
    }
    return leg;
}

static Leg leg_reversed(Leg leg)
{
    return (Leg){leg.end,
                 leg.middle,
                 leg.start,
                 point_scale(leg.arriving, -1),
                 point_scale(leg.passing, -1),
                 point_scale(leg.leaving, -1),
                 .curvature = -leg.curvature,
                 .length = leg.length};
}

static Status add_halves(Arena *arena, Route *route, Curve arc, Leg whole)
{
    Leg first = whole, second = whole;
    first.end = second.start = whole.middle;
    first.arriving = second.leaving = whole.passing;
    first.length = second.length = whole.length / 2;
    first.middle = curve_ops(arc)->point_at(arc, 0.25);
    second.middle = curve_ops(arc)->point_at(arc, 0.75);
    first.passing = unit_from(first.start, first.end);
    second.passing = unit_from(second.start, second.end);
    TRY(PUSH(arena, *route, first));
    return PUSH(arena, *route, second);
}

/// Fills in a leg as `leg_of` would, for a segment whose length can be squared.
static inline void set_straight(Leg *leg, Point start, Point end)
{
    Point chord = point_sub(end, start);
    double length = point_norm(chord);
    Point heading = {chord.x / length, chord.y / length};
    Point middle = point_add(start, point_scale(chord, 0.5));
    *leg = (Leg){start, middle, end, heading, heading, heading, .length = length};
}

/// Adds the legs of those segments of a path that have any length.
static Status add_legs(Task *task, Route *route, const Geometry *geometry, Path path)
{
    TRY(RESERVE(&task->arena, *route, path.count));
    for (Index segment = path.first; segment < path_last(path); segment = segment_end(geometry, segment)) {
        TRY(task_tick(task, route->count));
        const Point *points = geometry->points.at + segment;
        if (!geometry->is_through.at[segment + 1] &&
            point_distance_squared(points[0], points[1]) > UNDERFLOW_ERROR) {
            set_straight(&route->at[route->count++], points[0], points[1]);
            continue;
        }
        Arc arc;
        Curve curve = segment_curve(task->scratch, geometry, segment, &arc);
        if (curve_is_line(curve) && curve_is_closed(curve))
            continue;
        Leg leg = leg_of(curve);
        bool is_lone_circle = path.count == 3 && curve_is_closed(curve);
        bool has_middle = !point_equal(leg.middle, leg.start) && !point_equal(leg.middle, leg.end);
        if (curve_arc(curve) && arc.cos_half < MIN_COS_HALF && !is_lone_circle && has_middle)
            TRY(add_halves(&task->arena, route, curve, leg));
        else if (is_lone_circle || !curve_is_closed(curve))
            TRY(PUSH(&task->arena, *route, leg));
    }
    return STATUS_OK;
}

static void reverse(Leg *legs, Index count)
{
    for (Index i = 0; 2 * i < count; i++) {
        Leg early = leg_reversed(legs[i]);
        legs[i] = leg_reversed(legs[count - 1 - i]);
        legs[count - 1 - i] = early;
    }
}

static void close_loop(Route *route, Index first, Index end, LoopKind kind)
{
    if (first < end)
        route->at[first].loop = kind;
    for (Index i = first; i < end; i++)
        route->at[i].previous = (i == first ? end : i) - 1;
}

Status route_add_ring(Task *task, Route *route, const Geometry *geometry, Path ring, bool inward)
{
    Index first = route->count;
    TRY(add_legs(task, route, geometry, ring));
    // Other holes run clockwise, but a full circle has no way to say so.
    bool runs_backward = ring.role == ROLE_HOLE && ring.count == 3;
    if (inward != runs_backward)
        reverse(route->at + first, route->count - first);
    close_loop(route, first, route->count, inward == (ring.role == ROLE_HOLE) ? LOOP_SIMPLE : LOOP_CLOCKWISE);
    return STATUS_OK;
}

Status route_add_line(Task *task, Route *route, const Geometry *geometry, Path line, bool is_round,
                      LoopKind kind)
{
    Index first = route->count;
    TRY(add_legs(task, route, geometry, line));
    Point start = geometry->points.at[line.first], north = {0, 1};
    bool is_point = route->count == first;
    if (is_point && is_round)
        return PUSH(&task->arena, *route,
                    (Leg){start, start, start, north, {0, -1}, north, INFINITY, .previous = first});
    if (is_point)
        TRY(PUSH(&task->arena, *route, (Leg){start, start, start, north, north, north, .length = 0}));

    Index back = route->count;
    TRY(RESERVE(&task->arena, *route, back - first));
    for (Index i = back; i-- > first;)
        route->at[route->count++] = leg_reversed(route->at[i]);
    if (!is_point && point_equal(start, geometry->points.at[path_last(line)])) {
        close_loop(route, first, back, kind);
        close_loop(route, back, route->count, kind);
    } else {
        close_loop(route, first, route->count, kind);
        route->at[first].corner = route->at[back].corner = CORNER_CAP;
    }
    return STATUS_OK;
}

Status route_add_side(Task *task, Route *route, const Geometry *geometry, Path line, LineSide side)
{
    Index first = route->count;
    TRY(add_legs(task, route, geometry, line));
    if (side == LINE_LEFT)
        reverse(route->at + first, route->count - first);
    close_loop(route, first, route->count, LOOP_ANY);
    if (first < route->count && !point_equal(route->at[first].start, LAST(*route).end))
        route->at[first].corner = CORNER_END;
    return STATUS_OK;
}
