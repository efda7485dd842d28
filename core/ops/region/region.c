// Selecting the cells of a region, and measuring it.
#include "ops/region/region.h"

#include "builders/sweep/arrange.h"
#include "ops/region/depth.h"

Status region_of_loops(Task *task, const Problem *problem, Region *region)
{
    const Map *map = &region->arrangement.map;
    Index *depths;
    TRY(method_run(task, NULL, problem, &region->arrangement));
    TRY(map_depths(&task->arena, map, &depths));
    TRY(ALLOC(&task->arena, region->is_inside, map_face_count(map)));
    for (Index face = 0; face < map_face_count(map); face++) // The box adds one to each depth.
        region->is_inside[face] = face != OUTER_FACE && depths[face] % 2 == 0;
    region->resolution = resolution_for(box_magnitude(problem->box), 0);
    return STATUS_OK;
}

Status region_of_labelled_map(Task *task, const LabelledMap *labelled, Region *region)
{
    region->arrangement.map = labelled->map;
    TRY(ALLOC(&task->arena, region->is_inside, map_face_count(&labelled->map)));
    for (Index face = 0; face < map_face_count(&labelled->map); face++)
        region->is_inside[face] = lists_get(labelled->covers, face).count > 0;
    return STATUS_OK;
}

bool region_holds_cell(const Region *region, Cell cell)
{
    const Map *map = &region->arrangement.map;
    if (cell.dimension > 0)
        return region->is_inside[cell.dimension == 2 ? cell.index : map->face[2 * cell.index]];
    List spokes = lists_get(map->spokes, cell.index);
    return region->is_inside[spokes.count ? map->face[spokes.at[0]] : map_isolated_face(map, cell.index)];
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
