// Uniting heavily overlapping polygons a few at a time. Most of their crossings are then never made.
#ifndef VESICA_OPS_CASCADE_H
#define VESICA_OPS_CASCADE_H

#include "builders/normalize/normalize.h"

/// A drawing whose features are in groups, each of which is to be united.
typedef struct {
    Drawing drawing;
    Indices group_of;   ///< For each feature.
    double error_bound; ///< How far it is from the input.
} Heap;

/// Unites polygons of one group until few overlap, and leaves the rest alone. That may renumber the
/// features.
Status cascade_thin_out(Task *task, Precision precision, Heap *heap);

/// The same for a drawing of a few features, each of which is a group, and keeps its number.
Status cascade_each_feature(Task *task, Precision precision, Drawing *drawing, double *error_bound);

#endif
