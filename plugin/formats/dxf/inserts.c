// Fields from the handles and the attributes of inserts.
#include "formats/dxf/inserts.h"

#include "formats/dxf/attributes.h"
#include "formats/dxf/bounds.h"
#include "formats/dxf/encoding.h"
#include "formats/dxf/style.h"

enum { IS_CONSTANT = 2, EMBEDDED_OBJECT = 101 };

static const char HANDLE_FIELD[] = "InsertHandle";

bool is_attribute_template(Entry entry)
{
    return entry_is(entry, "ATTDEF") && !(entry_integer(entry, 70, 0) & IS_CONSTANT);
}

static Status add(const Tags *tags, const char *field, const char *given, vesica_drawing *drawing,
                  InsertValues *values)
{
    Text text = {.arena = &drawing->arena};
    InsertValue value = {field, encoding_decode(&text, tags, given)};
    TRY(text.status);
    return PUSH(&tags->task->arena, *values, value);
}

Status insert_add_handle(const Tags *tags, Entry insert, vesica_drawing *drawing, InsertValues *values)
{
    const char *handle = entry_text(insert, 5, NULL);
    return handle ? add(tags, HANDLE_FIELD, handle, drawing, values) : STATUS_OK;
}

/// A tag such as COLOR must not pass for the field that has a meaning here.
static Status name_field(const Tags *tags, const char *tag, const char **field)
{
    Text name = {.arena = &tags->task->arena}, marked = name;
    *field = encoding_decode(&name, tags, tag);
    if (attributes_property(*field) != NO_PROPERTY || is_look_field(*field) ||
        same_name(*field, HANDLE_FIELD) || same_name(*field, HOLE_LAYER_FIELD) ||
        same_name(*field, HOLE_COLOUR_FIELD)) {
        text_print(&marked, "attribute_%s", *field);
        *field = text_string(&marked);
    }
    return name.status == STATUS_OK ? marked.status : name.status;
}

/// An attribute of several lines has its text in an MTEXT within it, in pieces of code 3 and a last of
/// code 1.
static Status add_attribute(const Tags *tags, Entry attribute, vesica_drawing *drawing, InsertValues *values)
{
    const char *field;
    Text lines = {.arena = &tags->task->arena};
    for (const Tag *tag = entry_before(attribute, EMBEDDED_OBJECT).end; tag != attribute.end; tag++)
        if (tag->code == 1 || tag->code == 3)
            text_put(&lines, tag->text);
    TRY(lines.status);
    TRY(name_field(tags, entry_text(attribute, 2, ""), &field));
    const char *text = lines.bytes.count ? text_string(&lines) : entry_text(attribute, 1, "");
    return *field ? add(tags, field, text, drawing, values) : STATUS_OK;
}

Status insert_add_attributes(const Tags *tags, Entry entries, vesica_drawing *drawing, InsertValues *values)
{
    for (Entry entry; entry_next(&entries, &entry) && !entry_is(entry, "SEQEND");)
        if (entry_is(entry, "ATTRIB"))
            TRY(add_attribute(tags, entry, drawing, values));
    return STATUS_OK;
}

Status insert_add_constants(const Tags *tags, Entry block, vesica_drawing *drawing, InsertValues *values)
{
    for (Entry entry; entry_next(&block, &entry);)
        if (entry_is(entry, "ATTDEF") && !is_attribute_template(entry))
            TRY(add_attribute(tags, entry, drawing, values));
    return STATUS_OK;
}

Status insert_give_values(const Tags *tags, InsertValues values, vesica_drawing *drawing)
{
    if (values.count > 1 && drawing->values.count > MAX_ATTRIBUTE_VALUES)
        return tags_fail(tags, STATUS_LIMIT, NULL,
                         "the attributes of inserts expand past the limit of %d values: split the drawing",
                         MAX_ATTRIBUTE_VALUES);
    for (Index i = 0; i < values.count; i++) {
        Value value = {.type = VESICA_VALUE_TEXT, values.at[i].text};
        TRY(drawing_find_field(drawing, values.at[i].field, &value.field));
        TRY(drawing_share_value(drawing, value));
    }
    return STATUS_OK;
}
