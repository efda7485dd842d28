#include "dxf/drawing.h"

#include <cpl_string.h>

enum { MAX_SKIPPED_KINDS = 64 };

void dxf_rescale(DxfDrawing *drawing, double from, double to)
{
    figure_rescale(&drawing->figure, from, to);
    for (size_t i = 0; i < drawing->curves.count; i++) {
        Freeform *curve = drawing->curves.at[i];
        xyz_rescale(&curve->centre, from, to);
        xyz_rescale(&curve->u, from, to);
        xyz_rescale(&curve->v, from, to);
        for (size_t k = 0; k < curve->count; k++)
            xyz_rescale(&curve->controls[k].point, from, to);
    }
}

void dxf_skip(DxfDrawing *drawing, const char *kind)
{
    for (size_t i = 0; i < drawing->skipped.count; i++) {
        if (EQUAL(drawing->skipped.at[i].kind, kind) || i == MAX_SKIPPED_KINDS) {
            drawing->skipped.at[i].count++;
            return;
        }
    }
    Skipped first = {drawing->skipped.count == MAX_SKIPPED_KINDS ? "other" : kind, 1};
    APPEND(drawing->skipped, first);
}

void dxf_drawing_free(DxfDrawing *drawing)
{
    tags_free(&drawing->tags);
    figure_free(&drawing->figure);
    for (size_t i = 0; i < drawing->curves.count; i++)
        CPLFree(drawing->curves.at[i]);
    CPLFree(drawing->curves.at);
    CPLFree(drawing->entities.at);
    CPLFree(drawing->skipped.at);
    CSLDestroy(drawing->layers);
}
