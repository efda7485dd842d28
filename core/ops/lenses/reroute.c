// A ring finds the detour of an edge by the edge's points, so neighbours that matched still match.
#include "ops/lenses/reroute.h"

#include "geometry/provenance.h"
#include "ops/lineage.h"

#include <stdlib.h>

/// The search for lenses gives up on a geometry with this many other faults.
enum { MOST_OTHER_FAULTS = 1 << 16 };

static int compare_legs(Leg a, Leg b)
{
    const Point first[] = {a.start, a.end, a.through}, second[] = {b.start, b.end, b.through};
    for (int i = 0; i < 3; i++)
        if (!point_equal(first[i], second[i]))
            return point_precedes(first[i], second[i]) ? -1 : 1;
    return 0;
}

static int compare_edges(const void *a, const void *b)
{
    return compare_legs(((const Detour *)a)->edge, ((const Detour *)b)->edge);
}

/// Of the detours of one edge, the longest comes first, since it may clear the others' lenses too.
static int compare_detours(const void *first, const void *second)
{
    const Detour *a = first, *b = second;
    int order = compare_edges(a, b);
    order = order ? order : sign_of(b->reach - a->reach);
    for (int i = 0; i < 2 && !order; i++)
        order = compare_legs(a->pieces[i], b->pieces[i]);
    return order ? order : compare_legs(a->other, b->other);
}

/// Where the other edge of a detour takes one too, the shorter of the two waits. It then starts from the same
/// end as the longer one's piece, and ends beside it, so what is left of the overlap is a lens again.
static void defer_shorter(Detours sorted, Detour *detour)
{
    Detour *other =
        bsearch(&(Detour){.edge = detour->other}, sorted.at, sorted.count, sizeof *other, compare_edges);
    while (other && other > sorted.at && !compare_edges(other - 1, other))
        other--;
    for (; other && other < sorted.at + sorted.count && !compare_legs(other->edge, detour->other); other++)
        if (point_equal(other->origin, detour->origin))
            (detour->reach < other->reach || (detour->reach == other->reach && detour > other) ? detour
                                                                                               : other)
                ->waits = true;
}

static int compare_bypasses(const void *a, const void *b)
{
    return compare_legs(*(const Leg *)a, *(const Leg *)b);
}

static Status note_bypasses(Arena *arena, Rerouting *rerouting, Detours round)
{
    for (const Detour *detour = round.at; detour < round.at + round.count; detour++) {
        bool is_first = point_equal(detour->edge.start, detour->origin);
        TRY(PUSH(arena, rerouting->bypasses, leg_forward(detour->pieces[is_first ? 0 : detour->count - 1])));
    }
    qsort(rerouting->bypasses.at, rerouting->bypasses.count, sizeof(Leg), compare_bypasses);
    return STATUS_OK;
}

static bool is_bypass(const Rerouting *rerouting, Curve curve)
{
    Leg leg = leg_forward(leg_of(curve));
    return rerouting->count &&
           bsearch(&leg, rerouting->bypasses.at, rerouting->bypasses.count, sizeof leg, compare_bypasses);
}

Status rerouting_add_round(Arena *arena, Rerouting *rerouting, Detours proposed)
{
    Index kept = 0;
    qsort(proposed.at, proposed.count, sizeof *proposed.at, compare_detours);
    for (Index i = 0; i < proposed.count; i++)
        defer_shorter(proposed, &proposed.at[i]);
    for (Index i = 0; i < proposed.count; i++)
        if (!proposed.at[i].waits && (!kept || compare_edges(&proposed.at[kept - 1], &proposed.at[i])))
            proposed.at[kept++] = proposed.at[i];
    proposed.count = kept;
    rerouting->rounds[rerouting->count++] = proposed;
    return note_bypasses(arena, rerouting, proposed);
}

/// The first detour of an edge from `round` on, which is advanced past it. NULL if there is none.
static const Detour *find_detour(const Rerouting *rerouting, Leg edge, int *round)
{
    Detour key = {.edge = leg_forward(edge)};
    const Detour *found = NULL;
    for (; !found && *round < rerouting->count; ++*round)
        found = bsearch(&key, rerouting->rounds[*round].at, rerouting->rounds[*round].count, sizeof key,
                        compare_edges);
    return found;
}

static Leg segment_leg(const Geometry *geometry, Index segment)
{
    const Point *points = geometry->points.at;
    return (Leg){points[segment], points[segment + geometry->is_through.at[segment + 1]],
                 points[segment_end(geometry, segment)]};
}

typedef struct {
    Task *task;
    const Rerouting *rerouting;
    const Geometry *from;
    Geometry to;
    Index segment; ///< The one that is being redrawn.
    double error_bound;
} Redrawing;

static void put_point(Redrawing *redrawing, Point point, bool is_through)
{
    geometry_put(&redrawing->to, point, is_through,
                 geometry_has_ordinates(redrawing->from)
                     ? segment_ordinates(redrawing->task->scratch, redrawing->from, redrawing->segment,
                                         (Station){.point = point, .is_end = true})
                     : NO_ORDINATES);
}

