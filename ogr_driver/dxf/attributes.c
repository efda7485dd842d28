// Fields to and from the properties and the extended data of entities.
#include "dxf/attributes.h"

#include "dxf/encoding.h"
#include "dxf/write.h"

enum { APPLICATION = 1001, TEXT = 1000, REAL = 1040, INTEGER = 1071 };
enum { MAX_FIELDS = 1000, MAX_DATA_BYTES = 15000 };

/// The first three are named as in GDAL's DXF driver.
static const char *const PROPERTIES[] = {"Layer", "EntityHandle", "BlockName", "EntityType"};
enum { PROPERTY_COUNT = COUNT_OF(PROPERTIES) };

/// An entity's names and values.
static Entry find_pairs(Entry entry)
{
    for (Entry data; entry_next_group(&entry, APPLICATION, &data);)
        if (entry_is(data, DXF_APPLICATION))
            return (Entry){data.at + 1, data.end};
    return (Entry){0};
}

/// Takes the next pair off `pairs`, and returns its value, or NULL.
static const Tag *take_pair(const Tags *tags, Entry *pairs, Buffer *name)
{
    if (!pairs->at || pairs->end - pairs->at < 2 || pairs->at->code != TEXT)
        return NULL;
    const Tag *value = pairs->at + 1;
    buffer_clear(name);
    encoding_decode(name, tags, pairs->at->text);
    pairs->at += 2;
    return value->code == TEXT || value->code == REAL || value->code == INTEGER ? value : NULL;
}

static void add_field(OGRFeatureDefnH fields, const char *name, OGRFieldType type)
{
    OGRFieldDefnH field = OGR_Fld_Create(name, type);
    OGR_FD_AddFieldDefn(fields, field);
    OGR_Fld_Destroy(field);
}

void attributes_declare(const DxfDrawing *drawing, OGRFeatureDefnH fields)
{
    for (int i = 0; i < PROPERTY_COUNT; i++)
        add_field(fields, PROPERTIES[i], OFTString);
    Buffer name = {0};
    for (size_t i = 0; i < drawing->entities.count; i++) {
        Entry pairs = find_pairs(drawing->entities.at[i].entry);
        for (const Tag *value; (value = take_pair(&drawing->tags, &pairs, &name));) {
            OGRFieldType type = value->code == TEXT ? OFTString : value->code == REAL ? OFTReal : OFTInteger;
            int index = OGR_FD_GetFieldIndex(fields, name.at);
            if (index < 0 && OGR_FD_GetFieldCount(fields) < MAX_FIELDS)
                add_field(fields, name.at, type);
            else if (index >= 0 && type > OGR_Fld_GetType(OGR_FD_GetFieldDefn(fields, index)))
                OGR_Fld_SetType(OGR_FD_GetFieldDefn(fields, index), type); // Each holds those before it.
        }
    }
    buffer_free(&name);
}

static void set_text(OGRFeatureH feature, int field, const Tags *tags, const char *value, Buffer *text)
{
    buffer_clear(text);
    encoding_decode(text, tags, value);
    OGR_F_SetFieldString(feature, field, text->at);
}

void attributes_read(const DxfDrawing *drawing, const Entity *entity, OGRFeatureH feature)
{
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++)
        OGR_F_UnsetField(feature, i);
    const char *properties[PROPERTY_COUNT] = {entity->layer, entry_text(entity->entry, 5, NULL),
                                              entity->block, entity->entry.at->text};
    Buffer text = {0};
    for (int i = 0; i < PROPERTY_COUNT; i++)
        if (properties[i])
            set_text(feature, i, &drawing->tags, properties[i], &text);
    Entry pairs = find_pairs(entity->entry);
    for (const Tag *value; (value = take_pair(&drawing->tags, &pairs, &text));) {
        int field = OGR_F_GetFieldIndex(feature, text.at);
        if (field >= PROPERTY_COUNT && value->code == TEXT)
            set_text(feature, field, &drawing->tags, value->text, &text);
        else if (field >= PROPERTY_COUNT)
            OGR_F_SetFieldDouble(feature, field, value->number);
    }
    buffer_free(&text);
}

static const char *field_name(OGRFeatureH feature, int field)
{
    return OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(feature, field));
}

/// Whether a field holds a property, under its own name or the one that an overlay gives it.
static bool holds_property(const char *name, int property)
{
    bool has_prefix = STARTS_WITH(name, "input_") || STARTS_WITH(name, "method_");
    return EQUAL(has_prefix ? strchr(name, '_') + 1 : name, PROPERTIES[property]);
}

const char *attributes_layer(OGRFeatureH feature)
{
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++)
        if (holds_property(field_name(feature, i), 0) && *OGR_F_GetFieldAsString(feature, i))
            return OGR_F_GetFieldAsString(feature, i);
    return NULL;
}

static bool is_worth_writing(OGRFeatureH feature, int field)
{
    for (int property = 0; property < PROPERTY_COUNT; property++)
        if (holds_property(field_name(feature, field), property))
            return false;
    return OGR_F_IsFieldSetAndNotNull(feature, field);
}

static bool put_value(Buffer *text, OGRFeatureH feature, int field)
{
    OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
    double number = OGR_F_GetFieldAsDouble(feature, field);
    if ((type == OFTInteger || type == OFTInteger64) && fabs(number) <= INT32_MAX)
        put_integer(text, INTEGER, (int64_t)number);
    else if (type == OFTReal && isfinite(number))
        put_number(text, REAL, number);
    else
        return put_text(text, TEXT, OGR_F_GetFieldAsString(feature, field));
    return true;
}

bool attributes_write(Buffer *text, OGRFeatureH feature)
{
    size_t start = text->size;
    bool is_whole = true;
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++) {
        if (!is_worth_writing(feature, i))
            continue;
        if (text->size - start > MAX_DATA_BYTES)
            return false;
        if (text->size == start)
            put_text(text, APPLICATION, DXF_APPLICATION);
        is_whole &= put_text(text, TEXT, field_name(feature, i));
        is_whole &= put_value(text, feature, i);
    }
    return is_whole;
}
