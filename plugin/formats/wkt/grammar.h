// What the reader and the writer of WKT agree on.
#ifndef VESICA_WKT_GRAMMAR_H
#define VESICA_WKT_GRAMMAR_H

#include "formats/wkb/cursor.h"

/// The type of those members of `whole` that stand without a name. A collection has none, and gives 0.
static inline WkbType wkt_unnamed_member(WkbType whole)
{
    switch (whole) {
    case WKB_COLLECTION:
        return 0;
    case WKB_MULTI_POINT:
        return WKB_POINT;
    case WKB_MULTI_POLYGON:
    case WKB_MULTI_SURFACE:
    case WKB_POLYHEDRAL_SURFACE:
        return WKB_POLYGON;
    case WKB_TIN:
        return WKB_TRIANGLE;
    default:
        return WKB_LINE_STRING;
    }
}

/// Whether `member` has the Z and M that `whole` asks of it. Only in a collection may they differ.
static inline bool wkt_ordinates_fit(WkbHeader whole, WkbHeader member)
{
    return whole.type == WKB_COLLECTION || (whole.has_z == member.has_z && whole.has_m == member.has_m);
}

static inline int wkt_ordinate_count(WkbHeader header)
{
    return 2 + header.has_z + header.has_m;
}

/// Counts one more open collection in `depth`, unless that is too many.
static inline Status wkt_enter_collection(Task *task, int *depth)
{
    if (++*depth > MAX_NESTING)
        return FAIL(task, STATUS_LIMIT, "collections nest more than %d deep, which is the limit",
                    MAX_NESTING);
    return STATUS_OK;
}

#endif
