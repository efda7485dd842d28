// Reads layers and line types, and settles what "by layer" and "by block" mean for an entity.
#include "formats/dxf/style_tables.h"

#include "formats/dxf/bounds.h"
#include "formats/dxf/encoding.h"

Status tables_add_linetype(StyleTables *tables, const char *name, const char *dashes, Index *place)
{
    if ((*place = names_find(&tables->linetypes, name)) != NONE)
        return STATUS_OK;
    TRY(dashes ? string_keep(tables->arena, dashes, &dashes) : STATUS_OK);
    TRY(RESERVE(tables->arena, tables->dashes, 1));
    TRY(names_add(tables->arena, &tables->linetypes, name, place));
    return PUSH(tables->arena, tables->dashes, dashes);
}

Status tables_add_reserved(StyleTables *tables)
{
    static const char *const LINETYPES[] = {"ByBlock", "ByLayer", "Continuous"};
    for (size_t i = 0; i < COUNT_OF(LINETYPES); i++)
        TRY(tables_add_linetype(tables, LINETYPES[i], NULL, &(Index){0}));
    return STATUS_OK;
}

/// Points a style to the tables' own name and pattern of its line type, which is added if it is new.
static Status adopt_linetype(StyleTables *tables, Style *style)
{
    Index place;
    if (!style->linetype)
        return STATUS_OK;
    TRY(tables_add_linetype(tables, style->linetype, style->dashes, &place));
    style->linetype = tables->linetypes.list.at[place];
    style->dashes = tables->dashes.at[place];
    return STATUS_OK;
}

Status tables_add_layer(StyleTables *tables, const char *name, Style style, Index *place)
{
    if ((*place = names_find(&tables->layers, name)) != NONE)
        return STATUS_OK;
    TRY(adopt_linetype(tables, &style));
    TRY(RESERVE(tables->arena, tables->styles, 1));
    TRY(names_add(tables->arena, &tables->layers, name, place));
    return PUSH(tables->arena, tables->styles, style);
}

/// What an entity or a layer states. The index of a layer that is switched off is negative.
static Style read_style(const Tags *tags, Text *scrap, Entry entry)
{
    double index = fabs(entry_number(entry, INDEX_CODE, NAN)), weight = entry_number(entry, WEIGHT_CODE, NAN);
    double rgb = entry_number(entry, TRUE_COLOUR_CODE, NAN);
    const char *linetype = entry_text(entry, LINETYPE_CODE, "");
    return (Style){
        .index = index <= LAST_COLOUR ? (int)index : COLOUR_BY_LAYER,
        .rgb = fabs(rgb) <= UINT32_MAX ? (int)((uint64_t)(int64_t)rgb & 0xffffff) : NO_COLOUR,
        .linetype =
            *linetype && !same_name(linetype, "ByLayer") ? encoding_decode(scrap, tags, linetype) : NULL,
        .weight = is_lineweight(weight) ? (int)weight : WEIGHT_BY_LAYER,
    };
}

static bool has_linetype(Style style, const char *name)
{
    return style.linetype && same_name(style.linetype, name);
}

static Status read_layer(StyleTables *tables, const Tags *tags, Entry record, Text *name, Text *scrap)
{
    Style style = read_style(tags, scrap, record);
    if (style.index == BLACK_OR_WHITE || style.index == COLOUR_BY_BLOCK)
        style.index = COLOUR_BY_LAYER;
    if (has_linetype(style, "Continuous") || has_linetype(style, "ByBlock"))
        style.linetype = NULL;
    style.weight = style.weight < 0 ? WEIGHT_BY_LAYER : style.weight;
    return tables_add_layer(tables, text_string(name), style, &(Index){0});
}

static Status read_linetype(StyleTables *tables, Entry record, double scale, Text *name, Text *dashes)
{
    enum { DASH = 49 };
    text_clear(dashes);
    int count = 0;
    for (Entry dash; count < MAX_DASHES && entry_next_group(&record, DASH, &dash); count++) {
        double length = dash.at->number * scale;
        text_put(dashes, count ? " " : "");
        text_put_number(dashes, fabs(length) <= MAX_DXF_COORDINATE ? length + 0.0 : 0);
    }
    return tables_add_linetype(tables, text_string(name), count ? text_string(dashes) : NULL, &(Index){0});
}

Status tables_read(StyleTables *tables, const Tags *tags, Entry section, double dash_scale)
{
    Text name = {.arena = &tags->task->arena}, scrap = name;
    for (Entry rest = section, record; entry_next(&rest, &record);) {
        encoding_decode(&name, tags, entry_text(record, 2, ""));
        TRY(entry_is(record, "LTYPE") ? read_linetype(tables, record, dash_scale, &name, &scrap) : STATUS_OK);
    }
    for (Entry rest = section, record; entry_next(&rest, &record);) {
        encoding_decode(&name, tags, entry_text(record, 2, ""));
        TRY(entry_is(record, "LAYER") ? read_layer(tables, tags, record, &name, &scrap) : STATUS_OK);
    }
    return name.status == STATUS_OK ? scrap.status : name.status;
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? same_name(a, b) : a == b;
}

Style style_moved(Style style, Style layer, Style actual)
{
    Style stated = style_on_layer(layer, DEFAULT_STYLE);
    if (layer.index == actual.index && layer.rgb == actual.rgb) {
        stated.index = COLOUR_BY_LAYER;
        stated.rgb = NO_COLOUR;
    }
    if (same_text(layer.linetype, actual.linetype) && same_text(layer.dashes, actual.dashes))
        stated.linetype = stated.dashes = NULL;
    stated.weight = layer.weight == actual.weight ? WEIGHT_BY_LAYER : stated.weight;
    return style_on_layer(style, stated);
}

static Style style_in_block(Style style, Style insert)
{
    if (style.index == COLOUR_BY_BLOCK && style.rgb == NO_COLOUR) {
        style.index = insert.index;
        style.rgb = insert.rgb;
    }
    if (has_linetype(style, "ByBlock")) {
        style.linetype = insert.linetype;
        style.dashes = insert.dashes;
    }
    style.weight = style.weight == WEIGHT_BY_BLOCK ? insert.weight : style.weight;
    return style;
}

Status tables_find_look(StyleTables *tables, const Tags *tags, Text *scrap, Entry entity, const char *layer,
                        const Look *insert, Look *look)
{
    Index place = names_find(&tables->layers, encoding_decode(scrap, tags, layer));
    double scale = entry_number(entity, DASH_SCALE_CODE, 1);
    *look = (Look){.own = read_style(tags, scrap, entity),
                   .layer = place == NONE ? BY_LAYER : tables->styles.at[place],
                   .dash_scale = scale > 0 && scale <= MAX_DXF_COORDINATE ? scale : 1};
    if (insert)
        look->own = style_in_block(look->own, style_moved(insert->own, insert->layer, look->layer));
    TRY(adopt_linetype(tables, &look->own));
    look->colour = style_colour(style_on_layer(look->own, look->layer));
    return scrap->status;
}
