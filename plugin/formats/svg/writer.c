// The calls that write an SVG file for a cutter.
#include "context/context.h"
#include "formats/drawing/drawing.h"
#include "formats/drawing/units.h"
#include "formats/dxf/attributes.h"
#include "formats/dxf/names.h"
#include "formats/svg/paper.h"
#include "formats/svg/words.h"
#include "formats/svg/write.h"
#include "formats/svg/write_path.h"
#include "formats/wkb/wkb.h"
#include "geometry/measure.h"

#include <stdlib.h>

enum { LOST_UNIT, LOST_FEATURES, LOST_ORDINATES, LOST_CURVES, LOST_LETTERS, LOSS_COUNT };

struct vesica_svg {
    Arena arena;
    Sheet sheet;
    const vesica_drawing *origins[2];
    Names layers;
    const char *named_layer;
    bool is_always_named;
    int64_t arcs;
    bool has_lost[LOSS_COUNT];

    SheetFeature next; ///< What the values so far say of the next feature.
    Text fields;
};

static void forget_values(vesica_svg *svg)
{
    svg->next = (SheetFeature){{NONE, PAINT_UNNAMED}, {NONE, PAINT_UNNAMED}, ""};
    text_clear(&svg->fields);
}

static Status new_svg(vesica_context *context, double metres, bool outlines, vesica_svg **svg)
{
    REQUIRE(context, svg);
    *svg = NULL;
    TRY(unit_check(&context->task, metres));
    vesica_svg *made = *svg = malloc(sizeof *made);
    if (!made)
        return STATUS_NO_MEMORY;
    *made = (vesica_svg){.sheet = {metres > 0 ? metres : MILLIMETRE, outlines, .extent = EMPTY_BOX},
                         .has_lost[LOST_UNIT] = metres == 0,
                         .fields.arena = &made->arena};
    forget_values(made);
    return STATUS_OK;
}

vesica_status vesica_svg_new(vesica_context *context, double metres, int outlines, vesica_svg **svg)
{
    return CALL(context, new_svg(context, metres, outlines != 0, svg));
}

void vesica_svg_free(vesica_svg *svg)
{
    if (svg)
        arena_free(&svg->arena);
    free(svg);
}

static Status set_origin(vesica_context *context, vesica_svg *svg, int layer, const vesica_drawing *drawing)
{
    REQUIRE(context, svg);
    if (layer != 0 && layer != 1)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no layer %d: provenance has 0 and 1",
                    layer);
    svg->origins[layer] = drawing;
    return STATUS_OK;
}

vesica_status vesica_svg_set_origin(vesica_context *context, vesica_svg *svg, int layer,
                                    const vesica_drawing *drawing)
{
    return CALL(context, set_origin(context, svg, layer, drawing));
}

static Status set_layer(vesica_context *context, vesica_svg *svg, const char *name, bool always)
{
    REQUIRE(context, svg);
    svg->is_always_named = always;
    return string_keep(&svg->arena, name ? name : "", &svg->named_layer);
}

vesica_status vesica_svg_set_layer(vesica_context *context, vesica_svg *svg, const char *name, int always)
{
    return CALL(context, set_layer(context, svg, name, always != 0));
}

// Fields ---------------------------------------------------------------------------------------

static Status choose_layer(vesica_svg *svg, const char *name, Index *layer)
{
    if (!name || !*name || *layer != NONE)
        return STATUS_OK;
    svg->has_lost[LOST_LETTERS] |= !svg_holds_text(name);
    return names_add(&svg->arena, &svg->layers, name, layer);
}

/// Takes a colour unless there is one, and says whether that is all there is to the text.
static bool choose_colour(const char *text, Paint *colour)
{
    Paint paint;
    if (*colour >= 0 || !paint_read(scan_of(text), &paint) || paint < 0)
        return false;
    *colour = paint;
    return *text == '#' && strlen(text) == strlen("#rrggbb");
}

