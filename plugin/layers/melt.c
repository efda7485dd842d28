// A batch unites only its own features. The others lend their nodes.
#include "layers/melt.h"

#include "layers/plan.h"
#include "layers/run.h"
#include "layers/scene.h"
#include "ops/dissolve.h"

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

static Status melt_batch(const Job *job, Task *task, Batch batch, Crate *crate)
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

Status melt_run(Job *job, Grouping grouping, Status (*deliver)(void *, const Product *), void *receiver)
{
    Job ready = *job;
    ready.work = melt_batch;
    ready.settings = &grouping;
    ready.deliver = deliver;
    ready.receiver = receiver;
    return job_run(&ready);
}

Status stash_product(void *stash, const Product *product)
{
    Stash *into = stash;
    Task *task = &into->context->task;
    TRY(PUSH(&task->arena, into->parents, (Index)product->parents[0]));
    TRY(PUSH(&task->arena, into->batches, product->batch));
    return layer_append_within(into->context, &into->layer, product->wkb, product->size);
}

Status melt_view(View view, double share, Stash *stash)
{
    Job job;
    Index *leader_of;
    TRY(ALLOC_ZERO(&stash->context->task.arena, leader_of, view.layer->boxes.count));
    TRY(job_init(stash->context, view, (View){0}, &job));
    job.precision = (Precision){.magnitude = job.precision.magnitude};
    job.share = share;
    TRY(plan_by_place(&job, (Index[]){ALL_STRATA, ALL_STRATA}, (bool[]){true, false}, false));
    return melt_run(&job, (Grouping){leader_of, false}, stash_product, stash);
}
