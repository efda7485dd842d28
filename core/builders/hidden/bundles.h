// The lines of a problem in doubles. Those that cannot be told apart within the box make one bundle.
#ifndef VESICA_HIDDEN_BUNDLES_H
#define VESICA_HIDDEN_BUNDLES_H

#include "builders/method.h"
#include "builders/sides.h"

/// The map of this many lines may have twelve million vertices.
enum { MAX_BUNDLES = 5000 };

/// The points p with `normal · p = offset`. The larger part of the normal is 1 or -1, and it points left
/// of the line as that runs rightward or straight up.
typedef struct {
    Point normal;
    double offset;
} Line;

typedef struct {
    ARRAY(Line) lines; ///< One for each bundle. The sides of the box come first, by `Side`.
    Lists labels;      ///< For each bundle.
    Box box;
    double width; ///< The paper's ε_AM: how far a highway reaches to each side of its line.
} Bundles;

/// Leaves out the lines that miss the box. `bundles` starts zeroed.
Status bundles_read(Task *task, const Problem *problem, Bundles *bundles);

/// How far a point is left of a line, measured along the axis that is nearer its normal.
static inline double line_excess(Line line, Point point)
{
    return point_dot(line.normal, point) - line.offset;
}

#endif
