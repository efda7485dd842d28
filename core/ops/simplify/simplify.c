// Each chain is drawn in two steps, and neither looks further than its neighbours.
//
// 1. It is *drafted* on its own, with spans that keep the topology if all else stays as it is.
// 2. Where the drafts of two spans clash, the one that deviates more gives way, or both if they are equal.
// Its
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

/// A span lies within one reach of its links, and so does any draft that it must heed.
enum { REACHES_OF_DEPENDENCE = 2 };

enum { CHAINS_PER_POLL = 1024 };

/// The draft of a chain: a stretch of `Simplifier.drafts`.
typedef struct {
    Index first, count;
    bool is_wanted;
    Box needs; ///< The chain is known, and drafted, only if this is in the window.
} Draft;

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    Simplification how;
    Chains chains;
    Obstacles obstacles;
    Draft *draft_of; ///< For each chain.
    Spans drafts;
    Indices chain_of; ///< For each span of the drafts.
    /// The links of the chains that are not known, and after all links the spans of the drafts.
    BoxTree rivals;
    BoxTree doubts; ///< The arcs that may have been straightened amiss, since they leave the window.
    const Map *curved;
    Spans rough;    ///< Room for a chain's spans before they are admitted.
    Index yielding; ///< The draft that is giving way.
    Box lack;       ///< What the result depends on, and the window lacks.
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
    TRY(obstacles_search(&simplifier->obstacles, &simplifier->obstacles.tree, candidate));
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
            TRY(span.kind == SPAN_KEPT ? STATUS_OK
                                       : PUSH(&simplifier->task->arena, simplifier->drafts, span));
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

static Box doubt_box(const Simplifier *simplifier, Index edge)
{
    return box_pad(ARC_OPS.box(map_curve(simplifier->curved, edge)),
                   precision_reach(simplifier->how.precision));
}

static Status find_doubts(Simplifier *simplifier)
{
    Arena *arena = &simplifier->task->arena;
    const Map *curved = simplifier->curved;
    for (Index edge = 0; edge < curved->edges.count && simplifier->how.straightening > 0; edge++)
        if (curve_arc(map_curve(curved, edge)) &&
            !box_contains(simplifier->how.window, doubt_box(simplifier, edge)))
            TRY(box_tree_add(arena, &simplifier->doubts, doubt_box(simplifier, edge), edge));
    return box_tree_finish(arena, &simplifier->doubts);
}

/// How far from a chain its result can depend on another's links.
static double dependence_of(const Simplifier *simplifier, Run whole)
{
    return REACHES_OF_DEPENDENCE * style_reach(&simplifier->how.style, whole) +
           precision_reach(simplifier->how.precision);
}

static Box link_box(Run run, Index place)
{
    return curve_ops(run_link(run, place))->box(run_link(run, place));
}

static Status find_needs(Simplifier *simplifier, Run whole, Box *needs)
{
    Indices *arcs = &simplifier->obstacles.near;
    *needs = box_pad(whole.chain->box, dependence_of(simplifier, whole));
    arcs->count = 0;
    TRY(box_tree_collect(&simplifier->task->arena, &simplifier->doubts, *needs, arcs));
    for (Index i = 0; i < arcs->count; i++)
        *needs = box_join(*needs, doubt_box(simplifier, arcs->at[i]));
    return STATUS_OK;
}

/// A chain that is not known stands for any draft that it could have. With AIM_TRUE_ARCS only those matter
/// that deviate less than the span that is asking, and its search finds their links.
static Status add_unknown_rivals(Simplifier *simplifier, Run whole)
{
    const Style *style = &simplifier->how.style;
    double margin = style->aim == AIM_FEW_POINTS ? style->distance : 0;
    for (Index place = 0; place < whole.to; place++)
        TRY(box_tree_add(&simplifier->task->arena, &simplifier->rivals,
                         box_pad(link_box(whole, place), margin), chain_link(whole.chain, place)));
    return STATUS_OK;
}

static Status draft_chain(Simplifier *simplifier, Index index)
{
    Run whole = whole_chain(simplifier, index);
    Draft *draft = &simplifier->draft_of[index];
    draft->first = simplifier->drafts.count;
    TRY(find_needs(simplifier, whole, &draft->needs));
    if (!box_contains(simplifier->how.window, draft->needs))
        return add_unknown_rivals(simplifier, whole);
    TRY(simplifier->how.style.keeps_boundary ? draft_inner_runs(simplifier, whole)
                                             : draft_run(simplifier, whole));
    draft->count = simplifier->drafts.count - draft->first;
    for (Index i = draft->first; i < simplifier->drafts.count; i++) {
        Span span = simplifier->drafts.at[i];
        TRY(PUSH(&simplifier->task->arena, simplifier->chain_of, index));
        if (span.kind != SPAN_KEPT)
            TRY(obstacles_index(&simplifier->obstacles, candidate_of(simplifier, whole, span, &(Arc){0}),
                                simplifier->chains.links.count + i, &simplifier->rivals));
    }
    return STATUS_OK;
}

static void require_draft(Simplifier *simplifier, Index chain)
{
    if (!box_contains(simplifier->how.window, simplifier->draft_of[chain].needs))
        simplifier->lack = box_join(simplifier->lack, simplifier->draft_of[chain].needs);
}

