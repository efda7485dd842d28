// A batch looks a little beyond its own features. If an overlap or a gap beside them reaches further, it
// looks twice as far, until it can decide each as the whole layer's map would.
#include "layers/clean_stage.h"

#include "geometry/measure.h"
#include "layers/batch_input.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "ops/coverage/clean.h"
#include "ops/coverage/snap.h"

const char CLEAN_SNAPPED[] = "snapped";

/// How far a batch looks at first: this share of its size, and this many widths of a gap.
#define FIRST_LOOK (1.0 / 32)
enum { WIDTHS_OF_FIRST_LOOK = 4 };

static Index original_of(const CleanStage *stage, Index feature)
{
    return stage->originals ? stage->originals[feature] : feature;
}

/// Takes values of the user's features, if there are any, to those of a batch's input.
static Status gather_values(Arena *arena, const BatchInput *input, const double *given, const double **values)
{
    double *gathered = NULL;
    if (given)
        TRY(ALLOC(arena, gathered, input->members.count));
    for (Index i = 0; given && i < input->members.count; i++)
        gathered[i] = given[original_of(input->plan->settings, input->members.at[i])];
    *values = gathered;
    return STATUS_OK;
}

static Status true_area(Task *task, const Geometry *feature, double *area)
{
    LabelledMap labelled;
    TRY(labelled_map_build(task, feature, (Precision){0}, &labelled));
    *area = labelled_map_area(&labelled);
    return STATUS_OK;
}

/// Passes pieces on to a batch's output, and notes the areas of the changes.
typedef struct {
    BatchInput *input;
    /// For each feature of the input: the area that it has, less what it gained, plus what it lost.
    double *snapped_areas;
} Ledger;

static Status take_and_count(void *user, Task *task, const Geometry *piece, List parents, const char *remark)
{
    Ledger *ledger = user;
    TRY(ledger->input->consumer.take(ledger->input, task, piece, parents, remark));
    double area = rough_area(task->scratch, piece, 0, piece->paths.count);
    LAST(ledger->input->output->pieces).area = remark == CLEAN_LOST ? -area : area;
    ledger->snapped_areas[parents.at[0]] += remark == CLEAN_GAINED ? -area : area;
    return STATUS_OK;
}

/// Adds what snapping did to a feature's area, unless that is mere rounding. The sum over its rings is the
/// area of a valid feature. If that leaves more than snapping can explain, the feature's own map is asked.
static Status tell_balance(Task *task, const BatchInput *input, int64_t feature, double snapped_area)
{
    const CleanStage *stage = input->plan->settings;
    Geometry given = {.feature_count = 1};
    TRY(stage->is_rounding
            ? layer_read(task, stage->layer, (Index)feature, &(Bytes){0}, &given)
            : layer_read(task, stage->given, original_of(stage, (Index)feature), &(Bytes){0}, &given));
    double area = rough_area(task->scratch, &given, 0, given.paths.count);
    double length = geometry_length(task->scratch, &given);
    if (fabs(snapped_area - area) > precision_epsilon(input->plan->precision) * length)
        TRY(true_area(task, &given, &area));
    OutputPiece balance = {(const unsigned char *)"",  0, &feature, 1, CLEAN_SNAPPED,
                           .area = snapped_area - area};
    bool is_noise = fabs(balance.area) <= RELATIVE_EPSILON * input->plan->precision.magnitude * length;
    return is_noise ? STATUS_OK : batch_output_add(input->output, balance);
}

static Status give_with_changes(Task *task, BatchInput *input, const LabelledMap *labelled,
                                const CleanRules *rules, Ownership ownership)
{
    Ledger ledger = {.input = input};
    TRY(ALLOC_ZERO(&task->arena, ledger.snapped_areas, input->members.count));
    TRY(clean_give_features(task, labelled, rules, ownership, true,
                            &(PieceConsumer){take_and_count, &ledger, input->is_own},
                            &input->output->error_bound));
    Task helper = task_helper(task);
    Status status = STATUS_OK;
    for (Index i = 0; i < input->members.count && status == STATUS_OK; i++) {
        arena_reset(&helper.arena);
        if (input->is_own[i])
            status = tell_balance(&helper, input, input->members.at[i], ledger.snapped_areas[i]);
    }
    return task_dismiss(task, &helper, status);
}

/// Where a window reaches past the layer, there is nothing more to see.
static Box open_window(Box window, Box extent)
{
    return (Box){window.xmin <= extent.xmin ? -INFINITY : window.xmin,
                 window.ymin <= extent.ymin ? -INFINITY : window.ymin,
                 window.xmax >= extent.xmax ? INFINITY : window.xmax,
                 window.ymax >= extent.ymax ? INFINITY : window.ymax};
}

