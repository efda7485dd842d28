// Making sure that a valid polygon is still valid when it is read from DXF.
//
// DXF has no through points. A reader makes its own from a bulge, or from a centre and angles, and fits its
// own arcs to a trimmed curve. Where sides touch, that rounding can make them cross.
#ifndef VESICA_DXF_CERTIFY_H
#define VESICA_DXF_CERTIFY_H

#include "geometry/geometry.h"

typedef struct {
    double error;         ///< How far what is read back may be from what was to be written.
    bool has_lost_curves; ///< Whether a polygon has fitted arcs in place of its ellipses and splines.
} DxfCertificate;

/// Replaces `restored`, which is `given` with its true curves, by what is to be written. A polygon that is
/// invalid as given stays as it is. The certificate takes in this geometry beside those that it had.
Status dxf_certify(Task *task, const Geometry *given, Geometry *restored, DxfCertificate *certificate);

#endif
