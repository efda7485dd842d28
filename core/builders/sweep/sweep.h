// The sweep of Milenkovic and Sacks, "An Inconsistency Sensitive Arrangement Algorithm for Curve Segments".
//
// It keeps the order of adjacent segments equal to the order in their root list. Whatever the root lists
// say, each step replaces a run of adjacent segments by another, so the result is planar.
#ifndef VESICA_SWEEP_SWEEP_H
#define VESICA_SWEEP_SWEEP_H

#include "builders/sweep/root_list.h"

enum { MAX_STEPS = 20000000 };

/// All that the sweep knows of geometry, beside the order of the nodes.
typedef struct {
    bool (*is_above)(const Network *network, Index node, const MonotoneSegment *segment);
    Status (*list_roots)(Arena *arena, const Network *network, const MonotoneSegment *a,
                         const MonotoneSegment *b, int *order, Roots *roots);
} Oracle;

#define CURVE_ORACLE ((Oracle){node_is_above, segments_roots})

/// What happens at one vertex. This is the "minimal information" of Trac.
typedef struct {
    Point place;
    double reach;       ///< As of a root.
    Index node;         ///< NONE where two segments cross or touch.
    Index below, above; ///< The segments on either side, or NONE.
    Index rank;         ///< The number of segments below.
    /// In `Sweep.runs`: the incoming segments and then the outgoing ones, each from the lowest up.
    Index first, incoming, outgoing;
} SweepStep;

/// A zeroed sweep is ready. Its owner frees its arena.
typedef struct {
    Arena arena;
    ARRAY(SweepStep) steps;
    Indices runs;
    uint64_t ignored_roots, immediate_swaps, rollbacks;
    /// The immediate swaps that came within the resolution of their root, and so might have been that root.
    uint64_t prompt_swaps;
} Sweep;

static inline List step_incoming(const Sweep *sweep, const SweepStep *step)
{
    return (List){sweep->runs.at + step->first, step->incoming};
}

static inline List step_outgoing(const Sweep *sweep, const SweepStep *step)
{
    return (List){sweep->runs.at + step->first + step->incoming, step->outgoing};
}

Status sweep_run(Task *task, const Network *network, Oracle oracle, Sweep *sweep);

#endif
