// The DE-9IM matrix, and the predicates that are patterns of it.
#ifndef VESICA_OPS_RELATE_H
#define VESICA_OPS_RELATE_H

#include "ops/labelled_map.h"

typedef enum { INTERIOR, BOUNDARY, EXTERIOR } Location;

/// For each location in A and each in B, the dimension of what they share, or -1.
typedef struct {
    int dimensions[3][3];
} Matrix;

/// The values are those of `vesica_predicate_op`.
typedef enum {
    PREDICATE_INTERSECTS,
    PREDICATE_DISJOINT,
    PREDICATE_CONTAINS,
    PREDICATE_WITHIN,
    PREDICATE_COVERS,
    PREDICATE_COVERED_BY,
    PREDICATE_TOUCHES,
    PREDICATE_CROSSES,
    PREDICATE_OVERLAPS,
    PREDICATE_EQUALS,
} Predicate;

/// Relates feature 0 to feature 1. A collection is the union of its members, and the boundary of lines
/// is where an odd number of them end.
Status relate(Task *task, const LabelledMap *labelled, Matrix *matrix);

bool matrix_satisfies(const Matrix *matrix, Predicate predicate);

#endif
