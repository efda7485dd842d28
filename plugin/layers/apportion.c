// Apportioning. The method features lead, so that each is measured whole and in parts in one map. The shares
// of all batches are then added up by rising method feature, an order that no plan changes.
#include "layers/batch_input.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "number/double_double.h"
#include "ops/shares.h"

#include <string.h>

typedef struct {
    vesica_context *context;
    const vesica_layer *input, *method;
    const double *values;
    const vesica_apportion_rule *rules;
    size_t column_count;
    FeatureRun rows; ///< The input features of the context's part.
    Shares shares;   ///< Each feature counts within its own layer.
} Apportionment;

/// Keeps of a batch's own features those that come near an input feature of its tier and of the part.
static Status keep_near(const BatchPlan *plan, Task *task, Arena *lasting, Batch *batch)
{
    FeatureRun rows = ((const Apportionment *)plan->settings)->rows;
    Indices kept = {0}, near = {0};
    for (Index i = 0; i < batch->own.count; i++) {
        Box reach = box_pad(member_box(plan, batch->own.at[i]), precision_reach(plan->precision));
        bool is_near = false;
        near.count = 0;
        TRY(batch_plan_find(plan, &task->arena, 0, batch->tiers[0], reach, &near));
        for (Index k = 0; k < near.count && !is_near; k++)
            is_near = feature_run_holds(rows, near.at[k]);
        if (is_near)
            TRY(PUSH(lasting, kept, batch->own.at[i]));
    }
    batch->own = list_of(kept);
    return STATUS_OK;
}

/// The batch's one piece holds its shares in place of WKB.
static Status measure_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    BatchInput input;
    LabelledMap labelled;
    Shares shares = {0};
    TRY(keep_near(plan, task, &output->arena, &batch));
    if (!batch.own.count)
        return STATUS_OK;
    TRY(batch_input_label(plan, task, batch, output, &input, &labelled));
    Index first_method = keys_lower_bound(input.members.at, sizeof(Index), input.members.count,
                                          plan->indexes[0].layer->boxes.count);
    TRY(shares_measure(task, &labelled, first_method, input.is_own, &shares));
    for (Index i = 0; i < shares.count; i++) {
        shares.at[i].input = input.members.at[shares.at[i].input];
        shares.at[i].method = member_feature(plan, input.members.at[shares.at[i].method]);
    }
    OutputPiece piece = {.wkb = (const unsigned char *)shares.at, .size = shares.count * sizeof *shares.at};
    return shares.count ? batch_output_add(output, piece) : STATUS_OK;
}

static Status keep_shares(void *user, const OutputPiece *piece)
{
    Apportionment *call = user;
    for (size_t at = 0; at < piece->size; at += sizeof(Share)) {
        Share share;
        memcpy(&share, piece->wkb + at, sizeof share);
        if (feature_run_holds(call->rows, share.input))
            TRY(PUSH(&call->context->task.arena, call->shares, share));
    }
    return STATUS_OK;
}

static Status measure_shares(Apportionment *call)
{
    vesica_context *context = call->context;
    LayerIndex inputs, methods;
    BatchPlan plan;
    TRY(layer_index_make(context, call->input, EVERYWHERE, &inputs));
    TRY(layer_index_make(context, call->method, EVERYWHERE, &methods));
    methods.side = 1;
    TRY(batch_plan_init(context, inputs, methods, &plan));
    plan.precision.flattening = 0; // No geometry is written.
    plan.measures_edges = true;
    for (Index i = 0; i < inputs.tiers.count; i++)
        for (Index j = 0; j < methods.tiers.count; j++)
            TRY(plan_by_place(&plan, (Index[]){i, j}, (bool[]){false, true}, false));
    plan.work = measure_batch;
    plan.deliver = keep_shares;
    plan.settings = plan.receiver = call;
    return batch_plan_run(&plan);
}

static double value_of(const Apportionment *call, Share share, size_t column)
{
    return call->values[share.method * call->column_count + column];
}

/// Adds up products. Double-doubles turn an infinity into NaN, so the plain sum is kept too.
typedef struct {
    DoubleDouble exact;
    double plain;
} Total;

static void total_add(Total *total, double value, double weight)
{
    total->exact = dd_add(total->exact, dd_product(value, weight));
    total->plain += value * weight;
}

static double sum_of(const Apportionment *call, List shares, size_t column)
{
    Total sum = {{0, 0}, 0};
    for (Index i = 0; i < shares.count; i++) {
        Share share = call->shares.at[shares.at[i]];
        if (!isnan(value_of(call, share, column)))
            total_add(&sum, value_of(call, share, column), share.fraction);
    }
    return isfinite(sum.exact.high) ? sum.exact.high : sum.plain;
}

