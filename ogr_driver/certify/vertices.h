// The vertices of geometry, and how far a format has moved them.
#ifndef VESICA_CERTIFY_VERTICES_H
#define VESICA_CERTIFY_VERTICES_H

#include "job/job.h"

typedef struct {
    double x, y, z, m; ///< Z and M are 0 if there are none.
    bool is_on_arc;    ///< It only tells the course of an arc between two others.
} Vertex;

/// Replaces `vertices` with each `Vertex` of little-endian ISO WKB, in its order.
void vertices_of(Wkb wkb, Buffer *vertices);

/// The greatest distance in the plane from a vertex of either list to the nearest of the other. It sorts
/// them.
double vertices_distance(Buffer *a, Buffer *b);

/// Whether both lists have the same least and greatest Z, or M, but for rounding.
bool vertices_have_same_range(const Buffer *a, const Buffer *b, bool of_m);

#endif
