// The seven operations of layer algebra.
#include "io/result.h"
#include "tools/tools.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

typedef struct {
    vesica_overlay_op op;
    Source input, method;
    Result result;
    OGRFeatureH update; ///< In `update`, holds a method feature on its way into the input's fields.
} Overlay;

static bool gives_fields(const Job *job, const Source *source, OptionId none)
{
    return !job_has(job, none) && OGR_FD_GetFieldCount(source->fields) > 0;
}

/// The index of the input's field that a field of the method fills in `update`, or -1.
static int namesake(Overlay *overlay, OGRFieldDefnH field)
{
    const char *name = OGR_Fld_GetNameRef(field);
    char **chosen = job_list(overlay->result.job, OPTION_METHOD_FIELD);
    if (OGR_FD_GetFieldIndex(overlay->input.fields, name) < 0 ||
        (chosen && CSLFindString((CSLConstList)chosen, name) < 0))
        return -1;
    int own = source_find_field(&overlay->input, name, OPTION_INPUT_FIELD);
    OGRFieldType from = OGR_Fld_GetType(field),
                 to = OGR_Fld_GetType(OGR_FD_GetFieldDefn(overlay->input.fields, own));
    if (from != to && from != OFTInteger && to != OFTString)
        job_warn(overlay->result.job, "converting the method's field %s from %s to %s", name,
                 OGR_GetFieldTypeName(from), OGR_GetFieldTypeName(to));
    return own;
}

static bool map_namesakes(Overlay *overlay)
{
    Job *job = overlay->result.job;
    Source *method = &overlay->method;
    for (char **name = job_list(job, OPTION_METHOD_FIELD); name && *name; name++)
        if (source_find_field(method, *name, OPTION_METHOD_FIELD) < 0)
            return false;
    const int *input_map = result_map(&overlay->result, &overlay->input);
    int *map = result_map(&overlay->result, method);
    for (int i = 0; i < OGR_FD_GetFieldCount(method->fields) && !job_has(job, OPTION_NO_METHOD_FIELD); i++) {
        int own = namesake(overlay, OGR_FD_GetFieldDefn(method->fields, i));
        map[i] = own < 0 ? -1 : input_map[own];
    }
    overlay->update = OGR_F_Create(method->fields);
    return true;
}

static bool describe_fields(Overlay *overlay)
{
    Result *result = &overlay->result;
    Job *job = result->job;
    vesica_overlay_op op = overlay->op;
    if (op == VESICA_OVERLAY_UPDATE)
        return result_take_fields(result, &overlay->input, "") && map_namesakes(overlay);
    if (op == VESICA_OVERLAY_CLIP || op == VESICA_OVERLAY_ERASE) {
        if (job_has(job, OPTION_METHOD_FIELD))
            job_warn(job, "%s takes no fields from the method layer", job->tool->name);
        return result_take_fields(result, &overlay->input, "");
    }
    bool both = gives_fields(job, &overlay->input, OPTION_NO_INPUT_FIELD) &&
                gives_fields(job, &overlay->method, OPTION_NO_METHOD_FIELD);
    return result_take_fields(result, &overlay->input, both ? "input_" : "") &&
           result_take_fields(result, &overlay->method, both ? "method_" : "");
}

/// The dimensions in which features of two layers meet: the lower of each pair, or any below that.
static int common_dimensions(int a, int b, bool keeps_lower)
{
    int common = 0;
    for (int bit = HAS_POINTS; bit <= HAS_AREAS; bit *= 2)
        if (a >= bit && b >= bit && (keeps_lower || ((a | b) & bit)))
            common |= bit;
    return common;
}

static bool keeps_method(vesica_overlay_op op)
{
    return op == VESICA_OVERLAY_UNION || op == VESICA_OVERLAY_SYM_DIFFERENCE || op == VESICA_OVERLAY_UPDATE;
}

static Shape shape_of_result(const Overlay *overlay)
{
    Shape a = overlay->input.shape, b = overlay->method.shape;
    vesica_overlay_op op = overlay->op;
    bool keeps_lower = job_has(overlay->result.job, OPTION_KEEP_LOWER_DIMENSIONS);
    bool keeps_common =
        op != VESICA_OVERLAY_SYM_DIFFERENCE && op != VESICA_OVERLAY_UPDATE && op != VESICA_OVERLAY_ERASE;
    bool keeps_input = op != VESICA_OVERLAY_INTERSECTION && op != VESICA_OVERLAY_CLIP;
    bool only_cuts = op == VESICA_OVERLAY_CLIP || op == VESICA_OVERLAY_ERASE;
    return (Shape){
        .dimensions = (keeps_common ? common_dimensions(a.dimensions, b.dimensions, keeps_lower) : 0) |
                      (keeps_input ? a.dimensions : 0) | (keeps_method(op) ? b.dimensions : 0),
        .curved = a.curved || b.curved,
        .has_z = a.has_z || (b.has_z && !only_cuts),
        .has_m = a.has_m || (b.has_m && !only_cuts),
        .extent = fmax(a.extent, b.extent),
    };
}

static bool inherit_from_method(Overlay *overlay, int64_t index)
{
    Result *result = &overlay->result;
    if (!overlay->update || index < 0)
        return result_inherit(result, &overlay->method, index);
    // The fields may differ in type, and GDAL converts them.
    return source_copy_fields(&overlay->method, index, overlay->update, NULL) &&
           OGR_F_SetFromWithMap(result->feature, overlay->update, TRUE, result->maps[SIDE_METHOD]) ==
               OGRERR_NONE;
}

static int write_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                       size_t count)
{
    Overlay *overlay = user;
    return !(result_inherit(&overlay->result, &overlay->input, parents[0]) &&
             inherit_from_method(overlay, parents[1]) &&
             result_write(&overlay->result, (Wkb){wkb, size}, parents, count));
}

static bool read_layers(Job *job, Overlay *overlay)
{
    if (!source_open(&overlay->input, job, SIDE_INPUT) || !source_open(&overlay->method, job, SIDE_METHOD) ||
        !describe_fields(overlay))
        return false;
    source_align(&overlay->input, &overlay->method, keeps_method(overlay->op));
    return source_load_both(&overlay->input, &overlay->method, SHARE_READ);
}

static bool compute(Job *job, Overlay *overlay)
{
    Source *input = &overlay->input, *method = &overlay->method;
    job_stage(job, SHARE_COMPUTED);
    if (!result_begin(&overlay->result, input->srs, shape_of_result(overlay)) ||
        !job_engine(job, vesica_layer_overlay(job->context, overlay->op, input->layer, method->layer,
                                              write_piece, overlay)) ||
        !result_end(&overlay->result))
        return false;
    // The check comes last, so that it runs while the writer catches up.
    job_stage(job, SHARE_CHECKED);
    return source_report_invalid(input, NULL) && source_report_invalid(method, NULL);
}

bool run_overlay(Job *job)
{
    Overlay overlay = {.op = (vesica_overlay_op)job->tool->variant};
    result_init(&overlay.result, job, NULL);
    bool done = read_layers(job, &overlay) && compute(job, &overlay);
    if (overlay.update)
        OGR_F_Destroy(overlay.update);
    result_free(&overlay.result);
    source_free(&overlay.input);
    source_free(&overlay.method);
    return done;
}
