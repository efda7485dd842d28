// A layer of one batch is dissolved at once. Otherwise each batch unites its own share of each group,
// the shares of a group become one feature, and a second job dissolves each of those.
#include "layers/dissolve.h"

#include "layers/plan.h"
#include "layers/run.h"
#include "layers/scene.h"
#include "ops/dissolve.h"
#include "wkb_cursor.h"

typedef struct {
    /// For each feature, the first feature of its group. NULL makes each feature a group.
    const Index *leader_of;
    bool is_partial;
} Grouping;

static const bool FIRST_LEADS[] = {true, false};

/// Numbers the scene's groups by their first features in it, which is what the sink takes as a parent.
static Status group_scene(Arena *arena, const Grouping *grouping, const Scene *scene, Indices *group_of)
{
    Pairs members = {0};
    TRY(RESERVE(arena, *group_of, scene->members.count));
    for (Index i = 0; i < scene->members.count; i++) {
        group_of->at[group_of->count++] = grouping->leader_of ? NONE : i;
        if (grouping->leader_of && scene->is_own[i])
            TRY(PUSH(arena, members, pair_of(grouping->leader_of[scene->members.at[i]], i)));
    }
    TRY(pairs_sort(arena, members));
    for (Index i = 0, first = 0; i < members.count; i++) {
        first = pair_high(members.at[i]) == pair_high(members.at[first]) ? first : i;
        group_of->at[pair_low(members.at[i])] = pair_low(members.at[first]);
    }
    return STATUS_OK;
}

static Status dissolve_batch(const Job *job, Task *task, Batch batch, Crate *crate)
{
    const Grouping *grouping = job->settings;
    Scene scene;
    TRY(scene_load(job, task, batch, crate, &scene));
    Heap heap = {.drawing = scene.drawing};
    TRY(group_scene(&task->arena, grouping, &scene, &heap.group_of));
    TRY(dissolve(task, job->precision, &heap, grouping->is_partial, &scene.sink));
    crate->error_bound = heap.error_bound;
    return STATUS_OK;
}

/// Collects partial unions.
typedef struct {
    vesica_context *context;
    const Index *leader_of;
    vesica_layer *layer;
    Pairs shares; ///< The leader of each one's group, and its place in the layer.
} Collector;

static Status collect_share(void *receiver, const Product *product)
{
    Collector *collector = receiver;
    TRY(PUSH(&collector->context->task.arena, collector->shares,
             pair_of(collector->leader_of[product->parents[0]], collector->layer->boxes.count)));
    return layer_append_within(collector->context, collector->layer, product->wkb, product->size);
}

static Status unite_shares(Job *job, Collector *collector, bool is_partial)
{
    Grouping grouping = {collector->leader_of, is_partial};
    job->work = dissolve_batch;
    job->settings = &grouping;
    job->deliver = collect_share;
    job->receiver = collector;
    Status status = job_run(job);
    job->settings = NULL;
    return status;
}

Status layer_melt(vesica_context *context, View view, double share, vesica_layer *melted)
{
    Job job;
    Index *leader_of;
    TRY(ALLOC_ZERO(&context->task.arena, leader_of, view.layer->boxes.count));
    TRY(job_init(context, view, (View){0}, &job));
    job.precision = (Precision){.magnitude = job.precision.magnitude};
    job.share = share;
    TRY(plan_by_place(&job, (Index[]){ALL_STRATA, ALL_STRATA}, FIRST_LEADS, false));
    return unite_shares(&job, &(Collector){context, leader_of, melted, {0}}, false);
}

/// A call to dissolve.
typedef struct {
    vesica_context *context;
    Callbacks callbacks;
    Index *leader_of;
    Lists groups;    ///< For each leader, the features of its group.
    Indices leaders; ///< For each feature of `united`. It is empty if the layer is dissolved at once.
    vesica_layer shares, united;
    ARRAY(int64_t) parents;
} Dissolution;

static bool number_precedes(void *user, Index a, Index b)
{
    const int64_t *numbers = user;
    return numbers[a] < numbers[b];
}

static Status find_groups(Dissolution *call, const int64_t *numbers, Index count)
{
    Arena *arena = &call->context->task.arena;
    Index *order;
    Pairs members = {0};
    TRY(ALLOC_ZERO(arena, call->leader_of, count));
    TRY(indices_count_up(arena, count, &order));
    if (numbers)
        TRY(indices_sort(arena, order, count, number_precedes, (void *)numbers));
    for (Index i = 0, leader = 0; i < count; i++) {
        if (!i || (numbers && numbers[order[i]] != numbers[leader]))
            leader = order[i];
        call->leader_of[order[i]] = leader;
        TRY(PUSH(arena, members, pair_of(leader, order[i])));
    }
    return lists_from_pairs(arena, members, count, &call->groups);
}

