#include "dxf/drawing.h"

#include <cpl_string.h>

enum { MAX_SKIPPED_KINDS = 64 };

/// Dividing by 1000 rounds once, where multiplying by 0.001 would round twice.
static void rescale(Xyz *point, double from, double to)
{
    double ratio = to / from;
    *point = from > to ? xyz_scale(*point, from / to)
                       : (Xyz){point->x / ratio, point->y / ratio, point->z / ratio};
}

void dxf_rescale(DxfDrawing *drawing, double from, double to)
{
    for (size_t i = 0; i < drawing->figure.strokes.count; i++) {
        Stroke *stroke = &drawing->figure.strokes.at[i];
        rescale(&stroke->start, from, to);
        rescale(&stroke->end, from, to);
        if (stroke->kind == STROKE_ARC)
            rescale(&stroke->through, from, to);
    }
    for (size_t i = 0; i < drawing->curves.count; i++) {
        Freeform *curve = drawing->curves.at[i];
        rescale(&curve->centre, from, to);
        rescale(&curve->u, from, to);
        rescale(&curve->v, from, to);
        for (size_t k = 0; k < curve->count; k++)
            rescale(&curve->controls[k].point, from, to);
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
