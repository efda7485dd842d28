// A ray goes up from the top of each component. Where the boxes of edges pile up, a sweep serves all the
// rays.
#include "map/components.h"

#include "index/allowance.h"
#include "map/ray.h"

/// About how high the outside of a component reaches, and with which half-edge.
typedef struct {
    double height;
    Index cycle, half;
} Crown;

/// Components are numbered through: those with edges, and then the isolated vertices.
typedef struct {
    Task *task;
    Map *map;
    ARRAY(Crown) crowns;
    Index *crown_of; ///< For each cycle, or NONE for a rim.
    Index *same_face;
} Placer;

/// The crown leaves the highest vertex, unless it is a curve that bulges above that.
static Crown find_crown(const Map *map, Index cycle, Index first)
{
    Crown crown = {-INFINITY, cycle, NONE};
    Index half = first;
    do {
        double height = map->vertices.at[map_origin(map, half)].y;
        Curve curve = map_curve(map, half_edge(half));
        if (!curve_is_line(curve))
            height = curve_ops(curve)->box(curve).ymax;
        crown.half = height > crown.height ? half : crown.half;
        crown.height = greater(height, crown.height);
    } while ((half = map->next[half]) != first);
    return crown;
}

/// Whether a cycle is a rim, or the outside of a component that is higher than the crown's.
static bool outranks(const Placer *placer, Index cycle, Crown crown)
{
    if (placer->crown_of[cycle] == NONE)
        return true;
    double lead = placer->crowns.at[placer->crown_of[cycle]].height - crown.height;
    return lead > 0 || (lead == 0 && cycle > crown.cycle);
}

/// Finds another cycle of the face around a component. The ray starts only near the top, in the cycle of
/// `start`, so it may first have to cross its own component or a lower one.
static Index cycle_around(const Placer *placer, Crown crown, Ray *ray, Index start)
{
    const Index *cycle_of = placer->map->face;
    for (Index way_out = cycle_of[start] == crown.cycle ? NONE : crown.cycle; ray_advance(ray);) {
        if (way_out == NONE) {
            way_out = cycle_of[half_twin(ray->hit.half)];
            if (outranks(placer, way_out, crown))
                return way_out;
        }
        if (cycle_of[ray->hit.half] == way_out)
            way_out = NONE;
    }
    return AT_INFINITY;
}

static Ray ray_of(const Placer *placer, Index component, Index *start)
{
    const Map *map = placer->map;
    if (component < placer->crowns.count)
        return ray_above(placer->task->scratch, map, placer->crowns.at[component].half, start);
    Index vertex = pair_high(map->isolated_vertices.at[component - placer->crowns.count]);
    *start = NONE;
    return ray_from(placer->task->scratch, map, map->vertices.at[vertex]);
}

/// Returns the number of edges that the ray was offered.
static Index place(const Placer *placer, Index component, const Column *column)
{
    Index start;
    Ray ray = ray_of(placer, component, &start);
    ray.column = column;
    if (component < placer->crowns.count) {
        Crown crown = placer->crowns.at[component];
        forest_join(placer->same_face, crown.cycle, cycle_around(placer, crown, &ray, start));
    } else {
        Pair *isolated = &placer->map->isolated_vertices.at[component - placer->crowns.count];
        *isolated = pair_of(pair_high(*isolated),
                            ray_advance(&ray) ? placer->map->face[half_twin(ray.hit.half)] : AT_INFINITY);
    }
    return ray.tests;
}

static bool foot_precedes(void *user, Index a, Index b)
{
    const double *feet = user;
    return feet[a] < feet[b];
}

static Status place_by_sweep(const Placer *placer, Index first, Index count)
{
    Task *task = placer->task;
    double *feet;
    Index *order, start;
    TRY(ALLOC(&task->arena, feet, count));
    for (Index i = 0; i < count; i++)
        feet[i] = ray_of(placer, first + i, &start).foot.x;
    TRY(indices_count_up(&task->arena, count, &order));
    TRY(indices_sort_by_key(&task->arena, order, feet, count, foot_precedes, feet));
    Ray any = ray_from(task->scratch, placer->map, (Point){0, 0});
    Column column;
    TRY(ray_start_column(task, &any, &column));
    for (Index i = 0; i < count; i++) {
        TRY(column_move(&column, feet[order[i]]));
        place(placer, first + order[i], &column);
    }
    shortcut_note(task, SHORTCUT_PILES, true);
    return task_poll(task);
}

static Status find_crowns(Placer *placer, Cycles cycles)
{
    Arena *arena = &placer->task->arena;
    TRY(ALLOC_NONE(arena, placer->crown_of, cycles.halves.count));
    TRY(RESERVE(arena, placer->crowns, cycles.outsides.count));
    for (Index i = 0; i < cycles.outsides.count; i++) {
        Index cycle = cycles.outsides.at[i];
        placer->crown_of[cycle] = i;
        placer->crowns.at[placer->crowns.count++] = find_crown(placer->map, cycle, cycles.halves.at[cycle]);
    }
    return STATUS_OK;
}

Status map_place_components(Task *task, Map *map, Cycles cycles, Index *same_face)
{
    Placer placer = {.task = task, .map = map, .same_face = same_face};
    if (cycles.outsides.count == 1)
        forest_join(same_face, cycles.outsides.at[0], AT_INFINITY);
    else
        TRY(find_crowns(&placer, cycles));
    for (Index vertex = 0; vertex < map->vertices.count; vertex++)
        if (!lists_get(map->spokes, vertex).count)
            TRY(PUSH(&task->arena, map->isolated_vertices, pair_of(vertex, AT_INFINITY)));
    Index placed = 0, count = placer.crowns.count + map->isolated_vertices.count;
    Allowance allowance = allowance_for(task, map->edges.count + count);
    if (count)
        TRY(map_index(task, map));
    for (; placed < count && !allowance.is_spent; placed++)
        allowance_spend(&allowance, COST_OF_CURVES * (int64_t)place(&placer, placed, NULL));
    if (placed < count)
        TRY(place_by_sweep(&placer, placed, count - placed));
    RELEASE(&task->arena, placer.crowns.at, placer.crown_of);
    return STATUS_OK;
}
