// A set of points, as a sorted array.
#include "ops/split/nodes.h"

#include <stdlib.h>

static int compare_points(const void *first, const void *second)
{
    const Point *a = first, *b = second;
    return point_precedes(*b, *a) - point_precedes(*a, *b);
}

void nodes_sort(Nodes nodes)
{
    if (nodes.count)
        qsort(nodes.at, nodes.count, sizeof *nodes.at, compare_points);
}

bool nodes_hold(Nodes nodes, Point point)
{
    return nodes.count && bsearch(&point, nodes.at, nodes.count, sizeof *nodes.at, compare_points);
}
