// Fields to and from the properties and the extended data of entities.
#include "formats/dxf/attributes.h"

#include "formats/dxf/encoding.h"
#include "formats/dxf/write.h"

enum { APPLICATION = 1001, TEXT = 1000, REAL = 1040, INTEGER = 1071 };
enum { MAX_DATA_BYTES = 15000 };

static const char *const PROPERTIES[NO_PROPERTY] = {"Layer", "EntityHandle", "BlockName", "EntityType"};

/// An entity's names and values.
static Entry find_pairs(Entry entry)
{
    for (Entry data; entry_next_group(&entry, APPLICATION, &data);)
        if (entry_is(data, DXF_APPLICATION))
            return (Entry){data.at + 1, data.end};
    return (Entry){0};
}

Status attributes_declare(vesica_drawing *drawing)
{
    for (Property property = 0; property < NO_PROPERTY; property++)
        TRY(PUSH(&drawing->arena, drawing->fields, (Field){PROPERTIES[property], VESICA_VALUE_TEXT}));
    return STATUS_OK;
}

static Property property_named(const char *name)
{
    Property property = 0;
    while (property < NO_PROPERTY && !same_name(name, PROPERTIES[property]))
        property++;
    return property;
}

Status attributes_read(Arena *scrap, const Tags *tags, Entry entry, const char *layer, const char *block,
                       vesica_drawing *drawing)
{
    const char *properties[NO_PROPERTY] = {layer, entry_text(entry, 5, NULL), block, entry.at->text};
    Text name = {.arena = scrap}, text = {.arena = scrap};
    for (Property i = 0; i < NO_PROPERTY; i++)
        if (properties[i])
            TRY(drawing_add_value(
                drawing, PROPERTIES[i],
                (Value){.type = VESICA_VALUE_TEXT, encoding_decode(&text, tags, properties[i])}));
    for (Entry pairs = find_pairs(entry); pairs.at && pairs.end - pairs.at >= 2 && pairs.at->code == TEXT;
         pairs.at += 2) {
        Tag given = pairs.at[1];
        Value value = {.type = given.code == TEXT   ? VESICA_VALUE_TEXT
                               : given.code == REAL ? VESICA_VALUE_REAL
                                                    : VESICA_VALUE_INTEGER};
        if (given.code == TEXT)
            value.text = encoding_decode(&text, tags, given.text);
        else if (given.code == REAL || given.code == INTEGER)
            value.number = given.number;
        else
            break;
        if (property_named(encoding_decode(&name, tags, pairs.at->text)) == NO_PROPERTY)
            TRY(drawing_add_value(drawing, text_string(&name), value));
    }
    return name.status == STATUS_OK ? text.status : name.status;
}

Property attributes_property(const char *field)
{
    bool has_prefix = starts_with(field, "input_") || starts_with(field, "method_");
    return property_named(has_prefix ? strchr(field, '_') + 1 : field);
}

bool attributes_write(Text *data, const char *field, Value value)
{
    if (data->bytes.count > MAX_DATA_BYTES)
        return false;
    if (data->bytes.count == 0)
        put_text(data, APPLICATION, DXF_APPLICATION);
    bool is_whole = put_text(data, TEXT, field);
    if (value.type == VESICA_VALUE_INTEGER && fabs(value.number) <= INT32_MAX)
        put_integer(data, INTEGER, (int64_t)value.number);
    else if (value.type == VESICA_VALUE_REAL && isfinite(value.number))
        put_number(data, REAL, value.number);
    else
        is_whole &= put_text(data, TEXT, value.text ? value.text : "");
    return is_whole;
}
