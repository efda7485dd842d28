// The plans that cleaning is made of.
#ifndef VESICA_LAYERS_CLEAN_STAGE_H
#define VESICA_LAYERS_CLEAN_STAGE_H

#include "layers/batch.h"

/// The remark on the balance of snapping a feature, which is a change without geometry.
extern const char CLEAN_SNAPPED[];

typedef struct {
    vesica_context *context;
    const vesica_layer *given; ///< The user's.
    const vesica_layer *layer; ///< That, or the result of an earlier stage.
    const Index *originals;    ///< For each feature of the latter, the user's. Pieces have those as parents.
    /// These are for the user's features, and mean what they do in `CleanRules`.
    const double *priorities, *scores;
    Precision precision;
    double gap_width;
    bool is_rounding;   ///< Whether `layer` has been cleaned, and is being put on a grid.
    bool tells_changes; ///< Whether changes come too, as pieces with a remark and an area.
    double share;       ///< Of the call's remaining work.
    Status (*deliver)(void *receiver, const OutputPiece *piece);
    void *receiver;
} CleanStage;

/// Gives each feature moved onto those of higher priority. The context's error bound grows by the stage's.
Status clean_stage_snap(const CleanStage *stage);

/// Gives the features as a coverage. The context's error bound grows by the stage's.
Status clean_stage_run(const CleanStage *stage);

/// Fills in the area of each of the user's features.
Status clean_stage_measure(const CleanStage *stage, double *areas);

#endif
