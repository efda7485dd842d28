#include "ops/region/depth.h"

Status map_list_doors(Arena *arena, const Map *map, Lists *doors)
{
    Pairs pairs = {0};
    TRY(RESERVE(arena, pairs, 2 * (size_t)map->edges.count));
    for (Index half = 0; half < 2 * map->edges.count; half++)
        pairs.at[pairs.count++] = pair_of(map->face[half_twin(half)], half);
    TRY(lists_from_pairs(arena, pairs, map_face_count(map), doors));
    arena_release(arena, pairs.at);
    return STATUS_OK;
}

Status map_depths(Arena *arena, const Map *map, Index **depths)
{
    Lists doors;
    Index *queue, queued = 1;
    TRY(map_list_doors(arena, map, &doors));
    TRY(ALLOC_NONE(arena, *depths, doors.count));
    TRY(ALLOC(arena, queue, doors.count));
    queue[0] = OUTER_FACE;
    (*depths)[OUTER_FACE] = 0;
    for (Index i = 0; i < queued; i++) {
        List ways = lists_get(doors, queue[i]);
        for (Index j = 0; j < ways.count; j++) {
            Index face = map->face[ways.at[j]];
            if ((*depths)[face] == NONE) {
                (*depths)[face] = (*depths)[queue[i]] + 1;
                queue[queued++] = face;
            }
        }
    }
    arena_release(arena, queue);
    arena_release(arena, doors.items);
    return STATUS_OK;
}
