// Well-known binary, to and from geometries.
#ifndef VESICA_WKB_WKB_H
#define VESICA_WKB_WKB_H

#include "geometry/validity/validity.h"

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

/// Appends the faults of a geometry, until there are `most`. An open ring or a NaN is a fault here, and no
/// error. The members of a collection may overlap each other, unlike those of a multipolygon.
Status wkb_find_faults(Task *task, const void *wkb, size_t size, Index most, Faults *faults);

/// Replaces `wkb` by all paths of `geometry` as one geometry of the plainest type that holds them.
/// Without paths, that is the empty geometry of `dimension`.
Status wkb_write(Task *task, const Geometry *geometry, int dimension, Bytes *wkb);

#endif
