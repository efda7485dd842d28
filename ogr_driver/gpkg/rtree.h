// Fills an empty R-tree of SQLite's in bulk, by writing its nodes.
#ifndef VESICA_GPKG_RTREE_H
#define VESICA_GPKG_RTREE_H

#include "gpkg/inserter.h"

typedef struct Rtree Rtree;

/// `name` is that of the virtual table. About `memory_limit` bytes of boxes are packed at a time. Returns
/// NULL after a failure.
Rtree *rtree_open(sqlite3 *database, const char *name, size_t memory_limit);

/// The box is xmin, ymin, xmax and ymax.
bool rtree_add(Rtree *tree, int64_t id, const double box[4]);

/// Writes what remains. Until then the index is not sound.
bool rtree_finish(Rtree *tree);

/// Takes NULL.
void rtree_free(Rtree *tree);

#endif