static void store_value(vesica_svg *svg, const char *field, Value value)
{
    Text *fields = &svg->fields;
    const char *text = value.text ? value.text : "";
    text_put(fields, "<vesica:field name=\"");
    svg_put_text(fields, field, SIZE_MAX);
    if ((value.type == VESICA_VALUE_INTEGER && fabs(value.number) <= INT32_MAX) ||
        (value.type == VESICA_VALUE_REAL && isfinite(value.number))) {
        text_put(fields, value.type == VESICA_VALUE_REAL ? "\" real=\"" : "\" integer=\"");
        text_put_number(fields, value.number);
    } else {
        text_put(fields, "\" text=\"");
        svg_put_text(fields, text, SIZE_MAX);
    }
    text_put(fields, "\"/>");
    svg->has_lost[LOST_LETTERS] |= !svg_holds_text(field) || !svg_holds_text(text);
}

/// The first of an overlay's two parents that has a layer or a colour gives it.
static Status add_value(vesica_context *context, vesica_svg *svg, const char *field, Value value)
{
    REQUIRE(context, svg);
    REQUIRE(context, field);
    const char *bare =
        starts_with(field, "input_") || starts_with(field, "method_") ? strchr(field, '_') + 1 : field;
    const char *layer = svg->is_always_named ? NULL : value.text;
    Property property = attributes_property(field);
    if (value.type == VESICA_VALUE_NULL || (property != NO_PROPERTY && property != PROPERTY_LAYER))
        return STATUS_OK;
    if (property == PROPERTY_LAYER)
        return choose_layer(svg, layer, &svg->next.ink.layer);
    if (svg->sheet.has_outlines && same_name(bare, HOLE_LAYER_FIELD))
        return choose_layer(svg, layer, &svg->next.hole_ink.layer);
    bool is_shown = same_name(bare, "Color")
                        ? choose_colour(value.text, &svg->next.ink.colour)
                        : svg->sheet.has_outlines && same_name(bare, HOLE_COLOUR_FIELD) &&
                              choose_colour(value.text, &svg->next.hole_ink.colour);
    if (!is_shown || bare != field)
        store_value(svg, field, value);
    return svg->fields.status;
}

vesica_status vesica_svg_add_value(vesica_context *context, vesica_svg *svg, const char *field,
                                   vesica_value_type type, const char *text, double number)
{
    return CALL(context, add_value(context, svg, field, (Value){0, type, text, number}));
}

static Status describe_feature(vesica_svg *svg)
{
    SheetFeature feature = svg->next;
    TRY(choose_layer(svg, svg->named_layer, &feature.ink.layer));
    feature.hole_ink.layer = feature.hole_ink.layer == NONE ? feature.ink.layer : feature.hole_ink.layer;
    feature.hole_ink.colour = feature.hole_ink.colour < 0 ? feature.ink.colour : feature.hole_ink.colour;
    TRY(svg->fields.status);
    TRY(string_keep(&svg->arena, text_string(&svg->fields), &feature.fields));
    return PUSH(&svg->arena, svg->sheet.features, feature);
}

// Geometry -------------------------------------------------------------------------------------

/// Drops the provenance that leads to splines which SVG has no form for, so that their fitted arcs stay.
static void keep_held_curves(vesica_svg *svg, Provenances *provenance)
{
    const Parametric *last = NULL;
    bool is_last_held = true;
    Index kept = 0;
    for (Index i = 0; i < provenance->count; i++) {
        Provenance row = provenance->at[i];
        const vesica_drawing *drawing = svg->origins[row.layer];
        Provenances fitted = {0};
        if (drawing && row.feature < drawing->features.count)
            fitted = provenances_between(drawing->features.at[row.feature].provenance, row.ordinal,
                                         row.ordinal + 1);
        if (fitted.count && drawing->fitted.at[fitted.at->ordinal].curve != last) {
            last = drawing->fitted.at[fitted.at->ordinal].curve;
            is_last_held = svg_holds_curve(last);
            svg->has_lost[LOST_CURVES] |= !is_last_held;
        }
        if (!fitted.count || is_last_held)
            provenance->at[kept++] = row;
    }
    provenance->count = kept;
}

