// The calls that write a DXF file.
#include "context/context.h"
#include "formats/drawing/units.h"
#include "formats/dxf/certify.h"
#include "formats/dxf/dress.h"
#include "formats/dxf/other.h"
#include "formats/dxf/outlines.h"
#include "formats/dxf/r12.h"
#include "formats/wkb/wkb.h"
#include "geometry/measure.h"

#include <stdlib.h>

enum { LOST_FEATURES, LOST_TEXT, LOST_HEIGHTS, LOST_CURVES, LOST_OTHER, LOSS_COUNT };

struct vesica_dxf {
    Arena arena;
    double unit, given_unit;
    const vesica_drawing *origins[2];
    Text entities;
    uint64_t next_handle;
    Box extent;
    int64_t arcs;
    DxfCertificate certificate;
    bool has_lost[LOSS_COUNT];
    Wardrobe wardrobe;
    bool writes_outlines;
    Outlines outlines;
    OtherEntities other;
    R12Losses *r12; ///< NULL unless the file is to be R12.

    Arena next_arena;   ///< Holds the values.
    NamedValues values; ///< Those of the next feature.
};

static Status new_dxf(vesica_context *context, double metres, double given_metres, vesica_dxf **dxf)
{
    REQUIRE(context, dxf);
    *dxf = NULL;
    TRY(unit_check(&context->task, metres));
    TRY(unit_check(&context->task, given_metres));
    vesica_dxf *made = *dxf = malloc(sizeof *made);
    if (!made)
        return STATUS_NO_MEMORY;
    *made = (vesica_dxf){
        .unit = metres, .given_unit = given_metres, .next_handle = FIRST_FREE_HANDLE, .extent = EMPTY_BOX};
    made->entities.arena = made->outlines.text.arena = &made->arena;
    made->wardrobe = (Wardrobe){.tables.arena = &made->arena, .unit = metres, .given_unit = given_metres};
    Status status = tables_add_reserved(&made->wardrobe.tables);
    if (status != STATUS_OK) {
        vesica_dxf_free(made);
        *dxf = NULL;
    }
    return status;
}

vesica_status vesica_dxf_new(vesica_context *context, double metres, double given_metres, vesica_dxf **dxf)
{
    return CALL(context, new_dxf(context, metres, given_metres, dxf));
}

void vesica_dxf_free(vesica_dxf *dxf)
{
    if (dxf) {
        arena_free(&dxf->arena);
        arena_free(&dxf->next_arena);
    }
    free(dxf);
}

static Status set_version(vesica_context *context, vesica_dxf *dxf, const char *version)
{
    REQUIRE(context, dxf);
    REQUIRE(context, version);
    if (!same_name(version, "R12") && !same_name(version, "R2010"))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "DXF is written as R2010 or R12, not as %.40s",
                    version);
    if (dxf->next_handle != FIRST_FREE_HANDLE)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT,
                    "the version must be set before any feature is added");
    dxf->r12 = NULL;
    return same_name(version, "R12") ? ALLOC_ZERO(&dxf->arena, dxf->r12, 1) : STATUS_OK;
}

vesica_status vesica_dxf_set_version(vesica_context *context, vesica_dxf *dxf, const char *version)
{
    return CALL(context, set_version(context, dxf, version));
}

static Status set_outlines(vesica_context *context, vesica_dxf *dxf, bool outlines)
{
    REQUIRE(context, dxf);
    dxf->writes_outlines = outlines;
    return STATUS_OK;
}

vesica_status vesica_dxf_set_outlines(vesica_context *context, vesica_dxf *dxf, int outlines)
{
    return CALL(context, set_outlines(context, dxf, outlines != 0));
}

