// Draws the subpaths of one SVG shape into a drawing, through the transforms around it.
#ifndef VESICA_SVG_TRACER_H
#define VESICA_SVG_TRACER_H

#include "formats/drawing/drawing.h"
#include "formats/svg/document.h"
#include "formats/svg/values.h"

typedef struct {
    Index first, count; ///< Its segments.
    bool is_closed;
} Subpath;

/// Points are given in user units. After a failure the calls add nothing, so its status is asked only once.
typedef struct {
    Arena *scrap;            ///< Holds the segments and the subpaths.
    vesica_drawing *drawing; ///< Keeps the ellipses and the Béziers.
    Transform frame;
    bool keeps_lines_open; ///< A subpath that returns to its start is closed only if it says so.
    Segments segments;
    ARRAY(Subpath) subpaths;
    Point start, at;
    Box extent;     ///< Around the vertices of this subpath.
    bool has_drawn; ///< Since the last move, if only something without length.
    bool drifts;    ///< The current point is a sum of rounded steps.
    double error;   ///< The most that closing a gap or rounding off an ellipse has moved a point.
    Status status;
    bool is_out_of_bounds;
} Tracer;

/// Ends the current subpath, and starts the next.
void tracer_move(Tracer *tracer, Point to);
void tracer_close(Tracer *tracer);

void tracer_line(Tracer *tracer, Point to);

/// `points` are those after the current one.
void tracer_bezier(Tracer *tracer, const Point *points, int degree);

/// What SVG says of an arc beside its ends.
typedef struct {
    Point radii;
    double rotation;       ///< In degrees.
    bool is_large, sweeps; ///< It sweeps if it turns from the x axis to the y axis.
} ArcShape;

void tracer_arc(Tracer *tracer, ArcShape shape, Point to);

/// Draws a whole ellipse as a subpath of its own.
void tracer_ellipse(Tracer *tracer, Point centre, Point radii);

/// Draws path data. What it cannot read is left in `data`, and then it returns false.
bool tracer_path(Tracer *tracer, Scan *data);

/// Reads the attributes of one element, and remembers the first that makes no sense.
typedef struct {
    const Document *document;
    const Element *element;
    Point viewport; ///< What lengths in per cent are shares of.
    const char *bad_name, *bad_text;
} Measurer;

/// A length in user units, of which 100% is `whole`. It is `fallback` if it is missing, "auto" or bad.
double measure_length(Measurer *measurer, const char *name, double whole, double fallback);

/// The same for one that cannot be negative.
double measure_size(Measurer *measurer, const char *name, double whole, double fallback);

/// Draws a path or a basic shape.
typedef void (*ShapeFn)(Tracer *tracer, Measurer *measurer);

/// What draws an element, or NULL if it is no shape.
ShapeFn shape_of(const Element *element);

#endif
