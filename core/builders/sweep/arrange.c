// Where three segments pass through one point, rounding makes a tiny triangle of it, or root lists that
// contradict each other. The sweep copes with both. But one vertex is the better answer, so such places
// become nodes, and the network is swept again.
#include "builders/sweep/arrange.h"

#include "builders/sweep/embed.h"
#include "builders/sweep/settle.h"

enum { MAX_ROUNDS = 4 };

static bool passes_by(const Network *network, Index segment, Point place)
{
    return segment != NONE &&
           stretch_foot(network->segments.at[segment].stretch, place, network->resolution).distance <=
               network->resolution;
}

static Status find_hubs(const Network *network, Sweep *sweep, Hubs *hubs)
{
    hubs->count = 0;
    for (Index i = 0; i < sweep->steps.count; i++) {
        const SweepStep *step = &sweep->steps.at[i];
        if (step->node != NONE ||
            !(passes_by(network, step->below, step->place) || passes_by(network, step->above, step->place)))
            continue;
        List met = step_incoming(sweep, step);
        TRY(PUSH(&sweep->arena, *hubs, (Hub){step->place, step->reach, {met.at[0], met.at[1]}}));
    }
    return STATUS_OK;
}

/// Corollary 4.6 of Milenkovic and Sacks: 2ε + 2knε, for k inconsistencies among n segments. A root that
/// a prompt swap has made up for is within ε, so that neither counts.
static double realization_error(const Network *network, const Sweep *sweep)
{
    double unmet_roots = greater((double)sweep->ignored_roots - (double)sweep->prompt_swaps, 0);
    double k = unmet_roots + (double)(sweep->immediate_swaps - sweep->prompt_swaps + sweep->rollbacks);
    return CLEARANCE * network->resolution * (1 + k * network->segments.count);
}

/// Holds the distance that was measured from the vertices to their tracks against the paper's bound, and
/// makes the map's bound of it. A curve that was merged into an edge is within the clearance of its track.
static Status bound_error(Task *task, const Network *network, const Sweep *sweep, Map *map)
{
    double measured = map->error_bound, clearance = CLEARANCE * network->resolution;
    double allowed = realization_error(network, sweep) + MAX_ROUNDS * clearance; // Each round may merge.
    if (!(measured <= allowed))
        return FAIL(
            task, STATUS_NOT_CERTIFIED,
            "the sweep left a vertex %.3g from its curves, where %.3g is allowed: use the method exact",
            measured, allowed);
    map->error_bound = clearance + (measured > network->resolution ? measured : 0);
    return STATUS_OK;
}

/// Records the nodes at which the sweep had to pinch a segment.
static Status note_pinches(Network *network, const Sweep *sweep)
{
    for (Index i = 0; i < sweep->steps.count; i++) {
        Index node = sweep->steps.at[i].node;
        List incoming = step_incoming(sweep, &sweep->steps.at[i]);
        for (Index j = 0; node != NONE && j < incoming.count; j++)
            if (network->segments.at[incoming.at[j]].head != node)
                TRY(PUSH(&network->arena, network->pinches, node));
    }
    return STATUS_OK;
}

static Status arrange(Task *task, Network *network, Sweep *sweep, Arrangement *arrangement)
{
    TRY(network_settle(task, network));
    Hubs hubs = {0};
    bool is_stale = true;
    for (int round = 1; is_stale; round++) {
        TRY(sweep_run(task, network, CURVE_ORACLE, sweep));
        arrangement->ignored_roots += sweep->ignored_roots;
        arrangement->immediate_swaps += sweep->immediate_swaps;
        arrangement->rollbacks += sweep->rollbacks;
        TRY(find_hubs(network, sweep, &hubs));
        if (!hubs.count || round == MAX_ROUNDS)
            break;
        TRY(network_settle_hubs(task, network, hubs, &is_stale));
    }
    arrangement->resolution = network->resolution;
    TRY(note_pinches(network, sweep));
    TRY(sweep_embed(task, network, sweep, arrangement));
    return bound_error(task, network, sweep, &arrangement->map);
}

Status network_arrange(Task *task, Network *network, Arrangement *arrangement)
{
    Sweep sweep = {0};
    Status status = arrange(task, network, &sweep, arrangement);
    arena_free(&sweep.arena);
    return status;
}
