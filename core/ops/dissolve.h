// Uniting the features of each group.
#ifndef VESICA_OPS_DISSOLVE_H
#define VESICA_OPS_DISSOLVE_H

#include "ops/cascade.h"
#include "ops/consumer.h"
#include "ops/labelled_map.h"

/// Gives the union of each group that the consumer wants, with the group as its one parent. Features of the
/// group NONE are in no union, but the edges of the others are split where they meet them. The error bound
/// of the grouped geometry grows by that of the union.
///
/// A partial union is not rejoined, and comes part by part. Each part has a point at each of its nodes, so
/// that uniting the partial unions of a group gives what uniting its features at once would.
Status dissolve(Task *task, Precision precision, GroupedGeometry *grouped, bool is_partial,
                const PieceConsumer *consumer);

/// `dissolve` without the cascade, given the labelled map of the grouped geometry.
Status dissolve_labelled(Task *task, Precision precision, const LabelledMap *labelled,
                         GroupedGeometry *grouped, bool is_partial, const PieceConsumer *consumer);

/// Adds the polygons, lines and points of `from` to the current feature of `to`, each kind by coordinates.
/// That is the order of a union's parts.
Status dissolve_order_parts(Arena *arena, const Geometry *from, Geometry *to);

#endif
