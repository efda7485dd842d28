// Point location.
#include "map/box_tree.h"
#include "map/ray.h"

Index map_island_face(const Map *map, Index vertex)
{
    return pair_low(map->islands.at[pairs_lower_bound(map->islands, pair_of(vertex, 0))]);
}

typedef struct {
    Scratch *scratch;
    const Map *map;
    Point point;
    Cell cell;
} Probe;

static bool holds(Scratch *scratch, Curve curve, Point point)
{
    const CurveOps *ops = curve_ops(curve);
    if (ops->holds)
        return ops->holds(scratch, curve, point);
    Passage passages[2];
    for (int count = ops->passages(scratch, curve, point.x, passages); count-- > 0;)
        if (ops->compare_to_point(scratch, passages[count], point) == 0)
            return true;
    return false;
}

static void probe_vertex(Probe *probe, Index vertex)
{
    if (point_equal(probe->map->vertices.at[vertex], probe->point))
        probe->cell = (Cell){0, vertex};
}

static Status probe_item(void *user, Index item, Box *window)
{
    (void)window;
    Probe *probe = user;
    const Map *map = probe->map;
    if (item >= map->edges.count) {
        probe_vertex(probe, item - map->edges.count);
        return STATUS_OK;
    }
    probe_vertex(probe, map->edges.at[item].start);
    probe_vertex(probe, map->edges.at[item].end);
    if (probe->cell.dimension == 2 && holds(probe->scratch, map_curve(map, item), probe->point))
        probe->cell = (Cell){1, item};
    return STATUS_OK;
}

Status map_locate(Task *task, Map *map, Point point, Cell *cell)
{
    Probe probe = {task->scratch, map, point, {2, OUTER_FACE}};
    TRY(map_index(task, map));
    TRY(box_tree_search(map->tree, box_of(point, point), probe_item, &probe));
    Ray ray = ray_from(task->scratch, map, point);
    if (probe.cell.dimension == 2 && ray_advance(&ray))
        probe.cell.index = map->face[half_twin(ray.hit.half)];
    *cell = probe.cell;
    return STATUS_OK;
}
