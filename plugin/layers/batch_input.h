// The geometry that a batch works on: its own features, and all that can change their pieces.
#ifndef VESICA_LAYERS_BATCH_INPUT_H
#define VESICA_LAYERS_BATCH_INPUT_H

#include "layers/batch.h"
#include "ops/labelled_map.h"

typedef struct {
    const BatchPlan *plan;
    Geometry geometry;
    Indices members; ///< For each feature of the geometry. They rise.
    bool *is_own;    ///< For each feature of the geometry.
    Box window;      ///< Holds the own features. Within it, the map is that of the whole plan.
    BatchOutput *output;
    /// Puts the pieces that the batch's own features lead into the output. It points to the batch's input.
    PieceConsumer consumer;
    Bytes wkb;
    ARRAY(int64_t) parents;
} BatchInput;

/// Loads what can change the pieces at full precision.
Status batch_input_load(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output,
                        BatchInput *input);

/// Loads a batch's input, builds its labelled map, and gives the output its error bound. Around the
/// batch's own features, the map is that of the whole plan. The task's arena must hold nothing of the
/// caller's.
Status batch_input_label(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output,
                         BatchInput *input, LabelledMap *labelled);

/// The same with a window that also holds `more`, for work that looks beyond the own features.
Status batch_input_label_around(const BatchPlan *plan, Task *task, Batch batch, Box more, BatchOutput *output,
                                BatchInput *input, LabelledMap *labelled);

#endif
