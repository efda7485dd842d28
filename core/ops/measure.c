// Adding up areas and lengths.
#include "ops/measure.h"

#include "number/twofold.h"

double chart_area(const Chart *chart)
{
    Twofold area = {0, 0};
    for (Index face = 0; face < map_face_count(&chart->map); face++)
        if (lists_get(chart->covers, face).count)
            area = twofold_add(area, (Twofold){map_face_area(&chart->map, face), 0});
    return area.high;
}

double drawing_length(Scratch *scratch, const Drawing *drawing)
{
    Twofold length = {0, 0};
    for (Index i = 0; i < drawing->paths.count; i++) {
        Path path = drawing->paths.at[i];
        for (Index span = path.first; span < path_last(path); span = span_end(drawing, span)) {
            Curve curve = span_curve(scratch, drawing, span, &(Arc){0});
            length = twofold_add(length, (Twofold){curve_ops(curve)->length(curve), 0});
        }
    }
    return length.high;
}

Index drawing_count_arcs(const Drawing *drawing)
{
    Index count = 0;
    for (Index i = 0; i < drawing->points.count; i++)
        count += drawing->is_through.at[i];
    return count;
}

double rough_area(Scratch *scratch, const Drawing *drawing, Index first, Index end)
{
    double area = 0;
    for (Index i = first; i < end; i++) {
        Path path = drawing->paths.at[i];
        Point base = drawing->points.at[path.first];
        double ring = 0;
        for (Index span = path.first; span < path_last(path); span = span_end(drawing, span)) {
            Curve curve = span_curve(scratch, drawing, span, &(Arc){0});
            ring += point_cross(point_sub(curve.start, base), point_sub(curve.end, base)) / 2;
            ring += curve_is_line(curve) ? 0 : curve_ops(curve)->lens_area(curve);
        }
        area += path.role == ROLE_SHELL ? fabs(ring) : path.role == ROLE_HOLE ? -fabs(ring) : 0;
    }
    return area;
}
