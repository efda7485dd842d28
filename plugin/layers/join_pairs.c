// The feature with more points is a pair's anchor. Pairs are taken anchor by anchor, so that a large feature
// is read and prepared once for all the small ones around it, whichever layer it is in.
#include "layers/join_pairs.h"

#include "layers/plan.h"
#include "layers/run.h"
#include "ops/predicate.h"

/// An anchor of many points is indexed for more than a few partners. A raster and corners pay for many, if it
/// has at most so many points for each.
enum { FEW_POINTS = 32, FEW_PARTNERS = 4, MANY_PARTNERS = 64, POINTS_PER_PARTNER = 2 };

/// A batch ends within an anchor's pairs only once they have cost this many times as much as the anchor.
enum { PAYBACK = 16 };

/// Partners lie anywhere in their layer, and are fetched into the cache this many turns ahead.
enum { TURNS_AHEAD = 12, TURNS_PER_POLL = 1024 };

/// Each pair has a turn.
typedef struct {
    Predicate predicate;
    Pairs turns;     ///< For each, its anchor and its place among the pairs. The anchors rise.
    Index *partners; ///< For each turn. The `own` of a batch is a run of these.
    bool *holds;
} Inquiry;

typedef struct {
    Index member;
    Predicate predicate; ///< With the anchor as its first operand.
    Geometry geometry;
    Operand operand;
} Anchor;

static const vesica_layer *layer_of_member(const BatchPlan *plan, Index member)
{
    return plan->indexes[member_side(plan, member)].layer;
}

static Status read_operand(const BatchPlan *plan, Task *task, Index member, Geometry *geometry,
                           Operand *operand)
{
    *geometry = (Geometry){.feature_count = 1};
    *operand = (Operand){.locator = {.geometry = geometry, .box = member_box(plan, member)}};
    return layer_read(task, layer_of_member(plan, member), member_feature(plan, member), &(Bytes){0},
                      geometry);
}

/// A lone point need not be read, since it is its box.
static bool is_lone_point(const BatchPlan *plan, Index member)
{
    Box box = member_box(plan, member);
    return layer_of_member(plan, member)->dimensions == 1 && box.xmin == box.xmax && box.ymin == box.ymax;
}

static Status decide_pair(const BatchPlan *plan, Task *task, const Anchor *anchor, Index partner,
                          Decision *decision)
{
    Precision precision = plan->context->precision;
    Box box = member_box(plan, partner);
    bool is_point = is_lone_point(plan, partner);
    Answer answer = predicate_glance(task, precision, anchor->predicate, &anchor->operand, box, is_point);
    *decision = (Decision){answer == ANSWER_YES, 0};
    if (answer != ANSWER_OPEN)
        return STATUS_OK;
    Point point = {box.xmin, box.ymin};
    Geometry geometry = GEOMETRY_OF_POINT(&point);
    Operand operand = {.locator = {.geometry = &geometry, .box = box}};
    arena_reset(&task->arena);
    if (!is_point)
        TRY(read_operand(plan, task, partner, &geometry, &operand));
    // The input comes first, as it is the older of the two in a map.
    return member_side(plan, anchor->member)
               ? predicate_decide(task, precision, predicate_converse(anchor->predicate), &operand,
                                  &anchor->operand, decision)
               : predicate_decide(task, precision, anchor->predicate, &anchor->operand, &operand, decision);
}

static Status prepare_anchor(const BatchPlan *plan, Task *task, Index member, Index partner_count,
                             Anchor *anchor)
{
    Predicate predicate = ((const Inquiry *)plan->settings)->predicate;
    Index weight = member_weight(plan, member);
    anchor->member = member;
    anchor->predicate = member_side(plan, member) ? predicate_converse(predicate) : predicate;
    TRY(read_operand(plan, task, member, &anchor->geometry, &anchor->operand));
    if (partner_count >= MANY_PARTNERS && partner_count >= weight / POINTS_PER_PARTNER)
        return operand_prepare(task, &anchor->operand);
    return partner_count > FEW_PARTNERS && weight > FEW_POINTS ? operand_index(task, &anchor->operand)
                                                               : STATUS_OK;
}

