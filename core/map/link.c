// The order of the edges around each vertex, and the cycles that follow from it.
#include "map/link.h"

#include "curve/arc.h"

/// A bearing rises with the angle of a spoke, anticlockwise from just after straight down. Its top bit says
/// exactly whether the spoke leaves leftward. The rest is rounded, and decides only between spokes whose
/// bearings differ by more than the doubt.
#define LEFTWARD 0x80000000u
enum { BEARING_DOUBT = 8 };

static inline Index bearing_of(Point heading, bool is_leftward)
{
    double rise = heading.y / point_taxicab(heading);
    return (Index)is_leftward * LEFTWARD + (Index)(((1 - 2 * is_leftward) * rise + 1) * 0x1p29);
}

/// The whole laps of a half-edge that starts in the given half of the compass and turns back in x
/// `turns` times. It ends in half `leftward + turns`, and its twin points one half further on.
static int8_t laps_of(bool leftward, int turns)
{
    return (int8_t)((leftward + turns + 5) / 2 - 2);
}

static Course follow_course(Scratch *scratch, Map *map, Index edge)
{
    Course course = curve_course(scratch, map_curve(map, edge));
    map->laps[2 * edge] = laps_of(!course.leaves_rightward, course.turns);
    map->laps[2 * edge + 1] = laps_of(course_arrives_rightward(course), -course.turns);
    return course;
}

/// Fills in `laps`, counts the spokes, and leaves their bearings in `rank`.
static void take_bearings(Scratch *scratch, Map *map)
{
    const Point *vertices = map->vertices.at;
    const Edge *edges = map->edges.at;
    Index *bearings = map->rank;
    int8_t *laps = map->laps;
    Lists spokes = map->spokes;
    for (Index edge = 0, half = 0, count = map->edges.count; edge < count; edge++, half += 2) {
        Curve curve = {vertices[edges[edge].start], vertices[edges[edge].end], edges[edge].shape};
        lists_count(spokes, edges[edge].start);
        lists_count(spokes, edges[edge].end);
        if (curve_is_line(curve)) {
            bool is_leftward = !point_precedes(curve.start, curve.end);
            bearings[half] = bearing_of(point_sub(curve.end, curve.start), is_leftward);
            bearings[half + 1] = bearings[half] ^ LEFTWARD;
            laps[half] = laps_of(is_leftward, 0);
            laps[half + 1] = laps_of(!is_leftward, 0);
        } else {
            Course course = follow_course(scratch, map, edge);
            bearings[half] = bearing_of(arc_heading((Spoke){curve, false}), !course.leaves_rightward);
            bearings[half + 1] =
                bearing_of(arc_heading((Spoke){curve, true}), course_arrives_rightward(course));
        }
    }
}

static void gather_spokes(Map *map)
{
    Lists spokes = map->spokes;
    const Edge *edges = map->edges.at;
    lists_lay_out(spokes);
    for (Index edge = 0, count = map->edges.count; edge < count; edge++) {
        lists_put(spokes, edges[edge].start, 2 * edge);
        lists_put(spokes, edges[edge].end, 2 * edge + 1);
    }
}

typedef struct {
    Scratch *scratch;
    const Map *map;
} Compass;

static inline bool is_surely_less(Index bearing, Index other)
{
    return bearing + BEARING_DOUBT < other;
}

static bool spoke_precedes(void *user, Index a, Index b)
{
    const Compass *compass = user;
    const Index *bearings = compass->map->rank;
    if (is_surely_less(bearings[a], bearings[b]) || is_surely_less(bearings[b], bearings[a]))
        return bearings[a] < bearings[b];
    Spoke first = {map_curve(compass->map, half_edge(a)), a % 2},
          second = {map_curve(compass->map, half_edge(b)), b % 2};
    return curve_common_ops(first.curve, second.curve)->compare_spokes(compass->scratch, first, second) > 0;
}

static inline void put_in_order(Pair *a, Pair *b)
{
    Pair swap = (*a ^ *b) & -(Pair)(*b < *a);
    *a ^= swap;
    *b ^= swap;
}

/// Sorts the spokes of the commonest vertices without a branch, and says whether their bearings were enough.
static inline bool sort_two(const Index *bearings, Index *spokes)
{
    Pair a = pair_of(bearings[spokes[0]], spokes[0]), b = pair_of(bearings[spokes[1]], spokes[1]);
    put_in_order(&a, &b);
    spokes[0] = pair_low(a);
    spokes[1] = pair_low(b);
    return is_surely_less(pair_high(a), pair_high(b));
}

static inline bool sort_four(const Index *bearings, Index *spokes)
{
    Pair sorted[4];
    for (int i = 0; i < 4; i++)
        sorted[i] = pair_of(bearings[spokes[i]], spokes[i]);
    put_in_order(sorted, sorted + 1);
    put_in_order(sorted + 2, sorted + 3);
    put_in_order(sorted, sorted + 2);
    put_in_order(sorted + 1, sorted + 3);
    put_in_order(sorted + 1, sorted + 2);
    bool is_sure = true;
    for (int i = 0; i < 4; i++) {
        spokes[i] = pair_low(sorted[i]);
        is_sure &= i == 0 || is_surely_less(pair_high(sorted[i - 1]), pair_high(sorted[i]));
    }
    return is_sure;
}

/// A half-edge is followed by the spoke just clockwise of its twin.
static inline void link_spokes(Index *rank, Index *next, const Index *spokes, Index count)
{
    for (Index i = 0, before = count - 1; i < count; before = i++) {
        rank[spokes[i]] = i;
        next[half_twin(spokes[i])] = spokes[before];
    }
}

static Status allocate_links(Arena *arena, Map *map)
{
    TRY(ALLOC(arena, map->laps, 2 * (size_t)map->edges.count));
    TRY(ALLOC(arena, map->rank, 2 * (size_t)map->edges.count));
    return ALLOC(arena, map->next, 2 * (size_t)map->edges.count);
}

Status map_link(Task *task, Map *map)
{
    TRY(allocate_links(&task->arena, map));
    for (Index edge = 0; edge < map->edges.count; edge++)
        follow_course(task->scratch, map, edge);
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        List spokes = lists_get(map->spokes, vertex);
        link_spokes(map->rank, map->next, spokes.at, spokes.count);
    }
    return STATUS_OK;
}

Status map_sort_and_link(Task *task, Map *map)
{
    TRY(allocate_links(&task->arena, map));
    TRY(lists_begin(&task->arena, map->vertices.count, 2 * (size_t)map->edges.count, &map->spokes));
    take_bearings(task->scratch, map);
    gather_spokes(map);
    Lists all = map->spokes;
    Index *rank = map->rank, *next = map->next;
    for (Index vertex = 0; vertex < all.count; vertex++) {
        TRY(task_tick(task, vertex));
        Index *spokes = all.items + all.first[vertex], count = lists_get(all, vertex).count;
        if (count == 2 && sort_two(rank, spokes)) {
            link_spokes(rank, next, spokes, 2);
        } else if (count == 4 && sort_four(rank, spokes)) {
            link_spokes(rank, next, spokes, 4);
        } else {
            TRY(indices_sort(&task->arena, spokes, count, spoke_precedes, &(Compass){task->scratch, map}));
            link_spokes(rank, next, spokes, count);
        }
    }
    return STATUS_OK;
}
