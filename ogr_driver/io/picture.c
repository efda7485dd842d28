// Watches a job, and writes what it saw.
#include "io/picture.h"

#include "io/paths.h"
#include "io/source.h"
#include "io/staging.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

struct Picture {
    Observer observer;
    Job *job;
    vesica_context *context; ///< Pieces come from within the calls of the job's own.
    vesica_picture *drawn;
    Staging *staging;
    bool is_named[2];
};

static bool succeeds(Picture *picture, vesica_status status)
{
    return status == VESICA_OK ||
           job_fail(picture->job, "cannot draw the picture: %s", vesica_context_error(picture->context));
}

static const char *unit_of(const Source *source)
{
    if (source->srs && OSRIsGeographic(source->srs))
        return "°";
    return strcmp(vesica_unit_symbol(source->unit), "none") != 0 ? vesica_unit_symbol(source->unit) : NULL;
}

static void see_input(Observer *self, const Source *source, Wkb wkb)
{
    Picture *picture = (Picture *)self;
    if (!picture->is_named[source->side])
        picture->is_named[source->side] = succeeds(
            picture, vesica_picture_name_input(picture->context, picture->drawn, source->side, source->name,
                                               source->side == SIDE_INPUT ? unit_of(source) : NULL));
    succeeds(picture,
             vesica_picture_add_input(picture->context, picture->drawn, source->side, wkb.bytes, wkb.size));
}

static void see_piece(Observer *self, Wkb wkb, const int64_t *parents, size_t count)
{
    Picture *picture = (Picture *)self;
    succeeds(picture,
             vesica_picture_add_piece(picture->context, picture->drawn, wkb.bytes, wkb.size, parents, count));
}

static void see_fault(Observer *self, const char *reason, double x, double y, Wkb wkb)
{
    Picture *picture = (Picture *)self;
    succeeds(picture,
             vesica_picture_add_fault(picture->context, picture->drawn, reason, x, y, wkb.bytes, wkb.size));
}

static void see_change(Observer *self, Wkb wkb, double area)
{
    Picture *picture = (Picture *)self;
    succeeds(picture, vesica_picture_add_change(picture->context, picture->drawn, area, wkb.bytes, wkb.size));
}

static void see_number(Observer *self, Wkb wkb, double number, bool is_of_result)
{
    Picture *picture = (Picture *)self;
    const char *text = CPLSPrintf(fabs(number) < 1e3 || fabs(number) >= 1e9 ? "%.3g" : "%.0f", number);
    succeeds(picture, vesica_picture_add_label(picture->context, picture->drawn, is_of_result, text,
                                               wkb.bytes, wkb.size));
}

static vesica_picture_style style_for(const Tool *tool)
{
    if (tool_has_operand(tool, OPTION_PICTURE) || tool_takes(tool, OPTION_COVERAGE))
        return VESICA_PICTURE_INPUTS;
    if (tool_takes(tool, OPTION_DISTANCE_FIELD))
        return VESICA_PICTURE_BUFFER;
    if (tool_takes(tool, OPTION_MAX_OFFSET) || tool_takes(tool, OPTION_SIMPLIFY_ERROR))
        return VESICA_PICTURE_VERTICES;
    return tool_takes(tool, OPTION_METHOD) ? VESICA_PICTURE_OVERLAY : VESICA_PICTURE_RESULT;
}

static bool may_write(Job *job, const char *path)
{
    if (!EQUAL(CPLGetExtension(path), "svg"))
        return job_misuse(job, "pictures are SVG, so the name %s must end in .svg", path);
    // The usual advice, --overwrite, would replace the output that these mean to keep.
    bool keeps_output =
        job_has(job, OPTION_UPDATE) || job_has(job, OPTION_APPEND) || job_has(job, OPTION_OVERWRITE_LAYER);
    if (keeps_output && path_exists(path))
        return job_fail(job, "%s already exists: remove it, or give the picture another name", path);
    return staging_may_replace(job, path);
}

Picture *picture_open(Job *job)
{
    const char *path = job_text(job, OPTION_PICTURE, NULL);
    const double *window = job_has(job, OPTION_PICTURE_BOX) ? job_numbers(job, OPTION_PICTURE_BOX) : NULL;
    if (window && !path)
        job_misuse(job, "--picture-box needs --picture");
    if (!path)
        return NULL;
    Picture *picture = CPLMalloc(sizeof *picture);
    *picture = (Picture){
        {see_input, see_piece, see_fault, see_change, see_number}, job, .context = vesica_context_new()};
    if (vesica_picture_new(picture->context, job->tool->name, style_for(job->tool), window,
                           &picture->drawn) != VESICA_OK)
        job_misuse(job, "--picture-box: %s", vesica_context_error(picture->context));
    else if (may_write(job, path))
        picture->staging = staging_new(job, path);
    job->observer = &picture->observer;
    return picture;
}

bool picture_draw(Picture *picture)
{
    if (!picture)
        return true;
    if (vesica_picture_count_left_out(picture->drawn) > 0)
        job_warn(picture->job,
                 "the picture leaves out %lld features past its limit of 2000000 edges: choose a detail with "
                 "--picture-box",
                 (long long)vesica_picture_count_left_out(picture->drawn));
    unsigned char *svg = NULL;
    size_t size;
    bool is_written =
        !job_failed(picture->job) &&
        succeeds(picture, vesica_picture_write(picture->context, picture->drawn, &svg, &size)) &&
        staging_write(picture->staging, svg, size);
    vesica_free(svg);
    return is_written;
}

bool picture_publish(Picture *picture)
{
    return !picture || staging_publish(picture->staging, NULL);
}

void picture_free(Picture *picture)
{
    if (!picture)
        return;
    picture->job->observer = NULL;
    staging_free(picture->staging);
    vesica_picture_free(picture->drawn);
    vesica_context_free(picture->context);
    CPLFree(picture);
}
