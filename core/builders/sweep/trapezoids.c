#include "builders/sweep/trapezoids.h"

#include "algebraic/stretch.h"

Index trapezoids_count(const Trapezoids *trapezoids, const Map *map)
{
    Index count = 0;
    for (Index i = 0; i < trapezoids->all.count; i++)
        count +=
            map->vertices.at[trapezoids->all.at[i].left].x < map->vertices.at[trapezoids->all.at[i].right].x;
    return count;
}

static Status index_trapezoids(Arena *arena, Trapezoids *trapezoids, const Map *map)
{
    BoxTree *tree;
    Box *boxes, all = EMPTY_BOX;
    TRY(ALLOC_ZERO(arena, tree, 1));
    TRY(ALLOC(arena, boxes, map->edges.count));
    for (Index edge = 0; edge < map->edges.count; edge++) {
        Curve curve = map_curve(map, edge);
        boxes[edge] = box_pad(curve_ops(curve)->box(curve), map->error_bound);
        all = box_join(all, boxes[edge]);
    }
    tree->frame = frame_around(map->vertices.at, map->vertices.count, box_magnitude(all));
    for (Index i = 0; i < trapezoids->all.count; i++) {
        Trapezoid trapezoid = trapezoids->all.at[i];
        Box box = box_join(boxes[trapezoid.floor], boxes[trapezoid.ceiling]);
        box.xmin = map->vertices.at[trapezoid.left].x;
        box.xmax = map->vertices.at[trapezoid.right].x;
        TRY(box_tree_add(arena, tree, box, i));
    }
    arena_release(arena, boxes);
    TRY(box_tree_finish(arena, tree));
    trapezoids->tree = tree;
    return STATUS_OK;
}

typedef struct {
    const Arrangement *arrangement;
    Point point;
    Cell cell;
} TrapezoidQuery;

static void offer(TrapezoidQuery *probe, int dimension, Index index)
{
    if (dimension <= probe->cell.dimension)
        probe->cell = (Cell){dimension, index};
}

/// Offers an edge if the point is there, and says whether the point is above the edge.
static bool probe_edge(TrapezoidQuery *probe, Index edge)
{
    Curve curve = map_curve(&probe->arrangement->map, edge);
    if (curve_ops(curve)->holds(NULL, curve, probe->point))
        offer(probe, 1, edge);
    return probe->point.y > stretch_at(*curve_stretch(curve), probe->point.x).point.y;
}

static Status probe_trapezoid(void *user, Index item, Box *window)
{
    (void)window;
    TrapezoidQuery *probe = user;
    const Map *map = &probe->arrangement->map;
    Trapezoid trapezoid = probe->arrangement->trapezoids->all.at[item];
    Point left = map->vertices.at[trapezoid.left], right = map->vertices.at[trapezoid.right];
    if (point_equal(left, probe->point) || point_equal(right, probe->point))
        offer(probe, 0, point_equal(left, probe->point) ? trapezoid.left : trapezoid.right);
    bool is_over_floor = probe_edge(probe, trapezoid.floor),
         is_over_ceiling = probe_edge(probe, trapezoid.ceiling);
    if (is_over_floor && !is_over_ceiling && left.x <= probe->point.x && probe->point.x < right.x)
        offer(probe, 2, map->face[2 * trapezoid.floor]);
    return STATUS_OK;
}

Status arrangement_locate(Task *task, Arrangement *arrangement, Point point, Cell *cell)
{
    Trapezoids *trapezoids = arrangement->trapezoids;
    if (!trapezoids)
        return map_locate(task, &arrangement->map, point, cell);
    if (!trapezoids->tree)
        TRY(index_trapezoids(&task->arena, trapezoids, &arrangement->map));
    TrapezoidQuery probe = {arrangement, point, {2, OUTER_FACE}};
    TRY(box_tree_search(trapezoids->tree, box_of(point, point), probe_trapezoid, &probe));
    *cell = probe.cell;
    return STATUS_OK;
}
