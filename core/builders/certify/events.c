// Finding the events of the true curves: where they cross, turn back in x, and end.
#include "builders/certify/proof.h"
#include "index/box_tree.h"

/// Implicit curves share the subdivision of the box until this few are left in a cell, or it is this deep.
enum { FEW_CURVES = 3, SHARED_DEPTH = 16 };

#define ALL_PARAMETERS ((Box){-1, -1, 1, 1})

typedef struct {
    Proof *proof;
    Arena *arena;
    Index known_doubts; ///< Those that were there before the search.
    CommonZeros zeros;  ///< Of the last system.
    Indices near;
} EventFinder;

/// Once there is a doubt, the search can only add to the list, and is worth less.
static int patience(const Proof *proof)
{
    enum { CELLS_FOR_PROOF = 1 << 15, CELLS_FOR_DOUBTS = 1 << 10 };
    return proof->doubts.count ? CELLS_FOR_DOUBTS : CELLS_FOR_PROOF;
}

static Visit visit_of(Index locus, Ball t)
{
    return (Visit){locus, t, NONE, NONE};
}

#define NO_VISIT visit_of(NONE, ball_of(0))

static unsigned side_bit(const Proof *proof, Index locus)
{
    return locus >= proof->first_side && locus < proof->first_probe ? 1U << (locus - proof->first_side) : 0;
}

/// Decides a polynomial's crossing of a side that cannot be told from a corner. If it is exactly there, both
/// sides have it. The one event is then made of that on the vertical side, if the curve enters the box.
static Status add_corner_event(Proof *proof, TrueEvent event, bool is_on_vertical)
{
    const Locus *locus = &proof->loci.at[event.visits[0].locus];
    Box box = proof->viewport.box;
    Point middle = box_middle(box), found = ball_point_middle(event.place);
    Point corner = {found.x < middle.x ? box.xmin : box.xmax, found.y < middle.y ? box.ymin : box.ymax};
    Point given = viewport_user_point(&proof->viewport, corner);
    if (locus->kind != LOCUS_IMPLICIT || !locus->given ||
        fabs(found.x - corner.x) * ROUND_UP > event.place.x.radius ||
        fabs(found.y - corner.y) * ROUND_UP > event.place.y.radius ||
        polynomial_sign(locus->given->zeros.polynomial, given.x, given.y) != 0)
        return proof_doubt_event(proof, &event);
    BallPoint gradient = form_gradient(locus->f, corner);
    int rise = -ball_sign(gradient.x) * ball_sign(gradient.y);
    if (!rise)
        return proof_doubt_event(proof, &event);
    if (!is_on_vertical || rise != sign_of(middle.x - corner.x) * sign_of(middle.y - corner.y))
        return STATUS_OK;
    event.kind = EVENT_CORNER;
    event.visits[1] = NO_VISIT;
    return PUSH(&proof->task->arena, proof->events, event);
}

/// Keeps an event that is in the box. In a coordinate that no side fixes, it must be strictly so.
static Status add_event(Proof *proof, TrueEventKind kind, int sign, BallPoint place, Visit first,
                        Visit second)
{
    TrueEvent event = {kind,  sign,
                       place, {first, second},
                       NONE,  side_bit(proof, first.locus) | side_bit(proof, second.locus)};
    Box box = proof->viewport.box;
    bool has_x = event_is_on(&event, SIDE_LEFT) || event_is_on(&event, SIDE_RIGHT);
    bool has_y = event_is_on(&event, SIDE_BOTTOM) || event_is_on(&event, SIDE_TOP);
    int in_x = has_x ? 1 : ball_within(place.x, box.xmin, box.xmax);
    int in_y = has_y ? 1 : ball_within(place.y, box.ymin, box.ymax);
    if (in_x < 0 || in_y < 0)
        return STATUS_OK;
    if (in_x && in_y)
        return PUSH(&proof->task->arena, proof->events, event);
    return side_bit(proof, second.locus) ? add_corner_event(proof, event, has_x)
                                         : proof_doubt_event(proof, &event);
}

/// A search that gave up may have left out events anywhere, so this counts even outside the box.
static Status give_up_at(Proof *proof, const Locus *locus, double t)
{
    return proof_doubt(proof, ball_point_middle(locus_point(locus, ball_of(t))));
}

// Implicit curves ------------------------------------------------------------------------------

/// Adds the common zeros of two polynomials in a cell as events.
static Status solve_implicit(EventFinder *finder, BallForm f, BallForm g, Box cell, Index a, Index b)
{
    Proof *proof = finder->proof;
    BallSystem system = {f,
                         g,
                         proof->viewport.box,
                         patience(proof),
                         .doubts = proof->doubts.at,
                         .doubt_count = finder->known_doubts};
    finder->zeros.count = 0;
    TRY(system_solve(finder->arena, &system, cell, &finder->zeros));
    for (Index i = 0; i < finder->zeros.count; i++) {
        CommonZero zero = finder->zeros.at[i];
        TRY(zero.sign ? add_event(proof, b == NONE ? EVENT_TURN : EVENT_CROSSING, zero.sign, zero.place,
                                  visit_of(a, ball_of(0)), visit_of(b, ball_of(0)))
                      : proof_doubt(proof, ball_point_middle(zero.place)));
    }
    return STATUS_OK;
}

