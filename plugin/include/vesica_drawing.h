/// \file
/// Drawings: DXF read and written with its curves, and SVG pictures. Include `vesica.h`, which includes this.
/// Text is UTF-8. A unit of length is given in metres, and 0 is none.
#ifndef VESICA_DRAWING_H
#define VESICA_DRAWING_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

/// The length of the unit that has this name or symbol, such as "mm" or "foot". It is -1 if there is none.
VESICA_API double vesica_unit_length(const char *name);

/// The name and the symbol of the unit of this length, or "none".
VESICA_API const char *vesica_unit_name(double metres);
VESICA_API const char *vesica_unit_symbol(double metres);

// Reading --------------------------------------------------------------------------------------
// Read a drawing, convert its unit if need be, fit it, and then take its features.

typedef struct vesica_drawing vesica_drawing;

/// Reads the model space of a text or binary DXF file, which messages call `name`. `layer`, unless NULL, is
/// the one drawing layer to read. A damaged entity is an error, unless `skip_damaged` is nonzero.
VESICA_API vesica_status vesica_drawing_read_dxf(vesica_context *context, const void *bytes, size_t size,
                                                 const char *name, const char *layer, int skip_damaged,
                                                 vesica_drawing **drawing);
VESICA_API void vesica_drawing_free(vesica_drawing *drawing);

typedef enum {
    VESICA_DXF_SKIP_DAMAGED = 1,
    VESICA_DXF_WIDTHS = 2,     ///< A polyline with width is the area that it covers.
    VESICA_DXF_KEEP_OTHER = 4, ///< What is not geometry is kept for `vesica_dxf_add_other`, and not skipped.
} vesica_dxf_option;

/// The same with `options`, a sum of those.
VESICA_API vesica_status vesica_drawing_read_dxf_with(vesica_context *context, const void *bytes, size_t size,
                                                      const char *name, const char *layer, int options,
                                                      vesica_drawing **drawing);

/// How many polylines with width were read as their centre lines.
VESICA_API int64_t vesica_drawing_count_ignored_widths(const vesica_drawing *drawing);

/// The kind of entity, counted from 0, of which `count` were left out. NULL follows the last.
VESICA_API const char *vesica_drawing_skipped(const vesica_drawing *drawing, int kind, int64_t *count);

VESICA_API double vesica_drawing_unit(const vesica_drawing *drawing);

/// Converts a drawing that is not yet fitted. One without a unit is taken to be in the new one.
VESICA_API vesica_status vesica_drawing_set_unit(vesica_context *context, vesica_drawing *drawing,
                                                 double metres);

/// Nesting adds the fields `HoleLayer` and `HoleColor` where holes differ from their shell. This adds those
/// that it may need beforehand, for a caller that lists the fields before the fit.
VESICA_API vesica_status vesica_drawing_add_hole_fields(vesica_context *context, vesica_drawing *drawing);

/// Makes the features of drawings that will be used together, once. Their ellipses and splines are cut where
/// they truly meet other curves. Between those points they get arcs within `max_error`, or if that is 0,
/// within a millionth of their size. The context's error bound is that of this fit. If `nest` is nonzero,
/// a closed entity inside another is its hole.
VESICA_API vesica_status vesica_drawings_fit(vesica_context *context, vesica_drawing *const *drawings,
                                             size_t count, double max_error, int nest);

/// What users should know about a drawing's fit, or NULL.
VESICA_API const char *vesica_drawing_warning(const vesica_drawing *drawing);

/// The number of features, which is 0 before the fit.
VESICA_API int64_t vesica_drawing_count(const vesica_drawing *drawing);

/// Gives a feature's geometry, which lasts as long as the drawing, and its entity's number, counted from 1.
VESICA_API vesica_status vesica_drawing_feature(vesica_context *context, const vesica_drawing *drawing,
                                                int64_t feature, const unsigned char **wkb, size_t *size,
                                                int64_t *entity);

/// Each type holds the values of those before it.
typedef enum {
    VESICA_VALUE_NULL = 0,
    VESICA_VALUE_INTEGER = 1,
    VESICA_VALUE_REAL = 2,
    VESICA_VALUE_TEXT = 3,
} vesica_value_type;

/// The name of a field, counted from 0, and the widest type of its values. NULL follows the last.
VESICA_API const char *vesica_drawing_field(const vesica_drawing *drawing, int field,
                                            vesica_value_type *type);

/// Gives a feature's value in `text`, which lasts as long as the drawing, or in `number`, and returns its
/// type.
VESICA_API vesica_value_type vesica_drawing_value(const vesica_drawing *drawing, int64_t feature, int field,
                                                  const char **text, double *number);

/// Sets `is_hole`, which has an item for each feature, to 1 for each whose first shell lies inside those of
/// an odd number of others, and to 0 for the rest.
VESICA_API vesica_status vesica_layer_find_holes(vesica_context *context, const vesica_layer *layer,
                                                 unsigned char *is_hole);

// Writing DXF ----------------------------------------------------------------------------------

/// A DXF file that is being written, in memory.
typedef struct vesica_dxf vesica_dxf;

/// The file states the unit `metres`. If `given_metres` is not 0, geometry is converted from that unit.
VESICA_API vesica_status vesica_dxf_new(vesica_context *context, double metres, double given_metres,
                                        vesica_dxf **dxf);
VESICA_API void vesica_dxf_free(vesica_dxf *dxf);

/// Chooses "R2010", which is the default, or "R12", before any feature is added. R12 gets outlines, and keeps
/// the arcs that were fitted to ellipses and splines.
VESICA_API vesica_status vesica_dxf_set_version(vesica_context *context, vesica_dxf *dxf,
                                                const char *version);

