// The vertices that stay on the boundary of an area in any map of it, so that neighbours are known to meet by
// a look-up.
//
// A corner is a vertex of a valid area in which nothing comes near anything else. Its two segments are
// straight, and open so wide that no move within the clearance closes them.
#ifndef VESICA_OPS_CORNERS_H
#define VESICA_OPS_CORNERS_H

#include "geometry/geometry.h"
#include "number/hash.h"

/// A zeroed one is empty.
typedef struct {
    Index *table; ///< A hash table of points of the geometry, of `size` places. That is a power of 2.
    Index size;
    double clearance; ///< The largest that they hold for.
} Corners;

/// `box` holds the geometry.
Status corners_find(Task *task, const Geometry *geometry, Box box, Corners *corners);

static inline Index *corners_place_of(const Corners *corners, const Point *points, Point point)
{
    Index place = (Index)((point_hash(point) >> 32) * corners->size >> 32);
    while (corners->table[place] != NONE && !point_equal(points[corners->table[place]], point))
        place = (place + 1) & (corners->size - 1);
    return corners->table + place;
}

static inline bool corners_hold(const Corners *corners, const Geometry *geometry, Point point,
                                double clearance)
{
    return clearance <= corners->clearance && *corners_place_of(corners, geometry->points.at, point) != NONE;
}

#endif