/// Notes the closed ones among the paths that the sheet got last. Restoring their curves kept their number.
static Status add_contours(Task *task, vesica_svg *svg, const Geometry *given)
{
    Geometry paths = {.feature_count = 1}, *contours = &svg->sheet.contours;
    Segments segments = {0};
    TRY(geometry_redraw(task, given, NULL, NULL, &task->arena, &paths));
    for (Index i = 0; i < paths.paths.count; i++, segments.count = 0) {
        contours->feature_count = svg->sheet.geometry.paths.count - paths.paths.count + i + 1;
        TRY(geometry_get_segments(&task->arena, &paths, i, &segments));
        if (xy_equal(segments.at->start, LAST(segments).end))
            TRY(geometry_add_segments(&svg->arena, contours, ROLE_SHELL, segments));
    }
    return STATUS_OK;
}

static Status add_feature(vesica_context *context, vesica_svg *svg, const void *wkb, size_t size,
                          const double *rows, size_t count)
{
    REQUIRE(context, svg);
    Task *task = &context->task;
    Sheet *sheet = &svg->sheet;
    Geometry given = {.feature_count = 1}, restored;
    Provenances provenance = {0};
    TRY(wkb ? wkb_read(task, wkb, size, &given, NULL) : STATUS_OK);
    TRY(provenance_read_rows(task, rows, count, &provenance));
    keep_held_curves(svg, &provenance);
    TRY(drawings_restore_curves(task, svg->origins, &given, provenance, &restored));
    TRY(describe_feature(svg));
    sheet->geometry.feature_count = sheet->features.count;
    TRY(geometry_redraw(task, &restored, NULL, NULL, &svg->arena, &sheet->geometry));
    TRY(sheet->has_outlines ? add_contours(task, svg, &given) : STATUS_OK);
    sheet->extent = box_join(sheet->extent, geometry_box(task->scratch, &given));
    svg->arcs += geometry_count_arcs(&restored);
    svg->has_lost[LOST_FEATURES] |= restored.paths.count == 0;
    svg->has_lost[LOST_ORDINATES] |= geometry_has_ordinates(&given);
    return STATUS_OK;
}

vesica_status vesica_svg_add(vesica_context *context, vesica_svg *svg, const void *wkb, size_t size,
                             const double *provenance, size_t count)
{
    vesica_status status = CALL(context, add_feature(context, svg, wkb, size, provenance, count));
    if (svg)
        forget_values(svg);
    return status;
}

int64_t vesica_svg_count_arcs(const vesica_svg *svg)
{
    return svg ? svg->arcs : 0;
}

const char *vesica_svg_warning(const vesica_svg *svg, int index)
{
    static const char *const WARNINGS[LOSS_COUNT] = {
        "the coordinates have no unit of length, so the SVG takes them for millimetres",
        "SVG cannot hold features without geometry, so they are left out",
        "SVG cannot hold Z or M, so they are left out",
        "SVG cannot hold splines that are rational or of a degree above 3, so they keep their fitted arcs",
        "XML cannot hold control characters or broken UTF-8, so each is written as a question mark",
    };
    for (int loss = 0; svg && loss < LOSS_COUNT; loss++)
        if (svg->has_lost[loss] && index-- == 0)
            return WARNINGS[loss];
    return NULL;
}

static Status write_file(vesica_context *context, const vesica_svg *svg, unsigned char **bytes, size_t *size)
{
    REQUIRE(context, svg);
    REQUIRE(context, bytes);
    REQUIRE(context, size);
    *bytes = NULL;
    Sheet sheet = svg->sheet;
    sheet.layers = svg->layers.list.at;
    Text file = {.arena = &context->task.arena};
    TRY(sheet_write(&context->task, &sheet, &file));
    bool is_exact = sheet.unit == MILLIMETRE && svg->arcs == 0 && sheet.geometry.parametrics.count == 0;
    context->error_bound = is_exact ? 0 : resolution_in(sheet.extent);
    return context_hand_over(file.bytes, bytes, size);
}

vesica_status vesica_svg_write(vesica_context *context, const vesica_svg *svg, unsigned char **bytes,
                               size_t *size)
{
    return CALL(context, write_file(context, svg, bytes, size));
}
