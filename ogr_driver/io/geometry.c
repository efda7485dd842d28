#include "io/geometry.h"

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

const char *geometry_from_text(vesica_context *context, const char *text, Buffer *bytes)
{
    buffer_clear(bytes);
    text += STARTS_WITH(text, "\xEF\xBB\xBF") ? 3 : 0;
    text += strspn(text, SPACES);
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACES, text[length - 1]))
        length--;

    // PostgreSQL and SQL Server mark binary in these ways.
    if (STARTS_WITH(text, "\\x") || STARTS_WITH_CI(text, "0x"))
        return from_hex(text + 2, length - 2, bytes);
    if (text[0] == '0')
        return from_hex(text, length, bytes);

    unsigned char *wkb = NULL;
    size_t size = 0;
    if (vesica_from_wkt(context, text, length, &wkb, &size) != VESICA_OK)
        return vesica_context_error(context);
    buffer_add(bytes, wkb, size);
    vesica_free(wkb);
    return NULL;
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
