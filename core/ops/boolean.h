// The four Booleans, of any dimension.
#ifndef VESICA_OPS_BOOLEAN_H
#define VESICA_OPS_BOOLEAN_H

#include "ops/labelled_map.h"

/// The values are those of `vesica_boolean_op`.
typedef enum { BOOLEAN_INTERSECTION, BOOLEAN_UNION, BOOLEAN_DIFFERENCE, BOOLEAN_SYM_DIFFERENCE } Boolean;

static inline bool boolean_holds(Boolean op, bool in_a, bool in_b)
{
    switch (op) {
    case BOOLEAN_INTERSECTION:
        return in_a && in_b;
    case BOOLEAN_UNION:
        return in_a || in_b;
    case BOOLEAN_DIFFERENCE:
        return in_a && !in_b;
    default:
        return in_a != in_b;
    }
}

/// The dimension of a result that is empty, from those of the operands.
int boolean_empty_dimension(Boolean op, int a, int b);

/// Adds to the current feature of `out` the Boolean of feature 0 with the union of all other features.
Status boolean_extract(Task *task, const LabelledMap *labelled, Boolean op, Geometry *out);

/// The same as the last use of a map that `task` has built, whose memory it gives back as soon as it can.
Status boolean_extract_last(Task *task, LabelledMap *labelled, Boolean op, Geometry *out);

#endif
