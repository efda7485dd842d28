// Checked reading of the words that WKB is made of.
#ifndef VESICA_WKB_CURSOR_H
#define VESICA_WKB_CURSOR_H

#include "formats/wkb/wkb.h"

#include <string.h>

typedef struct {
    Task *task;
    const unsigned char *start, *at, *end;
    bool swapped; ///< Whether the current geometry's byte order is not this machine's.
} WkbCursor;

typedef struct {
    WkbType type;
    bool has_z, has_m;
} WkbHeader;

/// The fewest bytes that a member of a collection takes: a header and a count.
enum { WKB_MEMBER_SIZE = 9 };

static inline WkbCursor wkb_cursor(Task *task, const void *wkb, size_t size)
{
    return (WkbCursor){task, wkb, wkb, (const unsigned char *)wkb + size, false};
}

static inline size_t wkb_point_size(WkbHeader header)
{
    return sizeof(double) * (2u + header.has_z + header.has_m);
}

/// The type's name, as WKT spells it.
const char *wkb_type_name(WkbType type);

/// Whether a geometry of type `whole` may have a member of type `member`.
bool wkb_type_holds(WkbType whole, WkbType member);

/// Reads a byte order, an ISO or extended type, and any SRID.
Status wkb_take_header(WkbCursor *cursor, WkbHeader *header);

/// Fails unless `size` more bytes are there.
Status wkb_expect(WkbCursor *cursor, size_t size);

/// Reads a count, and checks that as many items of at least `item_size` bytes are there.
Status wkb_take_count(WkbCursor *cursor, size_t item_size, uint32_t *count);

/// Fails if bytes are left.
Status wkb_expect_end(WkbCursor *cursor);

/// Reads a number that `wkb_expect` or `wkb_take_count` has vouched for.
static inline double wkb_take_double(WkbCursor *cursor)
{
    uint64_t bits;
    memcpy(&bits, cursor->at, sizeof bits);
    cursor->at += sizeof bits;
    if (cursor->swapped)
        bits = __builtin_bswap64(bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
