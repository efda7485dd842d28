// The constants of hatches, which the reader and the writer share.
#ifndef VESICA_DXF_CODES_H
#define VESICA_DXF_CODES_H

enum { LOOP_IS_EXTERNAL = 1, LOOP_IS_POLYLINE = 2, LOOP_IS_TEXT_BOX = 8, LOOP_IS_OUTERMOST = 16 };
enum { LINE_EDGE = 1, ARC_EDGE, ELLIPSE_EDGE, SPLINE_EDGE };
enum { STYLE_NESTED, STYLE_OUTERMOST, STYLE_IGNORE };

#endif
