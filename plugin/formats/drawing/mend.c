#include "formats/drawing/mend.h"

#include "algebraic/arc_fit.h"
#include "geometry/measure.h"
#include "geometry/validity/ease.h"
#include "ops/overlay.h"

Status polygon_repair(Task *task, Geometry *polygon, Precision precision, double *error)
{
    Geometry drawn = *polygon;
    *polygon = (Geometry){.feature_count = 1};
    LabelledMap labelled;
    PieceConsumer consumer = consumer_into_geometry(polygon);
    TRY(labelled_map_build(task, &drawn, precision, &labelled));
    *error = labelled.map.error_bound;
    return repair_features(task, &labelled, &consumer);
}

static double area_of(Task *task, const Geometry *polygons)
{
    return rough_area(task->scratch, polygons, 0, polygons->paths.count);
}

// The area by the rings counts each place as often as they wind around it. So it differs from that of the
// repair by just the places that are covered twice, or inside out.
Status fitting_repair_slivers(Task *task, Fitting *fitting, Geometry *polygon, double width, bool *is_valid)
{
    Geometry repaired = *polygon;
    double moved;
    TRY(polygon_repair(task, &repaired, (Precision){0}, &moved));
    double overlap = fabs(area_of(task, &repaired) - area_of(task, polygon));
    *is_valid = repaired.paths.count > 0 && overlap <= width * geometry_length(task->scratch, polygon);
    if (*is_valid) {
        *polygon = repaired;
        fitting->easing = greater(fitting->easing, moved);
    }
    return STATUS_OK;
}

/// How far from its curves a polygon of the drawing may be, by fitting or by rounding.
static double leeway(Task *task, const Fitting *fitting, const Geometry *polygon)
{
    return greater(fitting->error, DEFAULT_FIT_SHARE * box_size(geometry_box(task->scratch, polygon)));
}

Status fitting_ease(Task *task, Fitting *fitting, Geometry *polygon, bool *is_valid)
{
    double moved;
    TRY(ease_until_valid(task, polygon, leeway(task, fitting, polygon), is_valid, &moved));
    fitting->easing = greater(fitting->easing, moved);
    return STATUS_OK;
}

Status fitting_mend(Task *task, Fitting *fitting, Geometry *polygon, bool *is_valid)
{
    TRY(fitting_ease(task, fitting, polygon, is_valid));
    return *is_valid
               ? STATUS_OK
               : fitting_repair_slivers(task, fitting, polygon, leeway(task, fitting, polygon), is_valid);
}
