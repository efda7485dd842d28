// Chords for formats without curves.
#ifndef VESICA_NORMALIZE_FLATTEN_H
#define VESICA_NORMALIZE_FLATTEN_H

#include "builders/normalize/edge_set.h"

/// The most chords in one map.
enum { MAX_CHORDS = 50000000 };

/// Replaces each arc by two or more equal chords within `max_error` of it. Neighbours share the arc as
/// one edge, so they share its chords.
Status flatten_arcs(EdgeSet *set, double max_error);

#endif
