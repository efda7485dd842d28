// The words of SVG: numbers, text, and paths with true arcs.
#ifndef VESICA_SVG_WORDS_H
#define VESICA_SVG_WORDS_H

#include "formats/text.h"
#include "geometry/segment.h"

/// Takes the world to the page. Renderers work in single precision, so they get page coordinates only.
typedef struct {
    Xyz world, page; ///< One point in both.
    double scale;
    Box panel; ///< On the page. Paths are cut off within `SVG_OVERHANG` around it.
} Viewport;

/// In pixels. Qt knows no clip paths, so what hangs over a panel must be painted out.
enum { SVG_OVERHANG = 7 };

Xyz view_point(Viewport view, Xyz point);

/// Appends text that stays text in an element or an attribute. It is cut short after `limit` characters.
void svg_put_text(Text *svg, const char *text, size_t limit);

/// Whether that keeps each character of a text.
bool svg_holds_text(const char *text);

/// Appends the path data of a point, a line or a ring. A point is a small circle.
void svg_put_path(Text *svg, Viewport view, Role role, Segments segments);

/// Appends a tiny stroke, which a round cap shows as a dot. Qt would not draw one without length.
void svg_put_dot(Text *svg, Viewport view, Xyz point);

/// Appends one at each vertex of a path.
void svg_put_vertices(Text *svg, Viewport view, Segments segments);

#endif
