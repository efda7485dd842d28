// The boundary of a set of faces, as the rings of valid polygons.
#ifndef VESICA_MAP_OUTLINE_H
#define VESICA_MAP_OUTLINE_H

#include "map/map.h"

typedef struct {
    Index first, count; ///< Its half-edges in `Outline.halves`, with the chosen faces on their left.
    bool is_shell;
} Ring;

/// The result of `outline_trace`, and the working memory that one call hands to the next.
typedef struct {
    const Map *map;
    /// Each shell, followed by its holes. Their order and their starts depend on coordinates alone.
    ARRAY(Ring) rings;
    Indices halves;
    struct Tracer *tracer;
} Outline;

Status outline_init(Task *task, const Map *map, Outline *outline);

/// Replaces the outline by that of `faces`, which are distinct and bounded, in time linear in their edges.
Status outline_trace(Task *task, Outline *outline, List faces);

#endif
