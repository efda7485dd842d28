// The boundary of a set of faces, as the rings of valid polygons.
#ifndef VESICA_MAP_RING_BUILDER_H
#define VESICA_MAP_RING_BUILDER_H

#include "map/map.h"

typedef struct {
    Index first, count; ///< Its half-edges in `RingBuilder.halves`, with the chosen faces on their left.
    bool is_shell;
} Ring;

/// The result of `ring_builder_trace`, and the working memory that one call hands to the next.
typedef struct {
    const Map *map;
    /// Each shell, followed by its holes. Their order and their starts depend on coordinates alone.
    ARRAY(Ring) rings;
    Indices halves;
    struct Tracer *tracer;
} RingBuilder;

Status ring_builder_init(Task *task, const Map *map, RingBuilder *ring_builder);

/// Replaces the builder's rings by those of `faces`, which are distinct and bounded, in time linear in their
/// edges.
Status ring_builder_trace(Task *task, RingBuilder *ring_builder, List faces);

/// Hands the working memory back after the last trace. The rings stay.
void ring_builder_finish(Arena *arena, RingBuilder *ring_builder);

#endif
