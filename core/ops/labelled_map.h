// A geometry with its labelled map. Every operation is a question about what covers the cells of one.
#ifndef VESICA_OPS_LABELLED_MAP_H
#define VESICA_OPS_LABELLED_MAP_H

#include "builders/normalize/normalize.h"
#include "prefilter/collapse.h"

typedef struct {
    const Geometry *input; ///< Selecting faces does not read it, so the map of some regions has none.
    Map map;
    Lists covers; ///< For each face, the features that cover it, in rising order.
    bool has_only_areas;
    double flattening;                ///< That of its precision.
    const CollapsedChains *collapsed; ///< If set, `input` is its geometry.
} LabelledMap;

Status labelled_map_build(Task *task, const Geometry *input, Precision precision, LabelledMap *labelled);

/// The same by way of `normalize_traced`.
Status labelled_map_build_traced(Task *task, const Geometry *input, Precision precision,
                                 Dependence *dependence, LabelledMap *labelled);

/// Builds a labelled map whose edges may be the chords of collapsed chains. It serves for selecting,
/// relating and extracting, but not for measuring or locating.
Status labelled_map_build_collapsed(Task *task, const Geometry *input, Precision precision,
                                    LabelledMap *labelled);

/// The features that cover a cell, boundaries included, in rising order. Each is paired with the
/// highest dimension among its parts that do so.
typedef Pairs Cover;

/// Replaces `cover` by that of a cell.
Status labelled_map_cover(Arena *arena, const LabelledMap *labelled, Cell cell, Cover *cover);

/// The area of all that any feature covers.
double labelled_map_area(const LabelledMap *labelled);

/// The input points at a vertex, as a run of the map's marks.
Pairs labelled_map_marks(const LabelledMap *labelled, Index vertex);

static inline const Path *labelled_map_term_path(const LabelledMap *labelled, Index term)
{
    return segment_path(labelled->input, term_segment(term));
}

#endif