/// Whether a candidate clashes with a span of a draft that deviates by at most `deviation`.
static Status find_clash(Simplifier *simplifier, Candidate candidate, double deviation, bool *clashes)
{
    Obstacles *obstacles = &simplifier->obstacles;
    Index links = simplifier->chains.links.count;
    TRY(obstacles_search(obstacles, &simplifier->rivals, candidate));
    *clashes = false;
    for (Index i = 0; i < obstacles->near.count && !*clashes; i++) {
        Index item = obstacles->near.at[i], span = item - links;
        if (item < links) {
            require_draft(simplifier, simplifier->chains.links.at[item].chain);
        } else if (span != simplifier->yielding && simplifier->drafts.at[span].deviation <= deviation) {
            Run other = whole_chain(simplifier, simplifier->chain_of.at[span]);
            *clashes = !obstacles_admit_both(
                obstacles, candidate,
                candidate_of(simplifier, other, simplifier->drafts.at[span], &(Arc){0}));
        }
    }
    return STATUS_OK;
}

/// The rule of the second step. A span between two nodes might be that of another chain too, so none is as
/// long as the draft that it replaces.
static Status admit_among_drafts(void *user, Run run, Span span, bool *is_admitted)
{
    Simplifier *simplifier = user;
    Span draft = simplifier->drafts.at[simplifier->yielding];
    bool clashes = true;
    TRY(admit_alone(simplifier, run, span, is_admitted));
    if (*is_admitted && !simplifier->obstacles.crossed.count && span.to - span.from < draft.to - draft.from)
        TRY(find_clash(simplifier, candidate_of(simplifier, run, span, &(Arc){0}), INFINITY, &clashes));
    *is_admitted = !clashes;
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
    bool clashes;
    TRY(find_clash(simplifier, candidate, span.deviation, &clashes));
    if (!clashes)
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
    require_draft(simplifier, index);
    for (Index i = draft.first; i < draft.first + draft.count; i++)
        TRY(settle_span(simplifier, whole, i, spans));
    for (Index i = 0; i < spans->count; i++)
        TRY(redrawing_add(redrawing, whole, spans->at[i]));
    return STATUS_OK;
}

/// Indexes what the wanted chains depend on, unless all are wanted.
static Status index_wanted(Simplifier *simplifier, const PieceConsumer *consumer, BoxTree *tree)
{
    Arena *arena = &simplifier->task->arena;
    Index count = simplifier->chains.chains.count, wanted = 0;
    for (Index chain = 0; chain < count; chain++)
        wanted += simplifier->draft_of[chain].is_wanted =
            is_wanted(simplifier, &simplifier->chains.chains.at[chain], consumer);
    for (Index chain = 0; chain < count && wanted < count; chain++) {
        if (!simplifier->draft_of[chain].is_wanted)
            continue;
        Run whole = whole_chain(simplifier, chain);
        double margin = dependence_of(simplifier, whole);
        for (Index place = 0; place < whole.to; place++)
            TRY(box_tree_add(arena, tree, box_pad(link_box(whole, place), margin), chain));
    }
    return box_tree_finish(arena, tree);
}

static Status stop_search(void *user, Index item, Box *window)
{
    (void)user, (void)item, (void)window;
    return STATUS_CANCELLED;
}

static bool meets_any(const BoxTree *tree, Run run)
{
    for (Index place = run.from; place < run.to; place++)
        if (box_tree_search(tree, link_box(run, place), stop_search, NULL) != STATUS_OK)
            return true;
    return false;
}

/// Drafts the chains that are wanted, and those near them.
static Status draft_chains(Simplifier *simplifier, const PieceConsumer *consumer)
{
    Task *task = simplifier->task;
    Precision precision = simplifier->how.precision;
    Chains *chains = &simplifier->chains;
    TRY(chains_find(task, simplifier->labelled, precision, chains));
    TRY(obstacles_init(task, &simplifier->labelled->map, chains, precision, &simplifier->obstacles));
    BoxTree wanted = {.frame = simplifier->obstacles.tree.frame};
    simplifier->rivals.frame = simplifier->doubts.frame = wanted.frame;
    TRY(find_doubts(simplifier));
    TRY(ALLOC_ZERO(&task->arena, simplifier->draft_of, chains->chains.count));
    TRY(index_wanted(simplifier, consumer, &wanted));
    for (Index chain = 0; chain < chains->chains.count; chain++) {
        if (simplifier->draft_of[chain].is_wanted || meets_any(&wanted, whole_chain(simplifier, chain)))
            TRY(draft_chain(simplifier, chain));
        TRY(chain % CHAINS_PER_POLL ? STATUS_OK : task_poll(task));
    }
    return box_tree_finish(&task->arena, &simplifier->rivals);
}

Status simplify_features(Task *task, const LabelledMap *given, Simplification how,
                         const PieceConsumer *consumer, Outcome *outcome)
{
    LabelledMap straight;
    const LabelledMap *labelled = how.straightening > 0 ? &straight : given;
    TRY(labelled == &straight ? straighten_map(task, given, how.precision, how.straightening, &straight)
                              : settle_inversions(task, &labelled, given->input->feature_count));
    Simplifier simplifier = {task, labelled, how, .curved = &given->map, .lack = EMPTY_BOX};
    const Chains *chains = &simplifier.chains;
    Redrawing redrawing;
    TRY(draft_chains(&simplifier, consumer));
    TRY(redrawing_init(task, labelled, chains, &redrawing));
    for (Index chain = 0; chain < chains->chains.count; chain++) {
        if (simplifier.draft_of[chain].is_wanted)
            TRY(settle_chain(&simplifier, chain, &redrawing));
        TRY(chain % CHAINS_PER_POLL ? STATUS_OK : task_poll(task));
    }
    *outcome = (Outcome){simplifier.lack,
                         labelled->map.error_bound + redrawing_error_bound(&redrawing, how.precision)};
    return box_is_empty(simplifier.lack) ? redrawing_write(&redrawing, consumer) : STATUS_OK;
}
