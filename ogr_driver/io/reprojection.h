// Takes geometry from one coordinate system to another, along the true images of its edges.
#ifndef VESICA_IO_REPROJECTION_H
#define VESICA_IO_REPROJECTION_H

#include "job/job.h"

#include <ogr_srs_api.h>

/// The images of edges that come close may cross. Any tolerance sends them through one map, which mends that.
#define LEAST_TOLERANCE 1e-60

/// By default a curve in longitude and latitude stays within about a millimetre.
#define DEFAULT_ERROR_IN_DEGREES 1e-8

/// Where what is thinner than the error of reprojection is lost, that is this share of the error allowed.
#define FINE_SHARE 0.01

typedef struct Reprojection Reprojection;

/// Where the images are needed, in the new system.
typedef struct {
    double box[4];    ///< That of the layer which they will meet, or else empty.
    bool is_all_used; ///< Whether what lies far from that box matters too.
} Vicinity;

#define EVERYWHERE ((Vicinity){{1, 1, 0, 0}, true})

/// Returns NULL if PROJ knows no way. `max_error` is in the units of `to`.
Reprojection *reprojection_new(OGRSpatialReferenceH from, OGRSpatialReferenceH to, double max_error,
                               Vicinity vicinity);
void reprojection_free(Reprojection *reprojection);

/// Replaces a geometry by its image, which lasts until the next call, and is null if nothing is left. Sets
/// `is_cut` if a part that matters has no image. Returns NULL, or why the geometry cannot be read.
const char *reprojection_apply(Reprojection *reprojection, Wkb *wkb, bool *is_cut);

/// How far any image so far may stray.
double reprojection_error(const Reprojection *reprojection);

/// The greatest length in the old system, within a box there, of a unit of length in the new one.
double reprojection_scale(Reprojection *reprojection, const double box[4]);

#endif
