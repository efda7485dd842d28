// Well-known binary, to and from geometries.
#ifndef VESICA_WKB_WKB_H
#define VESICA_WKB_WKB_H

#include "geometry/validity/validity.h"

#include <string.h>

typedef enum {
    WKB_POINT = 1,
    WKB_LINE_STRING,
    WKB_POLYGON,
    WKB_MULTI_POINT,
    WKB_MULTI_LINE_STRING,
    WKB_MULTI_POLYGON,
    WKB_COLLECTION,
    WKB_CIRCULAR_STRING,
    WKB_COMPOUND_CURVE,
    WKB_CURVE_POLYGON,
    WKB_MULTI_CURVE,
    WKB_MULTI_SURFACE,
    WKB_POLYHEDRAL_SURFACE = 15,
    WKB_TIN,
    WKB_TRIANGLE,
} WkbType;

/// How deep collections may nest.
enum { MAX_NESTING = 64 };

/// Appends a geometry to the current feature of `geometry`, which gains Z or M if the geometry has
/// them. `dimension`, unless NULL, gets the highest that its types declare, or -1 for none.
Status wkb_read(Task *task, const void *wkb, size_t size, Geometry *geometry, int *dimension);

/// `wkb_read` that lists what is broken and mends it, where that would fail. A straight segment closes an
/// open ring, bridges a gap in a compound curve and stands for an arc that lacks a point. A point that is not
/// finite is left out, and an empty shell gives way to its first hole.
Status wkb_read_mended(Task *task, const void *wkb, size_t size, Geometry *geometry, int *dimension,
                       Faults *flaws);

/// The same, with a feature for each member of a collection. Those may overlap each other, unlike the
/// members of a multipolygon, which stay together.
Status wkb_read_members(Task *task, const void *wkb, size_t size, Geometry *geometry, int *dimension,
                        Faults *flaws);

/// Appends the faults of a geometry, until there are `most`: what is broken, and then those of its mended
/// form. Lenses within the overlap tolerance are none.
Status wkb_find_faults(Task *task, const void *wkb, size_t size, double overlap_tolerance, Index most,
                       Faults *faults);

/// Replaces `wkb` by all paths of `geometry` as one geometry of the plainest type that holds them.
/// Without paths, that is the empty geometry of `dimension`.
Status wkb_write(Task *task, const Geometry *geometry, int dimension, Bytes *wkb);

/// `wkb_write` into memory from `malloc`, which the caller frees.
Status wkb_write_anew(Task *task, const Geometry *geometry, int dimension, unsigned char **wkb, size_t *size);

enum { WKB_POINT_SIZE = 21 };

/// Writes a point without Z or M.
static inline void wkb_write_point(Point point, unsigned char wkb[WKB_POINT_SIZE])
{
    const unsigned char header[] = {1, WKB_POINT, 0, 0, 0};
    memcpy(wkb, header, sizeof header);
    memcpy(wkb + sizeof header, &point, sizeof point);
}

/// Reads what `wkb_write_point` writes. Says no to anything else, and to a point that is not within the
/// limits.
bool wkb_is_plain_point(const void *wkb, size_t size, Point *point);

#endif
