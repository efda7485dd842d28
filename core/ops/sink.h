// Where the operations on layers send their pieces.
#ifndef VESICA_OPS_SINK_H
#define VESICA_OPS_SINK_H

#include "base/lists.h"
#include "map/drawing.h"

typedef struct {
    /// Takes a piece. Its parents are features of the chart, or NONE. `remark` is a constant text for
    /// what is not an ordinary piece, such as a gap, and otherwise NULL.
    Status (*take)(void *user, Task *task, const Drawing *piece, List parents, const char *remark);
    void *user;
    /// For each feature: whether the pieces that it leads are wanted. NULL stands for all. A piece is led
    /// by its first parent.
    const bool *is_wanted;
} Sink;

static inline bool sink_wants(const Sink *sink, Index leader)
{
    return !sink->is_wanted || sink->is_wanted[leader];
}

/// A sink that adds each piece to the current feature of a drawing.
Sink sink_into_drawing(Drawing *out);

#endif
