// The calls that write a DXF file.
#include "context/context.h"
#include "formats/drawing/units.h"
#include "formats/dxf/attributes.h"
#include "formats/dxf/write.h"
#include "formats/wkb/wkb.h"
#include "geometry/measure.h"

#include <stdlib.h>

enum { LOST_FEATURES, LOST_TEXT, LOST_HEIGHTS, LOSS_COUNT };

struct vesica_dxf {
    Arena arena;
    double unit, given_unit;
    const vesica_drawing *origins[2];
    Text entities;
    uint64_t next_handle;
    Box extent;
    int64_t arcs;
    bool has_lost[LOSS_COUNT];
    ARRAY(const char *) layers; ///< That of each run of features.

    Text named_layer;
    bool always_named;
    Text inherited_layer, data; ///< Those of the next feature.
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
    made->entities = made->named_layer = made->inherited_layer = made->data = (Text){.arena = &made->arena};
    return STATUS_OK;
}

vesica_status vesica_dxf_new(vesica_context *context, double metres, double given_metres, vesica_dxf **dxf)
{
    return CALL(context, new_dxf(context, metres, given_metres, dxf));
}

void vesica_dxf_free(vesica_dxf *dxf)
{
    if (dxf)
        arena_free(&dxf->arena);
    free(dxf);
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

/// Replaces `layer` by a name, with an underscore for each character that AutoCAD bars.
static Status name_layer(Text *layer, const char *name)
{
    text_clear(layer);
    for (name += strspn(name, " "); *name; name++)
        text_add(layer, (unsigned char)*name < ' ' || strchr("<>/\\\":;?*|=,`^", *name) ? "_" : name, 1);
    return layer->status;
}

static Status set_layer(vesica_context *context, vesica_dxf *dxf, const char *name, bool always)
{
    REQUIRE(context, dxf);
    dxf->always_named = always;
    return name_layer(&dxf->named_layer, name ? name : "");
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
    Property property = attributes_property(field);
    if (property == PROPERTY_LAYER && value.text && !dxf->inherited_layer.bytes.count)
        return name_layer(&dxf->inherited_layer, value.text);
    if (property == NO_PROPERTY)
        dxf->has_lost[LOST_TEXT] |= !attributes_write(&dxf->data, field, value);
    return dxf->data.status;
}

vesica_status vesica_dxf_add_value(vesica_context *context, vesica_dxf *dxf, const char *field,
                                   vesica_value_type type, const char *text, double number)
{
    return CALL(context, add_value(context, dxf, field, (Value){0, type, text, number}));
}

static Status choose_layer(vesica_dxf *dxf)
{
    bool inherits = dxf->inherited_layer.bytes.count && !dxf->always_named;
    const char *name = text_string(inherits ? &dxf->inherited_layer : &dxf->named_layer);
    name = *name ? name : "0";
    if (dxf->layers.count && strcmp(LAST(dxf->layers), name) == 0)
        return STATUS_OK;
    TRY(string_keep(&dxf->arena, name, &name));
    return PUSH(&dxf->arena, dxf->layers, name);
}

static Status read_provenance(Task *task, const double *row, size_t count, Provenances *provenance)
{
    for (; row && count--; row += VESICA_PROVENANCE_COLUMNS) {
        if (row[VESICA_PROVENANCE_SEGMENT] < 0)
            continue;
        const double most[VESICA_PROVENANCE_COLUMNS] = {MAX_COUNT, 1, MAX_COUNT, MAX_COUNT, 1, 1};
        for (int i = 0; i < VESICA_PROVENANCE_COLUMNS; i++)
            if (!(row[i] >= 0 && row[i] <= most[i]))
                return FAIL(task, STATUS_BAD_ARGUMENT, "column %d of provenance cannot be %g", i, row[i]);
        TRY(PUSH(&task->arena, *provenance,
                 (Provenance){(Index)row[0], (Index)row[1], (Index)row[2], (Index)row[3], row[4], row[5]}));
    }
    return STATUS_OK;
}

static Status add_feature(vesica_context *context, vesica_dxf *dxf, const void *wkb, size_t size,
                          const double *rows, size_t count)
{
    REQUIRE(context, dxf);
    Task *task = &context->task;
    Geometry given = {.feature_count = 1}, restored;
    Provenances provenance = {0};
    TRY(wkb ? wkb_read(task, wkb, size, &given, NULL) : STATUS_OK);
    TRY(read_provenance(task, rows, count, &provenance));
    if (dxf->given_unit > 0 && dxf->unit > 0)
        geometry_rescale(&given, dxf->given_unit, dxf->unit);
    TRY(drawings_restore_curves(task, dxf->origins, &given, provenance, &restored));
    TRY(choose_layer(dxf));

    EntityWriter writer = {&dxf->entities,    dxf->next_handle, &task->arena,
                           LAST(dxf->layers), &dxf->data,       false};
    TRY(write_entities(&writer, &restored));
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
        text_clear(&dxf->inherited_layer);
        text_clear(&dxf->data);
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
    };
    for (int loss = 0; dxf && loss < LOSS_COUNT; loss++)
        if (dxf->has_lost[loss] && index-- == 0)
            return WARNINGS[loss];
    return NULL;
}

static bool name_precedes(void *names, Index a, Index b)
{
    return compare_names(((const char **)names)[a], ((const char **)names)[b]) < 0;
}

/// Lists each layer but 0 once, as it was first spelled, since CAD programs ignore case.
static Status list_layers(Arena *arena, const vesica_dxf *dxf, Contents *contents)
{
    const char **all = dxf->layers.at, **names;
    Index *order;
    Indices firsts = {0};
    TRY(indices_count_up(arena, dxf->layers.count, &order));
    TRY(indices_sort(arena, order, dxf->layers.count, name_precedes, all));
    for (Index i = 0; i < dxf->layers.count; i++)
        if (strcmp(all[order[i]], "0") != 0 && (i == 0 || !same_name(all[order[i - 1]], all[order[i]])))
            TRY(PUSH(arena, firsts, order[i]));
    TRY(indices_sort_unique(arena, &firsts));
    TRY(ALLOC(arena, names, firsts.count));
    for (Index i = 0; i < firsts.count; i++)
        names[i] = all[firsts.at[i]];
    contents->layers = names;
    contents->layer_count = firsts.count;
    return STATUS_OK;
}

static Status write_file(vesica_context *context, const vesica_dxf *dxf, unsigned char **bytes, size_t *size)
{
    REQUIRE(context, dxf);
    REQUIRE(context, bytes);
    REQUIRE(context, size);
    *bytes = NULL;
    Contents contents = {unit_of_length(dxf->unit), box_is_empty(dxf->extent) ? (Box){0} : dxf->extent,
                         .next_handle = dxf->next_handle};
    Text file = {.arena = &context->task.arena};
    TRY(list_layers(file.arena, dxf, &contents));
    write_opening(&file, &contents);
    text_append(&file, &dxf->entities);
    write_closing(&file);
    TRY(file.status);
    return context_hand_over(file.bytes, bytes, size);
}

vesica_status vesica_dxf_write(vesica_context *context, const vesica_dxf *dxf, unsigned char **bytes,
                               size_t *size)
{
    return CALL(context, write_file(context, dxf, bytes, size));
}
