// What GDAL offers only in C++.
#ifndef VESICA_IO_BRIDGE_H
#define VESICA_IO_BRIDGE_H

#include <ogr_api.h>
#include <stdbool.h>

CPL_C_START

// The getters of GDAL's C interface flatten curves, for the whole process, once a host such as pyogrio has
// called `OGRSetNonLinearGeometriesEnabledFlag(0)`. These never do.

/// The declared type of the layer's first geometry column, or of a given one.
OGRwkbGeometryType bridge_layer_type(OGRLayerH layer);
OGRwkbGeometryType bridge_column_type(OGRGeomFieldDefnH column);

/// A geometry of the feature, which still owns it, or NULL.
OGRGeometryH bridge_geometry(OGRFeatureH feature, int column);

/// Reads a curved geometry that gives `box` as its envelope, for formats to store and index. GDAL's own
/// envelopes miss some arcs. Returns NULL if it cannot be read.
OGRGeometryH bridge_geometry_within(const unsigned char *wkb, size_t size, OGRwkbGeometryType type,
                                    const double box[4]);

/// A copy of a domain under a name. Free it with `OGR_FldDomain_Destroy`.
OGRFieldDomainH bridge_copy_domain(OGRFieldDomainH domain, const char *name);

/// A condition in GDAL's own SQL.
typedef struct Condition Condition;

/// Returns NULL after a `CPLError`.
Condition *condition_new(OGRFeatureDefnH fields, const char *text);
bool condition_holds(Condition *condition, OGRFeatureH feature);
void condition_free(Condition *condition);

CPL_C_END

#endif
