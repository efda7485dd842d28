// Every point is tried against every edge, without a branch.
//
// The ring's box is scaled into [1, 2]², where single precision moves a point by 2⁻²⁴ in x and in y, and
// differences are exact. A cross product with an edge v is then off by at most 2⁻²³ (|v.x| + |v.y|).
#include "geometry/short_ring.h"

#include <string.h>

enum { MOST_POINTS = 65, LANES = 4, GROUPS = 2 };

/// More than all those errors together, as a distance in the scaled box.
#define ROUNDING 0x1p-20

/// The largest clearance, as a share of the ring's size, at which most points are still clear.
#define WIDEST_CLEARANCE 0x1p-6

typedef float Floats __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t Integers __attribute__((vector_size(LANES * sizeof(int32_t))));

typedef union {
    float each[GROUPS * LANES];
    int32_t each_integer[GROUPS * LANES];
    Floats floats[GROUPS];
    Integers integers[GROUPS];
} Lanes;

typedef struct {
    float x[MOST_POINTS], y[MOST_POINTS];
    float dx[MOST_POINTS], dy[MOST_POINTS]; ///< The step to the next point.
    float least_cross[MOST_POINTS];         ///< For a point that is clear of the line along that step.
    Index count;
    Point origin;
    double scale;
} RoughRing;

bool is_short_ring(const Locator *locator, double clearance)
{
    if (locator->geometry->paths.count != 1)
        return false;
    Path path = locator->geometry->paths.at[0];
    return path.role == ROLE_SHELL && path.count <= MOST_POINTS &&
           clearance < WIDEST_CLEARANCE * box_size(locator->box) &&
           !memchr(locator->geometry->is_through.at + path.first, true, path.count);
}

static inline float scaled(double value, double origin, double scale)
{
    return (float)((value - origin) * scale + 1);
}

static void scale_ring(const Locator *locator, double clearance, RoughRing *ring)
{
    Path path = locator->geometry->paths.at[0];
    const Point *points = locator->geometry->points.at + path.first;
    Box box = box_pad(locator->box, 2 * clearance);
    ring->count = path.count;
    ring->origin = (Point){box.xmin, box.ymin};
    ring->scale = 1 / box_size(box);
    for (Index i = 0; i < path.count; i++) {
        ring->x[i] = scaled(points[i].x, box.xmin, ring->scale);
        ring->y[i] = scaled(points[i].y, box.ymin, ring->scale);
    }
    float margin = (float)(clearance * ring->scale + ROUNDING);
    for (size_t i = 1; i < path.count; i++) {
        ring->dx[i - 1] = ring->x[i] - ring->x[i - 1];
        ring->dy[i - 1] = ring->y[i] - ring->y[i - 1];
        ring->least_cross[i - 1] = margin * (fabsf(ring->dx[i - 1]) + fabsf(ring->dy[i - 1]));
    }
}

/// Each edge that passes the vertical through a point turns half a turn about it, to the left or the right.
static void locate_groups(const RoughRing *ring, const Floats x[GROUPS], const Floats y[GROUPS],
                          Integers places[GROUPS])
{
    Integers half_turns[GROUPS] = {0}, is_near[GROUPS] = {0};
    for (Index i = 0; i + 1 < ring->count; i++) {
        for (int k = 0; k < GROUPS; k++) {
            Floats cross = ring->dx[i] * (y[k] - ring->y[i]) - ring->dy[i] * (x[k] - ring->x[i]);
            Integers passes = (x[k] < ring->x[i]) ^ (x[k] < ring->x[i + 1]);
            half_turns[k] += passes & ((Integers)cross >> 31 | 1);
            is_near[k] |= (Floats)((Integers)cross & INT32_MAX) < ring->least_cross[i];
        }
    }
    for (int k = 0; k < GROUPS; k++)
        places[k] = (is_near[k] & PLACE_NEAR) | (~is_near[k] & (half_turns[k] != 0) & PLACE_INSIDE);
}

void short_ring_locate(const Locator *locator, double clearance, const Point *points, List listed,
                       Place *places)
{
    RoughRing ring;
    scale_ring(locator, clearance, &ring);
    for (Index first = 0; first < listed.count; first += GROUPS * LANES) {
        Lanes x, y, found;
        for (Index i = 0; i < GROUPS * LANES; i++) {
            Point point = points[listed.at[first + i < listed.count ? first + i : first]];
            x.each[i] = scaled(point.x, ring.origin.x, ring.scale);
            y.each[i] = scaled(point.y, ring.origin.y, ring.scale);
        }
        locate_groups(&ring, x.floats, y.floats, found.integers);
        for (Index i = 0; i < GROUPS * LANES && first + i < listed.count; i++)
            places[first + i] = (Place)found.each_integer[i];
    }
}
