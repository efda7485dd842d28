// The calls that read and fit drawings.
#include "formats/drawing/drawing.h"

#include "formats/drawing/units.h"
#include "formats/dxf/read.h"
#include "formats/dxf/style.h"
#include "formats/svg/read.h"
#include "layers/layer.h"
#include "ops/nest.h"

#include <stdlib.h>

/// Makes a drawing that has only its name.
static Status begin_reading(vesica_context *context, const void *bytes, const char *name,
                            vesica_drawing **drawing)
{
    REQUIRE(context, drawing);
    *drawing = NULL;
    REQUIRE(context, bytes);
    vesica_drawing *made = *drawing = malloc(sizeof *made);
    if (!made)
        return STATUS_NO_MEMORY;
    *made = (vesica_drawing){.geometry.has_z = true};
    return string_keep(&made->arena, name ? name : "the drawing", &made->name);
}

/// Frees a drawing that could not be read.
static Status end_reading(Status status, vesica_drawing **drawing)
{
    if (status != STATUS_OK && drawing) {
        vesica_drawing_free(*drawing);
        *drawing = NULL;
    }
    return status;
}

static Status read_dxf(vesica_context *context, const void *bytes, size_t size, const char *name,
                       const char *layer, int options, vesica_drawing **drawing)
{
    TRY(begin_reading(context, bytes, name, drawing));
    if (options & ~(VESICA_DXF_SKIP_DAMAGED | VESICA_DXF_WIDTHS | VESICA_DXF_KEEP_OTHER))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "%d is no sum of options for reading DXF", options);
    DxfChoice choice = {layer, options & VESICA_DXF_SKIP_DAMAGED, options & VESICA_DXF_WIDTHS,
                        options & VESICA_DXF_KEEP_OTHER};
    return dxf_read(&context->task, bytes, size, choice, *drawing);
}

static Status read_svg(vesica_context *context, const void *bytes, size_t size, const char *name,
                       SvgChoice choice, vesica_drawing **drawing)
{
    TRY(begin_reading(context, bytes, name, drawing));
    return svg_read(&context->task, bytes, size, choice, *drawing);
}

vesica_status vesica_drawing_read_svg(vesica_context *context, const void *bytes, size_t size,
                                      const char *name, const char *layer, int skip_damaged,
                                      vesica_drawing **drawing)
{
    SvgChoice choice = {layer, skip_damaged != 0};
    return CALL(context, end_reading(read_svg(context, bytes, size, name, choice, drawing), drawing));
}

vesica_status vesica_drawing_read_dxf(vesica_context *context, const void *bytes, size_t size,
                                      const char *name, const char *layer, int skip_damaged,
                                      vesica_drawing **drawing)
{
    return vesica_drawing_read_dxf_with(context, bytes, size, name, layer,
                                        skip_damaged ? VESICA_DXF_SKIP_DAMAGED : 0, drawing);
}

vesica_status vesica_drawing_read_dxf_with(vesica_context *context, const void *bytes, size_t size,
                                           const char *name, const char *layer, int options,
                                           vesica_drawing **drawing)
{
    return CALL(context, end_reading(read_dxf(context, bytes, size, name, layer, options, drawing), drawing));
}

int64_t vesica_drawing_count_ignored_widths(const vesica_drawing *drawing)
{
    return drawing ? drawing->ignored_widths : 0;
}

void vesica_drawing_free(vesica_drawing *drawing)
{
    if (drawing)
        arena_free(&drawing->arena);
    free(drawing);
}

const char *vesica_drawing_skipped(const vesica_drawing *drawing, int kind, int64_t *count)
{
    if (!drawing || (Index)kind >= drawing->skipped.count)
        return NULL;
    if (count)
        *count = drawing->skipped.at[kind].count;
    return drawing->skipped.at[kind].kind;
}

double vesica_drawing_unit(const vesica_drawing *drawing)
{
    return drawing ? drawing->unit : 0;
}

static Status require_unfitted(vesica_context *context, const vesica_drawing *drawing)
{
    REQUIRE(context, drawing);
    return drawing->is_fitted ? FAIL(&context->task, STATUS_BAD_ARGUMENT,
                                     "%s is fitted already: read it again", drawing->name)
                              : STATUS_OK;
}

static Status set_unit(vesica_context *context, vesica_drawing *drawing, double metres)
{
    TRY(require_unfitted(context, drawing));
    TRY(unit_check(&context->task, metres));
    TRY(drawing_rescale_dashes(drawing, drawing->unit, metres));
    drawing_rescale(drawing, metres);
    return STATUS_OK;
}

vesica_status vesica_drawing_set_unit(vesica_context *context, vesica_drawing *drawing, double metres)
{
    return CALL(context, set_unit(context, drawing, metres));
}

static Status add_hole_fields(vesica_context *context, vesica_drawing *drawing)
{
    TRY(require_unfitted(context, drawing));
    return drawing_declare_hole_fields(drawing);
}

vesica_status vesica_drawing_add_hole_fields(vesica_context *context, vesica_drawing *drawing)
{
    return CALL(context, add_hole_fields(context, drawing));
}

