#include "formats/drawing/drawing.h"

enum { MAX_SKIPPED_KINDS = 64, MAX_FIELDS = 1000 };

Status drawing_skip(vesica_drawing *drawing, const char *kind)
{
    for (Index i = 0; i < drawing->skipped.count; i++) {
        if (same_name(drawing->skipped.at[i].kind, kind) || i == MAX_SKIPPED_KINDS) {
            drawing->skipped.at[i].count++;
            return STATUS_OK;
        }
    }
    TRY(string_keep(&drawing->arena, drawing->skipped.count == MAX_SKIPPED_KINDS ? "other" : kind, &kind));
    return PUSH(&drawing->arena, drawing->skipped, (Skipped){kind, 1});
}

Status drawing_find_field(vesica_drawing *drawing, const char *name, int *field)
{
    for (*field = 0; *field < (int)drawing->fields.count; ++*field)
        if (same_name(drawing->fields.at[*field].name, name))
            return STATUS_OK;
    if (*field == MAX_FIELDS)
        return STATUS_OK;
    TRY(string_keep(&drawing->arena, name, &name));
    return PUSH(&drawing->arena, drawing->fields, (Field){name, VESICA_VALUE_INTEGER});
}

Status drawing_share_value(vesica_drawing *drawing, Value value)
{
    if (value.field == MAX_FIELDS) {
        drawing->warning = "a drawing holds 1000 fields, so further ones are left out";
        return STATUS_OK;
    }
    if (value.type > drawing->fields.at[value.field].type)
        drawing->fields.at[value.field].type = value.type;
    LAST(drawing->entities).value_count++;
    return PUSH(&drawing->arena, drawing->values, value);
}

Status drawing_add_value(vesica_drawing *drawing, const char *field, Value value)
{
    TRY(drawing_find_field(drawing, field, &value.field));
    TRY(value.text ? string_keep(&drawing->arena, value.text, &value.text) : STATUS_OK);
    return drawing_share_value(drawing, value);
}

void geometry_rescale(Geometry *geometry, double from, double to)
{
    for (Index i = 0; i < geometry->points.count; i++) {
        Xyz point = {geometry->points.at[i].x, geometry->points.at[i].y, geometry_ordinates(geometry, i).z};
        xyz_rescale(&point, from, to);
        geometry->points.at[i] = xy_of(point);
        if (geometry->has_z)
            geometry->ordinates.at[i].z = point.z;
    }
}

void drawing_rescale(vesica_drawing *drawing, double unit)
{
    double from = drawing->unit;
    drawing->unit = unit;
    if (from == 0 || unit == 0 || from == unit)
        return;
    drawing->reading_error *= from / unit;
    geometry_rescale(&drawing->geometry, from, unit);
    for (Index i = 0; i < drawing->curves.count; i++) {
        Parametric *curve = drawing->curves.at[i];
        xyz_rescale(&curve->centre, from, unit);
        xyz_rescale(&curve->u, from, unit);
        xyz_rescale(&curve->v, from, unit);
        for (size_t k = 0; k < curve->spline.count; k++)
            xyz_rescale(&curve->spline.controls[k].point, from, unit);
        parametric_measure(curve);
    }
}
