// Writing the features of a map with spans in place of their links.
#ifndef VESICA_OPS_SIMPLIFY_REDRAW_H
#define VESICA_OPS_SIMPLIFY_REDRAW_H

#include "ops/consumer.h"
#include "ops/simplify/span.h"

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    const Chains *chains;
    // As in `Joins` and `JoinDetails`.
    bool *goes_on;
    const Shape **shapes;
    Index *middles;
    bool has_changed;
    double deviation; ///< The largest of any span.
} Redrawing;

/// What the rounding of a span's deviation, and of the links that it is measured from, stays under.
static inline double redrawing_allowance(Precision precision)
{
    return RELATIVE_EPSILON * precision.magnitude;
}

/// Starts with each link as it is.
Status redrawing_init(Task *task, const LabelledMap *labelled, const Chains *chains, Redrawing *redrawing);

/// Puts in a span of a run's chain.
Status redrawing_add(Redrawing *redrawing, Run run, Span span);

static inline double redrawing_error_bound(const Redrawing *redrawing, Precision precision)
{
    return redrawing->has_changed ? redrawing->deviation + redrawing_allowance(precision) : 0;
}

/// Gives each feature that is wanted as a piece.
Status redrawing_write(const Redrawing *redrawing, const PieceConsumer *consumer);

#endif