/// Takes the turns from `first` up to `end`. Their anchor lives in the task's arena, and each partner in the
/// helper's.
static Status decide_around_anchor(const BatchPlan *plan, Task *task, Task *helper, Index first, Index end,
                                   BatchOutput *output)
{
    const Inquiry *inquiry = plan->settings;
    Anchor anchor;
    arena_reset(&task->arena);
    TRY(prepare_anchor(plan, task, pair_high(inquiry->turns.at[first]), end - first, &anchor));
    for (Index turn = first; turn < end; turn++) {
        Decision decision;
        if (turn % TURNS_PER_POLL == 0)
            TRY(task_poll(task));
        Index later =
            inquiry->partners[turn + TURNS_AHEAD < inquiry->turns.count ? turn + TURNS_AHEAD : turn];
        __builtin_prefetch(&layer_of_member(plan, later)->boxes.at[member_feature(plan, later)]);
        TRY(decide_pair(plan, helper, &anchor, inquiry->partners[turn], &decision));
        inquiry->holds[pair_low(inquiry->turns.at[turn])] = decision.holds;
        output->error_bound = greater(output->error_bound, decision.error_bound);
    }
    return STATUS_OK;
}

static Status decide_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const Inquiry *inquiry = plan->settings;
    Index first = (Index)(batch.own.at - inquiry->partners), last = first + batch.own.count - 1;
    Task helper = task_helper(task);
    Status status = STATUS_OK;
    for (Index end = first; first <= last && status == STATUS_OK; first = end) {
        while (end <= last && pair_high(inquiry->turns.at[end]) == pair_high(inquiry->turns.at[first]))
            end++;
        status = decide_around_anchor(plan, task, &helper, first, end, output);
    }
    return task_dismiss(task, &helper, status);
}

static Status order_turns(const BatchPlan *plan, Arena *arena, Pairs pairs, Inquiry *inquiry)
{
    Index first_method = plan->indexes[0].layer->boxes.count;
    Pairs *turns = &inquiry->turns;
    TRY(RESERVE(arena, *turns, pairs.count));
    for (Index i = 0; i < pairs.count; i++) {
        Index input = pair_high(pairs.at[i]), method = first_method + pair_low(pairs.at[i]);
        turns->at[turns->count++] =
            pair_of(member_weight(plan, input) > member_weight(plan, method) ? input : method, i);
    }
    TRY(pairs_sort_by_high(arena, *turns));
    TRY(ALLOC(arena, inquiry->partners, pairs.count));
    for (Index i = 0; i < pairs.count; i++) {
        Pair pair = pairs.at[pair_low(turns->at[i])];
        inquiry->partners[i] =
            member_side(plan, pair_high(turns->at[i])) ? pair_high(pair) : first_method + pair_low(pair);
    }
    return STATUS_OK;
}

static Status plan_by_anchor(BatchPlan *plan, Arena *arena, const Inquiry *inquiry)
{
    Pairs turns = inquiry->turns;
    uint64_t cost = 0, enough = plan_batch_points(plan) / 4;
    for (Index i = 0, first = 0; i < turns.count; i++) {
        Index anchor = pair_high(turns.at[i]), weight = member_weight(plan, anchor);
        bool is_last = i + 1 == turns.count, ends_anchor = is_last || pair_high(turns.at[i + 1]) != anchor;
        cost += member_weight(plan, inquiry->partners[i]) + (ends_anchor ? weight : 0);
        if (is_last || (cost >= enough && (ends_anchor || cost >= PAYBACK * (uint64_t)weight))) {
            TRY(PUSH(arena, plan->batches, (Batch){.own = {inquiry->partners + first, i + 1 - first}}));
            first = i + 1;
            cost = 0;
        }
    }
    return STATUS_OK;
}

Status join_decide_pairs(BatchPlan plan, Arena *arena, Predicate predicate, Pairs pairs, bool *holds)
{
    Inquiry inquiry = {.predicate = predicate, .holds = holds};
    TRY(order_turns(&plan, arena, pairs, &inquiry));
    TRY(plan_by_anchor(&plan, arena, &inquiry));
    plan.work = decide_batch;
    plan.settings = &inquiry;
    return batch_plan_run(&plan);
}
