// The valid form of the areas that are to be buffered.
#ifndef VESICA_BUFFER_AREAS_H
#define VESICA_BUFFER_AREAS_H

#include "builders/normalize/normalize.h"

/// Adds the polygons of `input` to `valid`, with their insides on their left. Valid ones keep every point,
/// however thin they are. Others are repaired, which adds to `error`.
Status areas_orient(Task *task, const Geometry *input, Geometry *valid, double *error);

/// Adds all that some polygons cover to `valid`, by way of their map, and adds its error to `error`.
Status areas_unite(Task *task, const Geometry *areas, Precision precision, Geometry *valid, double *error);

#endif
