#include "builders/perturb/layout.h"

#include <stdlib.h>
#include <string.h>

/// How many stops come before a position.
static Index count_before(LocusVertices stops, double position)
{
    Index low = 0, high = stops.count;
    while (low < high) {
        Index middle = low + (high - low) / 2;
        if (stops.at[middle].position < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Status insert_stop(Layout *layout, Index route, Index vertex, Index other)
{
    LocusVertices *stops = &layout->routes.at[route].stops;
    LocusVertex stop = {locus_position(layout->routes.at[route].locus, layout->vertices.at[vertex]), vertex,
                        other};
    TRY(RESERVE(layout->arena, *stops, 1));
    Index place = count_before(*stops, stop.position);
    memmove(stops->at + place + 1, stops->at + place, (stops->count++ - place) * sizeof stop);
    stops->at[place] = stop;
    return STATUS_OK;
}

Status layout_start(Arena *arena, Box box, double resolution, Layout *layout)
{
    *layout = (Layout){.arena = arena, .resolution = resolution};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        bool is_vertical = side == SIDE_LEFT || side == SIDE_RIGHT;
        Locus line = {is_vertical ? LOCUS_VERTICAL : LOCUS_HORIZONTAL, side_start(box, side), 0};
        TRY(PUSH(arena, layout->routes, (LocusRoute){.locus = line}));
        TRY(PUSH(arena, layout->vertices, side_end(box, side)));
    }
    for (Side side = 0; side < SIDE_COUNT; side++) {
        TRY(insert_stop(layout, side, side, side_next(side)));
        TRY(insert_stop(layout, side_next(side), side, side));
    }
    return STATUS_OK;
}

static bool is_clear(const Layout *layout, Index vertex, Locus locus)
{
    return locus_distance(locus, layout->vertices.at[vertex]) >= layout->resolution;
}

/// Whether two vertices of one locus are each clear of the locus that crosses at the other.
static bool are_clear(const Layout *layout, LocusVertex stop, Index vertex, Locus crossing)
{
    return is_clear(layout, stop.vertex, crossing) &&
           is_clear(layout, vertex, layout->routes.at[stop.other].locus);
}

/// Whether a new vertex of `circle` fits between its neighbours on the route that it crosses.
static bool fits_into_route(const Layout *layout, Locus circle, LocusVertex stop)
{
    const LocusRoute *route = &layout->routes.at[stop.other];
    LocusVertices stops = route->stops;
    Index place = count_before(stops, locus_position(route->locus, layout->vertices.at[stop.vertex]));
    return stops.count == 0 ||
           (are_clear(layout, stops.at[place % stops.count], stop.vertex, circle) &&
            are_clear(layout, stops.at[(place + stops.count - 1) % stops.count], stop.vertex, circle));
}

static int compare_stops(const void *a, const void *b)
{
    return sign_of(((const LocusVertex *)a)->position - ((const LocusVertex *)b)->position);
}

/// Sorts the new vertices along their circle, and says whether they keep apart.
static bool sort_trial(Layout *layout)
{
    LocusVertices stops = layout->trial;
    if (stops.count > 0)
        qsort(stops.at, stops.count, sizeof *stops.at, compare_stops);
    for (Index i = 0; i < stops.count; i++) {
        LocusVertex stop = stops.at[i], next = stops.at[(i + 1) % stops.count];
        if (stop.other != next.other &&
            !are_clear(layout, stop, next.vertex, layout->routes.at[next.other].locus))
            return false;
    }
    return true;
}

static Status test_circle(Layout *layout, Locus circle, List neighbours, bool *safe)
{
    *safe = true;
    for (Index i = 0; i < neighbours.count && *safe; i++) {
        Index other = neighbours.at[i];
        Point points[2];
        Contact contact = loci_intersect(circle, layout->routes.at[other].locus, layout->resolution, points);
        *safe = contact != LOCI_UNSAFE;
        for (int k = 0; k < 2 && contact == LOCI_CROSS && *safe; k++) {
            LocusVertex stop = {locus_position(circle, points[k]), layout->vertices.count, other};
            TRY(PUSH(layout->arena, layout->vertices, points[k]));
            TRY(PUSH(layout->arena, layout->trial, stop));
            *safe = fits_into_route(layout, circle, stop);
        }
    }
    *safe = *safe && sort_trial(layout);
    return STATUS_OK;
}

Status layout_try(Layout *layout, Locus circle, List neighbours, bool *placed)
{
    TRY(test_circle(layout, circle, neighbours, placed));
    if (!*placed) {
        layout->vertices.count -= layout->trial.count;
        layout->trial.count = 0;
        return STATUS_OK;
    }
    LocusVertices stops = layout->trial;
    layout->trial = (LocusVertices){0};
    for (Index i = 0; i < stops.count; i++)
        TRY(insert_stop(layout, stops.at[i].other, stops.at[i].vertex, layout->routes.count));
    return PUSH(layout->arena, layout->routes, (LocusRoute){circle, stops});
}
