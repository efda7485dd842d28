// Writes each input feature once for each method feature to which it relates, with the fields of both.
#include "tools/rows.h"
#include "tools/two_layers.h"

typedef struct {
    Rows rows;
    Source *method;
    int64_t previous; ///< The input feature of the last pair.
    int64_t matched;  ///< How many input features are in a pair.
} Join;

static int write_pair(void *user, int64_t input, int64_t method)
{
    Join *join = user;
    if (input < join->rows.first || input >= join->rows.end)
        return 0;
    join->matched += method >= 0 && input != join->previous;
    join->previous = input;
    return !(result_inherit(join->rows.result, join->method, method) &&
             rows_write(&join->rows, (int64_t[]){input, method}, 2));
}

static bool compute(Join *join, vesica_predicate_op predicate)
{
    Rows *rows = &join->rows;
    Job *job = rows->job;
    rows->result->keeps_ids = false; // A feature may have several rows.
    if (!rows_begin_copy(rows, ROWS_AS_THEY_ARE) ||
        !job_engine(job, vesica_context_set_flattening(job->context, 0)) || // It asks about the true arcs.
        !job_engine(job, vesica_layer_join(job->context, predicate, rows->source->layer, join->method->layer,
                                           job_has(job, OPTION_LEFT), write_pair, join)))
        return false;
    rows_warn_of_emptied(rows);
    summary_add_count(&job->summary, "unmatched", rows->end - rows->first - join->matched);
    return true;
}

static bool join_layers(TwoLayers *tool)
{
    vesica_predicate_op predicate = (vesica_predicate_op)job_choice(tool->job, OPTION_PREDICATE);
    tool->input.keeps_geometry = true;
    if (!two_layers_take_fields(tool) || !two_layers_load(tool, predicate == VESICA_DISJOINT))
        return false;
    Join join = {rows_new(&tool->input, &tool->result), &tool->method, .previous = -1};
    bool done = compute(&join, predicate);
    rows_free(&join.rows);
    return done && two_layers_end(tool);
}

bool run_join(Job *job)
{
    return two_layers_run(job, join_layers);
}
