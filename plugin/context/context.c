// Contexts and their options.
#include "context/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_MEMORY ((uint64_t)2 << 30)
enum { MAX_THREADS = 1024 };

const char *vesica_version(void)
{
    return VESICA_VERSION;
}

void vesica_free(void *memory)
{
    free(memory);
}

vesica_context *vesica_context_new(void)
{
    vesica_context *context = malloc(sizeof *context);
    if (!context)
        return NULL;
    *context = (vesica_context){.memory = DEFAULT_MEMORY, .parts = 1};
    if (task_init(&context->task) != STATUS_OK) {
        free(context);
        return NULL;
    }
    return context;
}

void vesica_context_free(vesica_context *context)
{
    if (!context)
        return;
    task_free(&context->task);
    arena_free(&context->provenance_arena);
    arena_free(&context->warning_arena);
    free(context);
}

void context_begin(vesica_context *context)
{
    context->task.message[0] = '\0';
    context->task.done = 0;
    context->error_bound = 0;
    context->warnings.count = 0;
    context->provenance.count = 0;
}

vesica_status context_end(vesica_context *context, Status status)
{
    arena_reset(&context->task.arena);
    if (status == STATUS_OK)
        context->task.message[0] = '\0';
    else if (status == STATUS_NO_MEMORY)
        task_explain(&context->task, "out of memory");
    else if (status == STATUS_CANCELLED)
        task_explain(&context->task, "cancelled");
    return (vesica_status)status;
}

Status context_warn(vesica_context *context, const char *format, ...)
{
    Warning warning;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(warning.text, sizeof warning.text, format, arguments);
    va_end(arguments);
    return PUSH(&context->warning_arena, context->warnings, warning);
}

const char *vesica_context_warning(const vesica_context *context, size_t index)
{
    return context && index < context->warnings.count ? context->warnings.at[index].text : NULL;
}

Status context_hand_over(Bytes bytes, unsigned char **memory, size_t *size)
{
    *memory = malloc(bytes.count);
    if (!*memory)
        return STATUS_NO_MEMORY;
    advise_huge_pages(*memory, bytes.count);
    memcpy(*memory, bytes.at, bytes.count);
    *size = bytes.count;
    return STATUS_OK;
}

Status context_show_provenance(vesica_context *context, Provenances provenance)
{
    context->provenance.count = 0;
    TRY(RESERVE(&context->provenance_arena, context->provenance,
                (size_t)provenance.count * VESICA_PROVENANCE_COLUMNS));
    for (Index i = 0; i < provenance.count; i++) {
        Provenance each = provenance.at[i];
        const double row[] = {each.segment, each.layer, each.feature, each.ordinal, each.from, each.to};
        memcpy(context->provenance.at + context->provenance.count, row, sizeof row);
        context->provenance.count += VESICA_PROVENANCE_COLUMNS;
    }
    return STATUS_OK;
}

const double *vesica_context_provenance(const vesica_context *context, size_t *count)
{
    if (count)
        *count = context ? context->provenance.count / VESICA_PROVENANCE_COLUMNS : 0;
    return context ? context->provenance.at : NULL;
}

void vesica_context_set_provenance(vesica_context *context, int trace)
{
    if (context)
        context->traces = trace != 0;
}

const char *vesica_context_error(const vesica_context *context)
{
    return context ? context->task.message : "the context is NULL";
}

double vesica_context_error_bound(const vesica_context *context)
{
    return context ? context->error_bound : 0;
}

void vesica_context_set_progress(vesica_context *context, vesica_progress_fn progress, void *user)
{
    if (!context)
        return;
    context->task.progress = progress;
    context->task.progress_user = user;
}

Status context_check_distance(Task *task, const char *name, double value)
{
    if (value != 0 && !(value >= MIN_MAGNITUDE && value <= MAX_MAGNITUDE))
        return FAIL(task, STATUS_BAD_ARGUMENT, "the %s must be 0, or a distance from %g to %g, not %g", name,
                    MIN_MAGNITUDE, MAX_MAGNITUDE, value);
    return STATUS_OK;
}

