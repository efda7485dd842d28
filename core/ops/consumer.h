// Where the operations on layers send their pieces.
#ifndef VESICA_OPS_CONSUMER_H
#define VESICA_OPS_CONSUMER_H

#include "base/lists.h"
#include "geometry/geometry.h"

typedef struct {
    /// Takes a piece. Its parents are features of the labelled map, or NONE. `remark` is a constant text for
    /// what is not an ordinary piece, such as a gap, and otherwise NULL.
    Status (*take)(void *user, Task *task, const Geometry *piece, List parents, const char *remark);
    void *user;
    /// For each feature: whether the pieces that it leads are wanted. NULL stands for all. A piece is led
    /// by its first parent.
    const bool *is_wanted;
} PieceConsumer;

static inline bool consumer_wants(const PieceConsumer *consumer, Index leader)
{
    return !consumer->is_wanted || consumer->is_wanted[leader];
}

/// A consumer that adds each piece to the current feature of a geometry.
PieceConsumer consumer_into_geometry(Geometry *out);

#endif
