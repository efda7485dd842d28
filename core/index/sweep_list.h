// The sweep list: the segments that the sweep line passes, from the lowest up.
//
// It knows no geometry. Segments are placed and found by rank, each in logarithmic time.
#ifndef VESICA_INDEX_SWEEP_LIST_H
#define VESICA_INDEX_SWEEP_LIST_H

#include "base/arena.h"

typedef struct {
    struct TreapNode *nodes; ///< One for each segment.
    Index root;
} SweepList;

Status sweep_list_init(Arena *arena, SweepList *list, Index segment_count);

Index sweep_list_count(const SweepList *list);

/// The segment with `rank` others below it, or NONE if there is none.
Index sweep_list_at(const SweepList *list, Index rank);

/// The number of segments below one, or NONE if it is not in the list.
Index sweep_list_rank(const SweepList *list, Index segment);

/// The number of segments that `is_passed` holds for. They must be the lowest ones.
Index sweep_list_search(const SweepList *list, bool (*is_passed)(void *user, Index segment), void *user);

void sweep_list_insert(SweepList *list, Index rank, Index segment);
void sweep_list_remove(SweepList *list, Index segment);

#endif
