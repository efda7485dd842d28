#include "builders/known_topology.h"

Status map_adopt_topology(Task *task, Map *map, Pairs spokes, Pairs same_face)
{
    TRY(lists_from_pairs(&task->arena, spokes, map->vertices.count, &map->spokes));
    arena_release(&task->arena, spokes.at);
    map->has_given_topology = true;
    TRY(map_link(task, map));
    // The laps of a rightward edge and of its twin, whatever the rounded ends say.
    for (Index half = 0; half < 2 * map->edges.count; half++)
        map->laps[half] = (int8_t)(half % 2);
    return map_join_faces(task, map, same_face);
}
