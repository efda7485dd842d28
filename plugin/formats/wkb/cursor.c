// Checked reading of the words that WKB is made of.
#include "formats/wkb/cursor.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Vesica reads and writes WKB on little-endian machines only"
#endif

/// The flags of extended WKB.
#define FLAG_Z 0x80000000u
#define FLAG_M 0x40000000u
#define FLAG_SRID 0x20000000u

static const char *const NAMES[] = {
    [WKB_POINT] = "POINT",
    [WKB_LINE_STRING] = "LINESTRING",
    [WKB_POLYGON] = "POLYGON",
    [WKB_MULTI_POINT] = "MULTIPOINT",
    [WKB_MULTI_LINE_STRING] = "MULTILINESTRING",
    [WKB_MULTI_POLYGON] = "MULTIPOLYGON",
    [WKB_COLLECTION] = "GEOMETRYCOLLECTION",
    [WKB_CIRCULAR_STRING] = "CIRCULARSTRING",
    [WKB_COMPOUND_CURVE] = "COMPOUNDCURVE",
    [WKB_CURVE_POLYGON] = "CURVEPOLYGON",
    [WKB_MULTI_CURVE] = "MULTICURVE",
    [WKB_MULTI_SURFACE] = "MULTISURFACE",
    [WKB_POLYHEDRAL_SURFACE] = "POLYHEDRALSURFACE",
    [WKB_TIN] = "TIN",
    [WKB_TRIANGLE] = "TRIANGLE",
};

const char *wkb_type_name(WkbType type)
{
    return type <= WKB_TRIANGLE ? NAMES[type] : NULL;
}

bool wkb_type_holds(WkbType whole, WkbType member)
{
    switch (whole) {
    case WKB_MULTI_POINT:
        return member == WKB_POINT;
    case WKB_MULTI_LINE_STRING:
        return member == WKB_LINE_STRING;
    case WKB_MULTI_POLYGON:
    case WKB_POLYHEDRAL_SURFACE:
    case WKB_TIN:
        return member == WKB_POLYGON || member == WKB_TRIANGLE;
    case WKB_COMPOUND_CURVE:
        return member == WKB_LINE_STRING || member == WKB_CIRCULAR_STRING;
    case WKB_CURVE_POLYGON:
    case WKB_MULTI_CURVE:
        return member == WKB_LINE_STRING || member == WKB_CIRCULAR_STRING || member == WKB_COMPOUND_CURVE;
    case WKB_MULTI_SURFACE:
        return member == WKB_POLYGON || member == WKB_CURVE_POLYGON || member == WKB_TRIANGLE;
    default:
        return whole == WKB_COLLECTION;
    }
}

static size_t offset(const WkbCursor *cursor)
{
    return (size_t)(cursor->at - cursor->start);
}

static size_t bytes_left(const WkbCursor *cursor)
{
    return (size_t)(cursor->end - cursor->at);
}

Status wkb_expect(WkbCursor *cursor, size_t size)
{
    if (size > bytes_left(cursor))
        return FAIL(cursor->task, STATUS_BAD_INPUT, "the WKB is truncated: it ends after %zu bytes",
                    offset(cursor) + bytes_left(cursor));
    return STATUS_OK;
}

Status wkb_expect_end(WkbCursor *cursor)
{
    if (bytes_left(cursor))
        return FAIL(cursor->task, STATUS_BAD_INPUT, "the WKB has %zu trailing bytes after its geometry",
                    bytes_left(cursor));
    return STATUS_OK;
}

static Status take_word(WkbCursor *cursor, uint32_t *word)
{
    TRY(wkb_expect(cursor, sizeof *word));
    memcpy(word, cursor->at, sizeof *word);
    cursor->at += sizeof *word;
    if (cursor->swapped)
        *word = __builtin_bswap32(*word);
    return STATUS_OK;
}

Status wkb_take_count(WkbCursor *cursor, size_t item_size, uint32_t *count)
{
    TRY(take_word(cursor, count));
    if ((uint64_t)*count * item_size > bytes_left(cursor))
        return FAIL(cursor->task, STATUS_BAD_INPUT,
                    "the WKB is truncated, or its count is wrong: it announces %lu items at byte %zu, and "
                    "only %zu bytes follow",
                    (unsigned long)*count, offset(cursor) - sizeof *count, bytes_left(cursor));
    return STATUS_OK;
}

Status wkb_take_header(WkbCursor *cursor, WkbHeader *header)
{
    TRY(wkb_expect(cursor, 1));
    if (*cursor->at > 1)
        return FAIL(cursor->task, STATUS_BAD_INPUT,
                    "this is not WKB: the byte order at byte %zu is %d, not 0 or 1", offset(cursor),
                    *cursor->at);
    cursor->swapped = *cursor->at++ == 0;

    uint32_t word, srid;
    TRY(take_word(cursor, &word));
    uint32_t code = word & ~(FLAG_Z | FLAG_M | FLAG_SRID), thousands = code / 1000;
    *header = (WkbHeader){code % 1000, word & FLAG_Z || thousands & 1, word & FLAG_M || thousands & 2};
    if (thousands > 3 || !wkb_type_name(header->type))
        return FAIL(cursor->task, STATUS_BAD_INPUT, "the WKB has the unknown geometry type %lu at byte %zu",
                    (unsigned long)code, offset(cursor) - sizeof word);
    return word & FLAG_SRID ? take_word(cursor, &srid) : STATUS_OK;
}
