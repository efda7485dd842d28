// Proving that a map has the topology of its curves.
//
// The proof trusts nothing that the sweep did. In validated arithmetic, on the curves as they were given:
//
// 1. It finds every event in the box: each crossing, turn in x and end. Each must be a simple zero of its
//    equations, or an end that curves share exactly. Events and vertices must match one to one.
// 2. It follows each curve from event to event. Those steps and the edges must match one to one.
// 3. The edges around each vertex must be in the order of the curves' directions.
// 4. Lines across the box must pass from face to face as the map says, and reach each connected component.
//
// The first three make the map's graph that of the curves, with the same cycles. The last puts each component
// in its face. So tangencies, singular points and common points of three curves are never certified.
#ifndef VESICA_CERTIFY_CERTIFY_H
#define VESICA_CERTIFY_CERTIFY_H

#include "algebraic/trace.h"
#include "builders/method.h"

/// Sets `is_certified` of the sweep's arrangement, or else lists one doubt at least. The singular points that
/// tracing found are doubts from the start, which spares the search for them.
Status arrangement_certify(Task *task, const Problem *problem, SingularPoints singular_points,
                           Arrangement *arrangement);

#endif
