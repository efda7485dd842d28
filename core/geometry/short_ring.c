// Every point is tried against every edge, without a branch, in loops that a compiler makes vector
// instructions of.
//
// The ring's box is scaled into [1, 2]², where single precision moves a point by 2⁻²⁴ in x and in y, and
// differences are exact. A cross product with an edge v is then off by at most 2⁻²³ (|v.x| + |v.y|).
#include "geometry/short_ring.h"

#include <string.h>

enum { MOST_POINTS = 65 };

/// More than all those errors together, as a distance in the scaled box.
#define ROUNDING 0x1p-20

/// The largest clearance, as a share of the ring's size, at which most points are still clear.
#define WIDEST_CLEARANCE 0x1p-6

/// Each copy of the work gets its own of these, with its own instructions.
#define INLINED static inline __attribute__((always_inline))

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

INLINED float scaled(double value, double origin, double scale)
{
    return (float)((value - origin) * scale + 1);
}

INLINED void scale_ring(const Locator *locator, double clearance, RoughRing *ring)
{
    Path path = locator->geometry->paths.at[0];
    const Point *points = locator->geometry->points.at + path.first;
    Box box = box_pad(locator->box, 2 * clearance);
    ring->count = path.count;
    ring->origin = (Point){box.xmin, box.ymin};
    ring->scale = 1 / box_size(box);
    for (size_t i = 0; i < path.count; i++) {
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
INLINED void locate_lanes(const RoughRing *ring, const float x[LANES], const float y[LANES],
                          Place places[LANES])
{
    int32_t half_turns[LANES] = {0}, is_near[LANES] = {0};
    for (size_t i = 0; i + 1 < ring->count; i++) {
#pragma GCC unroll 1 // Unrolled, this loop would not be the one that becomes vector instructions.
        for (int k = 0; k < LANES; k++) {
            float cross = ring->dx[i] * (y[k] - ring->y[i]) - ring->dy[i] * (x[k] - ring->x[i]);
            int32_t passes = -(x[k] < ring->x[i]) ^ -(x[k] < ring->x[i + 1]);
            half_turns[k] += passes & (-(cross < 0) | 1);
            is_near[k] |= -(fabsf(cross) < ring->least_cross[i]);
        }
    }
    for (int k = 0; k < LANES; k++)
        places[k] = (Place)((is_near[k] & PLACE_NEAR) | (~is_near[k] & -(half_turns[k] != 0) & PLACE_INSIDE));
}

INLINED void locate_all(const Locator *locator, double clearance, const Point *points, List listed,
                        Place *places)
{
    RoughRing ring;
    scale_ring(locator, clearance, &ring);
    for (Index first = 0; first < listed.count; first += LANES) {
        float x[LANES], y[LANES];
        for (Index i = 0; i < LANES; i++) {
            Point point = points[listed.at[first + i < listed.count ? first + i : first]];
            x[i] = scaled(point.x, ring.origin.x, ring.scale);
            y[i] = scaled(point.y, ring.origin.y, ring.scale);
        }
        locate_lanes(&ring, x, y, places + first);
    }
}

// MinGW does not align the stack for these instructions.
#if defined(__x86_64__) && !defined(_WIN32)
#define MAY_HAVE_AVX2
__attribute__((target("avx2"))) static void locate_all_with_avx2(const Locator *locator, double clearance,
                                                                 const Point *points, List listed,
                                                                 Place *places)
{
    locate_all(locator, clearance, points, listed, places);
}
#endif

void short_ring_locate(const Locator *locator, double clearance, const Point *points, List listed,
                       Place *places)
{
#ifdef MAY_HAVE_AVX2
    if (__builtin_cpu_supports("avx2")) {
        locate_all_with_avx2(locator, clearance, points, listed, places);
        return;
    }
#endif
    locate_all(locator, clearance, points, listed, places);
}
