// What the steps of a certificate share. See `certify.h` for the argument.
#ifndef VESICA_CERTIFY_PROOF_H
#define VESICA_CERTIFY_PROOF_H

#include "builders/certify/locus.h"
#include "builders/method.h"
#include "builders/sides.h"

/// Implicit curves are searched this far around the box, so that a zero on a side is strictly inside a cell.
#define SEARCH_MARGIN 0x1.6a09e667f3bcdp-10

typedef enum {
    EVENT_CROSSING,
    EVENT_TURN,
    EVENT_END,
    EVENT_CORNER, ///< An implicit curve enters the box exactly at a corner, as round numbers often have it.
} TrueEventKind;

/// One curve's way through an event.
typedef struct {
    Index locus; ///< NONE for the second of an event that has only one curve.
    Ball t;      ///< Of a parametric locus.
    /// The half-edges that leave the event's vertex with the curve and against it, or NONE. On a probe,
    /// `ahead` is the half-edge that runs through the event with the curve.
    Index ahead, behind;
} Visit;

/// A point in the box where the true curves do something, and nothing else does.
typedef struct {
    TrueEventKind kind;
    /// Of a crossing: 1 if the second curve passes to the left of the first, and else -1. Of an implicit
    /// curve's turn: 1 if its two branches come from the left, and else -1.
    int sign;
    BallPoint place;
    Visit visits[2];
    Index vertex;   ///< NONE on a probe.
    unsigned sides; ///< A bit for each side of the box that it lies on.
} TrueEvent;

typedef struct {
    Task *task; ///< Its arena holds the proof.
    const Map *map;
    Viewport viewport;
    /// The input curves, then the sides, and then the probes: lines that tie the components together.
    ARRAY(Locus) loci;
    Index first_side, first_probe;
    ARRAY(TrueEvent) events;
    ARRAY(Point) doubts; ///< In the viewport's coordinates.
    bool *is_matched;    ///< For each half-edge: whether a true curve was found to run along it.
} Proof;

static inline Status proof_doubt(Proof *proof, Point place)
{
    return PUSH(&proof->task->arena, proof->doubts, place);
}

static inline Status proof_doubt_event(Proof *proof, const TrueEvent *event)
{
    return proof_doubt(proof, ball_point_middle(event->place));
}

static inline Status proof_doubt_vertex(Proof *proof, Index vertex)
{
    return proof_doubt(proof, viewport_point(&proof->viewport, proof->map->vertices.at[vertex]));
}

static inline bool event_is_on(const TrueEvent *event, Side side)
{
    return event->sides >> side & 1;
}

/// The first term of a half-edge's label.
static inline Index proof_term(const Proof *proof, Index half)
{
    return lists_get(proof->map->labels, half_edge(half)).at[0];
}

/// Finds all events of the loci, or doubts.
Status proof_find_events(Proof *proof);

/// Follows each locus from event to event, and matches it to edges. The events must have their vertices.
Status proof_follow_loci(Proof *proof);

/// Adds probes that cross each connected component of the map, unless there is only one.
Status proof_add_probes(Proof *proof);

/// Checks that along each probe, the map has one face from each edge to the next.
Status proof_check_probes(Proof *proof);

/// The visits of one locus, each as twice its event plus its place there.
typedef struct {
    Index *at;
    Index count;
} Itinerary;

static inline TrueEvent *proof_event(const Proof *proof, Index visit)
{
    return &proof->events.at[visit / 2];
}

static inline Visit *proof_visit(const Proof *proof, Index visit)
{
    return &proof_event(proof, visit)->visits[visit % 2];
}

/// Lists the visits of each locus, in no order.
Status proof_list_visits(Proof *proof, Lists *visits);

/// Sorts the visits of a line or a parametric locus along it. Where their order is not sure, that is a doubt.
Status proof_sort_along(Proof *proof, Itinerary itinerary);

static inline Itinerary itinerary_of(Lists visits, Index locus)
{
    return (Itinerary){visits.items + visits.first[locus], lists_get(visits, locus).count};
}

#endif