/// Without the cuts, results are still valid, and as near to the curves as their fit is.
static Status find_cuts_if_possible(Task *task, vesica_drawing *const *drawings, size_t count)
{
    Task helper = task_helper(task);
    Status status = task_dismiss(task, &helper, drawings_find_cuts(&helper, drawings, count));
    if (status == STATUS_OK || status == STATUS_NO_MEMORY || status == STATUS_CANCELLED)
        return status;
    Text warning = {.arena = &drawings[0]->arena};
    text_print(
        &warning,
        "ellipses and splines are cut where their fitted arcs meet, since the sweep cannot take them: %s",
        task->message);
    drawings[0]->warning = text_string(&warning);
    return warning.status;
}

static Status fit(vesica_context *context, vesica_drawing *const *drawings, size_t count, double max_error,
                  bool nest)
{
    REQUIRE(context, drawings);
    if (!(max_error >= 0 && max_error <= MAX_MAGNITUDE))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the largest error must be 0 or a distance, not %g",
                    max_error);
    for (size_t i = 0; i < count; i++) {
        TRY(require_unfitted(context, drawings[i]));
        drawings[i]->is_fitted = true;
    }
    TRY(find_cuts_if_possible(&context->task, drawings, count));
    for (size_t i = 0; i < count; i++) {
        Fitting fitting = {drawings[i], .max_error = max_error};
        Status status = fitting_make_features(&context->task, &fitting, nest);
        drawings[i]->features.count = status == STATUS_OK ? drawings[i]->features.count : 0;
        TRY(status);
        context->error_bound =
            greater(context->error_bound, fitting.error + fitting.easing + drawings[i]->reading_error);
    }
    return STATUS_OK;
}

vesica_status vesica_drawings_fit(vesica_context *context, vesica_drawing *const *drawings, size_t count,
                                  double max_error, int nest)
{
    return CALL(context, fit(context, drawings, count, max_error, nest != 0));
}

const char *vesica_drawing_warning(const vesica_drawing *drawing)
{
    return drawing ? drawing->warning : NULL;
}

int64_t vesica_drawing_count(const vesica_drawing *drawing)
{
    return drawing ? drawing->features.count : 0;
}

static Status give_feature(vesica_context *context, const vesica_drawing *drawing, int64_t index,
                           const unsigned char **wkb, size_t *size, int64_t *entity)
{
    REQUIRE(context, wkb);
    REQUIRE(context, size);
    if (index < 0 || index >= vesica_drawing_count(drawing))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the drawing has no feature %lld", (long long)index);
    *wkb = drawing->features.at[index].wkb.at;
    *size = drawing->features.at[index].wkb.count;
    if (entity)
        *entity = drawing->features.at[index].entity + 1;
    return STATUS_OK;
}

vesica_status vesica_drawing_feature(vesica_context *context, const vesica_drawing *drawing, int64_t feature,
                                     const unsigned char **wkb, size_t *size, int64_t *entity)
{
    return CALL(context, give_feature(context, drawing, feature, wkb, size, entity));
}

const char *vesica_drawing_field(const vesica_drawing *drawing, int field, vesica_value_type *type)
{
    if (!drawing || (Index)field >= drawing->fields.count)
        return NULL;
    if (type)
        *type = drawing->fields.at[field].type;
    return drawing->fields.at[field].name;
}

vesica_value_type vesica_drawing_value(const vesica_drawing *drawing, int64_t feature, int field,
                                       const char **text, double *number)
{
    if (feature < 0 || feature >= vesica_drawing_count(drawing) || !text || !number)
        return VESICA_VALUE_NULL;
    Entity entity = drawing->entities.at[drawing->features.at[feature].entity];
    for (Index i = entity.first_value + entity.value_count; i-- > entity.first_value;) {
        if (drawing->values.at[i].field == field) {
            *text = drawing->values.at[i].text;
            *number = drawing->values.at[i].number;
            return drawing->values.at[i].type;
        }
    }
    return VESICA_VALUE_NULL;
}

static Status find_holes(vesica_context *context, const vesica_layer *layer, unsigned char *is_hole)
{
    REQUIRE(context, layer);
    REQUIRE(context, is_hole);
    Task *task = &context->task;
    Geometry shells = {0}, feature = {0};
    Bytes buffer = {0};
    for (Index i = 0; i < layer->boxes.count; i++) {
        geometry_restart(&feature);
        geometry_begin_feature(&shells);
        TRY(layer_read(task, layer, i, &buffer, &feature));
        if (feature.paths.count && feature.paths.at->role == ROLE_SHELL)
            TRY(geometry_copy_path(&task->arena, &shells, &feature, 0));
    }
    Index *originals, *around;
    TRY(nest_rings(task, &shells, &originals, &around));
    for (Index i = 0; i < layer->boxes.count; i++)
        is_hole[i] = nest_is_hole(around, i);
    return STATUS_OK;
}

vesica_status vesica_layer_find_holes(vesica_context *context, const vesica_layer *layer,
                                      unsigned char *is_hole)
{
    return CALL(context, find_holes(context, layer, is_hole));
}
