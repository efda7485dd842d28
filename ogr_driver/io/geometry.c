#include "io/geometry.h"

#include "io/wkb_walk.h"

#include <stdlib.h>
#include <string.h>

static const char SPACES[] = " \t\r\n";

Wkb wkb_in(const Buffer *bytes)
{
    return (Wkb){bytes->size > 0 ? (const unsigned char *)bytes->at : NULL, bytes->size};
}

OGRwkbGeometryType wkb_type(Wkb wkb)
{
    unsigned code = wkb.bytes[1] | (unsigned)wkb.bytes[2] << 8U, extra = code / 1000;
    return OGR_GT_SetModifier((OGRwkbGeometryType)(code % 1000), (extra & 1U) != 0, (extra & 2U) != 0);
}

bool wkb_is_valid(vesica_context *context, Wkb wkb)
{
    int valid = 0;
    return vesica_is_valid(context, wkb.bytes, wkb.size, &valid, NULL, NULL) == VESICA_OK && valid;
}

bool wkb_is_empty(vesica_context *context, Wkb wkb)
{
    double box[4];
    return vesica_extent(context, wkb.bytes, wkb.size, box) == VESICA_OK && box[0] > box[2];
}

OGRGeometryH geometry_from_wkb(Wkb wkb)
{
    OGRGeometryH geometry = NULL;
    if (wkb.bytes)
        OGR_G_CreateFromWkbEx(wkb.bytes, NULL, &geometry, wkb.size);
    return geometry;
}

Wkb geometry_to_wkb(OGRGeometryH geometry, Buffer *bytes)
{
    buffer_clear(bytes);
    if (geometry)
        OGR_G_ExportToIsoWkb(geometry, wkbNDR, buffer_extend(bytes, OGR_G_WkbSizeEx(geometry)));
    return wkb_in(bytes);
}

Wkb geometry_of_box(const double box[4], Buffer *bytes)
{
    static const unsigned char ONE_RING_OF_FIVE[] = {wkbNDR, wkbPolygon, 0, 0, 0, 1, 0, 0, 0, 5, 0, 0, 0};
    const double ring[] = {box[0], box[1], box[2], box[1], box[2], box[3], box[0], box[3], box[0], box[1]};
    buffer_clear(bytes);
    buffer_add(bytes, ONE_RING_OF_FIVE, sizeof ONE_RING_OF_FIVE);
    buffer_add(bytes, ring, sizeof ring);
    return wkb_in(bytes);
}

static int hex_digit(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    c = (char)(c | 0x20);
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static const char *from_hex(const char *text, size_t length, Buffer *bytes)
{
    if (length % 2 != 0)
        return "hex WKB has an odd number of digits";
    unsigned char *next = buffer_extend(bytes, length / 2);
    for (size_t i = 0; i < length; i += 2) {
        int high = hex_digit(text[i]), low = hex_digit(text[i + 1]);
        if (high < 0 || low < 0)
            return "hex WKB has a character that is no hex digit";
        *next++ = (unsigned char)(high * 16 + low);
    }
    return length > 0 ? NULL : "hex WKB has no digits";
}

/// Skips the marks with which PostgreSQL and SQL Server begin binary. Returns NULL if `text` is not hex.
static const char *hex_digits_of(const char *text)
{
    if (STARTS_WITH(text, "\\x") || STARTS_WITH_CI(text, "0x"))
        return text + 2;
    return text[0] == '0' ? text : NULL;
}

static bool wkt_begins(const char *text, bool is_member)
{
    static const char *const WORDS[] = {
        "POINT",         "LINESTRING",   "POLYGON", "CIRCULARSTRING", "GEOMETRYCOLLECTION",
        "COMPOUNDCURVE", "CURVEPOLYGON", "CURVE",   "SURFACE",
    };
    text += STARTS_WITH_CI(text, "MULTI") ? 5 : 0;
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        if (!STARTS_WITH_CI(text, WORDS[i]))
            continue;
        const char *rest = text + strlen(WORDS[i]);
        rest += strspn(rest, " ZMzm");
        if (STARTS_WITH_CI(rest, "EMPTY") || (*rest == '(' && is_member))
            return true;
        // Words alone do not tell it from a name such as "Point (east)".
        const char *inside = rest + strspn(rest, "( \n");
        if (*rest == '(' &&
            (strchr("0123456789+-.", *inside) || STARTS_WITH_CI(inside, "EMPTY") || wkt_begins(inside, true)))
            return true;
    }
    return false;
}

