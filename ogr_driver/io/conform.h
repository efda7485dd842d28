// Gives a geometry the type of its layer, without changing a coordinate.
#ifndef VESICA_IO_CONFORM_H
#define VESICA_IO_CONFORM_H

#include "io/geometry.h"

/// Whether a geometry of type `from` becomes one geometry of type `to`, with nothing lost but Z or M.
bool conform_is_whole(OGRwkbGeometryType from, OGRwkbGeometryType to);

typedef struct {
    OGRwkbGeometryType type;
    bool (*take)(void *user, Wkb wkb);
    void *user;
    Buffer scratch;
    int64_t dropped; ///< Parts of another dimension, so far.
} Conformer;

/// Hands `take` what the type holds of `wkb`, if anything: one geometry, or for a single type each
/// part. `wkb` has no arcs if the type is straight. Returns false as soon as `take` does.
bool conform(Conformer *conformer, Wkb wkb);

#endif
