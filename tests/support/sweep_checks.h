// What the tests and the benchmark of the sweep ask of its maps.
#ifndef VESICA_TESTS_SWEEP_CHECKS_H
#define VESICA_TESTS_SWEEP_CHECKS_H

#include "support/method_checks.h"

Status sweep_input_curves(Task *task, InputCurves input_curves, Box box, Solved *solved);

uint64_t count_inconsistencies(const Arrangement *arrangement);

/// Of a map of square-free polynomials: whether each face has one set of signs by whatever edges it is
/// reached, and random points have exactly the signs of the faces that they are located in.
bool signs_are_right(Task *task, Solved *solved, int samples);

/// The greatest distance from a vertex to a segment that it ends, which is Trac's Error 5.
double furthest_end(const Map *map);

#endif
