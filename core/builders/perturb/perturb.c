// Draws the placed circles. Their features are so far apart that the rounded arcs have the same map.
#include "builders/perturb/perturb.h"

#include "builders/perturb/circles.h"
#include "builders/perturb/placement.h"
#include "curve/arc.h"
#include "number/angle.h"

typedef struct {
    Task *task;
    Box box;
    Layout *layout;
    Map *map;
    Index *numbers; ///< For each vertex of the layout, its index in the map, or NONE.
    Pairs terms;
} Drawer;

static Point circle_point(Locus circle, double angle)
{
    return point_add(circle.centre, point_scale(angle_direction(angle), circle.radius));
}

static Status number_vertex(Drawer *drawer, Index vertex, Index *number)
{
    if (drawer->numbers[vertex] == NONE) {
        drawer->numbers[vertex] = drawer->map->vertices.count;
        TRY(PUSH(&drawer->task->arena, drawer->map->vertices, drawer->layout->vertices.at[vertex]));
    }
    *number = drawer->numbers[vertex];
    return STATUS_OK;
}

static Status add_edge(Drawer *drawer, Edge edge, Index term)
{
    TRY(PUSH(&drawer->task->arena, drawer->terms, pair_of(drawer->map->edges.count, term)));
    return PUSH(&drawer->task->arena, drawer->map->edges, edge);
}

static Status add_arc(Drawer *drawer, Index start, Point through, Index end, Index term)
{
    Arc storage;
    const Point *vertices = drawer->map->vertices.at;
    Curve arc = arc_through(drawer->task->scratch, vertices[start], through, vertices[end], &storage);
    TRY(arc_keep(&drawer->task->arena, &arc));
    return add_edge(drawer, edge_between(start, end, arc.shape), term);
}

/// An arc of more than half a turn is halved, for three points fix it badly if its ends are close.
static Status draw_arc(Drawer *drawer, Locus circle, LocusVertex from, LocusVertex to, Index term)
{
    double sweep = to.position - from.position;
    Point middle = circle_point(circle, from.position + sweep / 2);
    if (!box_contains(drawer->box, box_of(middle, middle)))
        return STATUS_OK;
    Index start, end, halfway;
    TRY(number_vertex(drawer, from.vertex, &start));
    TRY(number_vertex(drawer, to.vertex, &end));
    if (sweep <= PI)
        return add_arc(drawer, start, middle, end, term);
    halfway = drawer->map->vertices.count;
    TRY(PUSH(&drawer->task->arena, drawer->map->vertices, middle));
    TRY(add_arc(drawer, start, circle_point(circle, from.position + sweep / 4), halfway, term));
    return add_arc(drawer, halfway, circle_point(circle, to.position - sweep / 4), end, term);
}

static Status draw_circle(Drawer *drawer, const LocusRoute *route, Index term)
{
    LocusVertices stops = route->stops;
    LocusVertex around = {stops.at[0].position + 2 * PI, stops.at[0].vertex, NONE};
    for (Index i = 0; i < stops.count; i++)
        TRY(draw_arc(drawer, route->locus, stops.at[i], i + 1 < stops.count ? stops.at[i + 1] : around,
                     term));
    return task_poll(drawer->task);
}

static Status draw_side(Drawer *drawer, LocusVertices stops, Index term)
{
    const Point *vertices = drawer->layout->vertices.at;
    for (Index i = 1; i < stops.count; i++) {
        Index from = stops.at[i - 1].vertex, to = stops.at[i].vertex;
        if (!box_contains(drawer->box, box_of(vertices[from], vertices[to])))
            continue;
        Edge edge = {.shape = &LINE};
        TRY(number_vertex(drawer, from, &edge.start));
        TRY(number_vertex(drawer, to, &edge.end));
        TRY(add_edge(drawer, edge, term));
    }
    return STATUS_OK;
}

/// A circle that crosses nothing starts at its leftmost point.
static Status start_lone_circles(Layout *layout)
{
    for (Index i = SIDE_COUNT; i < layout->routes.count; i++) {
        LocusRoute *route = &layout->routes.at[i];
        if (route->stops.count > 0)
            continue;
        TRY(PUSH(layout->arena, route->stops, (LocusVertex){-PI, layout->vertices.count, NONE}));
        TRY(PUSH(layout->arena, layout->vertices,
                 point_sub(route->locus.centre, (Point){route->locus.radius, 0})));
    }
    return STATUS_OK;
}

Status perturb_build(Task *task, const Problem *problem, Arrangement *arrangement)
{
    Placement placement = {0};
    Layout *layout = &placement.layout;
    TRY(circles_read(task, problem, arrangement));
    TRY(circles_place(task, problem, arrangement, &placement));
    TRY(start_lone_circles(layout));

    Map *map = &arrangement->map;
    Drawer drawer = {.task = task, .box = problem->box, .layout = layout, .map = map};
    TRY(ALLOC_NONE(&task->arena, drawer.numbers, layout->vertices.count));
    for (Side side = 0; side < SIDE_COUNT; side++)
        TRY(draw_side(&drawer, layout->routes.at[side].stops,
                      term_of(problem->count + side, side >= SIDE_TOP)));
    for (Index i = 0; i < placement.circles.count; i++) {
        const MovedCircle *circle = &arrangement->circles.at[placement.circles.at[i]];
        bool against = circle_runs_clockwise(task->scratch, &problem->input_curves[circle->input_curve]);
        TRY(draw_circle(&drawer, &layout->routes.at[SIDE_COUNT + i], term_of(circle->input_curve, against)));
        map->error_bound = greater(map->error_bound, circle->shift + placement.error);
    }
    TRY(lists_from_pairs(&task->arena, drawer.terms, map->edges.count, &map->labels));
    return map_complete(task, map);
}

Shifts shifts_of(const Arrangement *arrangement)
{
    Shifts shifts = {0};
    double sum = 0;
    for (Index i = 0; i < arrangement->circles.count; i++) {
        double shift = arrangement->circles.at[i].shift;
        shifts.moved += shift > 0;
        shifts.greatest = greater(shifts.greatest, shift);
        sum += shift;
    }
    shifts.mean = shifts.moved > 0 ? sum / shifts.moved : 0;
    return shifts;
}
