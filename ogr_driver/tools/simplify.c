// fit-arcs and simplify, which draw each feature with fewer lines and arcs.
#include "tools/one_layer.h"
#include "tools/rows.h"

#include <limits.h>
#include <math.h>

/// The limits of the engine, which are checked here before anything is read. The step is in degrees.
enum { LEAST_VERTICES = 3, LARGEST_STEP = 120 };

static bool redraw(OneLayer *tool, bool (*draw)(Rows *rows))
{
    if (!result_take_fields(&tool->result, &tool->source, "") || !one_layer_load(tool))
        return false;
    job_trace(tool->job, false); // The new segments are not those of a drawing.
    Rows rows = rows_new(&tool->source, &tool->result);
    bool done = draw(&rows) && rows_begin_redrawn(&rows) && rows_write_all(&rows);
    if (done)
        rows_report_bare(&rows);
    rows_free(&rows);
    return done && one_layer_report_invalid(tool);
}

// fit-arcs ---------------------------------------------------------------------------------------

static bool draw_arcs(Rows *rows)
{
    Job *job = rows->job;
    int min_vertices = (int)fmin(job_number(job, OPTION_MIN_VERTICES, 0), INT_MAX);
    source_warn_of_degrees(rows->source, OPTION_MAX_OFFSET);
    return job_engine(job, vesica_layer_fit_arcs(job->context, rows->source->layer,
                                                 job_number(job, OPTION_MAX_OFFSET, 0), min_vertices,
                                                 job_number(job, OPTION_MAX_STEP, 0), rows_keep, rows));
}

static bool fit_arcs(OneLayer *tool)
{
    const char *bar = result_bar_to_curves(&tool->result);
    if (bar)
        return job_misuse(tool->job, "%s cannot hold the arcs that fit-arcs finds: write %s", bar,
                          tool->job->sink->holds_curves ? "a curved type, such as MULTISURFACE"
                                                        : "a format with curves, such as a GeoPackage");
    return redraw(tool, draw_arcs);
}

bool run_fit_arcs(Job *job)
{
    if (job_number(job, OPTION_MIN_VERTICES, LEAST_VERTICES) < LEAST_VERTICES)
        return job_misuse(job, "%s must be at least %d", job_spelling(job, OPTION_MIN_VERTICES),
                          LEAST_VERTICES);
    if (job_number(job, OPTION_MAX_STEP, 0) > LARGEST_STEP)
        return job_misuse(job, "%s must be at most %d degrees", job_spelling(job, OPTION_MAX_STEP),
                          LARGEST_STEP);
    return one_layer_run(job, fit_arcs);
}

// simplify ---------------------------------------------------------------------------------------

/// The error that the user allows holds from file to file, so what reading took of it is not spent again.
static bool draw_simpler(Rows *rows)
{
    Job *job = rows->job;
    double max_error = job_number(job, OPTION_SIMPLIFY_ERROR, 0) - job->reading_error;
    if (max_error <= 0)
        return job_fail(job, "%s must be more than %.3g, by which reading %s has moved it",
                        job_spelling(job, OPTION_SIMPLIFY_ERROR), job->reading_error, rows->source->name);
    source_warn_of_degrees(rows->source, OPTION_SIMPLIFY_ERROR);
    const char *bar = result_bar_to_curves(rows->result);
    if (bar && !job_has(job, OPTION_NO_ARCS))
        job_warn(job, "%s cannot hold curves: simplifying with straight edges alone", bar);
    bool no_arcs = bar || job_has(job, OPTION_NO_ARCS);
    return job_engine(job, vesica_layer_simplify(job->context, rows->source->layer, max_error, no_arcs,
                                                 job_has(job, OPTION_PRESERVE_BOUNDARY), rows_keep, rows));
}

static bool simplify(OneLayer *tool)
{
    tool->source.is_fine = true;
    return redraw(tool, draw_simpler);
}

bool run_simplify(Job *job)
{
    return one_layer_run(job, simplify);
}
