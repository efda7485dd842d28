// Finding where the blades of a map cut one feature. The blades are the lines, the points and the boundaries
// of the areas of the method layer.
#ifndef VESICA_SPLIT_CUTTER_H
#define VESICA_SPLIT_CUTTER_H

#include "ops/line_builder.h"
#include "ops/select.h"

/// The result of `cutter_cut`, and the memory that one call hands to the next.
typedef struct {
    Task *task;
    const LabelledMap *labelled;
    Index first_method; ///< The features before this one are the input layer.

    Indices nodes; ///< The vertices at which a cut meets a boundary, a line or another cut.
    bool is_cut;
    Indices edges;        ///< Those that its pieces are drawn along.
    Indices faces;        ///< Polygon after polygon, in an order that depends on coordinates alone.
    Indices polygon_ends; ///< Where each polygon ends in those.
    LineBuilder lines;
    Indices stretch_ends; ///< Where each stretch from cut to cut ends in the half-edges of those.

    Index *forest;    ///< For each face. All NONE between calls.
    Index *corners;   ///< For each face that is a root, the least half-edge around its polygon.
    Indices inner;    ///< The edges of blades that have the feature on both sides.
    Indices along[2]; ///< The blades along two edges.
} Cutter;

Status cutter_init(Task *task, const LabelledMap *labelled, Index first_method, Cutter *cutter);

/// The piece is all the cells of a feature, which is the high index of its key.
Status cutter_cut(Cutter *cutter, Piece whole);

/// How the pieces of a feature descend from it.
static inline Lineage lineage_of_split(Index feature)
{
    return (Lineage){.parents = {feature, NONE}, .retraces = true};
}

#endif
