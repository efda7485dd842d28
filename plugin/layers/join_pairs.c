// The feature with more points is a pair's anchor. Pairs are taken anchor by anchor, so that a large feature
// is read and prepared once for all the small ones around it, whichever layer it is in.
#include "layers/join_pairs.h"

#include "layers/plan.h"
#include "layers/run.h"
#include "ops/predicate.h"

/// An anchor is indexed for more than a few partners. A raster and corners pay if they have at least one
/// point for so many of its own.
enum { FEW_PARTNERS = 4, POINTS_PER_PARTNER_POINT = 2 };

/// A batch ends within an anchor's pairs only once they have cost this many times as much as the anchor.
enum { PAYBACK = 16 };

enum { PAIRS_PER_POLL = 1024 };

/// The `own` of a batch are places among the pairs.
typedef struct {
    Predicate predicate;
    Pairs pairs;
    bool *holds;
} Inquiry;

static Index member_of_pair(const BatchPlan *plan, Pair pair, int side)
{
    return side ? plan->indexes[0].layer->boxes.count + pair_low(pair) : pair_high(pair);
}

static Index anchor_of(const BatchPlan *plan, Pair pair)
{
    Index input = member_of_pair(plan, pair, 0), method = member_of_pair(plan, pair, 1);
    return member_weight(plan, input) > member_weight(plan, method) ? input : method;
}

static Index partner_of(const BatchPlan *plan, Pair pair, Index anchor)
{
    return member_of_pair(plan, pair, !member_side(plan, anchor));
}

static Status read_operand(const BatchPlan *plan, Task *task, Index member, Geometry *geometry,
                           Operand *operand)
{
    *geometry = (Geometry){.feature_count = 1};
    *operand = (Operand){.locator = {.geometry = geometry, .box = member_box(plan, member)}};
    return layer_read(task, plan->indexes[member_side(plan, member)].layer, member_feature(plan, member),
                      &(Bytes){0}, geometry);
}

/// An anchor as the first operand of its pairs.
typedef struct {
    Index member;
    Predicate predicate;
    Geometry geometry;
    Operand operand;
} Anchor;

static Status decide_pair(const BatchPlan *plan, Task *task, const Anchor *anchor, Index partner,
                          Decision *decision)
{
    Precision precision = plan->context->precision;
    bool is_point =
        plan->indexes[member_side(plan, partner)].layer->dimensions == 1 && member_weight(plan, partner) == 1;
    Answer answer = predicate_glance(task, precision, anchor->predicate, &anchor->operand,
                                     member_box(plan, partner), is_point);
    *decision = (Decision){answer == ANSWER_YES, 0};
    if (answer != ANSWER_OPEN)
        return STATUS_OK;
    Geometry geometry;
    Operand operand;
    arena_reset(&task->arena);
    TRY(read_operand(plan, task, partner, &geometry, &operand));
    return member_side(plan, anchor->member)
               ? predicate_decide(task, precision, predicate_converse(anchor->predicate), &operand,
                                  &anchor->operand, decision)
               : predicate_decide(task, precision, anchor->predicate, &anchor->operand, &operand, decision);
}

static Status prepare_anchor(const BatchPlan *plan, Task *task, List places, Anchor *anchor)
{
    const Inquiry *inquiry = plan->settings;
    uint64_t partner_points = 0;
    anchor->member = anchor_of(plan, inquiry->pairs.at[places.at[0]]);
    anchor->predicate =
        member_side(plan, anchor->member) ? predicate_converse(inquiry->predicate) : inquiry->predicate;
    TRY(read_operand(plan, task, anchor->member, &anchor->geometry, &anchor->operand));
    if (places.count <= FEW_PARTNERS)
        return STATUS_OK;
    for (Index i = 0; i < places.count; i++)
        partner_points +=
            member_weight(plan, partner_of(plan, inquiry->pairs.at[places.at[i]], anchor->member));
    return partner_points * POINTS_PER_PARTNER_POINT >= member_weight(plan, anchor->member)
               ? operand_prepare(task, &anchor->operand)
               : operand_index(task, &anchor->operand);
}

/// The anchor lives in the task's arena, and each partner in the helper's.
static Status decide_around_anchor(const BatchPlan *plan, Task *task, Task *helper, List places,
                                   BatchOutput *output)
{
    const Inquiry *inquiry = plan->settings;
    Anchor anchor;
    arena_reset(&task->arena);
    TRY(prepare_anchor(plan, task, places, &anchor));
    for (Index i = 0; i < places.count; i++) {
        Decision decision;
        if (i % PAIRS_PER_POLL == PAIRS_PER_POLL - 1)
            TRY(task_poll(task));
        TRY(decide_pair(plan, helper, &anchor,
                        partner_of(plan, inquiry->pairs.at[places.at[i]], anchor.member), &decision));
        inquiry->holds[places.at[i]] = decision.holds;
        output->error_bound = greater(output->error_bound, decision.error_bound);
    }
    return STATUS_OK;
}

static Status decide_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const Pair *pairs = ((const Inquiry *)plan->settings)->pairs.at;
    Task helper = task_helper(task);
    Status status = STATUS_OK;
    for (Index first = 0, end = 0; first < batch.own.count && status == STATUS_OK; first = end) {
        Index anchor = anchor_of(plan, pairs[batch.own.at[first]]);
        while (end < batch.own.count && anchor_of(plan, pairs[batch.own.at[end]]) == anchor)
            end++;
        status = decide_around_anchor(plan, task, &helper, (List){batch.own.at + first, end - first}, output);
    }
    return task_dismiss(task, &helper, status);
}

static Status plan_by_anchor(BatchPlan *plan, Arena *arena, Pairs pairs)
{
    Pairs order = {0};
    Index *places;
    TRY(RESERVE(arena, order, pairs.count));
    for (; order.count < pairs.count; order.count++)
        order.at[order.count] = pair_of(anchor_of(plan, pairs.at[order.count]), order.count);
    TRY(pairs_sort_by_high(arena, order));
    TRY(ALLOC(arena, places, pairs.count));
    uint64_t cost = 0, enough = plan_batch_points(plan) / 4;
    for (Index i = 0, first = 0; i < pairs.count; i++) {
        Index anchor = pair_high(order.at[i]);
        bool is_last = i + 1 == pairs.count, ends_anchor = is_last || pair_high(order.at[i + 1]) != anchor;
        places[i] = pair_low(order.at[i]);
        cost += member_weight(plan, partner_of(plan, pairs.at[places[i]], anchor));
        cost += ends_anchor ? member_weight(plan, anchor) : 0;
        if (is_last ||
            (cost >= enough && (ends_anchor || cost >= PAYBACK * (uint64_t)member_weight(plan, anchor)))) {
            TRY(PUSH(arena, plan->batches, (Batch){.own = {places + first, i + 1 - first}}));
            first = i + 1;
            cost = 0;
        }
    }
    arena_release(arena, order.at);
    return STATUS_OK;
}

Status join_decide_pairs(BatchPlan plan, Arena *arena, Predicate predicate, Pairs pairs, bool *holds)
{
    TRY(plan_by_anchor(&plan, arena, pairs));
    plan.work = decide_batch;
    plan.settings = &(Inquiry){predicate, pairs, holds};
    return batch_plan_run(&plan);
}
