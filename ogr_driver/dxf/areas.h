// The areas of loops that lie within one another: those of a HATCH, and those of a drawn part.
#ifndef VESICA_DXF_AREAS_H
#define VESICA_DXF_AREAS_H

#include "figure/figure.h"

/// Replaces `bytes` by what the loops of a HATCH fill (see `Entity`): each loop that counts turns
/// the fill on or off.
bool areas_fill_hatch(Job *job, const Figure *loops, size_t fill_depth, bool with_z, Buffer *bytes);

/// What a ring is among others.
typedef struct {
    TrailRole role;
    size_t next_hole; ///< For a shell its first hole, and for a hole the next one. SIZE_MAX for none.
} Nesting;

/// Fills `nestings`, one for each trail of `rings`. A ring directly inside a shell is its hole, and a
/// ring directly inside a hole is a shell again.
bool areas_nest(Job *job, const Figure *rings, Nesting *nestings);

/// Replaces `bytes` by a shell less its holes.
bool areas_write_nested(Job *job, const Figure *rings, const Nesting *nestings, size_t shell, bool with_z,
                        Buffer *bytes);

#endif
