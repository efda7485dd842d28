// A drawing with its labelled map. Every operation is a question about what covers the cells of one.
#ifndef VESICA_OPS_CHART_H
#define VESICA_OPS_CHART_H

#include "builders/normalize/normalize.h"
#include "ops/abridge.h"

typedef struct {
    const Drawing *input;
    Map map;
    Lists covers; ///< For each face, the features that cover it, in rising order.
    bool has_only_areas;
    const Abridgement *abridgement; ///< If set, `input` is its drawing.
} Chart;

Status chart_build(Task *task, const Drawing *input, Precision precision, Chart *chart);

/// Builds a chart that is good for selecting, relating and sketching, but whose edges may be chords.
Status chart_build_abridged(Task *task, const Drawing *input, Precision precision, Chart *chart);

/// The features that cover a cell, boundaries included, in rising order. Each is paired with the
/// highest dimension among its parts that do so.
typedef Pairs Cover;

/// Replaces `cover` by that of a cell.
Status chart_cover(Arena *arena, const Chart *chart, Cell cell, Cover *cover);

/// The input points at a vertex, as a run of the map's marks.
Pairs chart_marks(const Chart *chart, Index vertex);

static inline const Path *chart_term_path(const Chart *chart, Index term)
{
    return span_path(chart->input, term_span(term));
}

#endif
