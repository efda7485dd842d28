// GDAL tells the shells of a geodatabase from its holes by the three points of each arc, as if they were
// joined by straight lines. That misreads slivers, unless their arcs are short.
#ifndef VESICA_CERTIFY_SHORT_ARCS_H
#define VESICA_CERTIFY_SHORT_ARCS_H

#include "job/job.h"

/// Adds the arcs of a list of vertices to a set, which starts as an empty buffer.
void short_arcs_choose(Buffer *chosen, const Buffer *vertices);

/// Makes the set ready for what follows.
void short_arcs_sort(Buffer *chosen);

/// Replaces `bytes` with a geometry in which each chosen arc is four. It is cut alike either way round.
void short_arcs_cut(const Buffer *chosen, Wkb wkb, Buffer *bytes);

#endif
