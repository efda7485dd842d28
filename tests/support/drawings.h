// A small drawing, and the way of a drawing through the ABI.
#ifndef VESICA_TESTS_DRAWINGS_H
#define VESICA_TESTS_DRAWINGS_H

#include "vesica.h"

/// A plate of 40 by 20 mm at the national grid's 2600000 1200000, with a circle of radius 2, an ellipse with
/// the half axes 4 and 2, and a closed spline in it. The plate is on the layer Façade, and has the field
/// `thickness`.
extern const char PLATE_DXF[];

/// Has a red layer with dashes, a wide polyline around a circle, and a block of a line and a text, whose
/// insert has an attribute.
extern const char STYLED_DXF[];

/// Adds a fitted drawing's features to a file, with their fields.
vesica_status copy_features(vesica_context *context, const vesica_drawing *drawing, vesica_dxf *dxf);

/// Makes a layer of a fitted drawing's features. Free it in any case.
vesica_status layer_of_drawing(vesica_context *context, const vesica_drawing *drawing, vesica_layer **layer);

/// Where `draw_piece` puts a piece. Either may be NULL.
typedef struct {
    const vesica_context *caller;
    vesica_context *context;
    vesica_dxf *dxf;
    vesica_picture *picture;
    vesica_status status;
} Drafter;

int draw_piece(void *drafter, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count);

#endif
