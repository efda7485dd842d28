// Point location.
#include "map/ray.h"

Index map_isolated_face(const Map *map, Index vertex)
{
    return pair_low(map->isolated_vertices.at[pairs_lower_bound(map->isolated_vertices, pair_of(vertex, 0))]);
}

typedef struct {
    Scratch *scratch;
    const Map *map;
    Point point;
    Cell cell;
} CellQuery;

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

static void probe_vertex(CellQuery *probe, Index vertex)
{
    if (point_equal(probe->map->vertices.at[vertex], probe->point))
        probe->cell = (Cell){0, vertex};
}

static Status probe_edge(void *user, Index edge, Box *window)
{
    (void)window;
    CellQuery *probe = user;
    const Map *map = probe->map;
    probe_vertex(probe, map->edges.at[edge].start);
    probe_vertex(probe, map->edges.at[edge].end);
    if (probe->cell.dimension == 2 && holds(probe->scratch, map_curve(map, edge), probe->point))
        probe->cell = (Cell){1, edge};
    return STATUS_OK;
}

/// Whether the point is in a face, judged by the cycles of that face alone.
static bool face_holds(const CellQuery *probe, Index face)
{
    const Map *map = probe->map;
    List cycles = lists_get(map->cycles, face);
    bool inside = face == OUTER_FACE;
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do {
            Curve curve = map_curve(map, half_edge(half));
            Passage passages[2];
            for (int count = curve_ops(curve)->passages(probe->scratch, curve, probe->point.x, passages);
                 count-- > 0;)
                inside ^=
                    curve_ops(curve)->compare_to_point(probe->scratch, passages[count], probe->point) > 0;
        } while ((half = map->next[half]) != cycles.at[i]);
    }
    return inside;
}

/// Tries the faces on both sides of an edge, and ends the search at one that holds the point.
static Status probe_faces(void *user, Index edge, Box *window)
{
    (void)window;
    CellQuery *probe = user;
    for (Index side = 0; side < 2 && edge < probe->map->edges.count; side++) {
        Index face = probe->map->face[2 * edge + side];
        if (face_holds(probe, face)) {
            probe->cell.index = face;
            return STATUS_CANCELLED;
        }
    }
    return STATUS_OK;
}

static Status probe_isolated_vertex(void *user, Index vertex, Box *window)
{
    (void)window;
    probe_vertex(user, vertex);
    return STATUS_OK;
}

Status map_prepare_location(Task *task, Map *map)
{
    if (map->isolated_tree)
        return STATUS_OK;
    BoxTree *tree;
    TRY(map_index(task, map));
    TRY(ALLOC_ZERO(&task->arena, tree, 1));
    tree->frame = map->tree->frame;
    for (Index i = 0; i < map->isolated_vertices.count; i++) {
        Index vertex = pair_high(map->isolated_vertices.at[i]);
        TRY(box_tree_add(&task->arena, tree, box_of(map->vertices.at[vertex], map->vertices.at[vertex]),
                         vertex));
    }
    TRY(box_tree_finish(&task->arena, tree));
    map->isolated_tree = tree;
    return STATUS_OK;
}

Status map_locate(Task *task, Map *map, Point point, Cell *cell)
{
    CellQuery probe = {task->scratch, map, point, {2, OUTER_FACE}};
    TRY(map_prepare_location(task, map));
    TRY(box_tree_search(map->isolated_tree, box_of(point, point), probe_isolated_vertex, &probe));
    TRY(map_search(map, box_of(point, point), probe_edge, &probe));
    Ray ray = ray_from(task->scratch, map, point);
    if (probe.cell.dimension == 2 && ray_advance(&ray))
        probe.cell.index = map->face[half_twin(ray.hit.half)];
    // If a sliver is drawn inside out, the ray meets its far side first. The right face is then further up.
    if (map->has_given_topology && probe.cell.dimension == 2 && !face_holds(&probe, probe.cell.index))
        (void)map_search(map, (Box){point.x, point.y, point.x, INFINITY}, probe_faces, &probe);
    *cell = probe.cell;
    return STATUS_OK;
}
