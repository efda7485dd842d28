// Seeded curves for the tests and the benchmark of the sweep, after the experiments in its two papers.
#ifndef VESICA_TESTS_SWEEP_INPUTS_H
#define VESICA_TESTS_SWEEP_INPUTS_H

#include "ops/region/region.h"

#define UNIT_SQUARE ((Box){0, 0, 1, 1})

/// A text of polynomials with all terms up to a degree, whose coefficients are whole and up to 1000 in size.
const char *random_polynomials(Arena *arena, uint64_t seed, int count, int degree);

#define COMMON_POINT ((Point){1, 2})
#define AROUND_COMMON_POINT ((Box){0.75, 1.75, 1.25, 2.25})

/// A text of polynomials, or of graphs y = f(x), with coefficients from -1 to 1. Each constant term is
/// worked out in doubles to put the curve through `COMMON_POINT`, and is then moved by up to `spread`.
const char *curves_through_point(Arena *arena, uint64_t seed, int count, int degree, bool are_graphs,
                                 double spread);

/// Horizontal and vertical segments by turns, within the unit square.
InputCurves axis_parallel_segments(Arena *arena, uint64_t seed, int count);

/// `groups` random segments within the unit square, each in `copies` whose ends are moved by up to `spread`.
InputCurves near_copies(Arena *arena, uint64_t seed, int groups, int copies, double spread);

/// A region about one unit across: the closed cubic B-spline of 13 random points and their quarter turns.
/// The points lie far from the origin and near it by turns.
Status random_curved_region(Task *task, uint64_t seed, Region *region);

/// One step of Trac's cascade: replaces a region by its symmetric difference with its copy, turned by
/// each of `count` angles in degrees in turn. The changes that those turns report are appended.
Status xor_with_turned(Task *task, const double *angles, int count, Changes *changes, Region *region);

#endif
