#include "job/job.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <limits.h>
#include <math.h>
#include <time.h>

/// Past this many, warnings are neither shown nor kept.
enum { MAX_WARNINGS = 50 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

void job_init(Job *job, const Tool *tool, Host host)
{
    *job = (Job){.tool = tool, .host = host, .start = now()};
    pthread_mutex_init(&job->lock, NULL);
    for (OptionId id = OPTION_NONE + 1; id < OPTION_COUNT; id++)
        option_spell(id, host.is_driver || tool_has_operand(tool, id), job->settings[id].spelling);
}

void job_free(Job *job)
{
    for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++)
        CSLDestroy(job->settings[id].texts);
    vesica_context_free(job->context);
    domains_free(&job->domains);
    summary_free(&job->summary);
    buffer_free(&job->error);
    CSLDestroy(job->warnings);
    pthread_mutex_destroy(&job->lock);
}

static bool has_required_options(Job *job)
{
    const Tool *tool = job->tool;
    for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++) {
        bool needed = tool_takes(tool, id) && (OPTIONS[id].required || tool_has_operand(tool, id));
        if (id == OPTION_OUTPUT && (tool->output_is_optional || job->host.is_driver))
            needed = false;
        if (id == OPTION_METHOD && job_has_literal_method(job))
            needed = false;
        if (needed && !job_has(job, id))
            return job_misuse(job, "%s needs %s", tool->name, job_spelling(job, id));
    }
    return true;
}

static bool options_agree(Job *job)
{
    static const OptionId RIVALS[][2] = {
        {OPTION_INPUT_FIELD, OPTION_NO_INPUT_FIELD},
        {OPTION_METHOD_FIELD, OPTION_NO_METHOD_FIELD},
        {OPTION_OVERWRITE, OPTION_UPDATE},
        {OPTION_OVERWRITE, OPTION_APPEND},
        {OPTION_OVERWRITE, OPTION_OVERWRITE_LAYER},
        {OPTION_OVERWRITE_LAYER, OPTION_APPEND},
        {OPTION_ALL_INPUT_FIELD, OPTION_INPUT_FIELD},
        {OPTION_ALL_INPUT_FIELD, OPTION_NO_INPUT_FIELD},
        {OPTION_ALL_METHOD_FIELD, OPTION_METHOD_FIELD},
        {OPTION_ALL_METHOD_FIELD, OPTION_NO_METHOD_FIELD},
        {OPTION_GEOMETRY, OPTION_METHOD},
        {OPTION_BBOX, OPTION_GEOMETRY},
    };
    for (size_t i = 0; i < COUNT_OF(RIVALS); i++)
        if (job_has(job, RIVALS[i][0]) && job_has(job, RIVALS[i][1]))
            return job_misuse(job, "%s and %s exclude each other: give one of them",
                              job_spelling(job, RIVALS[i][0]), job_spelling(job, RIVALS[i][1]));
    const double *box = job_numbers(job, OPTION_BBOX);
    if (job_has(job, OPTION_BBOX) && (box[0] >= box[2] || box[1] >= box[3]))
        return job_misuse(job, "%s must have XMIN below XMAX and YMIN below YMAX",
                          job_spelling(job, OPTION_BBOX));
    return !job_has(job, OPTION_GEOMETRY_CRS) || job_has_literal_method(job) ||
           job_misuse(job, "%s goes with a geometry or a box in place of METHOD",
                      job_spelling(job, OPTION_GEOMETRY_CRS));
}

static int hear_progress(void *job, double done)
{
    job_progress(job, done);
    return job_failed(job);
}

static bool accepted(Job *job, OptionId option, vesica_status status)
{
    return status == VESICA_OK ||
           job_misuse(job, "%s: %s", job_spelling(job, option), vesica_context_error(job->context));
}

static bool set_method_options(Job *job)
{
    vesica_context *context = job->context;
    double resolution = job_number(job, OPTION_RESOLUTION, 0), shift = job_number(job, OPTION_MAX_SHIFT, 0);
    int digits = (int)fmin(job_number(job, OPTION_DIGITS, 0), INT_MAX);
    vesica_context_set_seed(context, (uint64_t)job_number(job, OPTION_SEED, 0));
    return accepted(job, OPTION_RESOLUTION, vesica_context_set_resolution(context, resolution)) &&
           accepted(job, OPTION_MAX_SHIFT, vesica_context_set_max_shift(context, shift)) &&
           accepted(job, OPTION_DIGITS, vesica_context_set_digits(context, digits));
}

bool job_make_context(Job *job)
{
    vesica_context *context = job->context = vesica_context_new();
    if (!context)
        return job_fail(job, "out of memory");
    vesica_context_set_progress(context, hear_progress, job);
    vesica_context_set_keep_lower_dimensions(context, job_has(job, OPTION_KEEP_LOWER_DIMENSIONS));

    double tolerance = job_number(job, OPTION_TOLERANCE, 0), cell = job_number(job, OPTION_GRID, 0);
    int threads = (int)fmin(job_number(job, OPTION_THREADS, 0), INT_MAX);
    uint64_t memory = (uint64_t)job_number(job, OPTION_MEMORY, 0);
    double overlap = job_number(job, OPTION_OVERLAP_TOLERANCE, 0),
           area = job_number(job, OPTION_MINIMUM_AREA, 0);
    const double *share = job_numbers(job, OPTION_PART);
    return accepted(job, OPTION_TOLERANCE, vesica_context_set_tolerance(context, tolerance)) &&
           accepted(job, OPTION_GRID, vesica_context_set_grid(context, cell)) &&
           accepted(job, OPTION_OVERLAP_TOLERANCE, vesica_context_set_overlap_tolerance(context, overlap)) &&
           accepted(job, OPTION_MINIMUM_AREA, vesica_context_set_minimum_area(context, area)) &&
           accepted(job, OPTION_THREADS, vesica_context_set_threads(context, threads)) &&
           accepted(job, OPTION_MEMORY, vesica_context_set_memory(context, memory)) &&
           (!job_has(job, OPTION_PART) ||
            accepted(job, OPTION_PART, vesica_context_set_part(context, (int)share[0], (int)share[1])));
}

