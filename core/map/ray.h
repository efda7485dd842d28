// Rays that go straight up through a linked map.
//
// A ray runs an infinitesimal step to the right of its foot. So it passes no vertex, runs along no
// edge and is tangent to none: it has no special cases.
#ifndef VESICA_MAP_RAY_H
#define VESICA_MAP_RAY_H

#include "map/map.h"

/// Where a ray passes an edge.
typedef struct {
    Passage passage;
    Index half; ///< The half-edge that runs rightward, so that its face is above. NONE for no hit.
    int slot;   ///< Which of the edge's passages it is.
} Hit;

typedef struct {
    Scratch *scratch;
    const Map *map;
    Point foot;
    Hit hit; ///< How far it has come.
} Ray;

/// Makes `map->tree`, unless it is there.
Status map_index(Task *task, Map *map);

/// The map must be indexed.
static inline Ray ray_from(Scratch *scratch, const Map *map, Point foot)
{
    return (Ray){scratch, map, foot, {.half = NONE}};
}

/// Goes on to the next edge strictly above the foot, and says whether there is one.
bool ray_advance(Ray *ray);

/// A ray from the upper side of a curved half-edge, or else from its origin. `start` gets a half-edge of the
/// face that it sets out in.
Ray ray_above(Scratch *scratch, const Map *map, Index half, Index *start);

#endif
