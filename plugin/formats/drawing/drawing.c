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

Status drawing_add_value(vesica_drawing *drawing, const char *field, Value value)
{
    while (value.field < (int)drawing->fields.count &&
           !same_name(drawing->fields.at[value.field].name, field))
        value.field++;
    if (value.field == MAX_FIELDS)
        return STATUS_OK;
    if (value.field == (int)drawing->fields.count) {
        TRY(string_keep(&drawing->arena, field, &field));
        TRY(PUSH(&drawing->arena, drawing->fields, (Field){field, value.type}));
    }
    if (value.type > drawing->fields.at[value.field].type)
        drawing->fields.at[value.field].type = value.type;
    TRY(value.text ? string_keep(&drawing->arena, value.text, &value.text) : STATUS_OK);
    LAST(drawing->entities).value_count++;
    return PUSH(&drawing->arena, drawing->values, value);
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
