// Steps: the places where a line or ring stays at one x and y while its Z or M changes, as a pipe does in a
// shaft. The map has one vertex there, so a result takes the step's points from the input again.
#ifndef VESICA_OPS_STEPS_H
#define VESICA_OPS_STEPS_H

#include "ops/lineage.h"

/// Points of one input path that follow each other and have the same x and y. In a ring they may pass its
/// start.
typedef struct {
    Index first;     ///< In the order of the path.
    Index count;     ///< 0 where there is no step.
    bool is_against; ///< Whether the result passes them from the last to the first.
} Step;

/// The step that an input segment along a half-edge has at that half-edge's target, or else at its origin.
/// The segment is `followed`, or any of a parent if that is NONE.
Step step_at(const LabelledMap *labelled, const Lineage *lineage, Index half, Index followed, bool at_target);

/// A point of a step, counted in the order of the result.
Index step_point(const Geometry *input, Step step, Index place);

/// Whether a step is the first or the last thing in its line.
bool step_ends_line(const Geometry *input, Step step);

/// Whether a result has to write the point at `place`, which is so unless it repeats the one before.
bool step_moves_at(const Geometry *input, Step step, Index place);

#endif
