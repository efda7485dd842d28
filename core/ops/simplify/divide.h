// Dividing a run into few spans.
#ifndef VESICA_OPS_SIMPLIFY_DIVIDE_H
#define VESICA_OPS_SIMPLIFY_DIVIDE_H

#include "ops/simplify/style.h"

typedef struct {
    Task *task;
    Style style;
    /// Says whether a line or an arc that fits may be had. NULL admits all.
    Status (*admit)(void *user, Run run, Span span, bool *is_admitted);
    void *user;
    bool has_no_circles; ///< Whether a whole circle must be two arcs, since it could only run anticlockwise.
} Divider;

/// Appends spans that follow each other through a run, in time O(n log n). Those of a whole loop may start at
/// any of its places.
Status divide_run(const Divider *divider, Run run, Spans *spans);

#endif
