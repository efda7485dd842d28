/// \file
/// What the methods "perturb" and "exact" of `vesica_arrange` take and give beyond the others. Include
/// `vesica.h`, not this. A method ignores the options of another.
#ifndef VESICA_METHODS_H
#define VESICA_METHODS_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

struct vesica_arrangement;

// Controlled perturbation ----------------------------------------------------------------------

/// Moves circles until each is at least `distance` from touching another or a side of the box, and each
/// vertex as far from every third curve. The default, 0, asks only for what doubles need.
VESICA_API vesica_status vesica_context_set_resolution(vesica_context *context, double distance);

/// Fails rather than move a circle further than `distance`. The default, 0, is the perturbation bound.
VESICA_API vesica_status vesica_context_set_max_shift(vesica_context *context, double distance);

/// Chooses the random moves, which are the same on every machine. The default is 0.
VESICA_API void vesica_context_set_seed(vesica_context *context, uint64_t seed);

/// Gives how many circles moved, and the mean and the greatest shift of those. Each may be NULL.
VESICA_API vesica_status vesica_arrangement_shifts(vesica_context *context,
                                                   const struct vesica_arrangement *arrangement,
                                                   int64_t *moved, double *mean_shift, double *max_shift);

/// Receives a circle where it was left, with the index of its curve and how far it moved. Return nonzero
/// to cancel.
typedef int (*vesica_circle_fn)(void *user, int64_t curve, double x, double y, double radius, double shift);

/// Gives `circle` each circle of the input in order, moved or not. Other methods have none.
VESICA_API vesica_status vesica_arrangement_circles(vesica_context *context,
                                                    const struct vesica_arrangement *arrangement,
                                                    vesica_circle_fn circle, void *user);

// Exact arrangements ---------------------------------------------------------------------------

/// Also finds each vertex to `digits` decimal places, up to a million. The default, 0, is doubles alone.
VESICA_API vesica_status vesica_context_set_digits(vesica_context *context, int digits);

/// Gives a vertex's x and y as decimal text, wrong by less than one in the last place. The texts last as
/// long as the arrangement, which must have been made by the method "exact" with digits set.
VESICA_API vesica_status vesica_arrangement_vertex_digits(vesica_context *context,
                                                          const struct vesica_arrangement *arrangement,
                                                          int64_t vertex, const char **x, const char **y);

#ifdef __cplusplus
}
#endif

#endif
