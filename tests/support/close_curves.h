// Seeded sets of curves at and near degeneracy, for holding the sweep against the method exact.
#ifndef VESICA_TESTS_CLOSE_CURVES_H
#define VESICA_TESTS_CLOSE_CURVES_H

#include "support/method_checks.h"

/// Where a set lies: about the origin, and on the Swiss grid.
#define NEAR_ORIGIN ((Point){0, 0})
#define SWISS_GRID ((Point){2600000, 1200000})

/// The box of a set about a centre.
Box box_about(Point centre);

/// A few curves with small whole or half numbers, so that many touch, coincide or share points. In two sets
/// of three they are then moved by 2⁻²⁰ to 2⁻⁶⁰. By the seed they are polynomials, or lines, arcs, ellipses
/// and Bézier segments, or both.
InputCurves degenerate_curves(Task *task, uint64_t seed, Point centre);

/// Runs a method as the ABI does, with a certificate.
Status solve_curves(Task *task, const char *method, InputCurves input_curves, Box box, Solved *solved);

/// Whether two maps have the same numbers of vertices, edges, faces and crossings.
bool have_same_counts(const Solved *a, const Solved *b);

typedef struct {
    int sets, certified;
    int miscounted; ///< Sets in which the sweep's counts are not those of `exact`.
    int belied;     ///< Certified ones that differ from `exact` in counts or in `topology_hash`.
    int failed; ///< Sets for which a method gave an error, or the sweep neither a certificate nor a doubt.
} Census;

/// Arranges the degenerate sets of `count` seeds both ways. One in four lies on the Swiss grid.
Census take_census(uint64_t first_seed, int count);

#endif
