// Removing the lenses of some features by detours, which all features that have their edges then take.
//
// An edge takes one detour at a time. So they are planned in rounds, each on what the last has left.
#ifndef VESICA_LENSES_REROUTE_H
#define VESICA_LENSES_REROUTE_H

#include "geometry/validity/validity.h"
#include "ops/lenses/detour.h"

/// Two serve an edge with a lens at each end. More are for several lenses at one vertex.
enum { MOST_DETOUR_ROUNDS = 16 };

typedef ARRAY(Detour) Detours;

/// A zeroed one changes nothing.
typedef struct {
    Detours rounds[MOST_DETOUR_ROUNDS]; ///< Each is sorted by edge.
    int count;
    ARRAY(Leg) bypasses; ///< The pieces that run beside another edge, forward and sorted.
} Rerouting;

/// Appends a detour for each lens that is left within a feature.
Status rerouting_propose(Task *task, const Rerouting *rerouting, const Geometry *geometry, double tolerance,
                         Detours *proposed);

/// Adds a round, of one of the proposed detours for each edge, whatever their order.
Status rerouting_add_round(Arena *arena, Rerouting *rerouting, Detours proposed);

/// Plans all rounds for a geometry alone.
Status rerouting_plan(Task *task, const Geometry *geometry, double tolerance, Rerouting *rerouting);

/// Replaces a geometry by one whose rings take the detours. `error_bound` gets how far that moves them, which
/// is 0 only if they take none.
Status rerouting_apply(Task *task, const Rerouting *rerouting, Geometry *geometry, double *error_bound);

/// `validity_check`, which lets the lenses within a tolerance pass. How the rings around those nest is judged
/// as the detours leave them.
Status validity_check_within(Task *task, const Geometry *geometry, double tolerance, Index most,
                             Faults *faults);

#endif
