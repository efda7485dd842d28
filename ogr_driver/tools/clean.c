// Makes a layer of areas a coverage, and tells what each feature gained and lost.
#include "io/numbers.h"
#include "tools/one_layer.h"
#include "tools/rows.h"

#include <cpl_conv.h>
#include <math.h>

typedef struct {
    double gained, lost;
} Balance;

typedef struct {
    Rows rows;
    Balance *balances; ///< For each feature.
} Cleaning;

static int note_change(void *user, int64_t feature, double area, const unsigned char *wkb, size_t size)
{
    Cleaning *cleaning = user;
    Balance *balance = &cleaning->balances[feature];
    *(area < 0 ? &balance->lost : &balance->gained) += fabs(area);
    Observer *observer = cleaning->rows.job->observer;
    if (observer && wkb)
        observer->change(observer, (Wkb){wkb, size}, area);
    return 0;
}

static void add_change_json(Buffer *json, int64_t id, Balance balance)
{
    buffer_print(json, "\n    {\"id\": %lld, \"gained\": ", (long long)id);
    buffer_add_number(json, balance.gained);
    buffer_print(json, ", \"lost\": ");
    buffer_add_number(json, balance.lost);
    buffer_print(json, "}");
}

static void report_changes(const Cleaning *cleaning)
{
    const Rows *rows = &cleaning->rows;
    Summary *summary = &rows->job->summary;
    Buffer json = {0}, lines = {0};
    Balance total = {0};
    int64_t count = 0;
    buffer_print(&json, "[");
    for (int64_t i = rows->first; i < rows->end; i++) {
        Balance balance = cleaning->balances[i];
        if (balance.gained == 0 && balance.lost == 0)
            continue;
        int64_t id = source_id(rows->source, i);
        buffer_print(&json, "%s", count++ > 0 ? "," : "");
        add_change_json(&json, id, balance);
        buffer_print(&lines, "  feature %lld: gained %.6g, lost %.6g\n", (long long)id, balance.gained,
                     balance.lost);
        total = (Balance){total.gained + balance.gained, total.lost + balance.lost};
    }
    buffer_print(&json, "]");
    summary_add_list(summary, "changes", json.at, count);
    buffer_add(&summary->text, lines.at, lines.size);
    summary_add_number(summary, "area_gained", total.gained);
    summary_add_number(summary, "area_lost", total.lost);
    buffer_free(&json);
    buffer_free(&lines);
}

static bool compute(Cleaning *cleaning, const double *priorities)
{
    Rows *rows = &cleaning->rows;
    Job *job = rows->job;
    Source *source = rows->source;
    double snapping =
        job_number(job, OPTION_SNAPPING_DISTANCE, vesica_layer_snapping_distance(source->layer));
    source_warn_of_degrees(source, OPTION_SNAPPING_DISTANCE);
    source_warn_of_degrees(source, OPTION_MAXIMUM_GAP_WIDTH);
    if (!result_fit_curves(rows->result, source->srs, source->shape) ||
        !job_engine(job, vesica_layer_clean(job->context, source->layer, snapping,
                                            job_number(job, OPTION_MAXIMUM_GAP_WIDTH, 0),
                                            (vesica_merge_strategy)job_choice(job, OPTION_MERGE_STRATEGY),
                                            priorities, rows_keep, note_change, cleaning)) ||
        !rows_begin_redrawn(rows) || !rows_write_all(rows))
        return false;
    report_changes(cleaning);
    rows_report_bare(rows);
    summary_add_number(&job->summary, "snapping_distance", snapping);
    return true;
}

static bool clean(OneLayer *tool)
{
    Job *job = tool->job;
    Source *source = &tool->source;
    const char *name = job_text(job, OPTION_PRIORITY_FIELD, NULL);
    NumberField field;
    if ((name && !number_field_find(&field, source, name, OPTION_PRIORITY_FIELD)) ||
        !result_take_fields(&tool->result, source, "") || !one_layer_load(tool) ||
        !source_require_areas(source))
        return false;
    size_t room = (size_t)source->count + 1;
    double *priorities = name ? CPLCalloc(room, sizeof *priorities) : NULL;
    Cleaning cleaning = {rows_new(source, &tool->result), CPLCalloc(room, sizeof(Balance))};
    bool done = (!name || number_field_read_all(&field, priorities, 1)) && compute(&cleaning, priorities);
    rows_free(&cleaning.rows);
    CPLFree(cleaning.balances);
    CPLFree(priorities);
    return done && one_layer_report_invalid(tool);
}

bool run_clean(Job *job)
{
    return one_layer_run(job, clean);
}
