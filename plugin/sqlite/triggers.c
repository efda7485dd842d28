// Those of the spatial index are in annex F.3 of the OGC GeoPackage Encoding Standard. The others serve
// the triggers on types and systems that files older than its version 1.2 may have.
#include "triggers.h"

enum { MIN_X, MIN_Y, MAX_X, MAX_Y };

/// The geometry types, by their codes in WKB, each with the code of the type that it is a kind of.
static const struct {
    const char *name;
    unsigned parent;
} TYPES[] = {
    {"GEOMETRY", 0},        {"POINT", 0},
    {"LINESTRING", 13},     {"POLYGON", 10},
    {"MULTIPOINT", 7},      {"MULTILINESTRING", 11},
    {"MULTIPOLYGON", 12},   {"GEOMETRYCOLLECTION", 0},
    {"CIRCULARSTRING", 13}, {"COMPOUNDCURVE", 13},
    {"CURVEPOLYGON", 14},   {"MULTICURVE", 7},
    {"MULTISURFACE", 7},    {"CURVE", 0},
    {"SURFACE", 0},
};

enum { TYPE_COUNT = sizeof TYPES / sizeof *TYPES };

/// Measures the curves, since the envelope in a blob's header may miss the bulge of an arc.
static bool find_box(Call *call, double box[4])
{
    return succeeded(call, vesica_extent(call->context, call->a.wkb, call->a.size, box));
}

static void is_empty(Call *call)
{
    double box[4];
    if (find_box(call, box))
        sqlite3_result_int(call->sql, box[MIN_X] > box[MAX_X]);
}

static void side_of_box(Call *call)
{
    double box[4];
    if (find_box(call, box) && box[MIN_X] <= box[MAX_X])
        sqlite3_result_double(call->sql, box[call->function->variant]);
}

static void srs_id(Call *call)
{
    sqlite3_result_int(call->sql, call->a.wrapping.srs_id);
}

static void geometry_type(Call *call)
{
    double box[4];
    if (!find_box(call, box)) // It shows that the WKB is whole.
        return;
    const unsigned char *wkb = call->a.wkb;
    unsigned code = (wkb[0] ? wkb[1] | wkb[2] << 8U : wkb[4] | wkb[3] << 8U) % 1000;
    sqlite3_result_text(call->sql, TYPES[code < TYPE_COUNT ? code : 0].name, -1, SQLITE_STATIC);
}

static unsigned type_named(sqlite3_value *name)
{
    unsigned code = 0;
    while (code < TYPE_COUNT &&
           sqlite3_stricmp((const char *)sqlite3_value_text(name), TYPES[code].name) != 0)
        code++;
    return code;
}

static void is_assignable(Call *call)
{
    unsigned expected = type_named(call->arguments[0]), actual = type_named(call->arguments[1]);
    while (actual != expected && actual != 0 && actual < TYPE_COUNT)
        actual = TYPES[actual].parent;
    sqlite3_result_int(call->sql, actual == expected && actual < TYPE_COUNT);
}

const Function TRIGGER_FUNCTIONS[] = {
    {"ST_IsEmpty", 1, 1, 1, is_empty, .gives_way = true},
    {"ST_MinX", 1, 1, 1, side_of_box, .variant = MIN_X, .gives_way = true},
    {"ST_MinY", 1, 1, 1, side_of_box, .variant = MIN_Y, .gives_way = true},
    {"ST_MaxX", 1, 1, 1, side_of_box, .variant = MAX_X, .gives_way = true},
    {"ST_MaxY", 1, 1, 1, side_of_box, .variant = MAX_Y, .gives_way = true},
    {"ST_SRID", 1, 1, 1, srs_id, .gives_way = true},
    {"ST_GeometryType", 1, 1, 1, geometry_type, .gives_way = true},
    {"GPKG_IsAssignable", 0, 2, 2, is_assignable, .gives_way = true},
    {0},
};
