// Flattening the arcs of a map so that its topology is kept.
#ifndef VESICA_OPS_SIMPLIFY_STRAIGHTEN_H
#define VESICA_OPS_SIMPLIFY_STRAIGHTEN_H

#include "ops/labelled_map.h"

/// Makes a map of the same input, with chords in place of arcs. They are within `max_error`, and shorter
/// where something lies between them and their arc. So an arc's chords depend on what is in its box. The
/// precision is that of `curved`, and must be full.
Status straighten_map(Task *task, const LabelledMap *curved, Precision precision, double max_error,
                      LabelledMap *straight);

#endif