/// Extends the current ring by a leg, as the rounds from `round` on leave it.
static Status put_leg(Redrawing *redrawing, Leg leg, int round, double error)
{
    const Detour *detour = find_detour(redrawing->rerouting, leg, &round);
    for (int i = 0; detour && i < detour->count; i++) {
        int piece = leg_is_forward(leg) ? i : detour->count - 1 - i;
        TRY(put_leg(redrawing,
                    leg_is_forward(leg) ? detour->pieces[piece] : leg_reversed(detour->pieces[piece]), round,
                    error + detour->errors[piece]));
    }
    if (detour)
        return STATUS_OK;
    redrawing->error_bound = greater(redrawing->error_bound, error);
    TRY(provenance_follow(redrawing->task, redrawing->from, redrawing->segment, leg.start, leg.end, false,
                          &redrawing->to));
    TRY(geometry_reserve(&redrawing->task->arena, &redrawing->to, 2));
    if (leg_is_arc(leg))
        put_point(redrawing, leg.through, true);
    put_point(redrawing, leg.end, false);
    return STATUS_OK;
}

static Status redraw_ring(Redrawing *redrawing, Path ring)
{
    Arena *arena = &redrawing->task->arena;
    const Geometry *from = redrawing->from;
    TRY(geometry_begin_path(arena, &redrawing->to, ring.role));
    TRY(geometry_reserve(arena, &redrawing->to, 1));
    geometry_put(&redrawing->to, from->points.at[ring.first], false, geometry_ordinates(from, ring.first));
    for (Index segment = ring.first; segment < path_last(ring); segment = segment_end(from, segment)) {
        redrawing->segment = segment;
        TRY(put_leg(redrawing, segment_leg(from, segment), 0, 0));
    }
    return STATUS_OK;
}

static bool takes_detour(const Rerouting *rerouting, const Geometry *geometry, Path path)
{
    for (Index segment = path.first; segment < path_last(path) && role_dimension(path.role) == 2;
         segment = segment_end(geometry, segment))
        if (find_detour(rerouting, segment_leg(geometry, segment), &(int){0}))
            return true;
    return false;
}

Status rerouting_apply(Task *task, const Rerouting *rerouting, Geometry *geometry, double *error_bound)
{
    Redrawing redrawing = {.task = task, .rerouting = rerouting, .from = geometry};
    bool changes = false;
    *error_bound = 0;
    for (Index i = 0; i < geometry->paths.count && rerouting->count && !changes; i++)
        changes = takes_detour(rerouting, geometry, geometry->paths.at[i]);
    if (!changes)
        return STATUS_OK;
    TRY(geometry_gain_ordinates(&task->arena, &redrawing.to, geometry->has_z, geometry->has_m));
    for (Index i = 0; i < geometry->paths.count; i++) {
        Path path = geometry->paths.at[i];
        redrawing.to.feature_count = path.feature + 1;
        TRY(takes_detour(rerouting, geometry, path)
                ? redraw_ring(&redrawing, path)
                : geometry_copy_path(&task->arena, &redrawing.to, geometry, i));
    }
    redrawing.to.feature_count = geometry->feature_count;
    *geometry = redrawing.to;
    *error_bound = redrawing.error_bound;
    return STATUS_OK;
}

Status rerouting_propose(Task *task, const Rerouting *rerouting, const Geometry *geometry, double tolerance,
                         Detours *proposed)
{
    Geometry rerouted = *geometry;
    Lenses lenses = {0};
    TRY(rerouting_apply(task, rerouting, &rerouted, &(double){0}));
    TRY(validity_check_but_lenses(task, &rerouted, tolerance, MOST_OTHER_FAULTS, &(Faults){0}, &lenses));
    for (Index i = 0; i < lenses.count; i++) {
        Detour detour;
        Lens lens = lenses.at[i];
        if (is_bypass(rerouting, lens.spokes[0].curve)) // It has no room to move.
            lens = (Lens){{lens.spokes[1], lens.spokes[0]}, lens.origin, lens.crossing};
        if (detour_around(task->scratch, lens, tolerance, &detour))
            TRY(PUSH(&task->arena, *proposed, detour));
    }
    return STATUS_OK;
}

Status rerouting_plan(Task *task, const Geometry *geometry, double tolerance, Rerouting *rerouting)
{
    *rerouting = (Rerouting){0};
    while (tolerance > 0 && rerouting->count < MOST_DETOUR_ROUNDS) {
        Detours proposed = {0};
        TRY(rerouting_propose(task, rerouting, geometry, tolerance, &proposed));
        if (!proposed.count)
            break;
        TRY(rerouting_add_round(&task->arena, rerouting, proposed));
    }
    return STATUS_OK;
}

Status validity_check_within(Task *task, const Geometry *geometry, double tolerance, Index most,
                             Faults *faults)
{
    Index earlier = faults->count;
    Lenses lenses = {0};
    TRY(validity_check_but_lenses(task, geometry, tolerance, most, faults, &lenses));
    if (!lenses.count || faults->count > earlier || geometry->paths.count == 1)
        return STATUS_OK;
    Rerouting rerouting;
    Geometry rerouted = *geometry;
    TRY(rerouting_plan(task, geometry, tolerance, &rerouting));
    TRY(rerouting_apply(task, &rerouting, &rerouted, &(double){0}));
    return validity_check_but_lenses(task, &rerouted, tolerance, most, faults, &lenses);
}
