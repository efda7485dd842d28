// What the calls on single geometries share.
#ifndef VESICA_PLUGIN_GEOMETRY_H
#define VESICA_PLUGIN_GEOMETRY_H

#include "context.h"
#include "ops/chart.h"

/// Reads a geometry as the next feature of a drawing. See `wkb_read`.
Status geometry_read(vesica_context *context, const void *wkb, size_t size, Drawing *drawing, int *dimension);

/// Builds a chart with the context's precision, and records its error bound.
Status geometry_chart(vesica_context *context, const Drawing *input, Chart *chart);

/// The same for one or two features, by way of `cascade_each_feature` and `chart_build_abridged`.
Status geometry_quick_chart(vesica_context *context, Drawing *input, Chart *chart);

/// Checks the two arguments that will get a result, and empties them.
Status geometry_expect_result(vesica_context *context, unsigned char **wkb, size_t *size);

/// Hands a drawing over as WKB. See `wkb_write`.
Status geometry_hand_over(vesica_context *context, const Drawing *result, int dimension, unsigned char **wkb,
                          size_t *size);

#endif