static Status add_other(vesica_context *context, vesica_dxf *dxf, const vesica_drawing *drawing)
{
    REQUIRE(context, dxf);
    REQUIRE(context, drawing);
    if (!drawing->other)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "%s was read without keeping its other entities",
                    drawing->name);
    if (dxf->other.next_handle)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT,
                    "a file takes the other entities of one drawing only");
    OtherEntities other;
    TRY(other_copy(&context->task.arena, drawing->other, dxf->given_unit > 0 ? dxf->unit : drawing->unit,
                   &dxf->wardrobe.tables, &other));
    dxf->other = other;
    dxf->has_lost[LOST_OTHER] = other.is_incomplete;
    return STATUS_OK;
}

vesica_status vesica_dxf_add_other(vesica_context *context, vesica_dxf *dxf, const vesica_drawing *drawing)
{
    return CALL(context, add_other(context, dxf, drawing));
}

static Status set_origin(vesica_context *context, vesica_dxf *dxf, int layer, const vesica_drawing *drawing)
{
    REQUIRE(context, dxf);
    if (layer != 0 && layer != 1)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no layer %d: provenance has 0 and 1",
                    layer);
    if (drawing && dxf->given_unit > 0)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT,
                    "a writer that converts units takes no drawing: convert that");
    dxf->origins[layer] = drawing;
    return STATUS_OK;
}

vesica_status vesica_dxf_set_origin(vesica_context *context, vesica_dxf *dxf, int layer,
                                    const vesica_drawing *drawing)
{
    return CALL(context, set_origin(context, dxf, layer, drawing));
}

static Status set_layer(vesica_context *context, vesica_dxf *dxf, const char *name, bool always)
{
    REQUIRE(context, dxf);
    dxf->wardrobe.forces_layer = always;
    return string_keep(&dxf->arena, name ? name : "", &dxf->wardrobe.layer);
}

vesica_status vesica_dxf_set_layer(vesica_context *context, vesica_dxf *dxf, const char *name, int always)
{
    return CALL(context, set_layer(context, dxf, name, always != 0));
}

static Status add_value(vesica_context *context, vesica_dxf *dxf, const char *field, Value value)
{
    REQUIRE(context, dxf);
    REQUIRE(context, field);
    if (value.type == VESICA_VALUE_NULL)
        return STATUS_OK;
    TRY(string_keep(&dxf->next_arena, field, &field));
    TRY(value.text ? string_keep(&dxf->next_arena, value.text, &value.text) : STATUS_OK);
    return PUSH(&dxf->next_arena, dxf->values, (NamedValue){field, value});
}

vesica_status vesica_dxf_add_value(vesica_context *context, vesica_dxf *dxf, const char *field,
                                   vesica_value_type type, const char *text, double number)
{
    return CALL(context, add_value(context, dxf, field, (Value){0, type, text, number}));
}

/// Gives a feature its ellipses and splines back, and certifies it. It keeps its fitted arcs where the file
/// cannot have those: R12 has none, and a contour is one entity.
static Status choose_curves(Task *task, vesica_dxf *dxf, const Geometry *given, Provenances provenance,
                            Geometry *curves)
{
    static const vesica_drawing *const NO_ORIGINS[2] = {NULL, NULL};
    bool can_hold = true;
    TRY(drawings_restore_curves(task, dxf->r12 ? NO_ORIGINS : dxf->origins, given, provenance, curves));
    TRY(dxf->writes_outlines ? rings_are_entities(&task->arena, curves, &can_hold) : STATUS_OK);
    TRY(can_hold ? dxf_certify(task, given, curves, &dxf->certificate) : STATUS_OK);
    bool lacks_twins =
        dxf->writes_outlines && curves->parametrics.count && curves->paths.count != given->paths.count;
    if (can_hold && !lacks_twins)
        return STATUS_OK;
    TRY(drawings_restore_curves(task, NO_ORIGINS, given, provenance, curves));
    return dxf_certify(task, given, curves, &dxf->certificate);
}

