// How much a search by boxes may do before it gives way to one that boxes cannot mislead.
//
// Boxes are the quickest filter for nearly all input. But those of long diagonals side by side, of circles
// around one centre, or of edges at one vertex all meet, although the curves do not.
#ifndef VESICA_INDEX_ALLOWANCE_H
#define VESICA_INDEX_ALLOWANCE_H

#include "base/shortcuts.h"

/// In tests of a pair of straight edges. The first is about what the other search costs for each curve.
enum { ALLOWED_PER_CURVE = 80, ALLOWED_PER_FIND = 40, ALLOWED_ANYWAY = 8192 };

/// What a test costs that takes curves as they come, through their table of operations.
enum { COST_OF_CURVES = 6 };

typedef struct {
    int64_t left;
    bool is_spent;
} Allowance;

#define BOUNDLESS_ALLOWANCE ((Allowance){INT64_MAX / 2, false})

static inline Allowance allowance_for(const Task *task, Index curves)
{
    if (task->shortcuts && task->shortcuts->shuns_boxes)
        return (Allowance){0, true};
    return shortcut_is_on(task, SHORTCUT_PILES)
               ? (Allowance){ALLOWED_ANYWAY + ALLOWED_PER_CURVE * (int64_t)curves, false}
               : BOUNDLESS_ALLOWANCE;
}

/// Says whether there was enough left.
static inline bool allowance_spend(Allowance *allowance, int64_t tests)
{
    allowance->left -= tests;
    allowance->is_spent |= allowance->left < 0;
    return !allowance->is_spent;
}

/// Any search would have had to find these pairs.
static inline void allowance_reward(Allowance *allowance, Index finds)
{
    allowance->left += ALLOWED_PER_FIND * (int64_t)finds;
}

#endif
