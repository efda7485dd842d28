// Answering a predicate without a map, where the answer is the same however normalizing moves the paths.
#ifndef VESICA_OPS_WITNESS_H
#define VESICA_OPS_WITNESS_H

#include "ops/facts.h"
#include "ops/operand.h"

/// Leaves the answer open if it hangs on paths that are within the clearance of each other.
Status witnesses_answer(Task *task, Predicate predicate, const Operand *a, const Operand *b, double clearance,
                        Answer *answer);

#endif
