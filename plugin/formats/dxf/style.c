// Styles, and their way into fields and back.
#include "formats/dxf/style.h"

#include "formats/dxf/bounds.h"
#include "formats/dxf/names.h"
#include "formats/wkt/number.h"

#include <stdio.h>
#include <stdlib.h>

enum { INDEX, TRUE_COLOUR, LINETYPE, DASHES, WEIGHT, STYLE_FIELDS };
enum { COLOUR, DASH_SCALE, OWN, OF_LAYER = OWN + STYLE_FIELDS, NO_FIELD = OF_LAYER + STYLE_FIELDS };
enum { SHAPEFILE_NAME_LENGTH = 10, MAX_NAME_LENGTH = 200 };

static const char *const FIELDS[NO_FIELD] = {
    "Color",      "DashScale",       "ColorIndex",     "TrueColor",     "Linetype",    "Dashes",
    "Lineweight", "LayerColorIndex", "LayerTrueColor", "LayerLinetype", "LayerDashes", "LayerLineweight"};

Style style_on_layer(Style style, Style layer)
{
    if (style.index == COLOUR_BY_LAYER && style.rgb == NO_COLOUR) {
        style.index = layer.index;
        style.rgb = layer.rgb;
    }
    if (!style.linetype) {
        style.linetype = layer.linetype;
        style.dashes = layer.dashes;
    }
    style.weight = style.weight == WEIGHT_BY_LAYER ? layer.weight : style.weight;
    return style;
}

int style_colour(Style style)
{
    bool has_index = style.index != COLOUR_BY_BLOCK && style.index != COLOUR_BY_LAYER;
    return style.rgb == NO_COLOUR && has_index ? palette_colour(style.index) : style.rgb;
}

Style style_recoloured(Style style, int rgb)
{
    style.index = palette_nearest(rgb);
    style.rgb = palette_colour(style.index) == rgb ? NO_COLOUR : rgb;
    return style;
}

bool is_lineweight(double weight)
{
    static const int WEIGHTS[] = {-3, -2, 0,  5,  9,  13, 15,  18,  20,  25,  30,  35,  40,
                                  50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211};
    for (size_t i = 0; i < COUNT_OF(WEIGHTS); i++)
        if (weight == WEIGHTS[i])
            return true;
    return false;
}

int colour_of_text(const char *text)
{
    bool is_colour = text && text[0] == '#' && strspn(text + 1, "0123456789abcdefABCDEF") == 6 && !text[7];
    return is_colour ? (int)strtol(text + 1, NULL, 16) : NO_COLOUR;
}

int dashes_parse(const char *dashes, double lengths[MAX_DASHES])
{
    int count = 0;
    for (const char *end; dashes && *dashes; dashes = end + (*end == ' '), count++) {
        end = dashes + strcspn(dashes, " ");
        if (count == MAX_DASHES || end == dashes || wkt_number_read(dashes, end, &lengths[count]) != end ||
            !(fabs(lengths[count]) <= MAX_DXF_COORDINATE))
            return 0;
    }
    return count;
}

Status dashes_rescale(Arena *arena, const char **dashes, double from, double to)
{
    double lengths[MAX_DASHES];
    Text text = {.arena = arena};
    int count = from > 0 && to > 0 && from != to ? dashes_parse(*dashes, lengths) : 0;
    for (int i = 0; i < count; i++) {
        Xyz length = {.x = lengths[i]};
        xyz_rescale(&length, from, to);
        text_put(&text, i ? " " : "");
        text_put_number(&text, length.x);
    }
    *dashes = count ? text_string(&text) : *dashes;
    return text.status;
}

Status drawing_rescale_dashes(vesica_drawing *drawing, double from, double to)
{
    for (Index i = 0; i < drawing->values.count && from != to; i++) {
        const char *field = drawing->fields.at[drawing->values.at[i].field].name;
        if (strcmp(field, FIELDS[OWN + DASHES]) == 0 || strcmp(field, FIELDS[OF_LAYER + DASHES]) == 0)
            TRY(dashes_rescale(&drawing->arena, &drawing->values.at[i].text, from, to));
    }
    return STATUS_OK;
}

static int field_named(const char *name)
{
    for (int field = 0; field < NO_FIELD; field++) {
        char cut[SHAPEFILE_NAME_LENGTH + 1] = "";
        strncat(cut, FIELDS[field], SHAPEFILE_NAME_LENGTH);
        if (same_name(name, FIELDS[field]) || same_name(name, cut))
            return field;
    }
    return NO_FIELD;
}

