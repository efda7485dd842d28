// A batch must make each of its vertices exactly as any other batch would. Within the window around its
// own features it has everything. But a span that leaves the window can be cracked or moved outside, which
// shifts its crossings inside by a rounding. So the features along such a span come in too.
#include "layers/scene.h"

#include "ops/trim.h"
#include "wkb.h"

/// A long span is followed in at most this many boxes.
enum { MAX_STRETCHES = 256 };

typedef struct {
    const Job *job;
    Task *task;
    Batch batch;
    double reach;
    Box window; ///< Holds all the pieces of the batch.
    Box frame;  ///< Holds the spans that meet the window.
    Indices members;
    Drawing feature;
    Bytes buffer;
} Loader;

static Status find_members(Loader *loader, Box box)
{
    for (int side = 0; side < 2; side++)
        TRY(job_find(loader->job, &loader->task->arena, side, loader->batch.strata[side], box,
                     &loader->members));
    return STATUS_OK;
}

static Box box_of_members(const Loader *loader, List members)
{
    Box box = EMPTY_BOX;
    for (Index i = 0; i < members.count; i++)
        box = box_join(box, member_box(loader->job, members.at[i]));
    return box_pad(box, loader->reach);
}

static Status find_window(Loader *loader)
{
    loader->window = box_of_members(loader, loader->batch.own);
    if (!loader->job->needs_both)
        return STATUS_OK;
    Indices others = {0};
    TRY(job_find(loader->job, &loader->task->arena, 1, loader->batch.strata[1], loader->window, &others));
    loader->window = box_common(loader->window, box_of_members(loader, list_of(others)));
    return STATUS_OK;
}

static Status read_member(Loader *loader, Index member, Drawing *drawing)
{
    const Job *job = loader->job;
    return layer_read(loader->task, job->views[member_side(job, member)].layer, member_feature(job, member),
                      &loader->buffer, drawing);
}

/// Finds the features along a span, without all those in the box of a long diagonal one.
static Status follow_span(Loader *loader, Curve curve, Box box)
{
    Box window = loader->window;
    double size = greater(window.xmax - window.xmin, window.ymax - window.ymin);
    double length = curve_ops(curve)->length(curve);
    int count = (int)lesser(ceil(4 * length / size), MAX_STRETCHES);
    if (count <= 1)
        return find_members(loader, box_pad(box, loader->reach));
    double sagitta = length * fabs(arc_sweep(curve)) / (8.0 * count * count);
    for (int i = 0; i < count; i++) {
        Box stretch = box_of(curve_ops(curve)->point_at(curve, (double)i / count),
                             curve_ops(curve)->point_at(curve, (i + 1.0) / count));
        TRY(find_members(loader, box_pad(stretch, sagitta + loader->reach)));
    }
    return STATUS_OK;
}

static Status follow_leaving_spans(Loader *loader, Index member)
{
    const Drawing *drawing = &loader->feature;
    Scratch *scratch = loader->task->scratch;
    drawing_restart(&loader->feature);
    TRY(read_member(loader, member, &loader->feature));
    for (const Path *path = drawing->paths.at; path < drawing->paths.at + drawing->paths.count; path++) {
        for (Index span = path->first; span < path_last(*path); span = span_end(drawing, span)) {
            Box box = span_box(scratch, drawing, span);
            if (!box_meets(loader->window, box) || box_contains(loader->window, box))
                continue;
            loader->frame = box_join(loader->frame, box_pad(box, loader->reach));
            TRY(follow_span(loader, span_curve(scratch, drawing, span, &(Arc){0}), box));
        }
    }
    return STATUS_OK;
}

static Status gather_members(Loader *loader)
{
    TRY(find_window(loader));
    loader->frame = loader->window;
    TRY(find_members(loader, loader->window));
    for (Index i = 0, count = loader->members.count; i < count; i++) {
        if (!box_contains(loader->window, member_box(loader->job, loader->members.at[i])))
            TRY(follow_leaving_spans(loader, loader->members.at[i]));
    }
    return indices_sort_unique(&loader->task->arena, &loader->members);
}

static Status draw_members(Loader *loader, Drawing *drawing)
{
    size_t points = 0;
    for (Index i = 0; i < loader->members.count; i++)
        points += member_weight(loader->job, loader->members.at[i]);
    TRY(drawing_reserve(&loader->task->arena, drawing, points));
    for (Index i = 0; i < loader->members.count; i++) {
        Index member = loader->members.at[i];
        drawing_begin_feature(drawing);
        if (box_contains(loader->frame, member_box(loader->job, member))) {
            TRY(read_member(loader, member, drawing));
        } else {
            drawing_restart(&loader->feature);
            TRY(read_member(loader, member, &loader->feature));
            TRY(trim_to_window(loader->task, &loader->feature, loader->frame, drawing));
        }
    }
    return STATUS_OK;
}

static Status crate_piece(void *user, Task *task, const Drawing *piece, List parents, const char *remark)
{
    Scene *scene = user;
    scene->parents.count = 0;
    for (Index i = 0; i < parents.count; i++)
        TRY(PUSH(&task->arena, scene->parents,
                 parents.at[i] == NONE
                     ? -1
                     : (int64_t)member_feature(scene->job, scene->members.at[parents.at[i]])));
    Drawing written = *piece;
    written.has_z &= scene->job->has_z;
    written.has_m &= scene->job->has_m;
    TRY(wkb_write(task, &written, -1, &scene->wkb));
    return crate_add(scene->crate, (Product){scene->wkb.at, scene->wkb.count, scene->parents.at,
                                             parents.count, remark, .place = piece->points.at[0]});
}

Status scene_load(const Job *job, Task *task, Batch batch, Crate *crate, Scene *scene)
{
    Loader loader = {.job = job, .task = task, .batch = batch, .reach = precision_reach(job->precision)};
    *scene = (Scene){.job = job, .crate = crate};
    TRY(gather_members(&loader));
    TRY(drawing_gain_ordinates(&task->arena, &scene->drawing, job->has_z, job->has_m));
    TRY(draw_members(&loader, &scene->drawing));
    scene->members = loader.members;
    TRY(ALLOC(&task->arena, scene->is_own, scene->members.count));
    for (Index i = 0, own = 0; i < scene->members.count; i++) {
        while (own < batch.own.count && batch.own.at[own] < scene->members.at[i])
            own++;
        scene->is_own[i] = own < batch.own.count && batch.own.at[own] == scene->members.at[i];
    }
    scene->sink = (Sink){crate_piece, scene, scene->is_own};
    return STATUS_OK;
}

Status scene_chart(const Job *job, Task *task, Batch batch, Crate *crate, Scene *scene, Chart *chart)
{
    TRY(scene_load(job, task, batch, crate, scene));
    TRY(chart_build_abridged(task, &scene->drawing, job->precision, chart));
    crate->error_bound = chart->map.error_bound;
    return STATUS_OK;
}