/// Where f and f_y are zero, their Jacobian is f_x f_yy. So a simple zero is a plain turn, and no singular
/// point.
static Status find_implicit_turns(EventFinder *finder, Index index, Box cell)
{
    BallForm f = finder->proof->loci.at[index].f, slope;
    TRY(form_new(finder->arena, f.total - 1, f.total - 1, f.total - 1, &slope));
    for (int i = 0; i < f.total; i++)
        for (int j = 1; i + j <= f.total; j++)
            *form_term(slope, i, j - 1) = ball_scale(*form_term(f, i, j), j);
    return solve_implicit(finder, f, slope, cell, index, NONE);
}

/// The curves that may enter the cell are in `finder->near`, from `first` on.
static Status find_implicit_crossings(EventFinder *finder, Index first, Box cell, int depth)
{
    const Locus *loci = finder->proof->loci.at;
    Indices *near = &finder->near;
    Index start = near->count;
    for (Index i = first; i < start; i++) {
        Index locus = near->at[i];
        TRY(form_is_clear(loci[locus].f, cell) ? STATUS_OK : PUSH(finder->arena, *near, locus));
    }
    if (near->count - start > FEW_CURVES && depth < SHARED_DEPTH) {
        Box halves[2];
        box_cut(cell, halves);
        TRY(find_implicit_crossings(finder, start, halves[0], depth + 1));
        TRY(find_implicit_crossings(finder, start, halves[1], depth + 1));
    } else {
        for (Index i = start; i < near->count && near->at[i] < finder->proof->first_probe; i++)
            for (Index k = i + 1; k < near->count; k++)
                TRY(solve_implicit(finder, loci[near->at[i]].f, loci[near->at[k]].f, cell, near->at[i],
                                   near->at[k]));
        TRY(task_poll(finder->proof->task));
    }
    near->count = start;
    return STATUS_OK;
}

// One parametric curve -------------------------------------------------------------------------

static Status find_ends_and_turns(Proof *proof, Index index)
{
    const Locus *locus = &proof->loci.at[index];
    SeriesRoots turns;
    turns.known_count = 0;
    for (int end = 0; end < 2; end++) {
        double t = 2 * end - 1;
        TRY(add_event(proof, EVENT_END, 1, locus_point(locus, ball_of(t)), visit_of(index, ball_of(t)),
                      NO_VISIT));
        if (locus->is_upright[end])
            turns.known[turns.known_count++] = (KnownRoot){t, t, 1, 0};
    }
    if (locus->x.degree == 1)
        return STATUS_OK;
    BallSeries speed = NEW_SERIES;
    locus_speed(&speed, locus, locus->x);
    if (!series_roots(speed, -1, 1, &turns))
        return give_up_at(proof, locus, turns.doubt);
    for (int i = 0; i < turns.count; i++)
        TRY(add_event(proof, EVENT_TURN, 1, locus_point(locus, turns.at[i].t), visit_of(index, turns.at[i].t),
                      NO_VISIT));
    return STATUS_OK;
}

/// Sets a zero series to w^d f(x/w, y/w), for f of degree d, by Horner's rule in both variables.
static void compose(BallSeries *result, BallForm f, const Locus *locus)
{
    for (int i = f.total; i >= 0; i--) {
        // The terms with x^i, less that factor, times w to their degree.
        BallSeries row = NEW_SERIES, power = NEW_SERIES;
        power.terms[0] = ball_of(1);
        for (int j = f.total - i; j >= 0; j--) {
            series_add(&row, *form_term(f, i, j), power);
            if (j > 0) {
                series_multiply(&row, locus->y);
                series_multiply(&power, locus->w);
            }
        }
        series_add(result, ball_of(1), row);
        if (i > 0)
            series_multiply(result, locus->x);
    }
}

/// A curve that runs into the positive side of another has that one pass to its right.
static Status find_mixed_crossings(Proof *proof, Index parametric, Index implicit)
{
    const Locus *locus = &proof->loci.at[parametric];
    BallForm f = proof->loci.at[implicit].f;
    if (form_is_clear(f, box_common(locus->box, proof->viewport.box)))
        return STATUS_OK;
    if (f.total * locus->x.degree > MAX_SERIES_DEGREE)
        return give_up_at(proof, locus, 0);
    BallSeries along = NEW_SERIES;
    SeriesRoots roots;
    roots.known_count = 0;
    compose(&along, f, locus);
    if (!series_roots(along, -1, 1, &roots))
        return give_up_at(proof, locus, roots.doubt);
    for (int i = 0; i < roots.count; i++)
        TRY(add_event(proof, EVENT_CROSSING, -roots.at[i].slope, locus_point(locus, roots.at[i].t),
                      visit_of(parametric, roots.at[i].t), visit_of(implicit, ball_of(0))));
    return STATUS_OK;
}

// Two parametric curves ------------------------------------------------------------------------

