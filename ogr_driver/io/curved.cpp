#include "io/curved.h"

#include <ogrsf_frmts.h>

OGRwkbGeometryType curved_layer_type(OGRLayerH layer)
{
    return OGRLayer::FromHandle(layer)->GetGeomType();
}

OGRGeometryH curved_geometry(OGRFeatureH feature)
{
    return OGRGeometry::ToHandle(OGRFeature::FromHandle(feature)->GetGeometryRef());
}
