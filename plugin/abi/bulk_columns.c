// Calls on columns of WKB. Each makes a call on single geometries for every row.
#include "layers/layer.h"

#include <string.h>

/// The progress function hears of one row in so many bytes, since it may cost more than a small row does.
enum { BYTES_PER_REPORT = 1 << 16, BYTES_PER_ROW = 16 };

typedef struct {
    const unsigned char *wkb;
    const int64_t *offsets;
    size_t count;
} WkbColumn;

/// The geometry of a row, or NULL.
typedef struct {
    const unsigned char *wkb;
    size_t size;
} WkbRow;

typedef struct RowCall RowCall;
struct RowCall {
    vesica_status (*work)(const RowCall *call, size_t row, WkbRow a, WkbRow b);
    vesica_context *context;
    int op;
    void *results;
    WkbColumn a, b;
};

/// The second column of a call that has only one.
static const WkbColumn NO_COLUMN = {NULL, (const int64_t[]){0, 0}, 1};

static Status check_column(vesica_context *context, WkbColumn column)
{
    const int64_t *offsets = column.offsets;
    if (!column.count)
        return STATUS_OK;
    REQUIRE(context, offsets);
    for (size_t row = 0; row < column.count; row++)
        if (offsets[row] < 0 || offsets[row + 1] < offsets[row])
            return FAIL(&context->task, STATUS_BAD_ARGUMENT,
                        "the offsets of row %llu are negative or falling", (unsigned long long)row);
    if (!column.wkb && offsets[column.count] > offsets[0])
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the WKB of a column is NULL");
    return STATUS_OK;
}

static WkbRow row_of(WkbColumn column, size_t row)
{
    const int64_t *offsets = column.offsets + (column.count == 1 ? 0 : row);
    size_t size = (size_t)(offsets[1] - offsets[0]);
    return (WkbRow){size ? column.wkb + offsets[0] : NULL, size};
}

/// The user's progress function, which hears a row's progress as a share of all rows.
typedef struct {
    ProgressFn hear;
    void *user;
    size_t row, count;
} RowProgress;

static int report_row(void *user, double done)
{
    const RowProgress *progress = user;
    return progress->hear(progress->user, ((double)progress->row + done) / (double)progress->count);
}

static Status name_row(Task *task, size_t row, Status status)
{
    char cause[MESSAGE_SIZE];
    memcpy(cause, task->message, sizeof cause);
    return FAIL(task, status, "row %llu: %s", (unsigned long long)row, cause);
}

static Status work_on_rows(const RowCall *call, RowProgress *progress)
{
    vesica_context *context = call->context;
    double error_bound = 0;
    for (size_t row = 0, until_report = 0; row < progress->count; row++) {
        WkbRow a = row_of(call->a, row), b = row_of(call->b, row);
        size_t size = BYTES_PER_ROW + a.size + b.size;
        bool is_heard = size > until_report;
        until_report = is_heard ? BYTES_PER_REPORT : until_report - size;
        progress->row = row;
        vesica_context_set_progress(context, is_heard && progress->hear ? report_row : NULL, progress);
        context->task.done = 0;
        TRY(task_poll(&context->task));
        Status status = (Status)call->work(call, row, a, b);
        if (status != STATUS_OK)
            return name_row(&context->task, row, status);
        error_bound = greater(error_bound, context->error_bound);
    }
    context->error_bound = error_bound;
    return context_show_provenance(context, (Provenances){0});
}

static Status run_rows(RowCall call)
{
    Task *task = &call.context->task;
    size_t count = call.a.count == 1 ? call.b.count : call.a.count;
    TRY(check_column(call.context, call.a));
    TRY(check_column(call.context, call.b));
    if (call.b.count != count && call.b.count != 1)
        return FAIL(task, STATUS_BAD_ARGUMENT,
                    "the columns have %llu and %llu rows: they need equally many, or one a single row",
                    (unsigned long long)call.a.count, (unsigned long long)call.b.count);
    if (count && !call.results)
        return FAIL(task, STATUS_BAD_ARGUMENT, "the argument for the results is NULL");
    RowProgress progress = {task->progress, task->progress_user, 0, count};
    Status status = work_on_rows(&call, &progress);
    vesica_context_set_progress(call.context, progress.hear, progress.user);
    return status == STATUS_OK ? task_progress(task, 1) : status;
}

static vesica_status call_rows(RowCall call)
{
    return CALL(call.context, run_rows(call));
}