/// Sets a zero form to a coordinate of `a` at s less that of `b` at t, times both weights. For a curve and
/// itself this is divided by s - t, so that only a cusp is a zero with s = t.
static void subtract_coordinates(BallForm gap, const Locus *a, BallSeries of_a, const Locus *b,
                                 BallSeries of_b)
{
    for (int i = 0; i <= of_a.degree; i++)
        for (int j = 0; j <= of_b.degree; j++) {
            Ball term =
                ball_sub(ball_mul(of_a.terms[i], b->w.terms[j]), ball_mul(of_b.terms[j], a->w.terms[i]));
            if (a != b)
                *form_term(gap, i, j) = term;
            for (int k = j; a == b && k < i; k++)
                *form_term(gap, k, i + j - 1 - k) = ball_add(*form_term(gap, k, i + j - 1 - k), term);
        }
}

/// The Jacobian of the gap has the opposite sign of the cross product of the two headings.
static Status find_parametric_crossings(EventFinder *finder, Index first, Index second)
{
    Proof *proof = finder->proof;
    const Locus *a = &proof->loci.at[first], *b = &proof->loci.at[second];
    int in_s = a->x.degree - (a == b), in_t = b->x.degree - (a == b), count = (in_s + 1) * (in_t + 1);
    Ball terms[2 * (MAX_DEGREE + 1) * (MAX_DEGREE + 1)];
    for (int i = 0; i < 2 * count; i++)
        terms[i] = ball_of(0);
    BallSystem system = {.f = {in_s, in_t, in_s + in_t, terms},
                         .g = {in_s, in_t, in_s + in_t, terms + count},
                         .wanted = ALL_PARAMETERS,
                         .patience = patience(proof)};
    subtract_coordinates(system.f, a, a->x, b, b->x);
    subtract_coordinates(system.g, a, a->y, b, b->y);
    for (int ends = 0; ends < 4; ends++)
        if (loci_share_end(a, ends % 2, b, ends / 2))
            system.corners[system.corner_count++] = (Point){ends % 2 ? 1 : -1, ends / 2 ? 1 : -1};
    finder->zeros.count = 0;
    TRY(system_solve(finder->arena, &system, ALL_PARAMETERS, &finder->zeros));
    for (Index i = 0; i < finder->zeros.count; i++) {
        CommonZero zero = finder->zeros.at[i];
        int order = a == b ? ball_compare(zero.place.x, zero.place.y) : -1;
        if (!zero.sign || !order)
            TRY(give_up_at(proof, a, zero.place.x.middle));
        else if (order < 0)
            TRY(add_event(proof, EVENT_CROSSING, -zero.sign, locus_point(a, zero.place.x),
                          visit_of(first, zero.place.x), visit_of(second, zero.place.y)));
    }
    return STATUS_OK;
}

static Status find_parametric_events(EventFinder *finder, Index index, const BoxTree *tree, Indices implicit)
{
    Proof *proof = finder->proof;
    const Locus *locus = &proof->loci.at[index];
    TRY(find_ends_and_turns(proof, index));
    for (Index i = 0; i < implicit.count; i++)
        TRY(find_mixed_crossings(proof, index, implicit.at[i]));
    if (locus->given->kind == INPUT_BEZIER && locus->x.degree > 1)
        TRY(find_parametric_crossings(finder, index, index));
    finder->near.count = 0;
    TRY(box_tree_collect(finder->arena, tree, locus->box, &finder->near));
    for (Index i = 0; i < finder->near.count; i++)
        TRY(finder->near.at[i] > index ? find_parametric_crossings(finder, index, finder->near.at[i])
                                       : STATUS_OK);
    return task_poll(proof->task);
}

Status proof_find_events(Proof *proof)
{
    EventFinder finder = {.proof = proof, .arena = &proof->task->arena, .known_doubts = proof->doubts.count};
    Box box = proof->viewport.box, around = box_pad(box, SEARCH_MARGIN);
    BoxTree tree = {.frame = frame_around((Point[]){{box.xmin, box.ymin}, {box.xmax, box.ymax}}, 2, 1)};
    Indices implicit = {0};
    for (Index i = 0; i < proof->loci.count; i++) {
        const Locus *locus = &proof->loci.at[i];
        if (locus->kind == LOCUS_PARAMETRIC)
            TRY(box_tree_add(finder.arena, &tree, box_common(locus->box, around), i));
        if (locus->kind != LOCUS_IMPLICIT)
            continue;
        TRY(PUSH(finder.arena, implicit, i));
        TRY(PUSH(finder.arena, finder.near, i));
        TRY(locus->f.total > 1 && !locus->is_singular ? find_implicit_turns(&finder, i, around) : STATUS_OK);
    }
    TRY(find_implicit_crossings(&finder, 0, around, 0));
    TRY(box_tree_finish(finder.arena, &tree));
    for (Index i = 0; i < proof->loci.count; i++)
        if (proof->loci.at[i].kind == LOCUS_PARAMETRIC)
            TRY(find_parametric_events(&finder, i, &tree, implicit));
    return STATUS_OK;
}
