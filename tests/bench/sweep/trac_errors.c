#include "trac_errors.h"

#include "algebraic/stretch.h"
#include "builders/sweep/trapezoids.h"

static Stretch stretch_of_edge(const Map *map, Index edge)
{
    return *curve_stretch(map_curve(map, edge));
}

/// The height of an edge's track over a point. Past the edge's end, it is continued along its tangent, unless
/// that is nearer to vertical than a turning point can be told from.
static double height_over(const Map *map, Index edge, Point point)
{
    Motion motion = stretch_at(stretch_of_edge(map, edge), point.x);
    double slope = motion.velocity.y / motion.velocity.x;
    return motion.point.y - point.y +
           (fabs(slope) < 1 / sqrt(ROUNDOFF) ? slope * (point.x - motion.point.x) : 0);
}

/// Whether the two edges that leave a vertex go on from the two that arrive, in the other order.
static bool is_swap(const Map *map, List spokes)
{
    bool swaps = spokes.count == 4;
    for (Index i = 0; i < 2 && swaps; i++) {
        Stretch out = stretch_of_edge(map, half_edge(spokes.at[i])),
                in = stretch_of_edge(map, half_edge(spokes.at[i + 2]));
        swaps = out.track == in.track && out.from == in.to;
    }
    return swaps;
}

static void measure_ends(const Arrangement *arrangement, double *errors)
{
    const Map *map = &arrangement->map;
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        Point place = map->vertices.at[vertex];
        List spokes = lists_get(map->spokes, vertex);
        double in_y = 0, nearest = 0;
        for (Index i = 0; i < spokes.count; i++) {
            Index edge = half_edge(spokes.at[i]);
            in_y = greater(in_y, fabs(height_over(map, edge, place)));
            nearest = greater(
                nearest, stretch_foot(stretch_of_edge(map, edge), place, arrangement->resolution).distance);
        }
        errors[0] = greater(errors[0], in_y);
        errors[4] = greater(errors[4], nearest);
        if (is_swap(map, spokes)) {
            errors[3] = greater(errors[3], in_y);
            errors[5] = greater(errors[5], nearest);
        }
    }
}

/// The edges above and below a vertex bound the trapezoids that end at it.
static void measure_neighbours(const Arrangement *arrangement, double *errors)
{
    const Map *map = &arrangement->map;
    for (Index i = 0; i < arrangement->trapezoids->all.count; i++) {
        Trapezoid trapezoid = arrangement->trapezoids->all.at[i];
        Point place = map->vertices.at[trapezoid.right];
        if (map->edges.at[trapezoid.ceiling].end != trapezoid.right)
            errors[1] = greater(errors[1], -height_over(map, trapezoid.ceiling, place));
        if (map->edges.at[trapezoid.floor].end != trapezoid.right)
            errors[2] = greater(errors[2], height_over(map, trapezoid.floor, place));
    }
}

void measure_trac_errors(const Arrangement *arrangement, double errors[TRAC_ERROR_COUNT])
{
    for (int i = 0; i < TRAC_ERROR_COUNT; i++)
        errors[i] = 0;
    measure_ends(arrangement, errors);
    measure_neighbours(arrangement, errors);
}
