// Deciding who gets each overlap and each narrow gap.
//
// A map may hold only a part of its layer, and is then right within a window. A decision rests on the face
// and on overlaps beside it, and is the same in every map whose window holds all of those.
#ifndef VESICA_COVERAGE_OWNERSHIP_H
#define VESICA_COVERAGE_OWNERSHIP_H

#include "ops/coverage/refine.h"
#include "ops/labelled_map.h"

typedef struct {
    /// For each feature, or NULL. The higher wins an overlap, and the lower gets a gap.
    const double *priorities;
    /// For each feature. Among equal priorities, the higher wins an overlap. If NULL, the longer border does.
    const double *scores;
    double gap_width; ///< Enclosed gaps up to this width are filled.
    bool cuts_gaps;   ///< Whether long ones are shared, by cuts that lie on no grid.
    double snapping;  ///< The tolerance of the map.
    double magnitude; ///< That of its precision.
    Box window;       ///< It has no bound where the layer ends.
} CleanRules;

typedef struct {
    Index *owners; ///< For each face. NONE for a gap that stays, or that is shared.
    Cuts cuts;     ///< Across the shared gaps.
    Lists claims;  ///< As `gaps_share_out` takes them.
    /// If not, the window is too small, and the rest means nothing.
    bool is_sure;
} Ownership;

/// Decides the faces that bear on the wanted features. NULL stands for all. Another overlap goes to its first
/// feature, and another gap stays.
Status ownership_decide(Task *task, LabelledMap *labelled, const CleanRules *rules, const bool *is_wanted,
                        Ownership *ownership);

#endif
