// Each chain is drawn in two steps, and neither looks further than its neighbours.
//
// 1. It is *drafted* on its own, with spans that keep the topology if all else stays as it is.
// 2. Where the drafts of two spans clash, the one that deviates more gives way, or both if they are equal. Its
//    links are drawn again with straight spans that cross nothing and keep clear of all drafts.
//
// The second step makes no new clash. The links as they were suit every draft. And a straight span that
// crossed another would have an end in the area which that one sweeps, or would cross its links.
#include "ops/simplify/simplify.h"

#include "ops/inversion.h"
#include "ops/simplify/divide.h"
#include "ops/simplify/obstacles.h"
#include "ops/simplify/redraw.h"
#include "ops/simplify/straighten.h"

/// A chain's result depends on the drafts within its reach, and those on what is within theirs.
enum { REACHES_OF_DEPENDENCE = 2 };

/// The draft of a chain: a stretch of `Simplifier.drafts`.
typedef struct {
    Index first, count;
    Box needs;     ///< What must be in the window to draft the chain.
    bool is_known; ///< Whether it is.
} Draft;

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    Simplification how;
    Chains chains;
    Obstacles obstacles;
    Draft *draft_of; ///< For each chain.
    Spans drafts;
    Index *span_of; ///< For each link, the line or arc of a draft that replaces it, or NONE.
    Spans rough;    ///< Room for a chain's spans before they are admitted.
    Index yielding; ///< The draft that is giving way.
    Box needs;      ///< What the result so far depends on.
} Simplifier;

static Run whole_chain(const Simplifier *simplifier, Index index)
{
    const Chain *chain = &simplifier->chains.chains.at[index];
    return (Run){simplifier->chains.links.at, chain, 0, chain->count};
}

/// The same paths run along all of a chain, so this label stands for all.
static List chain_label(const Simplifier *simplifier, const Chain *chain, Index *half)
{
    *half = link_halves(&simplifier->chains, chain->first).at[0];
    return lists_get(simplifier->labelled->map.labels, half_edge(*half));
}

static bool wants_any(const PieceConsumer *consumer, List features)
{
    for (Index i = 0; i < features.count; i++)
        if (consumer_wants(consumer, features.at[i]))
            return true;
    return false;
}

/// Where flattening has turned a sliver inside out, a feature may have been given a boundary of others.
static bool is_wanted(const Simplifier *simplifier, const Chain *chain, const PieceConsumer *consumer)
{
    const LabelledMap *labelled = simplifier->labelled;
    Index half;
    List terms = chain_label(simplifier, chain, &half);
    for (Index i = 0; i < terms.count; i++)
        if (consumer_wants(consumer, labelled_map_term_path(labelled, terms.at[i])->feature))
            return true;
    return simplifier->how.precision.flattening > 0 &&
           (wants_any(consumer, lists_get(labelled->covers, labelled->map.face[half])) ||
            wants_any(consumer, lists_get(labelled->covers, labelled->map.face[half_twin(half)])));
}

static bool has_line_against(const Simplifier *simplifier, const Chain *chain)
{
    Index half;
    List terms = chain_label(simplifier, chain, &half);
    for (Index i = 0; i < terms.count; i++)
        if (labelled_map_term_path(simplifier->labelled, terms.at[i])->role == ROLE_LINE &&
            term_half(terms.at[i], half_edge(half)) != half)
            return true;
    return false;
}

static bool is_boundary(const Simplifier *simplifier, Index link)
{
    const LabelledMap *labelled = simplifier->labelled;
    List halves = link_halves(&simplifier->chains, link);
    for (Index i = 0; i < halves.count; i++)
        if (!lists_get(labelled->covers, labelled->map.face[halves.at[i]]).count !=
            !lists_get(labelled->covers, labelled->map.face[half_twin(halves.at[i])]).count)
            return true;
    return false;
}

static Candidate candidate_of(const Simplifier *simplifier, Run run, Span span, Arc *storage)
{
    return (Candidate){run_between(run, span.from, span.to),
                       span_curve(simplifier->task->scratch, run, span, storage), span.deviation};
}

/// Whether a span keeps the topology if all else stays as it is.
static Status admit_alone(void *user, Run run, Span span, bool *is_admitted)
{
    Simplifier *simplifier = user;
    Candidate candidate = candidate_of(simplifier, run, span, &(Arc){0});
    TRY(obstacles_search(&simplifier->obstacles, candidate, span.deviation));
    *is_admitted = obstacles_admit(&simplifier->obstacles, candidate);
    return STATUS_OK;
}

