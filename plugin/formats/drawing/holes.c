// Keeps the layer and the colour of entities that become holes, since those choose how a hole is cut.
#include "formats/drawing/drawing.h"

static const struct {
    const char *field, *hole_field, *otherwise;
} KEPT[] = {{"Layer", HOLE_LAYER_FIELD, "0"}, {"Color", HOLE_COLOUR_FIELD, "#000000"}};

static const char *text_of(const vesica_drawing *drawing, Index index, const char *field,
                           const char *otherwise)
{
    Entity entity = drawing->entities.at[index];
    for (Index i = entity.first_value + entity.value_count; i-- > entity.first_value;)
        if (drawing->values.at[i].text &&
            same_name(drawing->fields.at[drawing->values.at[i].field].name, field))
            return drawing->values.at[i].text;
    return otherwise;
}

/// An entity's values are one run, so this moves them to the end to make room.
static Status add_text(vesica_drawing *drawing, Index index, const char *field, const char *text)
{
    Value value = {.type = VESICA_VALUE_TEXT, text};
    Entity *entity = &drawing->entities.at[index];
    TRY(drawing_find_field(drawing, field, &value.field));
    if (value.field == (int)drawing->fields.count)
        return STATUS_OK;
    TRY(RESERVE(&drawing->arena, drawing->values, entity->value_count + 1));
    Value *values = drawing->values.at;
    memcpy(values + drawing->values.count, values + entity->first_value,
           entity->value_count * sizeof *values);
    entity->first_value = drawing->values.count;
    values[entity->first_value + entity->value_count++] = value;
    drawing->values.count += entity->value_count;
    drawing->fields.at[value.field].type = VESICA_VALUE_TEXT;
    return STATUS_OK;
}

static bool closed_entities_differ(const vesica_drawing *drawing, const char *field, const char *otherwise)
{
    const char *first = NULL;
    for (Index i = 0; i < drawing->entities.count; i++) {
        Entity entity = drawing->entities.at[i];
        if (entity.fill_depth || drawing->geometry.paths.at[entity.first_path].role != ROLE_SHELL)
            continue;
        const char *text = text_of(drawing, i, field, otherwise);
        if (first && !same_name(first, text))
            return true;
        first = text;
    }
    return false;
}

Status drawing_declare_hole_fields(vesica_drawing *drawing)
{
    for (size_t k = 0; k < COUNT_OF(KEPT); k++) {
        int field;
        if (!closed_entities_differ(drawing, KEPT[k].field, KEPT[k].otherwise))
            continue;
        TRY(drawing_find_field(drawing, KEPT[k].hole_field, &field));
        if (field < (int)drawing->fields.count)
            drawing->fields.at[field].type = VESICA_VALUE_TEXT;
    }
    return STATUS_OK;
}

Status drawing_note_holes(vesica_drawing *drawing, Index shell, List holes)
{
    for (size_t k = 0; k < COUNT_OF(KEPT) && holes.count > 0; k++) {
        const char *first = text_of(drawing, holes.at[0], KEPT[k].field, KEPT[k].otherwise);
        for (Index i = 1; i < holes.count && !drawing->warning; i++)
            if (!same_name(first, text_of(drawing, holes.at[i], KEPT[k].field, KEPT[k].otherwise)))
                drawing->warning =
                    "the holes of a part differ in layer or colour, and all get those of its first hole";
        if (!same_name(first, text_of(drawing, shell, KEPT[k].field, KEPT[k].otherwise)))
            TRY(add_text(drawing, shell, KEPT[k].hole_field, first));
    }
    return STATUS_OK;
}
