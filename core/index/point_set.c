// The order is that of `point_precedes`.
#include "index/point_set.h"

#include <stdlib.h>

static int compare_points(const void *first, const void *second)
{
    const Point *a = first, *b = second;
    return point_precedes(*b, *a) - point_precedes(*a, *b);
}

void point_set_sort(PointSet set)
{
    if (set.count)
        qsort(set.at, set.count, sizeof *set.at, compare_points);
}

bool point_set_holds(PointSet set, Point point)
{
    return set.count && bsearch(&point, set.at, set.count, sizeof *set.at, compare_points);
}
