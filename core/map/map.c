// The end of a map's life.
#include "map/map.h"

void map_release(Arena *arena, Map *map)
{
    lists_release(arena, &map->labels);
    lists_release(arena, &map->spokes);
    lists_release(arena, &map->cycles);
    void *const arrays[] = {map->vertices.at, map->edges.at, map->rank, map->next, map->laps, map->face};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        arena_release(arena, arrays[i]);
    *map = (Map){0};
}
