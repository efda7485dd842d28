// Locating points in one feature without building its map.
//
// The answer is exact, and is given only for a point that is clear of every path. Normalizing moves the paths
// by less than the clearance, so the map would give the same one.
#ifndef VESICA_GEOMETRY_LOCATOR_H
#define VESICA_GEOMETRY_LOCATOR_H

#include "geometry/geometry.h"
#include "index/box_tree.h"
#include "index/point_grid.h"

/// Only areas have an inside.
typedef enum { PLACE_OUTSIDE, PLACE_INSIDE, PLACE_NEAR } Place;

/// For each cell over a geometry, the place of all its points, or `PLACE_NEAR` if a path comes near it.
typedef struct {
    Tiling tiling;
    double clearance;      ///< The largest that it serves for.
    unsigned char *places; ///< NULL if there is no raster.
} Raster;

/// Questions do not change a locator. It starts with a geometry and a box, and without an index it tries
/// every segment. Here a path of one point counts as a segment without length.
typedef struct {
    const Geometry *geometry;
    Box box;         ///< Holds the geometry, which is one feature.
    Box *path_boxes; ///< They come with the index, and are NULL without it.
    BoxTree tree;
    Raster raster;
} Locator;

/// What questions need beside a locator. Its arrays start zeroed, and live in the task's arena.
typedef struct {
    Task *task;
    double clearance;
    Indices segments;
    Pairs crossings;
    int64_t cost; ///< Of locating so far, in the units of an `Allowance`.
} Search;

/// Makes the tree of the segments, unless it is there. Later questions must stay within the x of `window`.
Status locator_index(Task *task, Locator *locator, Box window);

/// The place of a point if the box or the raster tell it, and otherwise `PLACE_NEAR`.
static inline Place locator_glance(const Locator *locator, Point point, double clearance)
{
    const Raster *raster = &locator->raster;
    if (!box_meets(box_pad(locator->box, clearance), (Box){point.x, point.y, point.x, point.y}))
        return PLACE_OUTSIDE;
    return raster->places && clearance <= raster->clearance
               ? raster->places[tiling_cell(&raster->tiling, point)]
               : PLACE_NEAR;
}

Status locator_find(const Locator *locator, Search *search, Point point, Place *place);

/// Replaces the search's segments by those that meet a window, and some whose boxes do.
Status locator_collect(const Locator *locator, Search *search, Box window);

/// The curve of a segment, or of a path of one point.
static inline Curve locator_curve(Scratch *scratch, const Geometry *geometry, Index segment, Arc *storage)
{
    return segment_path(geometry, segment)->count > 1
               ? segment_curve(scratch, geometry, segment, storage)
               : line_between(geometry->points.at[segment], geometry->points.at[segment]);
}

static inline Box locator_segment_box(Scratch *scratch, const Geometry *geometry, Path path, Index segment)
{
    return path.count > 1 ? segment_box(scratch, geometry, segment)
                          : box_of(geometry->points.at[segment], geometry->points.at[segment]);
}

/// The segment after this one, or NONE.
static inline Index locator_next_segment(const Geometry *geometry, Path path, Index segment)
{
    Index next = path.count > 1 ? segment_end(geometry, segment) : NONE;
    return next < path_last(path) ? next : NONE;
}

#endif
