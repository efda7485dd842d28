// Preparing and keeping an operand.
#include "ops/operand.h"

#include "geometry/raster.h"
#include "prefilter/trim.h"

#include <stdlib.h>
#include <string.h>

/// How far inside the area its known points are, as a share of its size.
#define INNER_DEPTH 0x1p-14

enum { CELLS_PER_POINT = 32 };

/// No question has a clearance under this share of the largest coordinate.
#define LEAST_CLEARANCE 0x1p-40

/// The share of an arc to each side of a point whose chord gives the direction there.
#define TANGENT_SHARE 0x1p-6

void curve_flanks(Curve curve, double share, double distance, Point flanks[2])
{
    const CurveOps *ops = curve_ops(curve);
    Point along = curve_is_line(curve) ? point_sub(curve.end, curve.start)
                                       : point_sub(ops->point_at(curve, lesser(share + TANGENT_SHARE, 1)),
                                                   ops->point_at(curve, greater(share - TANGENT_SHARE, 0)));
    double length = point_norm(along);
    Point point = ops->point_at(curve, share),
          aside = point_scale(point_left(along), length > 0 ? distance / length : 0);
    flanks[0] = point_add(point, aside);
    flanks[1] = point_sub(point, aside);
}

/// The point of a ring that is furthest in a direction, or NONE.
static Index furthest_point(const Geometry *geometry, Point direction)
{
    Index best = NONE;
    double furthest = -INFINITY;
    for (const Path *path = geometry->paths.at; path < geometry->paths.at + geometry->paths.count; path++) {
        for (Index i = path->first; i < path_last(*path) && path->role == ROLE_SHELL; i++) {
            double reach = point_dot(geometry->points.at[i], direction);
            best = reach > furthest ? i : best;
            furthest = greater(furthest, reach);
        }
    }
    return best;
}

/// Looks for a point of the area beside the segment that a point starts, or is the through point of.
static Status find_inner_point(Operand *operand, Search *search, Index point)
{
    static const double SHARES[] = {1.0 / 64, 0.5};
    const Geometry *geometry = operand->locator.geometry;
    bool is_through = geometry->is_through.at[point];
    Curve curve = segment_curve(search->task->scratch, geometry, point - is_through, &(Arc){0});
    Point flanks[2];
    for (int i = 2 * is_through; i < 4; i++) {
        Place place;
        curve_flanks(curve, SHARES[i / 2], 4 * search->clearance, flanks);
        TRY(locator_find(&operand->locator, search, flanks[i % 2], &place));
        if (place != PLACE_INSIDE)
            continue;
        operand->inner = flanks[i % 2];
        operand->inner_box = box_join(operand->inner_box, box_of(operand->inner, operand->inner));
        operand->inner_clearance = search->clearance;
        break;
    }
    return STATUS_OK;
}

Status operand_index(Task *task, Operand *operand)
{
    TRY(locator_index(task, &operand->locator, operand->locator.box));
    return trim_find_run_boxes(task, operand->locator.geometry, &operand->run_boxes);
}

Status operand_prepare(Task *task, Operand *operand)
{
    static const Point DIRECTIONS[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    Locator *locator = &operand->locator;
    Search search = {.task = task, .clearance = INNER_DEPTH / 4 * box_size(locator->box)};
    TRY(operand_index(task, operand));
    operand->inner_box = EMPTY_BOX;
    if (!(search.clearance > LEAST_CLEARANCE * box_magnitude(locator->box)))
        return STATUS_OK;
    TRY(corners_find(task, locator->geometry, locator->box, &operand->corners));
    TRY(raster_draw(locator, &search, locator->box,
                    (double)CELLS_PER_POINT * locator->geometry->points.count));
    for (int i = 0; i < 4; i++) {
        Index point = furthest_point(locator->geometry, DIRECTIONS[i]);
        if (point != NONE)
            TRY(find_inner_point(operand, &search, point));
    }
    return STATUS_OK;
}

/// A block that is being filled, or only measured if it is NULL.
typedef struct {
    char *block;
    size_t size;
} Packer;

static void *pack(Packer *packer, const void *items, size_t count, size_t size)
{
    void *place = packer->block ? packer->block + packer->size : NULL;
    packer->size += (count * size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    return place && count ? memcpy(place, items, count * size) : place;
}

#define PACK_ARRAY(packer, array)                                                                            \
    ((array).at = pack(packer, (array).at, (array).count, sizeof *(array).at),                               \
     (array).capacity = (array).count)

/// Z and M stay behind.
static void pack_all(Packer *packer, Operand operand)
{
    const Geometry *given = operand.locator.geometry;
    Geometry geometry = {.feature_count = 1, .path_of = given->path_of};
    geometry.points = given->points;
    geometry.is_through = given->is_through;
    geometry.paths = given->paths;
    Operand *packed = pack(packer, &operand, 1, sizeof operand);
    PACK_ARRAY(packer, geometry.paths);
    PACK_ARRAY(packer, geometry.points);
    PACK_ARRAY(packer, geometry.is_through);
    PACK_ARRAY(packer, geometry.path_of);
    PACK_ARRAY(packer, operand.locator.tree.nodes);
    operand.locator.geometry = pack(packer, &geometry, 1, sizeof geometry);
    operand.locator.path_boxes = pack(packer, operand.locator.path_boxes, geometry.paths.count, sizeof(Box));
    operand.run_boxes = pack(packer, operand.run_boxes, trim_run_count(&geometry), sizeof(Box));
    operand.corners.table = pack(packer, operand.corners.table, operand.corners.size, sizeof(Index));
    Raster *raster = &operand.locator.raster;
    if (raster->places)
        raster->places =
            pack(packer, raster->places, (size_t)raster->tiling.columns * raster->tiling.rows, 1);
    if (packed)
        *packed = operand;
}

Operand *operand_pack(const Operand *operand)
{
    Packer measured = {0};
    pack_all(&measured, *operand);
    char *block = malloc(measured.size);
    if (block)
        pack_all(&(Packer){block, 0}, *operand);
    return (void *)block;
}
