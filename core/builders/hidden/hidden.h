// The builder for lines in finite precision, after section 6 of Milenkovic, "Verifiable Implementations
// of Geometric Algorithms Using Finite Precision Arithmetic".
//
// Each line stands for a hidden curve within a few dozen roundings of it. The map is exactly that of
// those curves, of which no two meet twice. Its edges are drawn straight.
#ifndef VESICA_BUILDERS_HIDDEN_H
#define VESICA_BUILDERS_HIDDEN_H

#include "builders/method.h"

Status hidden_build(Task *task, const Problem *problem, Arrangement *arrangement);

#endif
