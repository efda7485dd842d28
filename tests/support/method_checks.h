// What the tests and the benchmark of the arrangement methods ask of a map.
#ifndef VESICA_TESTS_METHOD_CHECKS_H
#define VESICA_TESTS_METHOD_CHECKS_H

#include "builders/method.h"

/// A problem and the map that a method made of it.
typedef struct {
    Problem problem;
    Arrangement arrangement;
} Solved;

/// Parses a text of curves, and runs a method on them.
Status solve_text(Task *task, const char *method, const char *text, Box box, MethodOptions options,
                  Solved *solved);

/// Whether a method stops when it is cancelled at its first report of progress, its second, its fourth and so
/// on, and makes several before it ends.
bool heeds_cancelling(Task *task, const char *method, const char *text, Box box);

/// Whether the map satisfies Euler's formula, and each face but the outer one has one anticlockwise rim.
bool is_planar(Task *task, const Map *map);

/// A hash of which curves meet in the corners of each cycle of each face. It ignores coordinates, the
/// order of the sides, and vertices at which a curve merely runs on.
uint64_t topology_hash(const Solved *solved);

/// Of a map of lines: the most vertices that two of them share, unless they share all their edges.
int most_intersections(Task *task, const Solved *solved);

/// Of a map of lines given as polynomials: the greatest distance from a vertex to a line through it.
double furthest_vertex(const Solved *solved);

/// Whether the method exact finds the same topology for the circles where `perturb` left them.
bool exact_confirms_circles(Task *task, const Solved *solved);

#endif
