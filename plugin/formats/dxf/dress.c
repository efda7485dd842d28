// Chooses the layer and the style of a feature's entities.
#include "formats/dxf/dress.h"

#include "formats/dxf/attributes.h"
#include "formats/dxf/write.h"

/// An overlay marks the fields of its two parents. One of these dresses the feature.
enum { UNMARKED, INPUT, METHOD, PARENTS };

static const char *const PREFIXES[PARENTS] = {"", "input_", "method_"};

static int parent_of(const char *field)
{
    return starts_with(field, PREFIXES[INPUT])    ? INPUT
           : starts_with(field, PREFIXES[METHOD]) ? METHOD
                                                  : UNMARKED;
}

static const char *bare_name(const char *field)
{
    return field + strlen(PREFIXES[parent_of(field)]);
}

static bool names_layer(NamedValue named)
{
    return attributes_property(named.field) == PROPERTY_LAYER && named.value.text &&
           named.value.text[strspn(named.value.text, " ")];
}

/// The first parent that says anything of a layer or a look.
static int choose_parent(NamedValues values)
{
    int chosen = METHOD;
    for (Index i = 0; i < values.count; i++) {
        NamedValue named = values.at[i];
        if (parent_of(named.field) < chosen && (names_layer(named) || is_look_field(bare_name(named.field))))
            chosen = parent_of(named.field);
    }
    return chosen;
}

void put_style(Text *text, Style style)
{
    if (style.linetype)
        put_text(text, LINETYPE_CODE, style.linetype);
    if (style.index != COLOUR_BY_LAYER)
        put_integer(text, INDEX_CODE, style.index);
    if (style.rgb != NO_COLOUR)
        put_integer(text, TRUE_COLOUR_CODE, style.rgb);
    if (style.weight != WEIGHT_BY_LAYER)
        put_integer(text, WEIGHT_CODE, style.weight);
}

/// Enters a style's line type in the tables. If its name stands for another pattern there, it gets a new one.
static Status enter_linetype(Wardrobe *wardrobe, Arena *scrap, Style *style)
{
    StyleTables *tables = &wardrobe->tables;
    style->linetype = !style->linetype && style->dashes ? "Dashed" : style->linetype;
    if (!style->linetype)
        return STATUS_OK;
    TRY(dashes_rescale(scrap, &style->dashes, wardrobe->given_unit, wardrobe->unit));
    Text key = {.arena = scrap}, name = key;
    text_put(&key, style->linetype);
    text_put(&key, "=");
    text_put(&key, style->dashes ? style->dashes : "");
    TRY(key.status);
    if (names_find(&wardrobe->patterns, text_string(&key)) == NONE) {
        Index place;
        text_put(&name, style->linetype);
        while ((place = names_find(&tables->linetypes, text_string(&name))) != NONE && style->dashes &&
               !(tables->dashes.at[place] && strcmp(tables->dashes.at[place], style->dashes) == 0) &&
               name.status == STATUS_OK)
            text_print(&name, "_%d", (int)tables->linetypes.list.count);
        TRY(name.status);
        TRY(tables_add_linetype(tables, text_string(&name), style->dashes, &place));
        TRY(RESERVE(tables->arena, wardrobe->pattern_linetype, 1));
        TRY(names_add(tables->arena, &wardrobe->patterns, text_string(&key), &(Index){0}));
        TRY(PUSH(tables->arena, wardrobe->pattern_linetype, place));
    }
    Index place = wardrobe->pattern_linetype.at[names_find(&wardrobe->patterns, text_string(&key))];
    style->linetype = tables->linetypes.list.at[place];
    style->dashes = tables->dashes.at[place];
    return STATUS_OK;
}

/// Makes a name with an underscore for each character that AutoCAD bars.
static Status name_layer(Arena *scrap, const char *given, const char **name)
{
    Text text = {.arena = scrap};
    for (given += strspn(given, " "); *given; given++)
        text_add(&text, is_barred_in_names(*given) ? "_" : given, 1);
    *name = text.bytes.count ? text_string(&text) : "0";
    return text.status;
}

/// A layer has the style that its first feature gives it. Features that expect another state theirs.
static Status make_dress(Wardrobe *wardrobe, Arena *scrap, const char *layer, Look look, Dress *dress)
{
    bool is_own_layer =
        layer && !(wardrobe->forces_layer && !(wardrobe->layer && same_name(layer, wardrobe->layer)));
    *dress = (Dress){.style.arena = scrap};
    TRY(name_layer(scrap, is_own_layer ? layer : wardrobe->layer ? wardrobe->layer : "", &dress->layer));
    TRY(enter_linetype(wardrobe, scrap, &look.own));
    TRY(enter_linetype(wardrobe, scrap, &look.layer));
    Index place;
    TRY(tables_add_layer(&wardrobe->tables, dress->layer, is_own_layer ? look.layer : BY_LAYER, &place));
    Style actual = wardrobe->tables.styles.at[place], style = style_moved(look.own, look.layer, actual);
    if (look.colour != NO_COLOUR && look.colour != style_colour(style_on_layer(style, actual)))
        style = style_recoloured(style, look.colour);
    put_style(&dress->style, style);
    if (look.dash_scale != 1)
        put_number(&dress->style, DASH_SCALE_CODE, look.dash_scale);
    return dress->style.status;
}

Status wardrobe_dress(Wardrobe *wardrobe, Arena *scrap, NamedValues values, bool parts_holes, Outfit *outfit)
{
    *outfit = (Outfit){.data.arena = scrap};
    Look look = PLAIN_LOOK;
    const char *layer = NULL, *hole_layer = NULL;
    int parent = choose_parent(values), hole_colour = NO_COLOUR;
    for (Index i = 0; i < values.count; i++) {
        NamedValue named = values.at[i];
        const char *field = parent_of(named.field) == parent ? bare_name(named.field) : "";
        if (attributes_property(named.field) != NO_PROPERTY)
            layer = !layer && names_layer(named) ? named.value.text : layer;
        else if (parts_holes && same_name(field, HOLE_LAYER_FIELD) && named.value.text)
            hole_layer = named.value.text;
        else if (parts_holes && same_name(field, HOLE_COLOUR_FIELD) &&
                 colour_of_text(named.value.text) != NO_COLOUR)
            hole_colour = colour_of_text(named.value.text);
        else if (!look_take(&look, field, named.value))
            outfit->is_cut_short |= !attributes_write(&outfit->data, named.field, named.value);
    }
    TRY(make_dress(wardrobe, scrap, layer, look, &outfit->main));
    outfit->holes = outfit->main;
    look.colour = hole_colour == NO_COLOUR ? look.colour : hole_colour;
    if (hole_layer)
        look.layer = look.colour == NO_COLOUR ? BY_LAYER : style_recoloured(look.layer, look.colour);
    if (hole_layer || hole_colour != NO_COLOUR)
        TRY(make_dress(wardrobe, scrap, hole_layer ? hole_layer : layer, look, &outfit->holes));
    return outfit->data.status;
}
