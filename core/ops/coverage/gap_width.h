// Whether a circle of some width fits into a gap.
#ifndef VESICA_COVERAGE_GAP_WIDTH_H
#define VESICA_COVERAGE_GAP_WIDTH_H

#include "ops/coverage/borders.h"
#include "ops/extract.h"

/// Says whether no circle wider than `width` fits into a bounded face.
Status gap_is_narrow(Extractor *extractor, Index face, FaceSize size, double width, bool *is_narrow);

/// Whether the face of a half-edge lies between two surveys of one arc: the three points of each are within
/// `distance` of the other. A through point off the middle leaves them further apart than that.
bool gap_parts_two_surveys(Scratch *scratch, const LabelledMap *labelled, Index first, double distance);

/// Looks for a circle that is clearly wider than `width`, lies in `window`, and touches a half-edge from its
/// face. That shows the face to be wide although the map holds only a part of it. The map must be indexed.
Status gap_has_room_at(const Map *map, Index half, double width, Box window, bool *has_room);

#endif
