// Cutting stretches where they turn back, and where they leave a box.
#ifndef VESICA_SWEEP_MONOTONE_H
#define VESICA_SWEEP_MONOTONE_H

#include "algebraic/stretch.h"

typedef ARRAY(Stretch) Stretches;

/// Appends the parts of a stretch, in order, that are monotone along the unit vector `axis`. A turn
/// that goes back by no more than rounding does not count.
Status stretch_cut_at_turns(Arena *arena, Stretch stretch, Point axis, Stretches *parts);

/// Appends the parts of a stretch, in order, between the corners of its track.
Status stretch_cut_at_corners(Arena *arena, Stretch stretch, Stretches *parts);

/// Replaces stretches by their parts within a box. One that strays by `slack` at most is not cut there.
/// `spare` is working room.
Status stretches_clip(Arena *arena, Stretches *stretches, Box box, double slack, Stretches *spare);

#endif
