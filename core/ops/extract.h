// Writing cells of a map of lines and arcs into a geometry.
#ifndef VESICA_OPS_EXTRACT_H
#define VESICA_OPS_EXTRACT_H

#include "map/ring_builder.h"
#include "ops/line_builder.h"
#include "ops/select.h"

/// Chains of edges that are written as one. Both are NULL if there are none.
typedef struct {
    const bool *is_skipped;     ///< For each vertex: whether it is inside a chain.
    const Shape *const *shapes; ///< For each edge, the shape of its whole chain.
} Joins;

/// More about joins that may cross each other, and that Z and M may bend along. Either may be NULL.
typedef struct {
    const bool *goes_on;  ///< For each half-edge: whether its chain goes on. It replaces `is_skipped`.
    const Index *middles; ///< For each edge, the one of its chain that gives the through point its Z and M.
} JoinDetails;

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    Joins joins;
    JoinDetails join_details;
    RingBuilder ring_builder;
    LineBuilder line_builder;
    Indices points;
    bool has_zero_heights; ///< Whether every Z of a result is sure to be 0, and it has no M.
    Index last_step;       ///< The first input point of the step that the current piece took last, or NONE.
} Extractor;

/// For faces alone, a labelled map needs only its map and an input without Z and M, which may be empty.
Status extractor_init(Task *task, const LabelledMap *labelled, Extractor *extractor);

/// Adds the polygons, lines and points of a piece to the current feature of `out`, which gains the
/// input's Z and M.
Status extract_piece(Extractor *extractor, Piece piece, const Lineage *lineage, Geometry *out);

/// `extract_piece` as the last use of `map`, which is the extractor's. Drawing a large result then takes the
/// memory that finding it took.
Status extract_last_piece(Extractor *extractor, Map *map, Piece piece, const Lineage *lineage, Geometry *out);

/// Adds the union of some bounded faces.
Status extract_faces(Extractor *extractor, List faces, Geometry *out);

/// Adds one line, along half-edges that follow each other.
Status extract_line(Extractor *extractor, List halves, Geometry *out);

/// Adds one line, along the half-edges of a line builder from `first` up to `end`.
Status extract_stretch(Extractor *extractor, const LineBuilder *lines, Index first, Index end,
                       const Lineage *lineage, Geometry *out);

#endif
