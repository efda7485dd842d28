/// \file
/// Splitting one layer by another, and questions about two layers. Include `vesica.h`, which includes this.
#ifndef VESICA_JOIN_H
#define VESICA_JOIN_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Cuts the areas and lines of `input` by the lines and boundaries of `method`, and its lines by points too.
/// A blade that ends inside an area does not cut it. A piece has one parent, in `input`. A feature that is
/// not cut is one piece, and of one that is, each polygon and each stretch of a line is a piece.
VESICA_API vesica_status vesica_layer_split(vesica_context *context, const vesica_layer *input,
                                            const vesica_layer *method, vesica_piece_fn piece, void *user);

/// Receives a feature of each layer. Return nonzero to cancel.
typedef int (*vesica_pair_fn)(void *user, int64_t input, int64_t method);

/// Gives each pair for which "input `op` method" holds, by rising input and then by rising method. If `left`
/// is nonzero, an input feature that is in no pair comes in its turn, with -1. A feature without geometry is
/// in no pair. Of n input features, part k of p has those from n(k - 1)/p up to nk/p, both rounded down.
VESICA_API vesica_status vesica_layer_join(vesica_context *context, vesica_predicate_op op,
                                           const vesica_layer *input, const vesica_layer *method, int left,
                                           vesica_pair_fn pair, void *user);

/// How a value of the method layer is passed on.
typedef enum {
    /// An amount, such as a population. Each input feature gets the share of it that it covers.
    VESICA_APPORTION_SUM = 0,
    /// A rate, such as a density. Each input feature gets the mean, weighted by shared area.
    VESICA_APPORTION_MEAN = 1,
} vesica_apportion_rule;

/// Gives each input feature the values of the method's, weighted by shared area. There is a rule for each of
/// `column_count` columns. `values` has a row of them for each method feature, and `results` gets one for
/// each input feature. NaN is no value, and is left out. A sum of nothing is 0, and a mean of nothing is NaN.
///
/// A method feature without area is shared by length, or else by its points. Parts are as in
/// `vesica_layer_join`, and the rows of the others are NaN.
VESICA_API vesica_status vesica_layer_apportion(vesica_context *context, const vesica_layer *input,
                                                const vesica_layer *method, const double *values,
                                                const vesica_apportion_rule *rules, size_t column_count,
                                                double *results);

#ifdef __cplusplus
}
#endif

#endif
