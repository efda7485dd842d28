// Chords for formats without curves.
#ifndef VESICA_NORMALIZE_FLATTEN_H
#define VESICA_NORMALIZE_FLATTEN_H

#include "builders/normalize/edge_set.h"

/// The most chords in one map.
enum { MAX_CHORDS = 50000000 };

/// Replaces each arc by two or more equal chords within `max_error` of it. Neighbours share the arc as
/// one edge, so they share its chords.
Status flatten_arcs(EdgeSet *set, double max_error);

/// How many equal chords an arc takes.
double flatten_count_chords(Curve arc, double max_error);

/// Fails if a map would have too many chords.
Status flatten_check_count(Task *task, double chords, double max_error);

#endif
