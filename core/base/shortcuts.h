// The switch by which tests and benchmarks turn shortcuts off, and see which ones ran. It is not in the ABI.
#ifndef VESICA_BASE_SHORTCUTS_H
#define VESICA_BASE_SHORTCUTS_H

#include "base/task.h"

#include <stdatomic.h>

typedef enum {
    SHORTCUT_COLLAPSE,      ///< `prefilter/collapse.h`
    SHORTCUT_TRIM,          ///< `prefilter/trim.h`
    SHORTCUT_INTERIOR_MASK, ///< `prefilter/interior_mask.h`, which is a step of the cascade.
    SHORTCUT_CASCADE,       ///< `ops/cascade.h`
    SHORTCUT_TIERS,         ///< Features that overlap heavily are overlaid in groups that do not.
    SHORTCUT_BANDS,         ///< A tangled offset is buffered in bands, which are then united.
    SHORTCUT_SIMPLE_RING,   ///< Rings that are seen to be simple are buffered without a test of validity.
    SHORTCUT_PRUNE,         ///< `ops/buffer/prune.h`
    SHORTCUT_SIMPLE_OFFSET, ///< Offset curves that are seen to be simple make a buffer without a map.
    SHORTCUT_LOCATE_POINTS, ///< `ops/point_overlay.h`
    SHORTCUT_CLEAR_CUTS,    ///< `builders/normalize/clear_cuts.h`
    SHORTCUT_PILES,         ///< Other searches take over where boxes pile up: `index/allowance.h`.
    SHORTCUT_WITNESSES,     ///< `ops/witness.h`, and the test of boxes before it.
    SHORTCUT_ZERO_HEIGHTS,  ///< Where every Z of the input is 0, results get that without interpolating.
    SHORTCUT_COUNT,
} Shortcut;

/// A task shares this with its helpers and worker threads. A task that has none takes every shortcut.
struct Shortcuts {
    bool is_off[SHORTCUT_COUNT];
    bool shuns_boxes; ///< Whether to work as if boxes always piled up.
    atomic_bool has_run[SHORTCUT_COUNT];
};

static inline bool shortcut_is_on(const Task *task, Shortcut shortcut)
{
    return !task->shortcuts || !task->shortcuts->is_off[shortcut];
}

/// Records that a shortcut has changed the work, if it has.
static inline void shortcut_note(const Task *task, Shortcut shortcut, bool has_run)
{
    if (task->shortcuts && has_run)
        atomic_store(&task->shortcuts->has_run[shortcut], true);
}

#endif
