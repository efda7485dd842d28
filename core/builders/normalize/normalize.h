// The builder for lines and arcs: data normalization, after Milenkovic, "Verifiable Implementations
// of Geometric Algorithms Using Finite Precision Arithmetic", extended to arcs and certified exactly.
#ifndef VESICA_BUILDERS_NORMALIZE_H
#define VESICA_BUILDERS_NORMALIZE_H

#include "geometry/geometry.h"
#include "map/map.h"

/// The range of the input's largest coordinate. Within it, no construction overflows or underflows.
#define MIN_MAGNITUDE 1e-60
#define MAX_MAGNITUDE 1e60

/// ε as a share of the largest coordinate: 32 units in its last place, at most.
#define RELATIVE_EPSILON (64 * ROUNDOFF)

/// ε in cells of a grid: more than the half diagonal by which rounding moves a point, and less than the
/// distance between two points of the grid, which thus stay apart.
#define GRID_EPSILON 0.99

/// How finely to work. All zeros is the full precision of doubles.
typedef struct {
    double tolerance;  ///< Merge what lies within this distance.
    double grid;       ///< Put each point on a multiple of this.
    double flattening; ///< Replace arcs by chords within this distance of them.
    /// The largest coordinate of all input, if the geometry is only one batch of it.
    double magnitude;
} Precision;

static inline bool precision_is_full(Precision precision)
{
    return precision.tolerance == 0 && precision.grid == 0 && precision.flattening == 0;
}

/// The distance within which things merge. The magnitude must be set.
static inline double precision_epsilon(Precision precision)
{
    return greater(RELATIVE_EPSILON * precision.magnitude,
                   greater(precision.tolerance, GRID_EPSILON * precision.grid));
}

/// How far apart two things can be and still act on each other, short of a long chain of merges.
static inline double precision_reach(Precision precision)
{
    return 8 * precision_epsilon(precision);
}

/// What lies this far from a path is on the same side of it in the map, whatever the chain of merges: a round
/// moves a path by about ε, and there are at most half this many rounds.
static inline double precision_clearance(Precision precision)
{
    return 1024 * precision_epsilon(precision) + 2 * precision.flattening;
}

/// Fails if the magnitude is out of range, or too large for the grid.
Status precision_check(Task *task, Precision precision);

/// Builds the map of a geometry. Exact arithmetic on its doubles finds that its edges meet only end to
/// end. A segment that nothing came near is an edge of it, bit for bit.
Status normalize(Task *task, const Geometry *input, Precision precision, Map *map);

/// What the part of a map within a window was made from.
typedef struct {
    Box window;
    /// The segments and points of the input, as rounded to the grid, that bear on the window and are not
    /// inside it. Adding input that stays clear of these and of the window leaves that part as it is.
    ARRAY(Curve) curves;
} Dependence;

/// `normalize`, which also fills in a dependence that has its window, unless that is NULL.
Status normalize_traced(Task *task, const Geometry *input, Precision precision, Dependence *dependence,
                        Map *map);

#endif
