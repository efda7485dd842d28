// Telling a cusp from a crossing, and how far to open it.
#include "builders/normalize/cusp.h"

/// In epsilons: a crossing this near a shared end is a closed cusp, and its edges are cut this far out
/// instead, if they are longer than this.
enum { CUSP_REACH = 2, CUSP_STUB = 3, CUSP_ROOM = 4 };

/// Edges that are all but one curve can cross again by the same rounding each time that they are cut, so
/// that the crossing creeps along. After this many rounds, they are cut where they part.
enum { PATIENT_ROUNDS = 4 };

static double length_of(Curve curve)
{
    return curve_ops(curve)->length(curve);
}

bool cusp_has_room(Curve curve, double epsilon)
{
    return length_of(curve) > CUSP_ROOM * epsilon;
}

double cusp_share(Spoke spoke, double stub)
{
    double share = lesser(stub / length_of(spoke.curve), 0.5);
    return spoke.from_end ? 1 - share : share;
}

/// Whether the stubs of this length would merge.
static bool stay_together(Spoke a, Curve b, double stub, double epsilon)
{
    return 2 * stub <= lesser(length_of(a.curve), length_of(b)) &&
           arc_distance(b, curve_ops(a.curve)->point_at(a.curve, cusp_share(a, stub))) <= epsilon / 2;
}

/// The length of the stubs, or 0 if there is no cusp at the spoke's origin.
static double stub_for(const EdgeSet *set, Spoke a, Curve b, double distance)
{
    double stub = distance <= CUSP_REACH * set->epsilon ? CUSP_STUB * set->epsilon : 0;
    if (set->round < set->first_cut + PATIENT_ROUNDS)
        return stub;
    double longer = 2 * greater(distance, stub);
    while (stay_together(a, b, longer, set->epsilon)) {
        stub = longer;
        longer *= 2;
    }
    return stub;
}

Cusp find_cusp(const EdgeSet *set, Crossing crossing)
{
    // The first is an arc, whichever order the search found them in. Straight edges cannot cross twice.
    Curve p = edges_curve(set, crossing.edges[0]), q = edges_curve(set, crossing.edges[1]);
    bool swap =
        curve_is_line(p) || (curve_arc(q) && point_precedes(curve_arc(q)->through, curve_arc(p)->through));
    Edge a = set->edges.at[crossing.edges[swap]], b = set->edges.at[crossing.edges[!swap]];
    for (int from_end = 0; from_end < 2 && a.shape != &LINE; from_end++) {
        Index end = from_end ? a.end : a.start;
        if (end != b.start && end != b.end)
            continue;
        double stub = stub_for(set, (Spoke){swap ? q : p, from_end}, swap ? p : q,
                               point_distance(set->vertices.at[end], crossing.point));
        if (stub > 0)
            return (Cusp){end, stub};
    }
    return (Cusp){NONE, 0};
}