bool is_look_field(const char *field)
{
    return field_named(field) != NO_FIELD;
}

/// A number may come as text, as it does from a CSV. It is NaN if there is none.
static double number_of(Value value)
{
    double lengths[MAX_DASHES];
    return value.type != VESICA_VALUE_TEXT          ? value.number
           : dashes_parse(value.text, lengths) == 1 ? *lengths
                                                    : NAN;
}

static bool is_name(const char *text)
{
    size_t length = 0;
    while (text && text[length] && !is_barred_in_names(text[length]))
        length++;
    return length > 0 && length <= MAX_NAME_LENGTH && !text[length] && *text != ' ' &&
           text[length - 1] != ' ';
}

static bool style_take(Style *style, int field, Value value, bool is_layer)
{
    double number = number_of(value), lengths[MAX_DASHES];
    if (field == INDEX && number >= is_layer && number <= LAST_COLOUR && number == floor(number))
        style->index = (int)number;
    else if (field == TRUE_COLOUR && colour_of_text(value.text) != NO_COLOUR)
        style->rgb = colour_of_text(value.text);
    else if (field == LINETYPE && value.type == VESICA_VALUE_TEXT && is_name(value.text) &&
             !same_name(value.text, "ByLayer") && !(is_layer && same_name(value.text, "ByBlock")))
        style->linetype = value.text;
    else if (field == DASHES && value.type == VESICA_VALUE_TEXT && dashes_parse(value.text, lengths))
        style->dashes = value.text;
    else if (field == WEIGHT && is_lineweight(number) && !(is_layer && number == WEIGHT_BY_BLOCK))
        style->weight = (int)number;
    else
        return false;
    return true;
}

bool look_take(Look *look, const char *name, Value value)
{
    int field = field_named(name);
    if (field == COLOUR && colour_of_text(value.text) != NO_COLOUR)
        look->colour = colour_of_text(value.text);
    else if (field == DASH_SCALE && number_of(value) > 0 && number_of(value) <= MAX_DXF_COORDINATE)
        look->dash_scale = number_of(value);
    else if (field < OWN || field == NO_FIELD ||
             !style_take(field < OF_LAYER ? &look->own : &look->layer, (field - OWN) % STYLE_FIELDS, value,
                         field >= OF_LAYER))
        return false;
    return starts_with(FIELDS[field], name);
}

static Status add_value(vesica_drawing *drawing, int field, Value value)
{
    TRY(drawing_find_field(drawing, FIELDS[field], &value.field));
    for (Index i = LAST(drawing->entities).first_value; i < drawing->values.count; i++)
        if (drawing->values.at[i].field == value.field)
            return STATUS_OK;
    return drawing_share_value(drawing, value);
}

static Status add_text(vesica_drawing *drawing, int field, const char *text)
{
    return text ? add_value(drawing, field, (Value){.type = VESICA_VALUE_TEXT, text}) : STATUS_OK;
}

static Status add_integer(vesica_drawing *drawing, int field, int number, int unset)
{
    return number == unset
               ? STATUS_OK
               : add_value(drawing, field, (Value){.type = VESICA_VALUE_INTEGER, .number = number});
}

static Status add_colour(vesica_drawing *drawing, int field, int rgb)
{
    char digits[sizeof "#rrggbb"];
    const char *text;
    if (rgb == NO_COLOUR)
        return STATUS_OK;
    (void)snprintf(digits, sizeof digits, "#%06x", (unsigned)rgb & 0xffffff);
    TRY(string_keep(&drawing->arena, digits, &text));
    return add_text(drawing, field, text);
}

static Status add_style(vesica_drawing *drawing, int first, Style style)
{
    TRY(add_integer(drawing, first + INDEX, style.index, COLOUR_BY_LAYER));
    TRY(add_colour(drawing, first + TRUE_COLOUR, style.rgb));
    TRY(add_text(drawing, first + LINETYPE, style.linetype));
    TRY(add_text(drawing, first + DASHES, style.dashes));
    return add_integer(drawing, first + WEIGHT, style.weight, WEIGHT_BY_LAYER);
}

Status look_add_values(Look look, vesica_drawing *drawing)
{
    TRY(add_colour(drawing, COLOUR, look.colour));
    TRY(add_style(drawing, OWN, look.own));
    if (look.dash_scale != 1)
        TRY(add_value(drawing, DASH_SCALE, (Value){.type = VESICA_VALUE_REAL, .number = look.dash_scale}));
    return add_style(drawing, OF_LAYER, look.layer);
}
