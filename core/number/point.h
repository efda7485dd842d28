// Points, vectors and boxes in plain doubles.
#ifndef VESICA_NUMBER_POINT_H
#define VESICA_NUMBER_POINT_H

#include <math.h>
#include <stdbool.h>

/// The largest relative error of one rounding.
#define ROUNDOFF 0x1p-53
#define PI 3.14159265358979323846

typedef struct {
    double x, y;
} Point;

typedef struct {
    double xmin, ymin, xmax, ymax;
} Box;

#define EMPTY_BOX ((Box){INFINITY, INFINITY, -INFINITY, -INFINITY})

/// Unlike `fmin` and `fmax`, these are one instruction each. They are not for NaN.
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline int sign_of(double value)
{
    return (value > 0) - (value < 0);
}

static inline Point point_add(Point a, Point b)
{
    return (Point){a.x + b.x, a.y + b.y};
}

static inline Point point_sub(Point a, Point b)
{
    return (Point){a.x - b.x, a.y - b.y};
}

static inline Point point_scale(Point a, double factor)
{
    return (Point){a.x * factor, a.y * factor};
}

/// `a` turned a quarter anticlockwise.
static inline Point point_left(Point a)
{
    return (Point){-a.y, a.x};
}

static inline double point_dot(Point a, Point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double point_cross(Point a, Point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double point_norm(Point a)
{
    return sqrt(point_dot(a, a));
}

/// At least the length, and at most √2 times that.
static inline double point_taxicab(Point a)
{
    return fabs(a.x) + fabs(a.y);
}

static inline double point_distance_squared(Point a, Point b)
{
    return point_dot(point_sub(a, b), point_sub(a, b));
}

static inline double point_distance(Point a, Point b)
{
    return sqrt(point_distance_squared(a, b));
}

static inline bool point_equal(Point a, Point b)
{
    return a.x == b.x && a.y == b.y;
}

/// Orders by x, then by y.
static inline bool point_precedes(Point a, Point b)
{
    return (a.x < b.x) | ((a.x == b.x) & (a.y < b.y));
}

static inline Box box_of(Point a, Point b)
{
    return (Box){lesser(a.x, b.x), lesser(a.y, b.y), greater(a.x, b.x), greater(a.y, b.y)};
}

static inline Box box_join(Box a, Box b)
{
    return (Box){lesser(a.xmin, b.xmin), lesser(a.ymin, b.ymin), greater(a.xmax, b.xmax),
                 greater(a.ymax, b.ymax)};
}

static inline Box box_common(Box a, Box b)
{
    return (Box){greater(a.xmin, b.xmin), greater(a.ymin, b.ymin), lesser(a.xmax, b.xmax),
                 lesser(a.ymax, b.ymax)};
}

static inline Point box_middle(Box box)
{
    return (Point){(box.xmin + box.xmax) / 2, (box.ymin + box.ymax) / 2};
}

static inline Box box_pad(Box box, double margin)
{
    return (Box){box.xmin - margin, box.ymin - margin, box.xmax + margin, box.ymax + margin};
}

static inline bool box_is_empty(Box box)
{
    return box.xmin > box.xmax || box.ymin > box.ymax;
}

static inline bool box_meets(Box a, Box b)
{
    return a.xmin <= b.xmax && b.xmin <= a.xmax && a.ymin <= b.ymax && b.ymin <= a.ymax;
}

static inline bool box_contains(Box outer, Box inner)
{
    return outer.xmin <= inner.xmin && inner.xmax <= outer.xmax && outer.ymin <= inner.ymin &&
           inner.ymax <= outer.ymax;
}

/// The longer side, or 0 if the box is empty.
static inline double box_size(Box box)
{
    return box_is_empty(box) ? 0 : greater(box.xmax - box.xmin, box.ymax - box.ymin);
}

/// The largest absolute coordinate in the box.
static inline double box_magnitude(Box box)
{
    return box_is_empty(box) ? 0 : greater(greater(-box.xmin, box.xmax), greater(-box.ymin, box.ymax));
}

#endif