static Status deliver_group(void *receiver, const Product *product)
{
    Dissolution *call = receiver;
    int64_t parent = product->parents[0];
    List group =
        lists_get(call->groups, call->leaders.count ? call->leaders.at[parent] : call->leader_of[parent]);
    call->parents.count = 0;
    for (Index i = 0; i < group.count; i++)
        TRY(PUSH(&call->context->task.arena, call->parents, group.at[i]));
    Product whole = {
        .wkb = product->wkb, .size = product->size, .parents = call->parents.at, .parent_count = group.count};
    return deliver_to_user(&call->callbacks, &whole);
}

/// Appends the collection of some shares, which are of one group, to `united`.
static Status bundle_shares(Dissolution *call, Pairs shares, Bytes *bundle, Bytes *buffer)
{
    Task *task = &call->context->task;
    const unsigned char header[] = {1, WKB_COLLECTION, 0, 0, 0};
    bundle->count = 0;
    TRY(bytes_append(&task->arena, bundle, header, sizeof header));
    TRY(bytes_append(&task->arena, bundle, &shares.count, sizeof shares.count));
    for (Index i = 0; i < shares.count; i++) {
        Stored stored = call->shares.geometries.at[pair_low(shares.at[i])];
        const unsigned char *wkb;
        TRY(store_get(task, &call->shares.store, stored, buffer, &wkb));
        TRY(bytes_append(&task->arena, bundle, wkb, stored.size));
    }
    TRY(PUSH(&task->arena, call->leaders, pair_high(shares.at[0])));
    return layer_append_within(call->context, &call->united, bundle->at, bundle->count);
}

/// Replaces a job on the layer by one on the bundled shares of its groups.
static Status reduce(Dissolution *call, Job *job)
{
    vesica_context *context = call->context;
    Collector collector = {context, call->leader_of, &call->shares, {0}};
    Precision precision = job->precision;
    Bytes bundle = {0}, buffer = {0};
    job->share = 0.7;
    TRY(unite_shares(job, &collector, true));
    Pairs shares = collector.shares;
    TRY(pairs_sort(&context->task.arena, shares));
    for (Index first = 0, end; first < shares.count; first = end) {
        end = pairs_lower_bound(shares, pair_of(pair_high(shares.at[first]) + 1, 0));
        TRY(bundle_shares(call, (Pairs){shares.at + first, end - first, 0}, &bundle, &buffer));
    }
    layer_clear(&call->shares);
    TRY(job_on_layer(context, &call->united, job));
    job->precision = precision;
    for (Index stratum = 0; stratum < job->views[0].strata.count; stratum++)
        TRY(plan_by_place(job, (Index[]){stratum, ALL_STRATA}, FIRST_LEADS, true));
    return STATUS_OK;
}

static Status dissolve_layer(Dissolution *call, const vesica_layer *layer, const int64_t *numbers)
{
    vesica_context *context = call->context;
    Job job;
    TRY(find_groups(call, numbers, layer->boxes.count));
    TRY(job_on_layer(context, layer, &job));
    // Groups that overlap each other heavily must not meet in one map, and one group thins itself out.
    Index strata = numbers ? job.views[0].strata.count : 1;
    for (Index stratum = 0; stratum < strata; stratum++)
        TRY(plan_by_place(&job, (Index[]){numbers ? stratum : ALL_STRATA, ALL_STRATA}, FIRST_LEADS, false));
    bool is_reduced = job.batches.count > 1 || context->parts > 1;
    if (is_reduced)
        TRY(reduce(call, &job));
    double earlier_error = context->error_bound;
    context->error_bound = 0;
    job.work = dissolve_batch;
    job.settings = &(Grouping){is_reduced ? NULL : call->leader_of, false};
    job.deliver = deliver_group;
    job.receiver = call;
    TRY(job_run(&job));
    context->error_bound += earlier_error;
    return STATUS_OK;
}

Status layer_dissolve(vesica_context *context, const vesica_layer *layer, const int64_t *groups,
                      vesica_piece_fn piece, void *user)
{
    REQUIRE(context, layer);
    REQUIRE(context, piece);
    Dissolution call = {.context = context, .callbacks = {.piece = piece, .user = user}};
    Status status = dissolve_layer(&call, layer, groups);
    layer_clear(&call.shares);
    layer_clear(&call.united);
    return status;
}

vesica_status vesica_layer_dissolve(vesica_context *context, const vesica_layer *layer, const int64_t *groups,
                                    vesica_piece_fn piece, void *user)
{
    return CALL(context, layer_dissolve(context, layer, groups, piece, user));
}
