// Adding up areas and lengths.
#include "geometry/measure.h"

#include "number/double_double.h"

double geometry_length(Scratch *scratch, const Geometry *geometry)
{
    DoubleDouble length = {0, 0};
    for (Index i = 0; i < geometry->paths.count; i++) {
        Path path = geometry->paths.at[i];
        for (Index segment = path.first; segment < path_last(path);
             segment = segment_end(geometry, segment)) {
            Curve curve = segment_curve(scratch, geometry, segment, &(Arc){0});
            length = dd_add(length, (DoubleDouble){curve_ops(curve)->length(curve), 0});
        }
    }
    return length.high;
}

Index geometry_count_arcs(const Geometry *geometry)
{
    Index count = 0;
    for (Index i = 0; i < geometry->points.count; i++)
        count += geometry->is_through.at[i];
    return count;
}

double ring_area(Scratch *scratch, const Geometry *geometry, Path ring)
{
    Point base = geometry->points.at[ring.first];
    double area = 0;
    for (Index segment = ring.first; segment < path_last(ring); segment = segment_end(geometry, segment)) {
        Curve curve = segment_curve(scratch, geometry, segment, &(Arc){0});
        area += point_cross(point_sub(curve.start, base), point_sub(curve.end, base)) / 2;
        area += curve_is_line(curve) ? 0 : curve_ops(curve)->lens_area(curve);
    }
    return area;
}

double rough_area(Scratch *scratch, const Geometry *geometry, Index first, Index end)
{
    double area = 0;
    for (Index i = first; i < end; i++) {
        Path path = geometry->paths.at[i];
        double ring = ring_area(scratch, geometry, path);
        area += path.role == ROLE_SHELL ? fabs(ring) : path.role == ROLE_HOLE ? -fabs(ring) : 0;
    }
    return area;
}