/// Most spans meet no obstacle, so a run is first divided without regard to any. Each row of spans that do is
/// then divided again with care, along with the span that follows it.
static Status draft_run(Simplifier *simplifier, Run run)
{
    Divider divider = {simplifier->task, simplifier->how.style, NULL, simplifier,
                       has_line_against(simplifier, run.chain)};
    Spans *rough = &simplifier->rough;
    rough->count = 0;
    TRY(divide_run(&divider, run, rough));
    divider.admit = admit_alone;
    for (Index i = 0, from = NONE; i < rough->count; i++) {
        Span span = rough->at[i];
        bool is_admitted = true;
        if (span.kind != SPAN_KEPT)
            TRY(admit_alone(simplifier, run, span, &is_admitted));
        if (is_admitted && from == NONE) {
            TRY(span.kind == SPAN_KEPT ? STATUS_OK : PUSH(&simplifier->task->arena, simplifier->drafts, span));
            continue;
        }
        from = from == NONE ? span.from : from;
        if (is_admitted || i + 1 == rough->count) {
            TRY(divide_run(&divider, run_between(run, from, span.to), &simplifier->drafts));
            from = NONE;
        }
    }
    return STATUS_OK;
}

/// Drafts each run between the links that must stay.
static Status draft_inner_runs(Simplifier *simplifier, Run whole)
{
    const Chain *chain = whole.chain;
    Index start = 0;
    while (chain->is_loop && start < chain->count && !is_boundary(simplifier, chain->first + start))
        start++;
    for (Index from = start, to = start, end = start + chain->count; from < end; from = ++to) {
        while (to < end && !is_boundary(simplifier, chain_link(chain, to)))
            to++;
        TRY(to > from ? draft_run(simplifier, run_between(whole, from, to)) : STATUS_OK);
    }
    return STATUS_OK;
}

static Status draft_chain(Simplifier *simplifier, Index index)
{
    Run whole = whole_chain(simplifier, index);
    Draft *draft = &simplifier->draft_of[index];
    double reach = style_reach(&simplifier->how.style, whole);
    Box needs = box_pad(whole.chain->box,
                        REACHES_OF_DEPENDENCE * reach + precision_reach(simplifier->how.precision));
    *draft = (Draft){simplifier->drafts.count, 0, needs, box_contains(simplifier->how.window, needs)};
    if (!draft->is_known)
        return STATUS_OK;
    TRY(simplifier->how.style.keeps_boundary ? draft_inner_runs(simplifier, whole)
                                             : draft_run(simplifier, whole));
    draft->count = simplifier->drafts.count - draft->first;
    for (Index i = draft->first; i < simplifier->drafts.count; i++) {
        Span span = simplifier->drafts.at[i];
        for (Index place = span.from; place < span.to && span.kind != SPAN_KEPT; place++)
            simplifier->span_of[chain_link(whole.chain, place)] = i;
    }
    return STATUS_OK;
}

static bool needs_draft(Simplifier *simplifier, Index chain)
{
    simplifier->needs = box_join(simplifier->needs, simplifier->draft_of[chain].needs);
    return simplifier->draft_of[chain].is_known;
}

/// Whether a candidate, which has just been searched for, clashes with a draft that deviates by at most
/// `deviation`. Such a draft has links within that distance of the candidate.
static bool clashes(Simplifier *simplifier, Candidate candidate, double deviation)
{
    const Obstacles *obstacles = &simplifier->obstacles;
    Index last = NONE;
    for (Index i = 0; i < obstacles->near.count && obstacles->near.at[i] < simplifier->chains.links.count; i++) {
        Index link = obstacles->near.at[i], chain = simplifier->chains.links.at[link].chain,
              span = simplifier->span_of[link];
        if (!needs_draft(simplifier, chain) || span == NONE || span == last || span == simplifier->yielding)
            continue;
        Span other = simplifier->drafts.at[last = span];
        if (other.deviation <= deviation &&
            !obstacles_admit_both(obstacles, candidate,
                                  candidate_of(simplifier, whole_chain(simplifier, chain), other, &(Arc){0})))
            return true;
    }
    return false;
}