/// If `outlines` is nonzero, each ring from now on is one closed entity, and no area a hatch. These follow
/// all points and lines, and each follows the rings within it.
VESICA_API vesica_status vesica_dxf_set_outlines(vesica_context *context, vesica_dxf *dxf, int outlines);

/// Copies what a drawing kept by `VESICA_DXF_KEEP_OTHER`, with the blocks and styles that it needs, in the
/// drawing's present unit. A file takes those of one drawing.
VESICA_API vesica_status vesica_dxf_add_other(vesica_context *context, vesica_dxf *dxf,
                                              const vesica_drawing *drawing);

/// Says that the features of layer 0 or 1 of provenance are those of a drawing, which must outlast the
/// writer. What runs along its fitted arcs is then written as its ellipses and splines, trimmed.
VESICA_API vesica_status vesica_dxf_set_origin(vesica_context *context, vesica_dxf *dxf, int layer,
                                               const vesica_drawing *drawing);

/// Names the drawing layer of the features from now on. Unless `always` is nonzero, a field `Layer` prevails.
VESICA_API vesica_status vesica_dxf_set_layer(vesica_context *context, vesica_dxf *dxf, const char *name,
                                              int always);

/// Gives the next feature a field. An integer past 32 bits, and a real that is not finite, are written as
/// `text`. `Color` and the other fields of a style become the style of its entities.
VESICA_API vesica_status vesica_dxf_add_value(vesica_context *context, vesica_dxf *dxf, const char *field,
                                              vesica_value_type type, const char *text, double number);

/// Adds a feature, with `count` rows as `vesica_context_provenance` gives them, or none. Rows of segments
/// that it does not have are ignored.
VESICA_API vesica_status vesica_dxf_add(vesica_context *context, vesica_dxf *dxf, const void *wkb,
                                        size_t size, const double *provenance, size_t count);

/// The number of circular arcs that have been written.
VESICA_API int64_t vesica_dxf_count_arcs(const vesica_dxf *dxf);

/// A constant text, counted from 0, on what DXF could not hold. NULL follows the last. Those about R12 come
/// with `vesica_dxf_write`.
VESICA_API const char *vesica_dxf_warning(const vesica_dxf *dxf, int index);

/// Gives the whole file. Free it with `vesica_free`. Each polygon that was added valid is valid as it is read
/// from the file, and the context's error bound is how far writing has moved any curve.
VESICA_API vesica_status vesica_dxf_write(vesica_context *context, const vesica_dxf *dxf,
                                          unsigned char **bytes, size_t *size);

// Pictures -------------------------------------------------------------------------------------

/// The inputs of an operation beside its result, with a legend and a scale bar.
typedef struct vesica_picture vesica_picture;

typedef enum {
    VESICA_PICTURE_INPUTS = 0,   ///< The inputs and their faults alone.
    VESICA_PICTURE_RESULT = 1,   ///< The result too, coloured by its parents.
    VESICA_PICTURE_OVERLAY = 2,  ///< The result, coloured by the layers of its two parents.
    VESICA_PICTURE_BUFFER = 3,   ///< The result, with the input traced over it.
    VESICA_PICTURE_VERTICES = 4, ///< The input and the result, with a dot at each vertex.
} vesica_picture_style;

/// `window`, unless NULL, is the xmin, ymin, xmax and ymax of the detail to show.
VESICA_API vesica_status vesica_picture_new(vesica_context *context, const char *title,
                                            vesica_picture_style style, const double window[4],
                                            vesica_picture **picture);
VESICA_API void vesica_picture_free(vesica_picture *picture);

/// Names input layer 0 or 1. `unit`, unless NULL, is what follows the length of the scale bar.
VESICA_API vesica_status vesica_picture_name_input(vesica_context *context, vesica_picture *picture,
                                                   int layer, const char *name, const char *unit);

VESICA_API vesica_status vesica_picture_add_input(vesica_context *context, vesica_picture *picture, int layer,
                                                  const void *wkb, size_t size);

/// These take what `vesica_piece_fn` and `vesica_fault_fn` receive.
VESICA_API vesica_status vesica_picture_add_piece(vesica_context *context, vesica_picture *picture,
                                                  const void *wkb, size_t size, const int64_t *parents,
                                                  size_t parent_count);
VESICA_API vesica_status vesica_picture_add_fault(vesica_context *context, vesica_picture *picture,
                                                  const char *reason, double x, double y, const void *wkb,
                                                  size_t size);

/// Marks an area that a feature gained, or lost if `area` is negative, as `vesica_layer_clean` tells them.
VESICA_API vesica_status vesica_picture_add_change(vesica_context *context, vesica_picture *picture,
                                                   double area, const void *wkb, size_t size);

/// Writes a text in the middle of a geometry's box, if it fits there: among the inputs, or on the result if
/// `on_result` is nonzero.
VESICA_API vesica_status vesica_picture_add_label(vesica_context *context, vesica_picture *picture,
                                                  int on_result, const char *text, const void *wkb,
                                                  size_t size);

/// How many features are not shown, since a picture holds two million segments at most.
VESICA_API int64_t vesica_picture_count_left_out(const vesica_picture *picture);

/// Gives the picture as an SVG document. Free it with `vesica_free`.
VESICA_API vesica_status vesica_picture_write(vesica_context *context, const vesica_picture *picture,
                                              unsigned char **bytes, size_t *size);

#ifdef __cplusplus
}
#endif

#endif
