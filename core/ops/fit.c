// The candidate is the chord, or the arc through the chain's middlemost point.
#include "ops/fit.h"

static void prefer_middle(const Fit *fit, Point point, Point *best, double *imbalance)
{
    double own = fabs(point_distance(point, fit->start) - point_distance(point, fit->end));
    if (own < *imbalance || (own == *imbalance && point_precedes(point, *best))) {
        *best = point;
        *imbalance = own;
    }
}

static Point middlemost_point(const Map *map, List halves, const Fit *fit)
{
    Point best = fit->start;
    double imbalance = INFINITY;
    for (Index i = 0; i < halves.count; i++) {
        const Arc *arc = curve_arc(map_curve(map, half_edge(halves.at[i])));
        if (arc)
            prefer_middle(fit, arc->through, &best, &imbalance);
        if (i)
            prefer_middle(fit, map->vertices.at[map_origin(map, halves.at[i])], &best, &imbalance);
    }
    return best;
}

bool fit_chain(Scratch *scratch, const Map *map, List halves, double epsilon, Fit *fit)
{
    Point a = map->vertices.at[map_origin(map, halves.at[0])];
    Point b = map->vertices.at[map_target(map, halves.at[halves.count - 1])];
    *fit = point_precedes(a, b) ? (Fit){.start = a, .end = b} : (Fit){.start = b, .end = a};
    for (Index i = 0; i < halves.count; i++)
        fit->is_arc |= map->edges.at[half_edge(halves.at[i])].shape != &LINE;
    if (point_distance(a, b) <= epsilon)
        return false;
    if (fit->is_arc && curve_is_line(arc_through(scratch, fit->start, middlemost_point(map, halves, fit),
                                                 fit->end, &fit->arc)))
        return false;
    double farthest = 0;
    for (Index i = 0; i < halves.count && farthest <= epsilon; i++) {
        Curve piece = map_curve(map, half_edge(halves.at[i]));
        farthest =
            greater(farthest, arc_distance(fit_curve(fit), map->vertices.at[map_origin(map, halves.at[i])]));
        if (fit->is_arc)
            farthest =
                greater(farthest, arc_distance(fit_curve(fit), point_add(piece.start, arc_middle(piece))));
    }
    fit->error_bound = (fit->is_arc ? 1.5 : 1) * farthest + 8 * ROUNDOFF * box_magnitude(box_of(a, b));
    return farthest <= epsilon;
}
