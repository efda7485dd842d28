// Joining the edges of a piece into lines that run the same way as the input did.
#ifndef VESICA_OPS_LINE_BUILDER_H
#define VESICA_OPS_LINE_BUILDER_H

#include "ops/lineage.h"

/// One edge of a line.
typedef struct {
    Index half, segment;
    double share; ///< How far along the segment it is.
} LineEdge;

/// The result of `line_builder_trace`, and the memory that one call hands to the next. Start from zeros.
typedef struct {
    Indices halves,
        segments; ///< Line after line. Merging leaves `segments` behind, so it is not for Z and M.
    Indices ends; ///< Where each line ends in those.
    ARRAY(LineEdge) steps;
    Index *degrees;  ///< For each vertex. All zeros between calls.
    Index *starters; ///< For each vertex, a line that may be merged into there. All NONE between calls.
} LineBuilder;

Status line_builder_trace(Task *task, const LabelledMap *labelled, const Lineage *lineage, List edges,
                          LineBuilder *line_builder);

/// The half-edges of one of the lines.
static inline List line_builder_line(const LineBuilder *line_builder, Index line)
{
    Index first = line ? line_builder->ends.at[line - 1] : 0;
    return (List){line_builder->halves.at + first, line_builder->ends.at[line] - first};
}

/// The half of an edge that a line along it runs on.
Index line_builder_direction(const LabelledMap *labelled, const Lineage *lineage, Index edge);

#endif
