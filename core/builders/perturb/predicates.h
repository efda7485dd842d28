// The predicates of controlled perturbation, and the bounds that make them safe in plain doubles.
// docs/proofs.md derives the bounds, under the same letters.
#ifndef VESICA_PERTURB_PREDICATES_H
#define VESICA_PERTURB_PREDICATES_H

#include "builders/sides.h"

/// A circle, or the whole line of a side of the box.
typedef struct {
    enum { LOCUS_CIRCLE, LOCUS_HORIZONTAL, LOCUS_VERTICAL } kind;
    Point centre; ///< Of a line, any point of it.
    double radius;
} Locus;

/// η: how far a computed vertex can be from each of its two loci, given the largest radius and the
/// largest coordinate of any point of a circle.
double construction_error(double radius, double magnitude);

/// ε: the separation at which a computed vertex is within a quarter of it of the true one.
double resolution_bound(double radius, double magnitude);

/// δ: the radius of a disc in which at least half of all centres are safe among so many other loci.
double perturbation_bound(double resolution, double radius, double neighbours);

typedef enum { LOCI_APART, LOCI_CROSS, LOCI_UNSAFE } Contact;

/// Tells a safe contact of a circle and a locus from one that is nearly a tangency, or that is a crossing
/// of nearly the same circle. Sets `points` for a crossing.
Contact loci_intersect(Locus circle, Locus other, double resolution, Point points[2]);

double locus_distance(Locus locus, Point point);

/// Orders the points of a locus: by angle from -π to π on a circle, and by x or y on a line.
double locus_position(Locus locus, Point point);

#endif
