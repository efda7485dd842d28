// Polylines with width, as the areas that they cover.
#ifndef VESICA_DXF_WIDTHS_H
#define VESICA_DXF_WIDTHS_H

#include "formats/dxf/pen.h"

/// A segment of a polyline, in its object coordinates.
typedef struct {
    Xyz ends[2];
    double half_widths[2]; ///< At those ends.
    double bulge;
} Band;

typedef struct {
    ARRAY(Band) bands; ///< Each has length.
    bool is_closed;
} WidePolyline;

/// Whether an entity is a polyline that states a width. `members` are its vertices.
bool states_width(Entry entry, Entry members);

/// Reads the segments of such a polyline. There are none if no width applies to any.
Status wide_polyline_read(Arena *arena, Entry entry, Entry members, WidePolyline *polyline);

/// Draws loops whose union is the area. The pen is in the polyline's object coordinates.
void pen_bands(Pen *pen, const WidePolyline *polyline);

/// Draws the next run of segments without width, from `*band` on, as a line. Returns false if there is none.
bool pen_thin_run(Pen *pen, const WidePolyline *polyline, Index *band);

#endif
