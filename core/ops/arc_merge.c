// The candidate is the chord, or the arc through the chain's middlemost point.
#include "ops/arc_merge.h"

static void prefer_middle(const ArcMerge *merge, Point point, Point *best, double *imbalance)
{
    double own = fabs(point_distance(point, merge->start) - point_distance(point, merge->end));
    if (own < *imbalance || (own == *imbalance && point_precedes(point, *best))) {
        *best = point;
        *imbalance = own;
    }
}

static Point middlemost_point(const Map *map, List halves, const ArcMerge *merge)
{
    Point best = merge->start;
    double imbalance = INFINITY;
    for (Index i = 0; i < halves.count; i++) {
        const Arc *arc = curve_arc(map_curve(map, half_edge(halves.at[i])));
        if (arc)
            prefer_middle(merge, arc->through, &best, &imbalance);
        if (i)
            prefer_middle(merge, map->vertices.at[map_origin(map, halves.at[i])], &best, &imbalance);
    }
    return best;
}

bool arc_merge_chain(Scratch *scratch, const Map *map, List halves, double epsilon, ArcMerge *merge)
{
    Point a = map->vertices.at[map_origin(map, halves.at[0])];
    Point b = map->vertices.at[map_target(map, halves.at[halves.count - 1])];
    *merge = point_precedes(a, b) ? (ArcMerge){.start = a, .end = b} : (ArcMerge){.start = b, .end = a};
    for (Index i = 0; i < halves.count; i++)
        merge->is_arc |= map->edges.at[half_edge(halves.at[i])].shape != &LINE;
    if (point_distance(a, b) <= epsilon)
        return false;
    if (merge->is_arc &&
        curve_is_line(arc_through(scratch, merge->start, middlemost_point(map, halves, merge), merge->end,
                                  &merge->arc)))
        return false;
    double farthest = 0;
    for (Index i = 0; i < halves.count && farthest <= epsilon; i++) {
        Curve piece = map_curve(map, half_edge(halves.at[i]));
        farthest = greater(
            farthest, arc_distance(arc_merge_curve(merge), map->vertices.at[map_origin(map, halves.at[i])]));
        if (merge->is_arc)
            farthest = greater(
                farthest, arc_distance(arc_merge_curve(merge), point_add(piece.start, arc_middle(piece))));
    }
    merge->error_bound = (merge->is_arc ? 1.5 : 1) * farthest + 8 * ROUNDOFF * box_magnitude(box_of(a, b));
    return farthest <= epsilon;
}
