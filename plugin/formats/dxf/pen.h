// Draws an entity's segments into a drawing, through the coordinate systems of the entity and its blocks.
#ifndef VESICA_DXF_PEN_H
#define VESICA_DXF_PEN_H

#include "formats/drawing/drawing.h"
#include "formats/dxf/degrees.h"
#include "formats/dxf/tags.h"

/// An affine map: where it takes the three axes and the origin.
typedef struct {
    Xyz x, y, z, origin;
} Affine;

#define WORLD ((Affine){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

/// `inner`, followed by `outer`.
Affine affine_within(Affine outer, Affine inner);

/// An entity's object coordinate system, which its extrusion direction sets.
Affine affine_of_entity(Entry entity);

/// Each call adds to the path that is being drawn, unless it would add nothing of any length. After a failure
/// the calls add nothing, so its status is asked only once.
typedef struct {
    Task *task;
    vesica_drawing *drawing;
    Affine frame;
    Segments segments; ///< Of that path.
    Status status;
    const char *fault; ///< Why the entity cannot be read, or NULL.
    bool is_edge_on;   ///< An arc stands upright, so that its plan is no simple curve.
} Pen;

/// Takes the status of a step, and says whether all is still well.
static inline bool pen_succeeds(Pen *pen, Status status)
{
    pen->status = pen->status == STATUS_OK ? status : pen->status;
    return pen->status == STATUS_OK;
}

/// Adds a segment that is in world coordinates.
void pen_add(Pen *pen, Segment segment);

/// Adds the stretch of a curve in world coordinates. The drawing keeps a copy of the curve.
void pen_parametric(Pen *pen, Parametric curve, double from, double to, Xyz start, Xyz end);

/// Hands the path to the drawing, and starts the next.
void pen_end_path(Pen *pen, Role role, bool is_outer_loop);

/// Where a point of the entity lies in the world.
Xyz pen_place(const Pen *pen, Xyz point);

void pen_point(Pen *pen, Xyz point);
void pen_line(Pen *pen, Xyz start, Xyz end);
void pen_bulge(Pen *pen, Xyz start, Xyz end, double bulge);

/// The arc centre + u cos t + v sin t, from one t on by `angle`, in degrees. It may come out circular.
void pen_ellipse(Pen *pen, Xyz centre, Xyz u, Xyz v, double from, double angle);

/// The spline that the tags of a SPLINE, or of a hatch's spline edge, describe.
void pen_spline(Pen *pen, Entry entry, bool in_hatch);

/// The lines and arcs between vertices that each start at a tag of code 10.
void pen_vertices(Pen *pen, Entry vertices, double elevation, bool closed);

/// The value of the last decimal that the numbers of the codes from `first` to `last` are written with, or 0
/// if they are not rounded. Round numbers are taken to have four decimals.
double last_decimal(Entry entry, int first, int last);

/// The anticlockwise angle from one direction to another, in degrees. It is 360 if they are whole
/// turns apart, within what files round to, and 0 only if they are equal.
double angle_between(double from, double to);

/// Draws any entity but an INSERT or a HATCH as one path. Returns false for a type without geometry.
/// `members` are the VERTEX entries that follow a POLYLINE.
bool pen_entity(Pen *pen, Entry entry, Entry members);

/// Draws the loops of a HATCH, and returns its fill depth (see `Entity`).
Index pen_hatch(Pen *pen, Entry entry);

#endif
