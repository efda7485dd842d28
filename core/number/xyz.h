// Points with a height. The functions named xy_ work in plan, and ignore it.
#ifndef VESICA_NUMBER_XYZ_H
#define VESICA_NUMBER_XYZ_H

#include "number/point.h"

typedef struct {
    double x, y, z;
} Xyz;

static inline Point xy_of(Xyz a)
{
    return (Point){a.x, a.y};
}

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

static inline Box xy_box(Xyz centre, double reach)
{
    return box_pad(box_of(xy_of(centre), xy_of(centre)), reach);
}

/// How far the roundings of a few constructions may move a point within a box.
static inline double resolution_in(Box box)
{
    return 512 * ROUNDOFF * box_magnitude(box);
}

#endif