/// The rule of the second step. A span between two nodes might be that of another chain too, so none is as
/// long as the draft that it replaces.
static Status admit_among_drafts(void *user, Run run, Span span, bool *is_admitted)
{
    Simplifier *simplifier = user;
    Span draft = simplifier->drafts.at[simplifier->yielding];
    Candidate candidate = candidate_of(simplifier, run, span, &(Arc){0});
    TRY(obstacles_search(&simplifier->obstacles, candidate, simplifier->how.style.distance));
    *is_admitted = span.to - span.from < draft.to - draft.from && !simplifier->obstacles.crossed.count &&
                   obstacles_admit(&simplifier->obstacles, candidate) &&
                   !clashes(simplifier, candidate, INFINITY);
    return STATUS_OK;
}

/// Appends the final spans for one of a draft.
static Status settle_span(Simplifier *simplifier, Run whole, Index index, Spans *spans)
{
    Span span = simplifier->drafts.at[index];
    if (span.kind == SPAN_KEPT)
        return STATUS_OK;
    Candidate candidate = candidate_of(simplifier, whole, span, &(Arc){0});
    simplifier->yielding = index;
    TRY(obstacles_search(&simplifier->obstacles, candidate, span.deviation));
    if (!clashes(simplifier, candidate, span.deviation))
        return PUSH(&simplifier->task->arena, *spans, span);
    Divider divider = {simplifier->task, simplifier->how.style, admit_among_drafts, simplifier, false};
    divider.style.has_no_arcs = true;
    return divider.style.aim == AIM_FEW_POINTS ? divide_run(&divider, candidate.run, spans) : STATUS_OK;
}

static Status settle_chain(Simplifier *simplifier, Index index, Redrawing *redrawing)
{
    Run whole = whole_chain(simplifier, index);
    Draft draft = simplifier->draft_of[index];
    Spans *spans = &simplifier->rough;
    spans->count = 0;
    for (Index i = draft.first; i < draft.first + draft.count; i++)
        TRY(settle_span(simplifier, whole, i, spans));
    for (Index i = 0; i < spans->count; i++)
        TRY(redrawing_add(redrawing, whole, spans->at[i]));
    return STATUS_OK;
}

/// Widens a box by the arcs of a map that meet it.
static Box with_arcs(const Map *map, Box box, double margin)
{
    Box wider = box;
    for (Index edge = 0; edge < map->edges.count; edge++) {
        Curve curve = map_curve(map, edge);
        Box own = curve_arc(curve) ? box_pad(ARC_OPS.box(curve), margin) : EMPTY_BOX;
        wider = box_meets(own, box) ? box_join(wider, own) : wider;
    }
    return wider;
}

Status simplify_features(Task *task, const LabelledMap *given, Simplification simplification,
                         const PieceConsumer *consumer, Outcome *outcome)
{
    LabelledMap straight;
    const LabelledMap *labelled = simplification.straightening > 0 ? &straight : given;
    TRY(labelled == &straight
            ? straighten_map(task, given, simplification.precision, simplification.straightening, &straight)
            : settle_inversions(task, &labelled, given->input->feature_count));
    Simplifier simplifier = {.task = task, .labelled = labelled, .how = simplification, .needs = EMPTY_BOX};
    Chains *chains = &simplifier.chains;
    Redrawing redrawing;
    TRY(chains_find(task, labelled, simplification.precision, chains));
    TRY(obstacles_init(task, &labelled->map, chains, simplification.precision, &simplifier.obstacles));
    TRY(ALLOC(&task->arena, simplifier.draft_of, chains->chains.count));
    TRY(ALLOC_NONE(&task->arena, simplifier.span_of, chains->links.count));
    TRY(redrawing_init(task, labelled, chains, &redrawing));
    for (Index chain = 0; chain < chains->chains.count; chain++)
        TRY(draft_chain(&simplifier, chain));
    for (Index chain = 0; chain < chains->chains.count; chain++)
        if (is_wanted(&simplifier, &chains->chains.at[chain], consumer) && needs_draft(&simplifier, chain))
            TRY(settle_chain(&simplifier, chain, &redrawing));
    outcome->needs = labelled != &straight
                         ? simplifier.needs
                         : with_arcs(&given->map, simplifier.needs, precision_reach(simplification.precision));
    outcome->is_done = box_contains(simplification.window, outcome->needs);
    outcome->error_bound = labelled->map.error_bound + redrawing_error_bound(&redrawing, simplification.precision);
    return outcome->is_done ? redrawing_write(&redrawing, consumer) : STATUS_OK;
}