static vesica_status add_row(const RowCall *call, size_t row, WkbRow a, WkbRow b)
{
    (void)row, (void)b;
    return vesica_layer_add(call->context, call->results, a.wkb, a.size);
}

vesica_status vesica_layer_add_column(vesica_context *context, vesica_layer *layer, const void *wkb,
                                      const int64_t *offsets, size_t count)
{
    return call_rows((RowCall){add_row, context, 0, layer, {wkb, offsets, count}, NO_COLUMN});
}

void vesica_layer_boxes(const vesica_layer *layer, double *boxes)
{
    for (size_t feature = 0; layer && boxes && feature < layer->boxes.count; feature++) {
        Box box = layer->boxes.at[feature];
        const double sides[] = {box.xmin, box.ymin, box.xmax, box.ymax};
        memcpy(boxes + 4 * feature, sides, sizeof sides);
    }
}

static vesica_status combine_row(const RowCall *call, size_t row, WkbRow a, WkbRow b)
{
    (void)row;
    unsigned char *wkb = NULL;
    size_t size = 0;
    vesica_status status = VESICA_OK;
    if (a.wkb && b.wkb)
        status = vesica_boolean(call->context, (vesica_boolean_op)call->op, a.wkb, a.size, b.wkb, b.size,
                                &wkb, &size);
    if (status == VESICA_OK && vesica_pieces_add(call->results, wkb, size, NULL, 0))
        status = VESICA_NO_MEMORY;
    vesica_free(wkb);
    return status;
}

vesica_status vesica_column_boolean(vesica_context *context, vesica_boolean_op op, const void *a,
                                    const int64_t *a_offsets, size_t a_count, const void *b,
                                    const int64_t *b_offsets, size_t b_count, vesica_pieces *results)
{
    return call_rows(
        (RowCall){combine_row, context, (int)op, results, {a, a_offsets, a_count}, {b, b_offsets, b_count}});
}

static vesica_status decide_row(const RowCall *call, size_t row, WkbRow a, WkbRow b)
{
    int holds = 0;
    vesica_status status = VESICA_OK;
    if (a.wkb && b.wkb)
        status = vesica_predicate(call->context, (vesica_predicate_op)call->op, a.wkb, a.size, b.wkb, b.size,
                                  &holds);
    ((unsigned char *)call->results)[row] = holds != 0;
    return status;
}

vesica_status vesica_column_predicate(vesica_context *context, vesica_predicate_op op, const void *a,
                                      const int64_t *a_offsets, size_t a_count, const void *b,
                                      const int64_t *b_offsets, size_t b_count, unsigned char *holds)
{
    return call_rows(
        (RowCall){decide_row, context, (int)op, holds, {a, a_offsets, a_count}, {b, b_offsets, b_count}});
}

static vesica_status check_row(const RowCall *call, size_t row, WkbRow a, WkbRow b)
{
    (void)b;
    int valid = 0;
    vesica_status status =
        a.wkb ? vesica_is_valid(call->context, a.wkb, a.size, &valid, NULL, NULL) : VESICA_OK;
    ((unsigned char *)call->results)[row] = valid != 0;
    return status;
}

vesica_status vesica_column_is_valid(vesica_context *context, const void *wkb, const int64_t *offsets,
                                     size_t count, unsigned char *valid)
{
    return call_rows((RowCall){check_row, context, 0, valid, {wkb, offsets, count}, NO_COLUMN});
}

enum { MEASURE_AREA, MEASURE_LENGTH };

static vesica_status measure_row(const RowCall *call, size_t row, WkbRow a, WkbRow b)
{
    (void)b;
    double *measure = (double *)call->results + row;
    *measure = NAN;
    if (!a.wkb)
        return VESICA_OK;
    return (call->op == MEASURE_AREA ? vesica_area : vesica_length)(call->context, a.wkb, a.size, measure);
}

vesica_status vesica_column_area(vesica_context *context, const void *wkb, const int64_t *offsets,
                                 size_t count, double *areas)
{
    return call_rows((RowCall){measure_row, context, MEASURE_AREA, areas, {wkb, offsets, count}, NO_COLUMN});
}

vesica_status vesica_column_length(vesica_context *context, const void *wkb, const int64_t *offsets,
                                   size_t count, double *lengths)
{
    return call_rows(
        (RowCall){measure_row, context, MEASURE_LENGTH, lengths, {wkb, offsets, count}, NO_COLUMN});
}
