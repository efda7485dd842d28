// Seeded areas that meet themselves and each other in degenerate ways.
#ifndef VESICA_TESTS_SCRIBBLES_H
#define VESICA_TESTS_SCRIBBLES_H

#include "number/point.h"
#include "support/geometry.h"

/// Draws on a small lattice, which is turned, scaled and moved, and whose points are nudged.
typedef struct {
    uint64_t state;
    Point origin, axis;
    int cells;    ///< Along each side of the lattice.
    double nudge; ///< The furthest that a point is from its place.
    double arc_share;
    double z_share, m_share;
    Point last;   ///< The last point that was drawn as a path of its own.
    bool is_wild; ///< Whether to mix coordinates of all sizes instead, and allow arcs of any radius.
} Scribbler;

/// Picks a site, a lattice, and a nudge from nothing to thousands of units in the last place.
Scribbler scribbler_new(uint64_t seed);

/// The size of a cell of the lattice.
double scribbler_cell(const Scribbler *scribbler);

/// A multipolygon or multisurface whose rings cross, touch and run along each other at will.
Wkb scribble_area(Scribbler *scribbler, int polygons);

/// One segment or arc.
Wkb scribble_line(Scribbler *scribbler);

/// A mixture of polygons with holes, lines and points. `roles` has a letter for each path: P, L, S or H.
/// Points lie on the lattice, halfway between two of its points, or anywhere. They may repeat the last, or
/// all but. Some paths get Z or M if the scribbler has those.
Wkb scribble_paths(Scribbler *scribbler, const char *roles);

#endif
