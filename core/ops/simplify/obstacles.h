// Whether a span keeps the topology.
//
// A span and its run bound the area that the chain sweeps as it is redrawn. The topology is kept if that area
// holds no end of another link and no point, and if the span crosses just what the run crossed.
#ifndef VESICA_OPS_SIMPLIFY_OBSTACLES_H
#define VESICA_OPS_SIMPLIFY_OBSTACLES_H

#include "index/box_tree.h"
#include "ops/simplify/span.h"

typedef struct {
    Task *task;
    const Map *map;
    const Chains *chains;
    double clearance; ///< What a span keeps from each vertex, so that no later map joins the two.
    BoxTree tree;     ///< Of the links, and after those the isolated vertices.
    Indices near;     ///< The items that the last search found, but for the run's own links. They rise.
    Pairs crossed;    ///< The links that cross that run, once for each crossing. They rise.
} Obstacles;

Status obstacles_init(Task *task, const Map *map, const Chains *chains, Precision precision,
                      Obstacles *obstacles);

/// A span, with what it replaces.
typedef struct {
    Run run;
    Curve curve;
    double deviation;
} Candidate;

/// Adds an item to a tree, in boxes that together hold a candidate's curve.
Status obstacles_index(const Obstacles *obstacles, Candidate candidate, Index item, BoxTree *tree);

/// Finds the items of a tree that are within a candidate's deviation of it, and some more, for the questions
/// below. The first items of the tree are the links.
Status obstacles_search(Obstacles *obstacles, const BoxTree *tree, Candidate candidate);

/// Whether a candidate keeps the topology if all else stays as it is. The search was in `tree`.
bool obstacles_admit(const Obstacles *obstacles, Candidate candidate);

/// For two candidates that are each admitted: whether they keep it together. The search was for the first.
bool obstacles_admit_both(const Obstacles *obstacles, Candidate candidate, Candidate other);

#endif
