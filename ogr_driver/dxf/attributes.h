// Fields in drawings. An entity's own properties are fields, and other fields travel in its extended
// data: under the application VESICA, a name (code 1000) and then a value (1000, 1040 or 1071).
#ifndef VESICA_DXF_ATTRIBUTES_H
#define VESICA_DXF_ATTRIBUTES_H

#include "dxf/drawing.h"

#include <ogr_api.h>

#define DXF_APPLICATION "VESICA"

/// Adds the fields that a drawing's entities have.
void attributes_declare(const DxfDrawing *drawing, OGRFeatureDefnH fields);

/// Sets the fields of `feature` to those of an entity, and unsets the others.
void attributes_read(const DxfDrawing *drawing, const Entity *entity, OGRFeatureH feature);

/// The drawing layer that a feature, or one of its parents, came from, or NULL.
const char *attributes_layer(OGRFeatureH feature);

/// Appends a feature's fields as extended data. Returns false if they had to be cut short.
bool attributes_write(Buffer *text, OGRFeatureH feature);

#endif