/// Beside an area, a line has no weight, and nor has a point beside a line.
static double mean_of(const Apportionment *call, List shares, size_t column)
{
    Total sums[3] = {{{0, 0}, 0}}, weights[3] = {{{0, 0}, 0}};
    int highest = -1;
    for (Index i = 0; i < shares.count; i++) {
        Share share = call->shares.at[shares.at[i]];
        if (isnan(value_of(call, share, column)))
            continue;
        total_add(&sums[share.dimension], value_of(call, share, column), share.measure);
        total_add(&weights[share.dimension], 1, share.measure);
        highest = share.dimension > highest ? share.dimension : highest;
    }
    if (highest < 0)
        return NAN;
    double mean = dd_div(sums[highest].exact, weights[highest].exact).high;
    return isfinite(mean) ? mean : sums[highest].plain / weights[highest].plain;
}

/// Lists the shares of each row, by rising method feature.
static Status list_shares(const Apportionment *call, Lists *lists)
{
    Arena *arena = &call->context->task.arena;
    const Share *shares = call->shares.at;
    Pairs order = {0};
    TRY(RESERVE(arena, order, call->shares.count));
    for (; order.count < call->shares.count; order.count++)
        order.at[order.count] = pair_of(shares[order.count].method, order.count);
    TRY(pairs_sort_by_high(arena, order));
    for (Index i = 0; i < order.count; i++)
        order.at[i] = pair_of(shares[pair_low(order.at[i])].input - call->rows.first, pair_low(order.at[i]));
    return lists_from_pairs(arena, order, call->rows.end - call->rows.first, lists);
}

static bool has_amount(const Apportionment *call, Index feature)
{
    for (size_t column = 0; column < call->column_count; column++)
        if (call->rules[column] == VESICA_APPORTION_SUM &&
            fabs(call->values[feature * call->column_count + column]) > 0)
            return true;
    return false;
}

static Status warn_of_losses(const Apportionment *call)
{
    enum { POINTS_AND_LINES = 1 | 2 };
    unsigned long count = 0;
    for (Index feature = 0; feature < call->method->boxes.count; feature++)
        count += !call->method->weights.at[feature] && has_amount(call, feature);
    if (count)
        TRY(context_warn(
            call->context,
            "%lu %s of the method layer %s an amount but no geometry, so no input feature gets it", count,
            count == 1 ? "feature" : "features", count == 1 ? "has" : "have"));
    if (call->input->dimensions & POINTS_AND_LINES)
        TRY(context_warn(call->context, "the points and lines of the input layer cover no area, and so get "
                                        "no share: use join for those, or buffer them"));
    return STATUS_OK;
}

static Status check_columns(const Apportionment *call, const double *results)
{
    vesica_context *context = call->context;
    const vesica_apportion_rule *rules = call->rules;
    const double *values = call->values;
    if (!call->column_count)
        return STATUS_OK;
    REQUIRE(context, rules);
    if (call->method->boxes.count)
        REQUIRE(context, values);
    if (call->input->boxes.count)
        REQUIRE(context, results);
    for (size_t column = 0; column < call->column_count; column++)
        if ((unsigned)rules[column] > VESICA_APPORTION_MEAN)
            return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no rule %d for apportioning",
                        (int)rules[column]);
    return STATUS_OK;
}

static Status apportion(vesica_context *context, const vesica_layer *input, const vesica_layer *method,
                        const double *values, const vesica_apportion_rule *rules, size_t column_count,
                        double *results)
{
    REQUIRE(context, input);
    REQUIRE(context, method);
    Apportionment call = {context, input, method, values, rules, column_count, plan_own_run(context, input),
                          {0}};
    Lists shares;
    TRY(check_columns(&call, results));
    TRY(measure_shares(&call));
    TRY(list_shares(&call, &shares));
    TRY(warn_of_losses(&call));
    for (Index feature = 0; feature < input->boxes.count; feature++) {
        bool is_own = feature_run_holds(call.rows, feature);
        List own = is_own ? lists_get(shares, feature - call.rows.first) : (List){0};
        for (size_t column = 0; column < column_count; column++)
            results[feature * column_count + column] = rules[column] == VESICA_APPORTION_SUM && is_own
                                                           ? sum_of(&call, own, column)
                                                           : mean_of(&call, own, column);
    }
    return STATUS_OK;
}

vesica_status vesica_layer_apportion(vesica_context *context, const vesica_layer *input,
                                     const vesica_layer *method, const double *values,
                                     const vesica_apportion_rule *rules, size_t column_count, double *results)
{
    return CALL(context, apportion(context, input, method, values, rules, column_count, results));
}
