// What the calls on single geometries share.
#ifndef VESICA_ABI_OPERANDS_H
#define VESICA_ABI_OPERANDS_H

#include "context/context.h"
#include "ops/labelled_map.h"

/// Reads a geometry as the next feature of a geometry. See `wkb_read`.
Status operand_read(vesica_context *context, const void *wkb, size_t size, Geometry *geometry,
                    int *dimension);

/// Builds a labelled map with the context's precision, and records its error bound.
Status operands_label(vesica_context *context, const Geometry *input, LabelledMap *labelled);

/// The same for one or two features, by way of `cascade_each_feature` and `labelled_map_build_collapsed`.
Status operands_label_quickly(vesica_context *context, Geometry *input, LabelledMap *labelled);

/// Checks the two arguments that will get a result, and empties them.
Status result_expect(vesica_context *context, unsigned char **wkb, size_t *size);

/// Hands a geometry over as WKB. See `wkb_write`.
Status result_hand_over(vesica_context *context, const Geometry *result, int dimension, unsigned char **wkb,
                        size_t *size);

#endif
