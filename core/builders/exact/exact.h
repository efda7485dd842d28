// The builder without error, for curves and segments of any degree, after Eigenwillig, Schömer and
// Wolpert, "Sweeping Arrangements of Cubic Segments Exactly and Efficiently".
#ifndef VESICA_BUILDERS_EXACT_H
#define VESICA_BUILDERS_EXACT_H

#include "builders/method.h"

/// Builds the true arrangement. Only then are its vertices rounded, so that different ones may come to
/// have the same doubles.
Status exact_build(Task *task, const Problem *problem, Arrangement *arrangement);

#endif
