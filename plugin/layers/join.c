// The spatial join. The input is taken in rounds of as many features as the memory holds candidates for: the
// pairs whose boxes meet. Any other pair is disjoint, and nothing else.
#include "layers/join_pairs.h"
#include "layers/plan.h"

/// A candidate takes its pair, its answer, and its places while the pairs are sorted.
enum { BYTES_PER_CANDIDATE = 32, FEWEST_CANDIDATES = 1 << 12, MOST_CANDIDATES = 1 << 22 };

enum { STEPS_PER_POLL = 1 << 14 };

typedef struct {
    BatchPlan plan;
    Predicate predicate;
    bool is_left;
    vesica_pair_fn pair;
    void *user;
    Indices empty_methods;
    uint64_t steps;
} Join;

typedef struct {
    FeatureRun inputs;
    Pairs candidates; ///< In rising order.
    bool *holds;      ///< For each.
} Round;

static Status take_step(Join *join)
{
    return ++join->steps % STEPS_PER_POLL ? STATUS_OK : task_poll(&join->plan.context->task);
}

/// Ends the round's run of inputs where its candidates fill their share of the memory.
static Status find_candidates(Join *join, Arena *arena, Round *round)
{
    const BatchPlan *plan = &join->plan;
    double most = (double)plan->context->memory / 4 / BYTES_PER_CANDIDATE;
    double reach = precision_reach(plan->precision) + 2 * plan->precision.flattening;
    Indices near = {0};
    Index input = round->inputs.first;
    most = lesser(greater(most, FEWEST_CANDIDATES), MOST_CANDIDATES);
    for (; input < round->inputs.end && round->candidates.count < most; input++) {
        near.count = 0;
        TRY(take_step(join));
        if (!box_is_empty(member_box(plan, input)))
            TRY(box_tree_collect(arena, &plan->indexes[1].overlap.tree,
                                 box_pad(member_box(plan, input), reach), &near));
        if (near.count > 1)
            TRY(indices_sort_unique(arena, &near));
        for (Index i = 0; i < near.count; i++)
            TRY(PUSH(arena, round->candidates, pair_of(input, near.at[i])));
    }
    round->inputs.end = input;
    return STATUS_OK;
}

static Status give_pair(Join *join, Index input, int64_t method, bool *has_any)
{
    *has_any = true;
    return join->pair(join->user, input, method) ? STATUS_CANCELLED : take_step(join);
}

/// Gives the pairs of an input feature, whose candidates are those from `first` up to `end`.
static Status give_pairs_of(Join *join, const Round *round, Index input, Index first, Index end)
{
    const vesica_layer *inputs = join->plan.indexes[0].layer, *methods = join->plan.indexes[1].layer;
    const Pair *candidates = round->candidates.at;
    bool has_any = false, is_null = inputs->is_null.at[input];
    if (join->predicate == PREDICATE_DISJOINT) {
        for (Index method = 0; method < methods->boxes.count && !is_null; method++) {
            bool is_candidate = first < end && pair_low(candidates[first]) == method;
            if (is_candidate ? round->holds[first++] : !methods->is_null.at[method])
                TRY(give_pair(join, input, method, &has_any));
        }
    } else if (join->predicate == PREDICATE_EQUALS && !inputs->weights.at[input] && !is_null) {
        for (Index i = 0; i < join->empty_methods.count; i++)
            TRY(give_pair(join, input, join->empty_methods.at[i], &has_any));
    }
    for (; first < end; first++)
        if (round->holds[first])
            TRY(give_pair(join, input, pair_low(candidates[first]), &has_any));
    return join->is_left && !has_any ? give_pair(join, input, -1, &has_any) : STATUS_OK;
}

/// Joins the first of the inputs that are left, and takes them off.
static Status join_round(Join *join, Arena *arena, FeatureRun *left)
{
    Round round = {.inputs = *left};
    TRY(find_candidates(join, arena, &round));
    TRY(ALLOC(arena, round.holds, round.candidates.count));
    join->plan.share = (double)(round.inputs.end - left->first) / (left->end - left->first);
    TRY(join_decide_pairs(join->plan, arena, join->predicate, round.candidates, round.holds));
    for (Index input = left->first, first = 0, end = 0; input < round.inputs.end; input++, first = end) {
        while (end < round.candidates.count && pair_high(round.candidates.at[end]) == input)
            end++;
        TRY(give_pairs_of(join, &round, input, first, end));
    }
    left->first = round.inputs.end;
    return STATUS_OK;
}

static Status join_rounds(Join *join, FeatureRun inputs)
{
    Status status = STATUS_OK;
    while (inputs.first < inputs.end && status == STATUS_OK) {
        Arena arena = {0};
        status = join_round(join, &arena, &inputs);
        arena_free(&arena);
    }
    return status == STATUS_OK ? task_progress(&join->plan.context->task, 1) : status;
}

static Status join_call(vesica_context *context, vesica_predicate_op op, const vesica_layer *input,
                        const vesica_layer *method, int left, vesica_pair_fn pair, void *user)
{
    REQUIRE(context, input);
    REQUIRE(context, method);
    REQUIRE(context, pair);
    if ((unsigned)op > VESICA_EQUALS)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no predicate %d", (int)op);
    Join join = {.predicate = (Predicate)op, .is_left = left, .pair = pair, .user = user};
    LayerIndex methods;
    TRY(layer_index_make_flat(&context->task, method, &methods));
    TRY(batch_plan_init(context, (LayerIndex){.layer = input}, methods, &join.plan));
    for (Index feature = 0; feature < method->boxes.count; feature++)
        if (!method->weights.at[feature] && !method->is_null.at[feature])
            TRY(PUSH(&context->task.arena, join.empty_methods, feature));
    return join_rounds(&join, plan_own_run(context, input));
}

vesica_status vesica_layer_join(vesica_context *context, vesica_predicate_op op, const vesica_layer *input,
                                const vesica_layer *method, int left, vesica_pair_fn pair, void *user)
{
    return CALL(context, join_call(context, op, input, method, left, pair, user));
}
