#include "ops/gaps.h"

#include "curve/arc.h"
#include "map/index.h"

typedef struct {
    const Map *map;
    Index *leads_to; ///< For each edge, the last loose end that it was found to lead up to.
    Index end;       ///< The loose end that is being looked at.
    double reach;    ///< How wide a gap beside it may be.
    LineGap *gap;
} GapFinder;

static void offer(GapFinder *finder, double width)
{
    if (width < finder->reach) {
        finder->reach = width;
        *finder->gap = (LineGap){width, finder->map->vertices.at[finder->end]};
    }
}

static Status offer_edge(void *user, Index edge, Box *window)
{
    GapFinder *finder = user;
    Point place = finder->map->vertices.at[finder->end];
    if (finder->leads_to[edge] != finder->end)
        offer(finder, arc_distance(map_curve(finder->map, edge), place));
    *window = box_pad(box_of(place, place), finder->reach);
    return STATUS_OK;
}

/// Walks away from the loose end, up to a junction or until the line turns back, and marks the edges on the
/// way and at the junction. Gives the vertex at which it stops, and returns the length.
static double mark_lead(GapFinder *finder, Index *stop)
{
    const Map *map = finder->map;
    Point place = map->vertices.at[finder->end];
    double length = 0;
    for (Index half = lists_get(map->spokes, finder->end).at[0];; half = map->next[half]) {
        Curve curve = map_curve(map, half_edge(half));
        length += curve_ops(curve)->length(curve);
        finder->leads_to[half_edge(half)] = finder->end;
        *stop = map_target(map, half);
        List spokes = lists_get(map->spokes, *stop);
        for (Index i = 0; spokes.count > 2 && i < spokes.count; i++)
            finder->leads_to[half_edge(spokes.at[i])] = finder->end;
        if (spokes.count != 2 || point_distance(map->vertices.at[map_target(map, map->next[half])], place) <
                                     point_distance(map->vertices.at[*stop], place))
            return length;
    }
}

Status map_find_smallest_gap(Task *task, Map *map, LineGap *gap)
{
    *gap = (LineGap){.width = INFINITY};
    GapFinder finder = {map, .gap = gap};
    TRY(ALLOC_NONE(&task->arena, finder.leads_to, map->edges.count));
    TRY(map_index(task, map));
    for (; finder.end < map->vertices.count; finder.end++) {
        if (lists_get(map->spokes, finder.end).count != 1)
            continue;
        Index stop;
        Point place = map->vertices.at[finder.end];
        finder.reach = lesser(gap->width, mark_lead(&finder, &stop) / 2);
        offer(&finder, point_distance(map->vertices.at[stop], place));
        TRY(map_search(map, box_pad(box_of(place, place), finder.reach), offer_edge, &finder));
        TRY(task_poll(task));
    }
    return STATUS_OK;
}
