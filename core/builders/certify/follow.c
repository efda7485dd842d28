// Following the true curves from event to event, and finding the edge of the map for each step.
//
// A line or a parametric curve meets its events in the order of a parameter. An implicit curve is swept:
// between its events its branches keep their order, and the rank of an event says which of them it is on.
#include "builders/certify/proof.h"

#include <string.h>

Status proof_list_visits(Proof *proof, Lists *visits)
{
    Arena *arena = &proof->task->arena;
    Pairs pairs = {0};
    for (Index visit = 0; visit < 2 * proof->events.count; visit++)
        if (proof_visit(proof, visit)->locus != NONE)
            TRY(PUSH(arena, pairs, pair_of(proof_visit(proof, visit)->locus, visit)));
    return lists_from_pairs(arena, pairs, proof->loci.count, visits);
}

// By a parameter -------------------------------------------------------------------------------

/// A number that rises along the curve. For a line it is the coordinate that changes faster.
static Ball progress_at(const Proof *proof, Index visit)
{
    const Locus *locus = &proof->loci.at[proof_visit(proof, visit)->locus];
    if (locus->kind == LOCUS_PARAMETRIC)
        return proof_visit(proof, visit)->t;
    Point heading = {form_term(locus->f, 0, 1)->middle, -form_term(locus->f, 1, 0)->middle};
    BallPoint place = proof_event(proof, visit)->place;
    bool is_flat = fabs(heading.x) >= fabs(heading.y);
    Ball coordinate = is_flat ? place.x : place.y;
    return (is_flat ? heading.x : heading.y) > 0 ? coordinate : ball_negate(coordinate);
}

static bool comes_earlier(void *proof, Index a, Index b)
{
    return progress_at(proof, a).middle < progress_at(proof, b).middle;
}

Status proof_sort_along(Proof *proof, Itinerary itinerary)
{
    TRY(indices_sort(&proof->task->arena, itinerary.at, itinerary.count, comes_earlier, proof));
    for (Index i = 1; i < itinerary.count; i++)
        if (ball_compare(progress_at(proof, itinerary.at[i - 1]), progress_at(proof, itinerary.at[i])) >= 0)
            TRY(proof_doubt_event(proof, proof_event(proof, itinerary.at[i])));
    return STATUS_OK;
}

/// A half-edge of a curve from one vertex to another that is not yet matched, or NONE.
static Index find_step(const Proof *proof, Index locus, Index from, Index to)
{
    List spokes = lists_get(proof->map->spokes, from);
    for (Index i = 0; i < spokes.count; i++) {
        Index half = spokes.at[i], term = proof_term(proof, half);
        bool runs_along =
            proof->loci.at[locus].kind == LOCUS_IMPLICIT || term_half(term, half_edge(half)) == half;
        if (term_segment(term) == locus && runs_along && map_target(proof->map, half) == to &&
            !proof->is_matched[half])
            return half;
    }
    return NONE;
}

/// Matches the step between two visits, which have only those of probes between them.
static Status match_step(Proof *proof, const Index *from, const Index *to)
{
    const TrueEvent *start = proof_event(proof, *from);
    Index half =
        find_step(proof, proof_visit(proof, *from)->locus, start->vertex, proof_event(proof, *to)->vertex);
    if (half == NONE)
        return proof_doubt_event(proof, start);
    proof->is_matched[half] = proof->is_matched[half_twin(half)] = true;
    for (const Index *visit = from; visit < to; visit++)
        proof_visit(proof, *visit)->ahead = half;
    proof_visit(proof, *to)->behind = half_twin(half);
    return STATUS_OK;
}

/// The curve is in the box from its first event on, and goes out or in again at each side. A side itself
/// meets no other side but at its corners.
static Status follow_parameter(Proof *proof, Index locus, Itinerary itinerary)
{
    TRY(proof_sort_along(proof, itinerary));
    const Index *last = NULL; // NULL while it is outside.
    for (const Index *visit = itinerary.at; visit < itinerary.at + itinerary.count; visit++) {
        const TrueEvent *event = proof_event(proof, *visit);
        if (event->vertex == NONE)
            continue;
        TRY(last ? match_step(proof, last, visit) : STATUS_OK);
        last = last && locus < proof->first_side && event->sides ? NULL : visit;
    }
    return STATUS_OK;
}

