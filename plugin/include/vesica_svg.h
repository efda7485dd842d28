/// \file
/// SVG as a drawing, read and written at its true size. Include `vesica.h`, which includes this.
/// `vesica_drawing.h` has what to do with a drawing, and pictures.
#ifndef VESICA_SVG_H
#define VESICA_SVG_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Reads the shapes of an SVG file as `vesica_drawing_read_dxf` reads entities. y points up, and the unit is
/// the millimetre if the file has a size. Nothing external is loaded. A build without an XML parser returns
/// VESICA_UNSUPPORTED.
VESICA_API vesica_status vesica_drawing_read_svg(vesica_context *context, const void *bytes, size_t size,
                                                 const char *name, const char *layer, int skip_damaged,
                                                 vesica_drawing **drawing);

/// An SVG file for a cutter that is being written, in memory.
typedef struct vesica_svg vesica_svg;

/// Geometry is given in the unit `metres`, and written in millimetres. With 0, it is taken to be in those.
/// If `outlines` is nonzero, each ring is a contour without a fill, and comes before those around it.
VESICA_API vesica_status vesica_svg_new(vesica_context *context, double metres, int outlines,
                                        vesica_svg **svg);
VESICA_API void vesica_svg_free(vesica_svg *svg);

/// These do what their namesakes for DXF do. The field `Color` is the colour of a feature.
VESICA_API vesica_status vesica_svg_set_origin(vesica_context *context, vesica_svg *svg, int layer,
                                               const vesica_drawing *drawing);
VESICA_API vesica_status vesica_svg_set_layer(vesica_context *context, vesica_svg *svg, const char *name,
                                              int always);
VESICA_API vesica_status vesica_svg_add_value(vesica_context *context, vesica_svg *svg, const char *field,
                                              vesica_value_type type, const char *text, double number);
VESICA_API vesica_status vesica_svg_add(vesica_context *context, vesica_svg *svg, const void *wkb,
                                        size_t size, const double *provenance, size_t count);

/// The number of circular arcs that have been added and not replaced by ellipses or Béziers.
VESICA_API int64_t vesica_svg_count_arcs(const vesica_svg *svg);

/// A constant text, counted from 0, on what SVG could not hold. NULL follows the last.
VESICA_API const char *vesica_svg_warning(const vesica_svg *svg, int index);

/// Gives the whole file. Free it with `vesica_free`. The context's error bound is that of the file's digits,
/// in the unit of the geometry.
VESICA_API vesica_status vesica_svg_write(vesica_context *context, const vesica_svg *svg,
                                          unsigned char **bytes, size_t *size);

#ifdef __cplusplus
}
#endif

#endif
