// Files of curves, with a polynomial on each line.
#ifndef VESICA_TEXT_CURVES_H
#define VESICA_TEXT_CURVES_H

#include "base/task.h"
#include "curve/source.h"

/// Appends the curves of a text in UTF-8 or UTF-16, and numbers them from `first_curve` on.
///
///     line = [polynomial ["=" polynomial] [";" xmin xmax branch]] ["#" comment]
Status parse_curves(Task *task, const char *text, size_t length, Index first_curve, Sources *sources);

#endif
