#include "io/conform.h"

/// WKB begins with a byte order and a type, and that of a collection goes on with a count.
enum { HEADER_SIZE = 5 };

bool conform_is_whole(OGRwkbGeometryType from, OGRwkbGeometryType to)
{
    if (wkbFlatten(to) == wkbUnknown || wkbFlatten(to) == wkbGeometryCollection ||
        wkbFlatten(from) == wkbFlatten(to))
        return true;
    return geometry_type_dimension(from) == geometry_type_dimension(to) &&
           wkbFlatten(to) != wkbCircularString &&
           (geometry_type_is_collection(to) || !geometry_type_is_collection(from));
}

static void add_word(Buffer *bytes, unsigned word)
{
    buffer_add(bytes, (unsigned char[]){word & 0xFFU, word >> 8U, 0, 0}, 4);
}

/// The common case needs only a new header: a part or a straight multi-type goes into a multi-type.
static bool promote(Conformer *conformer, Wkb *wkb)
{
    OGRwkbGeometryType from = wkb_type(*wkb), to = conformer->type;
    bool is_part = !geometry_type_is_collection(from);
    OGRwkbGeometryType multi = is_part ? OGR_GT_GetCollection(from) : from;
    if (to != multi && to != OGR_GT_GetCurve(multi))
        return false;
    Buffer *bytes = &conformer->scratch;
    buffer_clear(bytes);
    buffer_add(bytes, wkb->bytes, 1);
    add_word(bytes, wkbFlatten(to) + 1000U * (OGR_GT_HasZ(to) ? 1 : 0) + 2000U * (OGR_GT_HasM(to) ? 1 : 0));
    if (is_part)
        add_word(bytes, 1);
    size_t skipped = is_part ? 0 : HEADER_SIZE;
    buffer_add(bytes, wkb->bytes + skipped, wkb->size - skipped);
    *wkb = wkb_in(bytes);
    return true;
}

/// Adds to `parts` the single geometries in `geometry` that have the dimension of the type.
static void gather(Conformer *conformer, OGRGeometryH geometry, OGRGeometryH parts)
{
    OGRwkbGeometryType type = OGR_G_GetGeometryType(geometry);
    int dimension = geometry_type_dimension(conformer->type);
    if (geometry_type_is_collection(type)) {
        for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
            gather(conformer, OGR_G_GetGeometryRef(geometry, i), parts);
    } else if (dimension >= 0 && dimension != geometry_type_dimension(type)) {
        conformer->dropped += !OGR_G_IsEmpty(geometry);
    } else if (!OGR_G_IsEmpty(geometry)) {
        OGR_G_AddGeometry(parts, geometry);
    }
}

/// Hands over `geometry` with the type's Z and M, and destroys it.
static bool give(Conformer *conformer, OGRGeometryH geometry)
{
    OGR_G_Set3D(geometry, OGR_GT_HasZ(conformer->type));
    OGR_G_SetMeasured(geometry, OGR_GT_HasM(conformer->type));
    Wkb wkb = geometry_to_wkb(geometry, &conformer->scratch);
    OGR_G_DestroyGeometry(geometry);
    return conformer->take(conformer->user, wkb);
}

static bool give_parts(Conformer *conformer, OGRGeometryH parts)
{
    OGRwkbGeometryType type = wkbFlatten(conformer->type);
    int count = OGR_G_GetGeometryCount(parts);
    bool is_multi = geometry_type_is_collection(type), given = true;
    OGRGeometryH whole = is_multi && count > 0 ? OGR_G_CreateGeometry(type) : NULL;
    for (int i = 0; i < count && given; i++) {
        OGRGeometryH part = OGR_G_Clone(OGR_G_GetGeometryRef(parts, i));
        if (!is_multi)
            given = give(conformer, OGR_G_ForceTo(part, type, NULL));
        else if (type == wkbMultiPolygon || type == wkbMultiLineString)
            OGR_G_AddGeometryDirectly(
                whole, OGR_G_ForceTo(part, type == wkbMultiPolygon ? wkbPolygon : wkbLineString, NULL));
        else
            OGR_G_AddGeometryDirectly(whole, part);
    }
    return whole ? give(conformer, whole) : given;
}

bool conform(Conformer *conformer, Wkb wkb)
{
    OGRwkbGeometryType type = conformer->type;
    if (!wkb.bytes || wkbFlatten(type) == wkbUnknown || wkb_type(wkb) == type || promote(conformer, &wkb))
        return conformer->take(conformer->user, wkb);
    OGRGeometryH geometry = geometry_from_wkb(wkb), parts = OGR_G_CreateGeometry(wkbGeometryCollection);
    bool given;
    if (!geometry) {
        given = conformer->take(conformer->user, wkb); // The sink will say why GDAL cannot read it.
    } else if (OGR_G_IsEmpty(geometry)) {
        given = give(conformer, OGR_G_CreateGeometry(wkbFlatten(type)));
    } else {
        gather(conformer, geometry, parts);
        given = give_parts(conformer, parts);
    }
    OGR_G_DestroyGeometry(parts);
    OGR_G_DestroyGeometry(geometry);
    return given;
}
