// Selecting the cells of a region, and measuring it.
#include "ops/region/region.h"

#include "builders/sweep/trapezoids.h"

Status region_of_labelled_map(Task *task, const LabelledMap *labelled, Region *region)
{
    region->arrangement.map = labelled->map;
    region->placement = IDENTITY;
    TRY(ALLOC(&task->arena, region->is_inside, map_face_count(&labelled->map)));
    for (Index face = 0; face < map_face_count(&labelled->map); face++)
        region->is_inside[face] = lists_get(labelled->covers, face).count > 0;
    return STATUS_OK;
}

static bool holds_cell(const Region *region, Cell cell)
{
    const Map *map = &region->arrangement.map;
    if (cell.dimension > 0)
        return region->is_inside[cell.dimension == 2 ? cell.index : map->face[2 * cell.index]];
    List spokes = lists_get(map->spokes, cell.index);
    return region->is_inside[spokes.count ? map->face[spokes.at[0]] : map_isolated_face(map, cell.index)];
}

Status region_holds(Task *task, Region *region, Point point, bool *holds)
{
    Cell cell;
    Point local = isometry_within((Isometry){IDENTITY.turn, point}, region->placement).shift;
    TRY(arrangement_locate(task, &region->arrangement, local, &cell));
    *holds = holds_cell(region, cell);
    return STATUS_OK;
}

Box region_map_box(const Region *region)
{
    const Map *map = &region->arrangement.map;
    Box box = EMPTY_BOX;
    for (Index edge = 0; edge < map->edges.count; edge++) {
        Curve curve = map_curve(map, edge);
        box = box_join(box, curve_ops(curve)->box(curve));
    }
    return box;
}

double region_error_bound(const Region *region)
{
    Isometry placement = region->placement;
    double turned = placement.turn.y == 0 ? 0 : TURN_ACCURACY * box_magnitude(region_map_box(region));
    return region->arrangement.map.error_bound + turned + MOVE_ACCURACY * point_norm(placement.shift);
}

double region_area(const Region *region)
{
    if (!region_is_bounded(region))
        return INFINITY;
    double area = 0;
    for (Index face = 0; face < map_face_count(&region->arrangement.map); face++)
        area += region->is_inside[face] ? map_face_area(&region->arrangement.map, face) : 0;
    return area;
}

Status region_count_cells(Arena *arena, const Region *region, Index *count)
{
    const Map *map = &region->arrangement.map;
    Index *forest;
    TRY(forest_new(arena, map_face_count(map), &forest));
    *count = 0;
    for (Index face = 0; face < map_face_count(map); face++)
        *count += region->is_inside[face];
    for (Index half = 0; half < 2 * map->edges.count; half += 2)
        if (region->is_inside[map->face[half]] && region->is_inside[map->face[half_twin(half)]])
            *count -= forest_join(forest, map->face[half], map->face[half_twin(half)]);
    arena_release(arena, forest);
    return STATUS_OK;
}
