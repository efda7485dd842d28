// Cutting the faces of a map by further straight edges.
#ifndef VESICA_COVERAGE_REFINE_H
#define VESICA_COVERAGE_REFINE_H

#include "map/map.h"

/// A straight segment through one face.
typedef struct {
    Point start, end;
} Cut;

typedef ARRAY(Cut) Cuts;

/// Builds the map of the edges of `coarse` and the cuts, at full precision. Edges keep their labels, and a
/// cut has an empty one. `parents` gets for each face the face of `coarse` that it lies in.
Status map_refine(Task *task, const Map *coarse, Cuts cuts, double magnitude, Map *fine, Index **parents);

static inline bool map_edge_is_cut(const Map *fine, Index edge)
{
    return lists_get(fine->labels, edge).count == 0;
}

#endif
