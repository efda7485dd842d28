// Fields in drawings. An entity's own properties are fields, and other fields travel in its extended
// data: under the application VESICA, a name (code 1000) and then a value (1000, 1040 or 1071).
#ifndef VESICA_DXF_ATTRIBUTES_H
#define VESICA_DXF_ATTRIBUTES_H

#include "formats/drawing/drawing.h"
#include "formats/dxf/tags.h"

#define DXF_APPLICATION "VESICA"

/// Gives a drawing the fields of the properties.
Status attributes_declare(vesica_drawing *drawing);

/// Gives the drawing's last entity its values. `block` is the innermost that holds it, or NULL.
Status attributes_read(Arena *scrap, const Tags *tags, Entry entry, const char *layer, const char *block,
                       vesica_drawing *drawing);

/// The properties are the first fields, and the first three are named as in GDAL's DXF driver.
typedef enum { PROPERTY_LAYER, PROPERTY_HANDLE, PROPERTY_BLOCK, PROPERTY_TYPE, NO_PROPERTY } Property;

/// The property that a field holds, under its own name or the one that an overlay gives it.
Property attributes_property(const char *field);

/// Appends a field to an entity's extended data. Returns false if it had to be cut short, or left out.
bool attributes_write(Text *data, const char *field, Value value);

#endif
