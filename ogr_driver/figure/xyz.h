// Points with a height. The functions named xy_ work in plan, and ignore it.
#ifndef VESICA_FIGURE_XYZ_H
#define VESICA_FIGURE_XYZ_H

#include <cpl_quad_tree.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>

#define HALF_TURN 3.14159265358979323846
#define FULL_TURN (2 * HALF_TURN)

typedef struct {
    double x, y, z;
} Xyz;

typedef CPLRectObj Extent;
#define NO_EXTENT ((Extent){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline Xyz xyz_add(Xyz a, Xyz b)
{
    return (Xyz){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Xyz xyz_sub(Xyz a, Xyz b)
{
    return (Xyz){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Xyz xyz_scale(Xyz a, double factor)
{
    return (Xyz){a.x * factor, a.y * factor, a.z * factor};
}

/// `a` times `s`, plus `b` times `t`.
static inline Xyz xyz_mix(Xyz a, double s, Xyz b, double t)
{
    return xyz_add(xyz_scale(a, s), xyz_scale(b, t));
}

/// Converts a point between two units, which are lengths in any third one.
/// Dividing by 1000 rounds once, where multiplying by 0.001 would round twice.
static inline void xyz_rescale(Xyz *point, double from, double to)
{
    double ratio = to / from;
    *point = from > to ? xyz_scale(*point, from / to)
                       : (Xyz){point->x / ratio, point->y / ratio, point->z / ratio};
}

static inline double xyz_norm(Xyz a)
{
    return sqrt(a.x * a.x + a.y * a.y + a.z * a.z);
}

/// The unit vector along `a`, or zero for zero.
static inline Xyz xyz_unit(Xyz a)
{
    double norm = xyz_norm(a);
    return norm > 0 ? (Xyz){a.x / norm, a.y / norm, a.z / norm} : a;
}

static inline Xyz xyz_cross(Xyz a, Xyz b)
{
    return (Xyz){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline Xyz xy_left(Xyz a)
{
    return (Xyz){-a.y, a.x, 0};
}

static inline double xy_dot(Xyz a, Xyz b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double xy_cross(Xyz a, Xyz b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double xy_norm(Xyz a)
{
    return sqrt(xy_dot(a, a));
}

static inline double xy_distance(Xyz a, Xyz b)
{
    return xy_norm(xyz_sub(a, b));
}

static inline bool xy_equal(Xyz a, Xyz b)
{
    return a.x == b.x && a.y == b.y;
}

/// The larger absolute coordinate.
static inline double xy_magnitude(Xyz a)
{
    return fmax(fabs(a.x), fabs(a.y));
}

/// How far rounding, here or in the engine, may have moved a point.
static inline double resolution_at(Xyz point)
{
    return 256 * DBL_EPSILON * xy_magnitude(point);
}

/// The unit vector at an angle in degrees, exact along the axes.
static inline Xyz xy_heading(double degrees)
{
    int quarters;
    double rest = remquo(degrees, 90, &quarters) * (HALF_TURN / 180);
    Xyz heading = {cos(rest), sin(rest), 0};
    for (unsigned i = 0; i < (unsigned)quarters % 4; i++)
        heading = xy_left(heading);
    return heading;
}

/// The angle of a vector, in degrees from 0 to 360.
static inline double xy_degrees(Xyz a)
{
    double degrees = atan2(a.y, a.x) * (180 / HALF_TURN);
    return degrees < 0 ? degrees + 360 : degrees;
}

static inline Extent extent_around(Xyz centre, double reach)
{
    return (Extent){centre.x - reach, centre.y - reach, centre.x + reach, centre.y + reach};
}

static inline Extent extent_join(Extent a, Extent b)
{
    return (Extent){fmin(a.minx, b.minx), fmin(a.miny, b.miny), fmax(a.maxx, b.maxx), fmax(a.maxy, b.maxy)};
}

static inline Extent extent_with(Extent extent, Xyz point)
{
    return extent_join(extent, extent_around(point, 0));
}

static inline bool extent_meets(Extent a, Extent b)
{
    return a.minx <= b.maxx && b.minx <= a.maxx && a.miny <= b.maxy && b.miny <= a.maxy;
}

/// The longer side, or 0 for no extent.
static inline double extent_size(Extent extent)
{
    return fmax(0, fmax(extent.maxx - extent.minx, extent.maxy - extent.miny));
}

#endif