bool job_prepare(Job *job)
{
    return has_required_options(job) && options_agree(job) && job_make_context(job) &&
           set_method_options(job);
}

size_t job_memory_share(const Job *job)
{
    const double default_memory = 0x1p31; // The engine's.
    return (size_t)(job_number(job, OPTION_MEMORY, default_memory) / 16);
}

size_t job_buffer_limit(const Job *job)
{
    const size_t most = 32 << 20;
    return job_memory_share(job) < most ? job_memory_share(job) : most;
}

bool job_has_literal_method(const Job *job)
{
    return tool_takes(job->tool, OPTION_GEOMETRY) && !job_has(job, OPTION_METHOD) &&
           (job_has(job, OPTION_GEOMETRY) || job_has(job, OPTION_BBOX));
}

void job_trace(Job *job, bool traces)
{
    job->traces = traces;
    vesica_context_set_provenance(job->context, traces);
}

bool job_is_threaded(const Job *job)
{
    return job_number(job, OPTION_THREADS, 0) != 1;
}

static void keep_failure(Job *job, bool misused, const char *format, va_list arguments)
{
    pthread_mutex_lock(&job->lock);
    if (job->error.size == 0) {
        buffer_vprint(&job->error, format, arguments);
        job->misused = misused;
    }
    pthread_mutex_unlock(&job->lock);
}

bool job_fail(Job *job, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    keep_failure(job, false, format, arguments);
    va_end(arguments);
    return false;
}

bool job_misuse(Job *job, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    keep_failure(job, true, format, arguments);
    va_end(arguments);
    return false;
}

bool job_failed(Job *job)
{
    pthread_mutex_lock(&job->lock);
    bool failed = job->error.size > 0;
    pthread_mutex_unlock(&job->lock);
    return failed;
}

bool job_engine(Job *job, vesica_status status)
{
    if (status != VESICA_OK) {
        const char *cause = vesica_context_error(job->context);
        return job_fail(job, "%s", *cause ? cause : "the engine failed");
    }
    job->summary.error_bound = fmax(job->summary.error_bound, vesica_context_error_bound(job->context));
    for (size_t i = 0; vesica_context_warning(job->context, i); i++)
        job_warn(job, "%s", vesica_context_warning(job->context, i));
    return true;
}

void job_warn(Job *job, const char *format, ...)
{
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprint(&message, format, arguments);
    va_end(arguments);

    pthread_mutex_lock(&job->lock);
    int count = CSLCount(job->warnings);
    const char *text = count < MAX_WARNINGS ? buffer_text(&message) : "further warnings are left out";
    if (count <= MAX_WARNINGS && CSLFindStringCaseSensitive((CSLConstList)job->warnings, text) < 0) {
        job->warnings = CSLAddString(job->warnings, text);
        if (job->host.warn)
            job->host.warn(text);
    }
    pthread_mutex_unlock(&job->lock);
    buffer_free(&message);
}

static void add_rounded(Summary *summary, const char *key, double number, const char *text)
{
    Buffer json = {0};
    buffer_add_number(&json, number);
    summary_add(summary, key, json.at, text);
    buffer_free(&json);
}

static void add_warnings(Summary *summary, char **warnings)
{
    Buffer list = {0};
    buffer_print(&list, "[");
    for (int i = 0; warnings && warnings[i]; i++) {
        buffer_print(&list, "%s", i > 0 ? ", " : "");
        buffer_add_json(&list, warnings[i]);
    }
    buffer_print(&list, "]");
    summary_add(summary, "warnings", list.at, NULL);
    buffer_free(&list);
}

void job_conclude(Job *job)
{
    double seconds = now() - job->start;
    Summary *summary = &job->summary;
    if (job_has(job, OPTION_OUTPUT)) {
        summary_add_text(summary, "output", job_text(job, OPTION_OUTPUT, ""));
        summary_add_count(summary, "features", summary->features);
        summary_add_count(summary, "arcs", summary->arcs);
    }
    add_rounded(summary, "error_bound", summary->error_bound, CPLSPrintf("%.3g", summary->error_bound));

    Buffer invalid = {0};
    buffer_print(&invalid, "[%s]", buffer_text(&summary->invalid_json));
    summary_add(summary, "invalid_inputs", invalid.at, summary->invalid_text.at);
    buffer_free(&invalid);

    add_warnings(summary, job->warnings);
    add_rounded(summary, "seconds", round(seconds * 1000) / 1000, CPLSPrintf("%.2f", seconds));
}

void job_stage(Job *job, double until)
{
    job->stage_from = job->stage_to;
    job->stage_to = fmax(until, job->stage_from);
    job_progress(job, 0);
}

void job_progress(Job *job, double done)
{
    double share = job->stage_from + done * (job->stage_to - job->stage_from);
    if (job->host.progress && !job->host.progress(job->host.user, share))
        job_fail(job, "it was cancelled");
}
