// The loci that are in place, with their vertices in order, and the test of one more circle.
//
// Each vertex keeps the resolution clear of every third locus. It is enough to test neighbours along each
// locus: the distance from a locus that crosses it rises steadily to either side, up to a peak that the
// test of tangency has cleared, so the next vertex is the nearest.
#ifndef VESICA_PERTURB_LAYOUT_H
#define VESICA_PERTURB_LAYOUT_H

#include "base/lists.h"
#include "builders/perturb/predicates.h"

/// A vertex, as one of its two loci sees it.
typedef struct {
    double position;
    Index vertex;
    Index other; ///< The locus that crosses there.
} LocusVertex;

typedef ARRAY(LocusVertex) LocusVertices;

typedef struct {
    Locus locus;
    LocusVertices stops; ///< By position.
} LocusRoute;

typedef struct {
    Arena *arena;
    double resolution;
    ARRAY(LocusRoute) routes; ///< The sides of the box come first, by `Side`.
    ARRAY(Point) vertices;
    LocusVertices trial; ///< Of the circle that is being tested.
} Layout;

/// Starts with the sides of the box. `resolution` is how far apart features must be, as computed.
Status layout_start(Arena *arena, Box box, double resolution, Layout *layout);

/// Adds a circle as the next route if that is safe. `neighbours` has each route that may come within the
/// resolution of it.
Status layout_try(Layout *layout, Locus circle, List neighbours, bool *placed);

#endif
