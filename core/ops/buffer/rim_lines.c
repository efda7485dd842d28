// An edge goes on into the next one along the line if that starts where it ends, and otherwise into any that
// does. So an offset passes straight through a point where it only touches another stretch of itself.
#include "ops/buffer/rim_lines.h"

#include "number/angle.h"
#include "ops/buffer/pen.h"

typedef struct {
    Index half; ///< In the line's direction.
    Index rank;
    double position; ///< Orders the steps of one rank.
    Index before, after;
    bool is_slight, is_drawn;
} Step;

typedef ARRAY(Step) Steps;

/// A number that grows along the offset of a leg or a join, in the direction of the route.
static double position_along(const Offset *offset, Index rank, Point point)
{
    const Leg *legs = offset->route.at, *leg = offset_ranked_leg(offset, rank);
    if (rank % 2 == 0) {
        Point step = point_sub(point, leg->middle);
        double ahead = point_dot(step, leg->passing), aside = point_cross(leg->passing, step);
        return leg->curvature == 0
                   ? ahead
                   : angle_of((Point){1 - aside * leg->curvature, ahead * fabs(leg->curvature)});
    }
    if (offset->traced == LINE_LEFT)
        return point_dot(point_sub(point, leg->start),
                         heading_between(legs[leg->previous].arriving, leg->leaving));
    const Leg *next = leg[1].previous == leg - legs ? leg + 1 : legs;
    return point_dot(point_sub(point, leg->end), heading_between(leg->arriving, next->leaving));
}

static bool step_precedes(void *user, Index a, Index b)
{
    const Step *steps = user;
    return steps[a].rank != steps[b].rank ? steps[a].rank < steps[b].rank
                                          : steps[a].position < steps[b].position;
}

/// Lists the edges of the traced side, and with the rank NONE any other that is slight enough to bridge.
static Status list_steps(Arena *arena, const Offset *offset, const Rim *rim, double reach, Steps *steps)
{
    bool is_left = offset->traced == LINE_LEFT;
    Index side_ranks = offset->route.count - (offset->route.at[0].corner == CORNER_CAP);
    for (Index i = 0; i < rim->edges.count; i++) {
        RimEdge edge = rim->edges.at[i];
        Curve curve = map_curve(&rim->map, half_edge(edge.half));
        Point to_middle = arc_middle(curve);
        Step step = {is_left ? half_twin(edge.half) : edge.half, NONE, .before = NONE, .after = NONE,
                     .is_slight = 2 * point_norm(to_middle) <= reach};
        if (edge.rank < side_ranks) {
            step.rank = edge.rank;
            step.position =
                (is_left ? -1 : 1) * position_along(offset, edge.rank, point_add(curve.start, to_middle));
        }
        if (step.rank != NONE || step.is_slight)
            TRY(PUSH(arena, *steps, step));
    }
    return STATUS_OK;
}

static void link(Step *steps, Index first, Index second)
{
    steps[first].after = second;
    steps[second].before = first;
}

/// `order` lists the steps along the line.
static Status link_steps(Arena *arena, const Map *map, Step *steps, List order)
{
    for (Index i = 0; i + 1 < order.count; i++)
        if (map_target(map, steps[order.at[i]].half) == map_origin(map, steps[order.at[i + 1]].half))
            link(steps, order.at[i], order.at[i + 1]);
    // The steps that nothing leads to wait in a stack for each vertex.
    Index *tops, *below;
    TRY(ALLOC_NONE(arena, tops, map->vertices.count));
    TRY(ALLOC(arena, below, order.count));
    for (Index i = order.count; i-- > 0;) {
        Index step = order.at[i], *top = &tops[map_origin(map, steps[step].half)];
        if (steps[step].before == NONE) {
            below[step] = *top;
            *top = step;
        }
    }
    for (Index i = 0; i < order.count; i++) {
        Index step = order.at[i], *top = &tops[map_target(map, steps[step].half)];
        if (steps[step].after == NONE && *top != NONE) {
            link(steps, step, *top);
            *top = below[*top];
        }
    }
    return STATUS_OK;
}

/// Draws the line that has a step. A loop starts there, and any other line loses its slight ends.
static Status draw_line(Arena *arena, const Map *map, Step *steps, Index member, Geometry *out)
{
    Index first = member, last = member;
    for (Index step = steps[member].before; step != NONE; step = steps[step].before) {
        first = steps[step].is_slight ? first : step;
        if (step == member)
            break;
    }
    Index end = steps[member].after;
    for (; end != NONE && end != member; end = steps[end].after)
        last = steps[end].is_slight ? last : end;
    last = end == member ? steps[member].before : last;
    TRY(geometry_begin_path(arena, out, ROLE_LINE));
    for (Index step = first;; step = steps[step].after) {
        steps[step].is_drawn = true;
        TRY(rim_draw_half(arena, map, steps[step].half, out));
        if (step == last)
            return STATUS_OK;
    }
}

Status rim_lines_extract(Task *task, const Offset *offset, const Rim *rim, double reach, Geometry *out)
{
    Arena *arena = &task->arena;
    Steps steps = {0};
    Index *order;
    TRY(list_steps(arena, offset, rim, reach, &steps));
    TRY(indices_count_up(arena, steps.count, &order));
    TRY(indices_sort(arena, order, steps.count, step_precedes, steps.at));
    TRY(link_steps(arena, &rim->map, steps.at, (List){order, steps.count}));
    for (Index i = 0; i < steps.count; i++)
        if (!steps.at[order[i]].is_slight && !steps.at[order[i]].is_drawn)
            TRY(draw_line(arena, &rim->map, steps.at, order[i], out));
    return STATUS_OK;
}
