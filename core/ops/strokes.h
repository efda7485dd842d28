// Stringing the edges of a piece into lines that run as the input did.
#ifndef VESICA_OPS_STROKES_H
#define VESICA_OPS_STROKES_H

#include "ops/lineage.h"

/// One edge of a line.
typedef struct {
    Index half, span;
    double share; ///< How far along the span it is.
} Step;

/// The result of `strokes_trace`, and the memory that one call hands to the next. Start from zeros.
typedef struct {
    Indices halves, spans; ///< Line after line. Merging leaves `spans` behind, so it is not for Z and M.
    Indices ends;          ///< Where each line ends in those.
    ARRAY(Step) steps;
    Index *degrees;  ///< For each vertex. All zeros between calls.
    Index *starters; ///< For each vertex, a line that may be merged into there. All NONE between calls.
} Strokes;

Status strokes_trace(Task *task, const Chart *chart, const Lineage *lineage, List edges, Strokes *strokes);

/// The half-edges of one of the lines.
static inline List strokes_line(const Strokes *strokes, Index line)
{
    Index first = line ? strokes->ends.at[line - 1] : 0;
    return (List){strokes->halves.at + first, strokes->ends.at[line] - first};
}

/// The half of an edge that a line along it runs on.
Index strokes_direction(const Chart *chart, const Lineage *lineage, Index edge);

#endif
