// The cells that a path comes near are marked, and the others take the place of a neighbour, or of their
// middle.
#include "geometry/raster.h"

#include "geometry/measure.h"

enum { CELLS_PER_POINT = 32, FEWEST_CELLS = 256, MOST_CELLS = 1 << 18 };

/// Paths that would take more steps than this for each cell would mark most of them.
enum { MOST_STEPS_PER_CELL = 4 };

static void mark_box(Raster *raster, Box box)
{
    const Tiling *tiling = &raster->tiling;
    Index left = tiling_column(tiling, box.xmin), right = tiling_column(tiling, box.xmax);
    for (Index row = tiling_row(tiling, box.ymin), top = tiling_row(tiling, box.ymax); row <= top; row++)
        for (Index column = left; column <= right; column++)
            raster->places[row * tiling->columns + column] = PLACE_NEAR;
}

/// A stretch of an arc is within half its length of one of its ends.
static void mark_curve(Raster *raster, Curve curve, double step)
{
    const CurveOps *ops = curve_ops(curve);
    double length = ops->length(curve), margin = 2 * raster->clearance;
    if (length <= step) {
        mark_box(raster, box_pad(ops->box(curve), margin));
        return;
    }
    int count = (int)ceil(length / step);
    Point from = curve.start;
    margin += curve_is_line(curve) ? 0 : length / count / 2;
    for (int i = 1; i <= count; i++) {
        Point to = ops->point_at(curve, (double)i / count);
        mark_box(raster, box_pad(box_of(from, to), margin));
        from = to;
    }
}

static Status fill_cells(const Locator *locator, Search *search, Raster *raster)
{
    Tiling tiling = raster->tiling;
    for (Index cell = 0; cell < tiling.columns * tiling.rows; cell++) {
        Index column = cell % tiling.columns, row = cell / tiling.columns;
        if (raster->places[cell] == PLACE_NEAR)
            continue;
        Place place = column ? raster->places[cell - 1] : PLACE_NEAR;
        if (place == PLACE_NEAR && row)
            place = raster->places[cell - tiling.columns];
        Point middle = {(column + 0.5) / tiling.scale.x, (row + 0.5) / tiling.scale.y};
        if (place == PLACE_NEAR)
            TRY(locator_find(locator, search, point_add(tiling.origin, middle), &place));
        raster->places[cell] = (unsigned char)place;
    }
    return STATUS_OK;
}

Status raster_draw(Locator *locator, Search *search)
{
    const Geometry *geometry = locator->geometry;
    Scratch *scratch = search->task->scratch;
    double cells =
        lesser(greater((double)CELLS_PER_POINT * geometry->points.count, FEWEST_CELLS), MOST_CELLS);
    Raster raster = {tiling_over(box_pad(locator->box, 2 * search->clearance), (Index)cells),
                     search->clearance, NULL};
    double step = 1 / greater(raster.tiling.scale.x, raster.tiling.scale.y);
    if (!(lesser(raster.tiling.scale.x, raster.tiling.scale.y) > 0 &&
          geometry_length(scratch, geometry) < MOST_STEPS_PER_CELL * cells * step))
        return STATUS_OK;
    TRY(ALLOC_ZERO(&search->task->arena, raster.places, (size_t)raster.tiling.columns * raster.tiling.rows));
    for (const Path *path = geometry->paths.at; path < geometry->paths.at + geometry->paths.count; path++)
        for (Index at = path->first; at != NONE; at = locator_next_segment(geometry, *path, at))
            mark_curve(&raster, locator_curve(scratch, geometry, at, &(Arc){0}), step);
    TRY(fill_cells(locator, search, &raster));
    locator->raster = raster;
    return STATUS_OK;
}