static Status clean_within(const BatchPlan *plan, Task *task, Batch batch, Box window, BatchOutput *output,
                           bool *is_done)
{
    const CleanStage *stage = plan->settings;
    Box extent = layer_extent(stage->layer);
    BatchInput input;
    LabelledMap labelled;
    Ownership ownership;
    TRY(batch_input_label_around(plan, task, batch, box_common(window, extent), output, &input, &labelled));
    CleanRules rules = {.gap_width = stage->gap_width,
                        .cuts_gaps = stage->gap_width > 0 && !stage->is_rounding,
                        .snapping = plan->precision.tolerance,
                        .magnitude = plan->precision.magnitude,
                        .window = open_window(input.window, extent)};
    TRY(gather_values(&task->arena, &input, stage->priorities, &rules.priorities));
    TRY(gather_values(&task->arena, &input, stage->scores, &rules.scores));
    TRY(ownership_decide(task, &labelled, &rules, input.is_own, &ownership));
    if (!(*is_done = ownership.is_sure))
        return STATUS_OK;
    return stage->tells_changes ? give_with_changes(task, &input, &labelled, &rules, ownership)
                                : clean_give_features(task, &labelled, &rules, ownership, false,
                                                      &input.consumer, &output->error_bound);
}

static Status clean_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const CleanStage *stage = plan->settings;
    Box own = EMPTY_BOX;
    for (Index i = 0; i < batch.own.count; i++)
        own = box_join(own, member_box(plan, batch.own.at[i]));
    double look = FIRST_LOOK * box_size(own) + WIDTHS_OF_FIRST_LOOK * stage->gap_width +
                  precision_reach(plan->precision);
    for (bool is_done = false; !is_done;) {
        arena_reset(&task->arena);
        TRY(clean_within(plan, task, batch, box_pad(own, look), output, &is_done));
        look *= 2;
    }
    return STATUS_OK;
}

static Status snap_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    BatchInput input;
    const double *priorities;
    TRY(batch_input_load(plan, task, batch, output, &input));
    TRY(gather_values(&task->arena, &input, ((const CleanStage *)plan->settings)->priorities, &priorities));
    return snap_to_priorities(task, &input.geometry, priorities, plan->precision, &input.consumer,
                              &output->error_bound);
}

static Status deliver_as_original(void *user, const OutputPiece *piece)
{
    const CleanStage *stage = user;
    OutputPiece renamed = *piece;
    renamed.parents = &(int64_t){original_of(stage, (Index)piece->parents[0])};
    return stage->deliver(stage->receiver, &renamed);
}

static Status run_stage(const CleanStage *stage,
                        Status (*work)(const BatchPlan *, Task *, Batch, BatchOutput *))
{
    vesica_context *context = stage->context;
    LayerIndex index;
    BatchPlan plan;
    TRY(layer_index_make_flat(&context->task, stage->layer, &index));
    TRY(batch_plan_init(context, index, (LayerIndex){0}, &plan));
    plan.precision = stage->precision;
    plan.precision.magnitude = box_magnitude(layer_extent(stage->given));
    plan.measures_edges = true;
    plan.work = work;
    plan.settings = stage;
    plan.deliver = deliver_as_original;
    plan.receiver = (void *)stage;
    plan.share = stage->share;
    TRY(plan_by_place(&plan, (Index[]){ALL_TIERS, ALL_TIERS}, (bool[]){true, false}, true));
    double earlier_error = context->error_bound;
    context->error_bound = 0;
    TRY(batch_plan_run(&plan));
    context->error_bound += earlier_error;
    return STATUS_OK;
}

Status clean_stage_snap(const CleanStage *stage)
{
    return run_stage(stage, snap_batch);
}

Status clean_stage_run(const CleanStage *stage)
{
    return run_stage(stage, clean_batch);
}

static Status measure_feature(const BatchPlan *plan, Task *task, int64_t feature, BatchOutput *output)
{
    (void)output;
    double *areas = (double *)((const FeatureTool *)plan->settings)->settings;
    Geometry geometry = {.feature_count = 1};
    TRY(layer_read(task, plan->indexes[0].layer, (Index)feature, &(Bytes){0}, &geometry));
    return true_area(task, &geometry, &areas[feature]);
}

Status clean_stage_measure(const CleanStage *stage, double *areas)
{
    FeatureTool tool = {measure_feature, areas};
    BatchPlan plan = batch_plan_by_feature(stage->context, stage->given, &tool, NULL);
    plan.share = stage->share;
    TRY(plan_by_index(&plan));
    return batch_plan_run(&plan);
}
