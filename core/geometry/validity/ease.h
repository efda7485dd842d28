// Parting the sides of a polygon that rounding has made cross where they should only touch.
//
// Of two curves that touch, the one that bends more falls away from the other towards its own chord. So
// flattening it a little opens a cusp or a point of tangency, and no vertex has to move.
#ifndef VESICA_VALIDITY_EASE_H
#define VESICA_VALIDITY_EASE_H

#include "geometry/validity/validity.h"

/// Flattens the arcs that bend most at each fault, by `depth` or by half its sagitta if that is less. A ring
/// that is one circle shrinks all round. `has_moved` says whether there was any such arc.
Status ease_faults(Task *task, Geometry *geometry, Faults faults, double depth, bool *has_moved);

/// Appends the places where sides might cross if the through points were rounded otherwise: vertices that two
/// leave nearly the same way, and where arcs all but touch something.
Status find_narrows(Task *task, const Geometry *geometry, Faults *narrows);

/// The least depth that outweighs the rounding of a through point.
double ease_least_depth(Scratch *scratch, const Geometry *geometry);

/// Each try flattens by this many times the depth of the one before.
enum { EASE_GROWTH = 4 };

/// Eases ever deeper until a geometry is valid, but moves no arc by more than `limit`. If that fails, the
/// geometry stays as it was. `moved` gets how far arcs have moved.
Status ease_until_valid(Task *task, Geometry *geometry, double limit, bool *is_valid, double *moved);

#endif