static Status add_feature(vesica_context *context, vesica_dxf *dxf, const void *wkb, size_t size,
                          const double *rows, size_t count)
{
    REQUIRE(context, dxf);
    Task *task = &context->task;
    Geometry given = {.feature_count = 1}, restored;
    Provenances provenance = {0};
    TRY(wkb ? wkb_read(task, wkb, size, &given, NULL) : STATUS_OK);
    TRY(provenance_read_rows(task, rows, count, &provenance));
    if (dxf->given_unit > 0 && dxf->unit > 0)
        geometry_rescale(&given, dxf->given_unit, dxf->unit);
    TRY(choose_curves(task, dxf, &given, provenance, &restored));
    dxf->has_lost[LOST_CURVES] = dxf->certificate.has_lost_curves;
    Outfit outfit;
    bool as_outlines = dxf->writes_outlines || dxf->r12;
    TRY(wardrobe_dress(&dxf->wardrobe, &task->arena, dxf->values, as_outlines, &outfit));
    dxf->has_lost[LOST_TEXT] |= outfit.is_cut_short;

    EntityWriter writer = {&dxf->entities,     dxf->next_handle, &task->arena, outfit.main.layer,
                           &outfit.main.style, &outfit.data,     false};
    TRY(as_outlines ? outlines_add(&dxf->outlines, &writer, &outfit, &restored, &given)
                    : write_entities(&writer, &restored));
    dxf->next_handle = writer.next_handle;
    dxf->extent = box_join(dxf->extent, geometry_box(task->scratch, &given));
    dxf->arcs += geometry_count_arcs(&restored);
    dxf->has_lost[LOST_FEATURES] |= restored.paths.count == 0;
    dxf->has_lost[LOST_HEIGHTS] |= writer.has_lost_heights;
    return STATUS_OK;
}

vesica_status vesica_dxf_add(vesica_context *context, vesica_dxf *dxf, const void *wkb, size_t size,
                             const double *provenance, size_t count)
{
    vesica_status status = CALL(context, add_feature(context, dxf, wkb, size, provenance, count));
    if (dxf) {
        arena_reset(&dxf->next_arena);
        dxf->values = (NamedValues){0};
    }
    return status;
}

int64_t vesica_dxf_count_arcs(const vesica_dxf *dxf)
{
    return dxf ? dxf->arcs : 0;
}

const char *vesica_dxf_warning(const vesica_dxf *dxf, int index)
{
    static const char *const WARNINGS[LOSS_COUNT] = {
        "DXF cannot hold features without geometry, so they are left out",
        "some fields are cut short, since DXF holds 255 bytes a value and 16 kB an entity",
        "arcs and hatches are level in DXF, so each of those has the height of its first point",
        "some areas have arcs in place of their ellipses and splines, which would cross other sides",
        "some blocks lack entities of kinds that cannot be copied",
    };
    for (int loss = 0; dxf && loss < LOSS_COUNT; loss++)
        if (dxf->has_lost[loss] && index-- == 0)
            return WARNINGS[loss];
    return dxf && dxf->r12 ? r12_warning(dxf->r12, index) : NULL;
}

static Status write_file(vesica_context *context, const vesica_dxf *dxf, unsigned char **bytes, size_t *size)
{
    REQUIRE(context, dxf);
    REQUIRE(context, bytes);
    REQUIRE(context, size);
    *bytes = NULL;
    Contents contents = {unit_of_length(dxf->unit), box_is_empty(dxf->extent) ? (Box){0} : dxf->extent,
                         &dxf->wardrobe.tables, &dxf->other, dxf->next_handle};
    Text file = {.arena = &context->task.arena};
    write_opening(&file, &contents);
    text_append(&file, &dxf->entities);
    TRY(outlines_write(&context->task, &dxf->outlines, &file));
    write_closing(&file, &contents);
    TRY(file.status);
    context->error_bound = dxf->certificate.error;
    Text r12 = {.arena = file.arena};
    TRY(dxf->r12 ? r12_transcribe(&context->task, &file, &r12, dxf->r12) : STATUS_OK);
    return context_hand_over(dxf->r12 ? r12.bytes : file.bytes, bytes, size);
}

vesica_status vesica_dxf_write(vesica_context *context, const vesica_dxf *dxf, unsigned char **bytes,
                               size_t *size)
{
    return CALL(context, write_file(context, dxf, bytes, size));
}
