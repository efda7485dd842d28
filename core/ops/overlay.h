// The overlay of two layers, and the repair of one.
#ifndef VESICA_OPS_OVERLAY_H
#define VESICA_OPS_OVERLAY_H

#include "ops/consumer.h"
#include "ops/labelled_map.h"

/// The kinds of piece. Each operation of the layer algebra is a set of them.
enum {
    KEEP_PAIRS = 1,         ///< What an input and a method feature share.
    KEEP_LONE_INPUT = 2,    ///< What no method feature covers of an input feature.
    KEEP_LONE_METHOD = 4,   ///< What no input feature covers of a method feature.
    KEEP_COVERED_INPUT = 8, ///< What any method feature covers of an input feature.
    KEEP_WHOLE_METHOD = 16, ///< A method feature.
};

typedef struct {
    unsigned kinds;
    Index first_method; ///< The features before this one are the input layer.
    bool keeps_touches; ///< Whether a piece keeps what is of lower dimension than both of its parents.
} Overlay;

/// Gives the pieces in the order of their parents. Each has two, of which one may be NONE.
Status overlay_layers(Task *task, const LabelledMap *labelled, Overlay overlay,
                      const PieceConsumer *consumer);

/// Gives each feature as the map has it, and so valid.
Status repair_features(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer);

#endif
