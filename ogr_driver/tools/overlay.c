// The seven operations of layer algebra.
#include "tools/two_layers.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

typedef struct {
    vesica_overlay_op op;
    TwoLayers *tool;
    OGRFeatureH update; ///< In `update`, holds a method feature on its way into the input's fields.
} Overlay;

/// The index of the input's field that a field of the method fills in `update`, or -1.
static int namesake(Overlay *overlay, OGRFieldDefnH field)
{
    const char *name = OGR_Fld_GetNameRef(field);
    char **chosen = job_list(overlay->tool->job, OPTION_METHOD_FIELD);
    if (OGR_FD_GetFieldIndex(overlay->tool->input.fields, name) < 0 ||
        (chosen && CSLFindString((CSLConstList)chosen, name) < 0))
        return -1;
    int own = source_find_field(&overlay->tool->input, name, OPTION_INPUT_FIELD);
    OGRFieldType from = OGR_Fld_GetType(field),
                 to = OGR_Fld_GetType(OGR_FD_GetFieldDefn(overlay->tool->input.fields, own));
    if (from != to && from != OFTInteger && to != OFTString)
        job_warn(overlay->tool->job, "converting the method's field %s from %s to %s", name,
                 OGR_GetFieldTypeName(from), OGR_GetFieldTypeName(to));
    return own;
}

static bool map_namesakes(Overlay *overlay)
{
    Job *job = overlay->tool->job;
    Source *method = &overlay->tool->method;
    for (char **name = job_list(job, OPTION_METHOD_FIELD); name && *name; name++)
        if (source_find_field(method, *name, OPTION_METHOD_FIELD) < 0)
            return false;
    const int *input_map = result_map(&overlay->tool->result, &overlay->tool->input);
    int *map = result_map(&overlay->tool->result, method);
    for (int i = 0; i < OGR_FD_GetFieldCount(method->fields) && !job_has(job, OPTION_NO_METHOD_FIELD); i++) {
        int own = namesake(overlay, OGR_FD_GetFieldDefn(method->fields, i));
        map[i] = own < 0 ? -1 : input_map[own];
    }
    overlay->update = OGR_F_Create(method->fields);
    return true;
}

static bool describe_fields(Overlay *overlay)
{
    Result *result = &overlay->tool->result;
    Job *job = result->job;
    vesica_overlay_op op = overlay->op;
    if (op == VESICA_OVERLAY_UPDATE)
        return result_take_fields(result, &overlay->tool->input, "") && map_namesakes(overlay);
    if (op == VESICA_OVERLAY_CLIP || op == VESICA_OVERLAY_ERASE) {
        if (job_has(job, OPTION_METHOD_FIELD))
            job_warn(job, "%s takes no fields from the method layer", job->tool->name);
        return result_take_fields(result, &overlay->tool->input, "");
    }
    return two_layers_take_fields(overlay->tool);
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
    Shape a = overlay->tool->input.shape, b = overlay->tool->method.shape;
    vesica_overlay_op op = overlay->op;
    bool keeps_lower = job_has(overlay->tool->job, OPTION_KEEP_LOWER_DIMENSIONS);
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
    Result *result = &overlay->tool->result;
    if (!overlay->update || index < 0)
        return result_inherit(result, &overlay->tool->method, index);
    // The fields may differ in type, and GDAL converts them.
    return source_copy_fields(&overlay->tool->method, index, overlay->update, NULL) &&
           OGR_F_SetFromWithMap(result->feature, overlay->update, TRUE, result->maps[SIDE_METHOD]) ==
               OGRERR_NONE;
}

static int write_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                       size_t count)
{
    Overlay *overlay = user;
    return !(result_inherit(&overlay->tool->result, &overlay->tool->input, parents[0]) &&
             inherit_from_method(overlay, parents[1]) &&
             result_write(&overlay->tool->result, (Wkb){wkb, size}, parents, count));
}

static bool overlay_layers(TwoLayers *tool)
{
    Job *job = tool->job;
    Overlay overlay = {(vesica_overlay_op)job->tool->variant, .tool = tool};
    bool done = describe_fields(&overlay) && two_layers_load(tool, keeps_method(overlay.op)) &&
                result_begin(&tool->result, tool->input.srs, shape_of_result(&overlay)) &&
                job_engine(job, vesica_layer_overlay(job->context, overlay.op, tool->input.layer,
                                                     tool->method.layer, write_piece, &overlay));
    if (overlay.update)
        OGR_F_Destroy(overlay.update);
    return done && two_layers_end(tool);
}

bool run_overlay(Job *job)
{
    return two_layers_run(job, overlay_layers);
}
