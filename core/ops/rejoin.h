// Joining the pieces of an arc or a segment again, once the edges that cut it have gone.
#ifndef VESICA_OPS_REJOIN_H
#define VESICA_OPS_REJOIN_H

#include "ops/extract.h"

/// Whether a line ends at a vertex, or something other than its own ring or line meets it. Only such a
/// vertex is ever skipped, so what nothing touched stays as it was.
bool labelled_map_is_node(const LabelledMap *labelled, Index vertex);

/// Finds the chains of edges, in a selection of groups, that are one curve within `epsilon`, and that as one
/// curve still meet all its other edges only end to end. `error_bound` gets how far that moves them.
Status rejoin_edges(Task *task, const LabelledMap *labelled, Selection selection, const Index *group_of,
                    double epsilon, Joins *joins, double *error_bound);

#endif
