// Uniting heavily overlapping polygons a few at a time. Most of their crossings are then never made.
#ifndef VESICA_OPS_CASCADE_H
#define VESICA_OPS_CASCADE_H

#include "builders/normalize/normalize.h"

/// A geometry whose features are in groups, each of which is to be united.
typedef struct {
    Geometry geometry;
    Indices group_of;   ///< For each feature.
    double error_bound; ///< How far it is from the input.
} GroupedGeometry;

/// Unites polygons of one group until few overlap, and leaves the rest alone. That may renumber the
/// features.
Status cascade_thin_out(Task *task, Precision precision, GroupedGeometry *grouped);

/// The same for a geometry of a few features, each of which is a group, and keeps its number.
Status cascade_each_feature(Task *task, Precision precision, Geometry *geometry, double *error_bound);

#endif
