// Getters that keep curves. Those of GDAL's C interface flatten them, for the whole process, once a host
// such as pyogrio has called `OGRSetNonLinearGeometriesEnabledFlag(0)`. Its C++ interface never does.
#ifndef VESICA_IO_CURVED_H
#define VESICA_IO_CURVED_H

#include <ogr_api.h>

CPL_C_START

/// The declared type of the layer's first geometry column.
OGRwkbGeometryType curved_layer_type(OGRLayerH layer);

/// The feature's first geometry, which it still owns, or NULL.
OGRGeometryH curved_geometry(OGRFeatureH feature);

CPL_C_END

#endif
