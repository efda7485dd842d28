// A layer that waits to be written, and the steps that make it fit its format.
#ifndef VESICA_CERTIFY_HELD_LAYER_H
#define VESICA_CERTIFY_HELD_LAYER_H

#include "io/records.h"
#include "io/sink.h"

typedef struct {
    Job *job;
    LayerPlan plan; ///< It owns what that points to.
    Survey survey;
    Records *records;

    double box[4];
    bool has_areas;
    int64_t arcs;
    double cells_per_unit; ///< The least power of ten that makes all vertices whole numbers, or 0.
    double error;          ///< How far the steps so far moved the geometry, in its present units.
    double unit;           ///< The length of one of those units in the result's own.
    Buffer vertices;
    vesica_context *context; ///< For questions while the job's own is busy.
} HeldLayer;

HeldLayer *held_layer_new(Job *job, const LayerPlan *plan);
void held_layer_free(HeldLayer *layer);

/// These and what follows fail through `job_fail`.
bool held_layer_add(HeldLayer *layer, const Record *record);

/// The record lasts until the next call.
bool held_layer_fetch(HeldLayer *layer, int64_t index, Record *record);

/// A layer in longitude and latitude, or NULL.
HeldLayer *held_layer_in_degrees(HeldLayer *layer);

/// A layer in which a set of short_arcs.h is cut, or NULL. It needs settling.
HeldLayer *held_layer_with_short_arcs(HeldLayer *layer, Buffer *chosen);

/// What the engine is to do to a layer, in one map. Each may be 0.
typedef struct {
    double grid, tolerance, flattening;
} Settling;

/// A layer that is valid after that, and whose neighbours still match, or NULL.
HeldLayer *held_layer_settled(HeldLayer *layer, Settling settling);

#endif
