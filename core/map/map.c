// The end of a map's life.
#include "map/map.h"

void map_release_topology(Arena *arena, Map *map)
{
    lists_release(arena, &map->spokes);
    lists_release(arena, &map->cycles);
    RELEASE(arena, map->rank, map->next, map->laps, map->face);
    map->rank = map->next = map->face = NULL;
    map->laps = NULL;
}

void map_release(Arena *arena, Map *map)
{
    map_release_topology(arena, map);
    lists_release(arena, &map->labels);
    RELEASE(arena, map->vertices.at, map->edges.at);
    *map = (Map){0};
}
