// Watches a job, and writes what it saw.
#include "picture/picture.h"

#include "dxf/units.h"
#include "io/paths.h"
#include "io/source.h"
#include "io/staging.h"
#include "picture/scene.h"

#include <cpl_string.h>

/// About 50 MB of SVG, which is as much as viewers open.
enum { MAX_STROKES = 2000000 };

struct Picture {
    Observer observer;
    Job *job;
    Staging *staging;
    Scene scene;
    Figure figure; ///< The geometry that is being added.
    Extent seen;
};

static Extent extent_of(const Figure *figure)
{
    Extent extent = NO_EXTENT;
    for (size_t i = 0; i < figure->strokes.count; i++)
        extent = extent_join(extent, stroke_extent(figure->strokes.at[i]));
    return extent;
}

static void add_mark(Picture *picture, Mark mark, Wkb wkb)
{
    Scene *scene = &picture->scene;
    figure_read_wkb(&picture->figure, wkb);
    Extent extent = extent_of(&picture->figure);
    if (mark.kind == MARK_FAULT)
        extent = extent_with(extent, mark.place);
    scene->counts[mark.kind]++;
    if (!extent_meets(extent, scene->window))
        return;
    if (scene->figure.strokes.count + picture->figure.strokes.count > MAX_STROKES) {
        scene->left_out++;
        return;
    }
    mark.first = scene->figure.trails.count;
    for (size_t i = 0; i < picture->figure.trails.count; i++) {
        TrailRole role = picture->figure.trails.at[i].role;
        if (mark.kind != MARK_FAULT || role != TRAIL_POINT)
            figure_copy_trail(&scene->figure, &picture->figure, i, role);
    }
    mark.count = scene->figure.trails.count - mark.first;
    picture->seen = extent_join(picture->seen, extent);
    APPEND(scene->marks, mark);
}

static void see_input(Observer *self, const Source *source, Wkb wkb)
{
    Picture *picture = (Picture *)self;
    Scene *scene = &picture->scene;
    MarkKind kind = (MarkKind)source->side;
    if (!scene->layers[kind])
        scene->layers[kind] = CPLStrdup(source->name);
    if (source->side == SIDE_INPUT && source->srs && OSRIsGeographic(source->srs))
        scene->unit = "°";
    else if (source->side == SIDE_INPUT && unit_of_length(source->unit))
        scene->unit = unit_symbol(unit_of_length(source->unit));
    add_mark(picture, (Mark){kind, .family = (uint64_t)scene->counts[kind]}, wkb);
}

static void see_piece(Observer *self, Wkb wkb, const int64_t *parents, size_t parent_count)
{
    Picture *picture = (Picture *)self;
    Mark mark = {MARK_RESULT, .family = parent_count ? 0 : (uint64_t)picture->scene.counts[MARK_RESULT]};
    if (tool_takes(picture->job->tool, OPTION_METHOD) && parent_count == 2)
        mark.kind = parents[1] < 0 ? MARK_FROM_INPUT : parents[0] < 0 ? MARK_FROM_METHOD : MARK_FROM_BOTH;
    // A piece of one parent has that parent's shade.
    for (size_t i = 0, place = 0; i < parent_count; i++)
        if (parents[i] >= 0)
            mark.family += (uint64_t)parents[i] + 2 * (place++ > 0);
    add_mark(picture, mark, wkb);
}

static void see_fault(Observer *self, const char *reason, double x, double y, Wkb wkb)
{
    add_mark((Picture *)self, (Mark){MARK_FAULT, .reason = reason, .place = {x, y, 0}}, wkb);
}

static bool choose_window(Job *job, Extent *window)
{
    *window = (Extent){-DBL_MAX, -DBL_MAX, DBL_MAX, DBL_MAX};
    if (!job_has(job, OPTION_PICTURE_BOX))
        return true;
    const double *box = job_numbers(job, OPTION_PICTURE_BOX);
    *window = (Extent){box[0], box[1], box[2], box[3]};
    if (!job_has(job, OPTION_PICTURE))
        return job_misuse(job, "--picture-box needs --picture");
    return (box[0] < box[2] && box[1] < box[3] && isnormal(extent_size(*window))) ||
           job_misuse(job, "--picture-box takes XMIN YMIN XMAX YMAX, with each minimum below its maximum");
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
    Extent window;
    if (!choose_window(job, &window) || !path)
        return NULL;
    Staging *staging = may_write(job, path) ? staging_new(job, path) : NULL;
    if (!staging)
        return NULL;
    Picture *picture = CPLMalloc(sizeof *picture);
    *picture = (Picture){{see_input, see_piece, see_fault}, job, staging, .seen = NO_EXTENT};
    picture->scene.tool = job->tool->name;
    picture->scene.window = window;
    job->observer = &picture->observer;
    return picture;
}

/// A window of some size around what was seen, be it one point or nothing.
static Extent window_around(Extent seen)
{
    if (seen.minx > seen.maxx)
        return extent_around((Xyz){0}, 1);
    Xyz corner = {seen.minx, seen.miny, 0};
    return isnormal(extent_size(seen)) ? seen : extent_around(corner, fmax(1, resolution_at(corner)));
}

bool picture_draw(Picture *picture)
{
    if (!picture)
        return true;
    Job *job = picture->job;
    Scene *scene = &picture->scene;
    scene->shows_result =
        !tool_has_operand(job->tool, OPTION_PICTURE) && !tool_takes(job->tool, OPTION_COVERAGE);
    scene->result_hides_input = tool_takes(job->tool, OPTION_DISTANCE);
    if (!job_has(job, OPTION_PICTURE_BOX))
        scene->window = window_around(picture->seen);
    if (scene->left_out > 0)
        job_warn(job,
                 "the picture leaves out %lld features past its limit of %d edges: choose a detail with "
                 "--picture-box",
                 (long long)scene->left_out, MAX_STROKES);
    Buffer svg = {0};
    scene_write_svg(scene, &svg);
    bool written = staging_write(picture->staging, &svg, 1);
    buffer_free(&svg);
    return written;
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
    figure_free(&picture->figure);
    figure_free(&picture->scene.figure);
    CPLFree(picture->scene.marks.at);
    CPLFree(picture->scene.layers[SIDE_INPUT]);
    CPLFree(picture->scene.layers[SIDE_METHOD]);
    CPLFree(picture);
}
