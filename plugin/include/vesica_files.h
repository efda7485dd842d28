/// \file
/// What a host needs between its files and the engine: the lattices of formats, and reprojection. Include
/// `vesica.h`, which includes this.
#ifndef VESICA_FILES_H
#define VESICA_FILES_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

/// A box around the true curves of a layer, as xmin, ymin, xmax, ymax. Without geometry, xmin > xmax.
VESICA_API void vesica_layer_extent(const vesica_layer *layer, double box[4]);

// Formats --------------------------------------------------------------------------------------
// A format is known by the name of GDAL's driver. A result stays valid in one if it is flattened, reprojected
// and put on a lattice as the format would, by `vesica_layer_make_valid`, before it is written.

enum {
    VESICA_FORMAT_KNOWN = 1,
    VESICA_FORMAT_CURVES = 2,  ///< It holds circular arcs.
    VESICA_FORMAT_EXACT = 4,   ///< It stores geometry and values as they are, so they need no reading back.
    VESICA_FORMAT_DEGREES = 8, ///< It holds only the longitude and latitude of WGS 84.
};

/// The sum of those flags that hold for a format, or 0 if nothing is known of it.
VESICA_API int vesica_format_traits(const char *format);

enum { VESICA_FORMAT_OPTIONS_SIZE = 512 };

/// The cell of the finest lattice on which a format can store a layer of this extent, or 0 if it needs none.
/// `grid`, unless it is 0, is the cell that the layer is on already, and is made a multiple of that cell if
/// possible. `options` gets the layer creation options that ask for that lattice, as lines of KEY=VALUE.
VESICA_API double vesica_format_lattice(const char *format, const double extent[4], double grid,
                                        char options[VESICA_FORMAT_OPTIONS_SIZE]);

// Reprojection ---------------------------------------------------------------------------------

/// Replaces x, y and z by their image. Return nonzero if the point has none.
typedef int (*vesica_point_fn)(void *user, double point[3]);

/// The image of a geometry. Each straight segment becomes straight segments, and each arc few arcs, within
/// `max_error` of its true image. A segment has the same image in each geometry that has it, either way
/// round. Images of segments that are closer than the error may cross.
///
/// If the image is in longitude and latitude, `globe` is the xmin, ymin, xmax and ymax of the whole earth,
/// such as -180, -90, 180, 90, and otherwise NULL. What crosses its sides is then cut there, and a ring may
/// enclose a pole.
///
/// The status is `VESICA_UNSUPPORTED` if a point has no image, or if the image of a segment is torn apart.
VESICA_API vesica_status vesica_reproject(vesica_context *context, const void *a, size_t a_size,
                                          vesica_point_fn image, void *user, double max_error,
                                          const double globe[4], unsigned char **wkb, size_t *size);

#ifdef __cplusplus
}
#endif

#endif
