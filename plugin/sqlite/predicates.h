// The named predicates in SQL, which prepare an argument that is constant.
#ifndef VESICA_SQLITE_PREDICATES_H
#define VESICA_SQLITE_PREDICATES_H

#include "call.h"

/// The function's variant is a `vesica_predicate_op`.
void answer_predicate(Call *call);

#endif
