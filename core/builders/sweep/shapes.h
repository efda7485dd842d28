// Shapes for the curved edges of a method that finds its vertices and their order in another way.
#ifndef VESICA_BUILDERS_SWEEP_SHAPES_H
#define VESICA_BUILDERS_SWEEP_SHAPES_H

#include "builders/method.h"

typedef struct EdgeShapes EdgeShapes;

/// Prepares to follow the problem's polynomials. Each is analysed when it is first asked for.
Status edge_shapes_new(Task *task, const Problem *problem, EdgeShapes **shapes);

/// The shape of the x-monotone edge of `input_curve` that runs from `start` through `inside` to `end`,
/// rightward or straight up. All three are rounded, and may coincide. Its course is rightward even so.
/// An input curve past the last is a side of the box.
Status edge_shape(Task *task, EdgeShapes *shapes, Index input_curve, Point start, Point inside, Point end,
                  const Shape **shape);

#endif
