// Locating many points in one short straight ring, several at a time in single precision.
#ifndef VESICA_GEOMETRY_SHORT_RING_H
#define VESICA_GEOMETRY_SHORT_RING_H

#include "geometry/locator.h"

enum { LANES = 8 };

/// Whether a locator's feature is such a ring, and wide enough for the clearance.
bool is_short_ring(const Locator *locator, double clearance);

/// Gives a place to each of the listed points, which lie in the locator's box or within the clearance of it.
/// The place is the locator's own, or else `PLACE_NEAR`. There must be room for `LANES` more places.
void short_ring_locate(const Locator *locator, double clearance, const Point *points, List listed,
                       Place *places);

#endif
