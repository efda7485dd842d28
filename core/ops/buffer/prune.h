// Cutting from the raw offset curve of a simple loop, with round joins, what cannot reach the buffer.
//
// Where two pieces of the curve cross in a right turn, a disk with the distance as its radius touches the
// route in two feet. All of the curve between the crossing and itself is cut if the route between the feet
//   1. stays out of the disk, and
//   2. is narrower than the disk, measured along the line through the feet.
// That stretch of the route and the near side of the disk then enclose a pocket. By 1, and since the loop is
// simple, the pocket has a simple boundary. By 2 it does not surround the disk, so it is right of the route,
// and each of its points is within the distance of the route. Filling it therefore changes no buffer. The
// offset of the disk's side is the centre alone, so the cut curve is the raw offset curve of the filled loop.
#ifndef VESICA_BUFFER_PRUNE_H
#define VESICA_BUFFER_PRUNE_H

#include "ops/buffer/offset.h"

/// In resolutions. Up to this distance the tangents of joins are too rough for pruning.
enum { PRUNE_MIN_DISTANCE = 1024 };

/// Whether the simple, clockwise loop of the legs from `first` up to `end` is so narrow that the buffer fills
/// it. It then needs no offset curve.
bool prune_fills_loop(const Offset *offset, Index first, Index end);

/// Adds the pruned curve of a simple loop to `raw`, and to `tangles` each leg at which it still doubles back.
Status prune_draw(Task *task, const Offset *offset, Index first, Index end, Geometry *raw, Indices *tangles);

#endif
