// Draws an entity's strokes into a drawing, through the coordinate systems of the entity and its blocks.
#ifndef VESICA_DXF_PEN_H
#define VESICA_DXF_PEN_H

#include "dxf/drawing.h"

/// An affine map: where it takes the three axes and the origin.
typedef struct {
    Xyz x, y, z, origin;
} Frame;

#define WORLD ((Frame){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

/// `inner`, followed by `outer`.
Frame frame_within(Frame outer, Frame inner);

/// An entity's object coordinate system, which its extrusion direction sets.
Frame frame_of_entity(Entry entity);

/// Each call adds to the drawing's last trail, unless it would add nothing of any length.
typedef struct {
    DxfDrawing *drawing;
    Frame frame;
    const char *fault; ///< Why the entity cannot be read, or NULL.
    bool is_edge_on;   ///< An arc stands upright, so that its plan is no simple curve.
} Pen;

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

/// The anticlockwise angle from one direction to another, in degrees. It is 360 if they are whole
/// turns apart, within what files round to, and 0 only if they are equal.
double angle_between(double from, double to);

/// Draws any entity but an INSERT or a HATCH as one trail. Returns false for a type without geometry.
/// `members` are the VERTEX entries that follow a POLYLINE.
bool pen_entity(Pen *pen, Entry entry, Entry members);

/// Draws the loops of a HATCH, and returns its fill depth (see `Entity`).
size_t pen_hatch(Pen *pen, Entry entry);

#endif