bool geometry_begins(const char *text)
{
    enum { LEAST_HEX_DIGITS = 18 };
    const char *hex = hex_digits_of(text);
    if (!hex)
        return STARTS_WITH_CI(text, "SRID=") || wkt_begins(text, false);
    size_t digits = strspn(hex, "0123456789abcdefABCDEF");
    bool has_byte_order = STARTS_WITH(hex, "00") || STARTS_WITH(hex, "01");
    return digits >= LEAST_HEX_DIGITS && !hex[digits] && has_byte_order && strstr(hex, "0000");
}

int geometry_srid(const char *text)
{
    enum { HEADER_DIGITS = 18, SRID_FLAG = 0x20 };
    if (STARTS_WITH_CI(text, "SRID="))
        return (int)strtol(text + 5, NULL, 10);
    const char *hex = hex_digits_of(text);
    Buffer header = {0};
    unsigned srid = 0;
    if (hex && strnlen(hex, HEADER_DIGITS) == HEADER_DIGITS && !from_hex(hex, HEADER_DIGITS, &header)) {
        const unsigned char *bytes = wkb_in(&header).bytes;
        bool is_little = bytes[0] == 1;
        for (int i = 0; i < 4 && (bytes[is_little ? 4 : 1] & SRID_FLAG); i++)
            srid = srid << 8U | bytes[is_little ? 8 - i : 5 + i];
    }
    buffer_free(&header);
    return (int)srid;
}

static const char *from_wkt(vesica_context *context, const char *text, size_t length, Buffer *bytes)
{
    unsigned char *wkb = NULL;
    size_t size = 0;
    if (vesica_from_wkt(context, text, length, &wkb, &size) != VESICA_OK)
        return vesica_context_error(context);
    buffer_clear(bytes);
    buffer_add(bytes, wkb, size);
    vesica_free(wkb);
    return NULL;
}

/// Rewrites big-endian and extended WKB. The way through WKT is exact.
static const char *make_iso(vesica_context *context, Buffer *bytes)
{
    if (wkb_walk(wkb_in(bytes), NULL, NULL).end)
        return NULL;
    char *wkt = NULL;
    if (vesica_to_wkt(context, bytes->at, bytes->size, &wkt) != VESICA_OK)
        return vesica_context_error(context);
    const char *cause = from_wkt(context, wkt, strlen(wkt), bytes);
    vesica_free(wkt);
    return cause;
}

const char *geometry_from_text(vesica_context *context, const char *text, Buffer *bytes)
{
    buffer_clear(bytes);
    text += STARTS_WITH(text, "\xEF\xBB\xBF") ? 3 : 0;
    text += strspn(text, SPACES);
    const char *end = text + strlen(text), *hex = hex_digits_of(text);
    while (end > text && strchr(SPACES, end[-1]))
        end--;
    if (!hex)
        return from_wkt(context, text, (size_t)(end - text), bytes);
    const char *cause = from_hex(hex, (size_t)(end - hex), bytes);
    return cause ? cause : make_iso(context, bytes);
}

void geometry_to_hex(Wkb wkb, Buffer *text)
{
    char *next = buffer_extend(text, 2 * wkb.size);
    for (size_t i = 0; i < wkb.size; i++) {
        *next++ = "0123456789ABCDEF"[wkb.bytes[i] / 16];
        *next++ = "0123456789ABCDEF"[wkb.bytes[i] % 16];
    }
}

void geometry_print_place(Buffer *text, double x, double y)
{
    buffer_add_number(text, x);
    buffer_add(text, " ", 1);
    buffer_add_number(text, y);
}

bool geometry_type_is_collection(OGRwkbGeometryType type)
{
    return OGR_GT_IsSubClassOf(type, wkbGeometryCollection);
}

int geometry_type_dimension(OGRwkbGeometryType type)
{
    type = wkbFlatten(type);
    if (type == wkbPoint || type == wkbMultiPoint)
        return 0;
    if (OGR_GT_IsCurve(type) || OGR_GT_IsSubClassOf(type, wkbMultiCurve))
        return 1;
    return OGR_GT_IsSurface(type) || OGR_GT_IsSubClassOf(type, wkbMultiSurface) ? 2 : -1;
}
