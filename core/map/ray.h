// Rays that go straight up through a linked map.
//
// A ray runs an infinitesimal step to the right of its foot. So it passes no vertex, runs along no
// edge and is tangent to none: it has no special cases.
#ifndef VESICA_MAP_RAY_H
#define VESICA_MAP_RAY_H

#include "index/column.h"
#include "map/index.h"

typedef struct {
    Scratch *scratch;
    const Map *map;
    Point foot;
    Hit hit;              ///< How far it has come.
    const Column *column; ///< If set, it is at the foot, and serves in place of the map's index.
    Index tests;          ///< How many edges the index has offered.
} Ray;

/// Starts a column of the map's edges, which must be lines and arcs. `ray` must last as long, and is any in
/// the map.
Status ray_start_column(Task *task, Ray *ray, Column *column);

static inline Ray ray_from(Scratch *scratch, const Map *map, Point foot)
{
    return (Ray){.scratch = scratch, .map = map, .foot = foot, .hit.half = NONE};
}

/// Goes on to the next edge strictly above the foot, and says whether there is one. Without a column, the map
/// must be indexed.
bool ray_advance(Ray *ray);

/// A ray from the upper side of a curved half-edge, or else from its origin. `start` gets a half-edge of the
/// face that it sets out in.
Ray ray_above(Scratch *scratch, const Map *map, Index half, Index *start);

#endif