static Status set_distance(Task *task, const char *name, double value, double *option)
{
    TRY(context_check_distance(task, name, value));
    *option = value;
    return STATUS_OK;
}

vesica_status vesica_context_set_tolerance(vesica_context *context, double distance)
{
    return CALL(context, set_distance(&context->task, "tolerance", distance, &context->precision.tolerance));
}

vesica_status vesica_context_set_grid(vesica_context *context, double cell)
{
    return CALL(context, set_distance(&context->task, "grid", cell, &context->precision.grid));
}

vesica_status vesica_context_set_flattening(vesica_context *context, double max_error)
{
    return CALL(context,
                set_distance(&context->task, "largest error", max_error, &context->precision.flattening));
}

vesica_status vesica_context_set_overlap_tolerance(vesica_context *context, double distance)
{
    return CALL(context,
                set_distance(&context->task, "overlap tolerance", distance, &context->overlap_tolerance));
}

static Status set_minimum_area(vesica_context *context, double area)
{
    if (!(area >= 0 && isfinite(area)))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT,
                    "the minimum area must be a number, 0 or more, not %g", area);
    context->minimum_area = area;
    return STATUS_OK;
}

vesica_status vesica_context_set_minimum_area(vesica_context *context, double area)
{
    return CALL(context, set_minimum_area(context, area));
}

vesica_status vesica_context_set_resolution(vesica_context *context, double distance)
{
    return CALL(context,
                set_distance(&context->task, "resolution", distance, &context->method_options.resolution));
}

vesica_status vesica_context_set_max_shift(vesica_context *context, double distance)
{
    return CALL(context,
                set_distance(&context->task, "largest shift", distance, &context->method_options.max_shift));
}

void vesica_context_set_seed(vesica_context *context, uint64_t seed)
{
    if (context)
        context->method_options.seed = seed;
}

static Status set_digits(vesica_context *context, int digits)
{
    if (digits < 0 || digits > MAX_DECIMALS)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the number of digits must be from 0 to %d, not %d",
                    MAX_DECIMALS, digits);
    context->method_options.digits = digits;
    return STATUS_OK;
}

vesica_status vesica_context_set_digits(vesica_context *context, int digits)
{
    return CALL(context, set_digits(context, digits));
}

void vesica_context_set_keep_lower_dimensions(vesica_context *context, int keep)
{
    if (context)
        context->keep_lower_dimensions = keep != 0;
}

void vesica_context_set_keep_broken(vesica_context *context, int keep)
{
    if (context)
        context->keep_broken = keep != 0;
}

static Status set_repair_method(vesica_context *context, vesica_repair_method method)
{
    if ((unsigned)method > VESICA_REPAIR_LINEWORK)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no method of repair %d", (int)method);
    context->repair_method = method;
    return STATUS_OK;
}

vesica_status vesica_context_set_repair_method(vesica_context *context, vesica_repair_method method)
{
    return CALL(context, set_repair_method(context, method));
}

static Status set_threads(vesica_context *context, int count)
{
    if (count < 0 || count > MAX_THREADS)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the number of threads must be from 0 to %d, not %d",
                    MAX_THREADS, count);
    context->threads = count;
    return STATUS_OK;
}

vesica_status vesica_context_set_threads(vesica_context *context, int count)
{
    return CALL(context, set_threads(context, count));
}

static Status set_memory(vesica_context *context, uint64_t bytes)
{
    context->memory = bytes ? bytes : DEFAULT_MEMORY;
    return STATUS_OK;
}

vesica_status vesica_context_set_memory(vesica_context *context, uint64_t bytes)
{
    return CALL(context, set_memory(context, bytes));
}

static Status set_part(vesica_context *context, int part, int parts)
{
    if (part < 1 || part > parts)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no part %d of %d: parts count from 1",
                    part, parts);
    context->part = part - 1;
    context->parts = parts;
    return STATUS_OK;
}

vesica_status vesica_context_set_part(vesica_context *context, int part, int parts)
{
    return CALL(context, set_part(context, part, parts));
}
