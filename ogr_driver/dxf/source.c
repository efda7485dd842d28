// A drawing as a layer: one feature for each entity, in segments and arcs.
#include "dxf/areas.h"
#include "dxf/attributes.h"
#include "dxf/bounds.h"
#include "dxf/inputs.h"
#include "io/geometry.h"
#include "io/paths.h"

#include <errno.h>

static bool read_file(Job *job, const char *path, Buffer *bytes)
{
    VSIStatBufL status;
    if (VSIStatL(path, &status) == 0 && status.st_size > MAX_DXF_BYTES)
        return job_fail(job, "%s is larger than the limit of 1 GiB: split the drawing", path);
    VSILFILE *file = VSIFOpenL(path, "rb");
    if (!file)
        return job_fail(job, "cannot open %s: %s", path, VSIStrerror(errno));
    char block[1 << 16];
    for (size_t size; bytes->size <= MAX_DXF_BYTES && (size = VSIFReadL(block, 1, sizeof block, file)) > 0;)
        buffer_add(bytes, block, size);
    bool is_whole = VSIFEofL(file);
    VSIFCloseL(file);
    return is_whole || job_fail(job, "cannot read %s to its end", path);
}

static bool has_heights(const Figure *figure)
{
    for (size_t i = 0; i < figure->strokes.count; i++) {
        Stroke stroke = figure->strokes.at[i];
        if (stroke.start.z != 0 || stroke.end.z != 0 || (stroke.kind == STROKE_ARC && stroke.through.z != 0))
            return true;
    }
    return false;
}

static bool open_drawing(Source *source)
{
    DxfInputs *inputs = source->job->drawings;
    Buffer bytes = {0};
    bool read =
        read_file(source->job, source->path, &bytes) && dxf_inputs_read(inputs, source, bytes.at, bytes.size);
    buffer_free(&bytes);
    if (!read)
        return false;
    source->name = source->chosen_layer ? CPLStrdup(source->chosen_layer) : path_stem(source->path);
    source->type = wkbUnknown;
    attributes_declare(&inputs->drawings[source->side], source->fields);
    return true;
}

typedef struct {
    Source *source;
    const DxfDrawing *drawing;
    Fitting *fitting;
    bool with_z;
    Figure rings;      ///< With --nest, the closed entities.
    Nesting *nestings; ///< For each of those.
    size_t next_ring;
    Figure figure;
    Buffer wkb;
    OGRFeatureH feature;
} Loader;

static bool is_hatch(const Entity *entity)
{
    return entry_is(entity->entry, "HATCH");
}

static bool is_nested(const Loader *loader, const Entity *entity)
{
    return job_has(loader->source->job, OPTION_NEST) && !is_hatch(entity) &&
           loader->drawing->figure.trails.at[entity->first].role == TRAIL_SHELL;
}

/// Adds an entity's trails to a figure, in segments and arcs.
static bool fit_entity(Loader *loader, const Entity *entity, Figure *figure)
{
    for (size_t i = entity->first; i < entity->first + entity->count; i++) {
        Trail trail = loader->drawing->figure.trails.at[i];
        figure_begin_trail(figure, trail.role);
        if (!fitting_add_trail(loader->fitting, trail, figure))
            return tags_fail(&loader->drawing->tags, entity->entry.at,
                             "the ellipses and splines need more than the limit of %d arcs: give a larger %s",
                             MAX_FITTED_ARCS, job_spelling(loader->source->job, OPTION_MAX_ERROR));
    }
    return true;
}

static bool nest_rings(Loader *loader)
{
    const Entity *entities = loader->drawing->entities.at;
    for (size_t i = 0; i < loader->drawing->entities.count; i++)
        if (is_nested(loader, &entities[i]) && !fit_entity(loader, &entities[i], &loader->rings))
            return false;
    if (loader->rings.trails.count == 0)
        return true;
    loader->nestings = CPLCalloc(loader->rings.trails.count, sizeof *loader->nestings);
    return areas_nest(loader->source->job, &loader->rings, loader->nestings);
}

/// Writes an entity's geometry, or nothing if it is a hole in another.
static bool write_geometry(Loader *loader, const Entity *entity)
{
    Job *job = loader->source->job;
    buffer_clear(&loader->wkb);
    if (is_nested(loader, entity)) {
        size_t ring = loader->next_ring++;
        return loader->nestings[ring].role == TRAIL_HOLE ||
               areas_write_nested(job, &loader->rings, loader->nestings, ring, loader->with_z, &loader->wkb);
    }
    figure_clear(&loader->figure);
    if (!fit_entity(loader, entity, &loader->figure))
        return false;
    if (is_hatch(entity))
        return areas_fill_hatch(job, &loader->figure, entity->fill_depth, loader->with_z, &loader->wkb);
    figure_write_wkb(&loader->figure, loader->with_z, &loader->wkb);
    return true;
}

static bool add_entities(Loader *loader)
{
    const DxfDrawing *drawing = loader->drawing;
    for (size_t i = 0; i < drawing->entities.count; i++) {
        if (!write_geometry(loader, &drawing->entities.at[i]))
            return false;
        if (loader->wkb.size == 0)
            continue;
        attributes_read(drawing, &drawing->entities.at[i], loader->feature);
        OGR_F_SetFID(loader->feature, (int64_t)i + 1);
        if (!source_add(loader->source, loader->feature, wkb_in(&loader->wkb)))
            return false;
    }
    return true;
}

static bool load_drawing(Source *source)
{
    DxfInputs *inputs = source->job->drawings;
    Loader loader = {source, &inputs->drawings[source->side], &inputs->fittings[source->side],
                     .feature = OGR_F_Create(source->fields)};
    loader.with_z = has_heights(&loader.drawing->figure);
    bool loaded = dxf_inputs_prepare(inputs, source->job) && nest_rings(&loader) && add_entities(&loader);
    OGR_F_Destroy(loader.feature);
    figure_free(&loader.rings);
    figure_free(&loader.figure);
    buffer_free(&loader.wkb);
    CPLFree(loader.nestings);
    return loaded;
}

/// The drawing is the job's.
static void close_drawing(Source *source)
{
    (void)source;
}

const SourceFormat DXF_SOURCE = {"DXF", "dxf", open_drawing, load_drawing, close_drawing};