// By ranks -------------------------------------------------------------------------------------

/// The sweep of one implicit curve, with its edges that are open, from the lowest up.
typedef struct {
    Proof *proof;
    Index locus;
    Index open[MAX_DEGREE];
    int count;
} BranchSweep;

/// Events on the left side come first and upward, and those on the right side last and downward. So at each,
/// the open edges below it are all the curve's points below it.
static bool is_swept_earlier(void *proof, Index a, Index b)
{
    const TrueEvent *first = proof_event(proof, a), *second = proof_event(proof, b);
    int side = event_is_on(first, SIDE_RIGHT) - event_is_on(first, SIDE_LEFT);
    int other = event_is_on(second, SIDE_RIGHT) - event_is_on(second, SIDE_LEFT);
    if (side != other)
        return side < other;
    return side ? side * first->place.y.middle > side * second->place.y.middle
                : ball_low(first->place.x) < ball_low(second->place.x);
}

/// The number of the curve's points in the box that are straight below an event, or -1 if that is in doubt.
/// Unless it is a turn, `rise` gets the sign of f_y there.
static int find_rank(const BranchSweep *sweep, const TrueEvent *event, int *rise)
{
    Ball terms[MAX_DEGREE + 1];
    BallSeries fibre = {0, terms};
    form_at_x(&fibre, sweep->proof->loci.at[sweep->locus].f, event->place.x);
    KnownRoot own = {ball_low(event->place.y), ball_high(event->place.y), event->kind == EVENT_TURN ? 2 : 1,
                     0};
    SeriesRoots below;
    below.known[0] = own;
    below.known_count = 1;
    // The search starts below the box, for a range that is too short shows no slope.
    bool is_left = event_is_on(event, SIDE_LEFT), is_right = event_is_on(event, SIDE_RIGHT);
    double bottom = is_left || is_right ? own.low : sweep->proof->viewport.box.ymin;
    bool is_found = series_roots(fibre, bottom - SEARCH_MARGIN, own.high, &below);
    *rise = below.known[0].sign;
    int rank = is_left ? sweep->count : is_right ? sweep->count - 1 : 0;
    for (int i = 0; i < below.count; i++) {
        int side = ball_compare(below.at[i].t, ball_of(bottom));
        is_found &= side != 0;
        rank += side > 0;
    }
    return is_found && *rise ? rank : -1;
}

/// The curve's half-edges that leave a vertex, each from the lowest up.
typedef struct {
    Index halves[2][2]; ///< Rightward, and leftward.
    int counts[2];
} Branches;

/// Says whether they are as many on each side as the event has. On a side of the box, the order around the
/// vertex will tell which way the one branch goes.
static bool find_branches(const BranchSweep *sweep, const TrueEvent *event, Branches *branches)
{
    *branches = (Branches){0};
    List spokes = lists_get(sweep->proof->map->spokes, event->vertex);
    for (int side = 0; side < 2; side++)
        for (Index i = 0; i < spokes.count; i++) {
            Index half = spokes.at[side ? spokes.count - 1 - i : i];
            if (half % 2 != (Index)side || term_segment(proof_term(sweep->proof, half)) != sweep->locus)
                continue;
            if (branches->counts[side] == 2)
                return false;
            branches->halves[side][branches->counts[side]++] = half;
        }
    int rightward = branches->counts[0], leftward = branches->counts[1];
    if (event->kind == EVENT_TURN)
        return rightward == 1 - event->sign && leftward == 1 + event->sign;
    return event->sides ? rightward + leftward == 1 : rightward == 1 && leftward == 1;
}

