// The drawing that a batch works on: its own features, and all that can change their pieces.
#ifndef VESICA_LAYERS_SCENE_H
#define VESICA_LAYERS_SCENE_H

#include "layers/job.h"
#include "ops/chart.h"

typedef struct {
    const Job *job;
    Drawing drawing;
    Indices members; ///< For each feature of the drawing. They rise.
    bool *is_own;    ///< For each feature of the drawing.
    Crate *crate;
    /// Puts the pieces that the batch's own features lead into the crate. It points to the scene.
    Sink sink;
    Bytes wkb;
    ARRAY(int64_t) parents;
} Scene;

Status scene_load(const Job *job, Task *task, Batch batch, Crate *crate, Scene *scene);

/// Loads a scene, builds its chart, and gives the crate its error bound.
Status scene_chart(const Job *job, Task *task, Batch batch, Crate *crate, Scene *scene, Chart *chart);

#endif
