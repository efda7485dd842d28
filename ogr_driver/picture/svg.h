// The words of SVG: numbers, text, and paths with true arcs.
#ifndef VESICA_PICTURE_SVG_H
#define VESICA_PICTURE_SVG_H

#include "figure/figure.h"

/// Takes the world to the page. Renderers work in single precision, so they get page coordinates only.
typedef struct {
    Xyz world, page; ///< One point in both.
    double scale;
} View;

Xyz view_point(View view, Xyz point);

/// Appends text that stays text in an element or an attribute. It is cut short after `limit` characters.
void svg_put_text(Buffer *svg, const char *text, size_t limit);

/// Appends the path data of a trail. A point is a small circle.
void svg_put_trail(Buffer *svg, View view, const Figure *figure, Trail trail);

#endif
