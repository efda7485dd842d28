// The cells that a path comes near are marked, and the others take the place of a neighbour, or of their
// middle.
#include "geometry/raster.h"

enum { FEWEST_CELLS = 256, MOST_CELLS = 1 << 18 };

/// Paths that would take more steps than this for each cell would mark most of them.
enum { MOST_STEPS_PER_CELL = 4 };

typedef struct {
    Raster raster;
    Box box;     ///< What the cells cover.
    double step; ///< The shorter side of a cell.
    double steps_left;
} Painter;

static void mark_box(Painter *painter, Box box)
{
    const Tiling *tiling = &painter->raster.tiling;
    if (!box_meets(box, painter->box))
        return;
    Index left = tiling_column(tiling, box.xmin), right = tiling_column(tiling, box.xmax);
    for (Index row = tiling_row(tiling, box.ymin), top = tiling_row(tiling, box.ymax); row <= top; row++)
        for (Index column = left; column <= right; column++)
            painter->raster.places[row * tiling->columns + column] = PLACE_NEAR;
}

/// A stretch of an arc is within half its length of one of its ends.
static void mark_curve(Painter *painter, Curve curve)
{
    const CurveOps *ops = curve_ops(curve);
    double margin = 2 * painter->raster.clearance;
    Box box = curve_is_line(curve) ? box_of(curve.start, curve.end) : ops->box(curve);
    if (box_size(box) <= painter->step || !box_meets(box_pad(box, margin), painter->box)) {
        mark_box(painter, box_pad(box, margin));
        return;
    }
    double length = ops->length(curve), steps = ceil(length / painter->step);
    if (!((painter->steps_left -= steps) >= 0))
        return;
    Point from = curve.start;
    margin += curve_is_line(curve) ? 0 : length / steps / 2;
    for (int i = 1; i <= (int)steps; i++) {
        Point to = ops->point_at(curve, i / steps);
        mark_box(painter, box_pad(box_of(from, to), margin));
        from = to;
    }
}

static Status fill_row(const Locator *locator, Search *search, Raster *raster, Index row)
{
    Tiling tiling = raster->tiling;
    unsigned char *places = raster->places + (size_t)row * tiling.columns;
    Place place = PLACE_NEAR;
    for (Index column = 0; column < tiling.columns; column++) {
        if (places[column] == PLACE_NEAR) {
            place = PLACE_NEAR;
            continue;
        }
        if (place == PLACE_NEAR && row)
            place = (places - tiling.columns)[column];
        if (place == PLACE_NEAR) {
            Point middle = {(column + 0.5) / tiling.scale.x, (row + 0.5) / tiling.scale.y};
            TRY(locator_find(locator, search, point_add(tiling.origin, middle), &place));
        }
        places[column] = (unsigned char)place;
    }
    return STATUS_OK;
}

Status raster_draw(Locator *locator, Search *search, Box window, double cells)
{
    const Geometry *geometry = locator->geometry;
    Box box = box_pad(box_common(locator->box, window), 2 * search->clearance);
    cells = lesser(greater(cells, FEWEST_CELLS), MOST_CELLS);
    Tiling tiling = tiling_over(box, (Index)cells);
    if (!(lesser(tiling.scale.x, tiling.scale.y) > 0))
        return STATUS_OK;
    Painter painter = {{tiling, search->clearance, NULL},
                       box,
                       1 / greater(tiling.scale.x, tiling.scale.y),
                       MOST_STEPS_PER_CELL * cells};
    TRY(ALLOC_ZERO(&search->task->arena, painter.raster.places, (size_t)tiling.columns * tiling.rows));
    for (const Path *path = geometry->paths.at; path < geometry->paths.at + geometry->paths.count; path++)
        for (Index at = path->first; at != NONE; at = locator_next_segment(geometry, *path, at))
            mark_curve(&painter, locator_curve(search->task->scratch, geometry, at, &(Arc){0}));
    if (!(painter.steps_left >= 0))
        return STATUS_OK;
    for (Index row = 0; row < tiling.rows; row++)
        TRY(fill_row(locator, search, &painter.raster, row));
    locator->raster = painter.raster;
    return STATUS_OK;
}
