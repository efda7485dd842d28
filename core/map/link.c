// The order of the edges around each vertex, and the cycles that follow from it.
#include "map/link.h"

#include "curve/line.h"

/// The whole laps of a half-edge that starts in the given half of the compass and turns back in x
/// `turns` times. It ends in half `leftward + turns`, and its twin points one half further on.
static int8_t laps_of(bool leftward, int turns)
{
    return (int8_t)((leftward + turns + 5) / 2 - 2);
}

/// Fills in `laps`, and says for each half-edge whether it leaves leftward.
static Status follow_courses(Task *task, Map *map, bool **leftward)
{
    TRY(ALLOC(&task->arena, map->laps, 2 * (size_t)map->edges.count));
    TRY(ALLOC(&task->arena, *leftward, 2 * (size_t)map->edges.count));
    for (Index edge = 0, half = 0; edge < map->edges.count; edge++, half += 2) {
        Curve curve = map_curve(map, edge);
        Course course = curve_course(task->scratch, curve);
        bool there = !course.leaves_rightward, back = course_arrives_rightward(course);
        (*leftward)[half] = there;
        (*leftward)[half + 1] = back;
        map->laps[half] = laps_of(there, course.turns);
        map->laps[half + 1] = laps_of(back, -course.turns);
    }
    return STATUS_OK;
}

static Status gather_spokes(Arena *arena, Map *map)
{
    Lists *spokes = &map->spokes;
    spokes->count = map->vertices.count;
    TRY(ALLOC_ZERO(arena, spokes->first, (size_t)spokes->count + 2));
    TRY(ALLOC(arena, spokes->items, 2 * (size_t)map->edges.count));
    // Counts stand two places on, so that filling leaves each list's start in its own place.
    for (Index edge = 0; edge < map->edges.count; edge++) {
        spokes->first[map->edges.at[edge].start + 2]++;
        spokes->first[map->edges.at[edge].end + 2]++;
    }
    for (Index vertex = 0; vertex < spokes->count; vertex++)
        spokes->first[vertex + 2] += spokes->first[vertex + 1];
    for (Index edge = 0; edge < map->edges.count; edge++) {
        spokes->items[spokes->first[map->edges.at[edge].start + 1]++] = 2 * edge;
        spokes->items[spokes->first[map->edges.at[edge].end + 1]++] = 2 * edge + 1;
    }
    return STATUS_OK;
}

typedef struct {
    Scratch *scratch;
    const Map *map;
    const bool *leftward;
} Compass;

static inline bool spoke_precedes(void *user, Index a, Index b)
{
    const Compass *compass = user;
    if (compass->leftward[a] != compass->leftward[b])
        return compass->leftward[b];
    Spoke first = {map_curve(compass->map, half_edge(a)), a % 2},
          second = {map_curve(compass->map, half_edge(b)), b % 2};
    return curve_common_ops(first.curve, second.curve)->compare_spokes(compass->scratch, first, second) > 0;
}

static Status sort_spokes(Task *task, Map *map, const bool *leftward)
{
    Compass compass = {task->scratch, map, leftward};
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        Index *spokes = map->spokes.items + map->spokes.first[vertex],
              count = lists_get(map->spokes, vertex).count;
        if (count == 2) {
            Index a = spokes[0], b = spokes[1];
            bool swap = spoke_precedes(&compass, b, a);
            spokes[swap] = a;
            spokes[!swap] = b;
        } else {
            TRY(indices_sort(&task->arena, spokes, count, spoke_precedes, &compass));
        }
    }
    return STATUS_OK;
}

/// A half-edge is followed by the spoke just clockwise of its twin.
static Status link_spokes(Arena *arena, Map *map)
{
    TRY(ALLOC(arena, map->rank, 2 * (size_t)map->edges.count));
    TRY(ALLOC(arena, map->next, 2 * (size_t)map->edges.count));
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        List spokes = lists_get(map->spokes, vertex);
        for (Index i = 0, before = spokes.count - 1; i < spokes.count; before = i++) {
            map->rank[spokes.at[i]] = i;
            map->next[half_twin(spokes.at[i])] = spokes.at[before];
        }
    }
    return STATUS_OK;
}

Status map_link(Task *task, Map *map)
{
    bool *leftward;
    TRY(follow_courses(task, map, &leftward));
    arena_release(&task->arena, leftward);
    return link_spokes(&task->arena, map);
}

Status map_sort_and_link(Task *task, Map *map)
{
    bool *leftward;
    TRY(follow_courses(task, map, &leftward));
    TRY(gather_spokes(&task->arena, map));
    TRY(sort_spokes(task, map, leftward));
    arena_release(&task->arena, leftward);
    return link_spokes(&task->arena, map);
}