/// Replaces the open edges that end at an event by those that start there, if the map has them at its rank.
static bool pass_vertex(BranchSweep *sweep, const TrueEvent *event, Visit *visit, int rank, int rise)
{
    Branches branches;
    if (!find_branches(sweep, event, &branches))
        return false;
    int starting = branches.counts[0], ending = branches.counts[1], above = sweep->count - rank - ending;
    if (above < 0 || rank + starting + above > MAX_DEGREE)
        return false;
    for (int i = 0; i < ending; i++) {
        if (sweep->open[rank + i] != half_edge(branches.halves[1][i]))
            return false;
        sweep->proof->is_matched[branches.halves[1][i]] = true;
    }
    memmove(sweep->open + rank + starting, sweep->open + rank + ending, above * sizeof *sweep->open);
    sweep->count = rank + starting + above;
    for (int i = 0; i < starting; i++) {
        sweep->open[rank + i] = half_edge(branches.halves[0][i]);
        sweep->proof->is_matched[branches.halves[0][i]] = true;
    }
    *(rise > 0 ? &visit->ahead : &visit->behind) = starting ? branches.halves[0][0] : NONE;
    *(rise > 0 ? &visit->behind : &visit->ahead) = ending ? branches.halves[1][0] : NONE;
    return true;
}

/// Whether two events of a curve may have the same x, and yet be taken in the order that they are sorted in.
static bool may_share_x(const TrueEvent *a, int rank_of_a, const TrueEvent *b, int rank_of_b)
{
    if ((event_is_on(a, SIDE_LEFT) && event_is_on(b, SIDE_LEFT)) ||
        (event_is_on(a, SIDE_RIGHT) && event_is_on(b, SIDE_RIGHT)))
        return ball_compare(a->place.y, b->place.y) != 0;
    return a->kind == EVENT_CROSSING && b->kind == EVENT_CROSSING && rank_of_a != rank_of_b && !a->sides &&
           !b->sides;
}

static Status follow_branches(Proof *proof, Index locus, Itinerary itinerary)
{
    BranchSweep sweep = {.proof = proof, .locus = locus};
    int *ranks, rise;
    TRY(ALLOC(&proof->task->arena, ranks, itinerary.count));
    TRY(indices_sort(&proof->task->arena, itinerary.at, itinerary.count, is_swept_earlier, proof));
    for (Index i = 0; i < itinerary.count; i++) {
        const TrueEvent *event = proof_event(proof, itinerary.at[i]);
        Visit *visit = proof_visit(proof, itinerary.at[i]);
        int rank = ranks[i] = find_rank(&sweep, event, &rise);
        if (rank < 0 ||
            !(event->vertex == NONE ? rank < sweep.count : pass_vertex(&sweep, event, visit, rank, rise)))
            return proof_doubt_event(proof, event);
        if (event->vertex == NONE)
            visit->ahead = 2 * sweep.open[rank] + (rise < 0);
    }
    for (Index i = 0; i < itinerary.count; i++) {
        const TrueEvent *event = proof_event(proof, itinerary.at[i]);
        for (Index k = i + 1; k < itinerary.count; k++) {
            const TrueEvent *later = proof_event(proof, itinerary.at[k]);
            if (ball_low(later->place.x) > ball_high(event->place.x) && !event_is_on(later, SIDE_LEFT))
                break;
            TRY(may_share_x(event, ranks[i], later, ranks[k]) ? STATUS_OK : proof_doubt_event(proof, event));
        }
    }
    return STATUS_OK;
}

Status proof_follow_loci(Proof *proof)
{
    Lists visits;
    TRY(proof_list_visits(proof, &visits));
    for (Index i = 0; i < proof->first_probe; i++) {
        const Locus *locus = &proof->loci.at[i];
        bool has_branches = locus->kind == LOCUS_IMPLICIT && locus->f.total > 1;
        TRY((has_branches ? follow_branches : follow_parameter)(proof, i, itinerary_of(visits, i)));
        TRY(task_poll(proof->task));
    }
    return STATUS_OK;
}
