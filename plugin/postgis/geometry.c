// Values of the type geometry, to and from WKB. PostGIS's own casts do that, so its layout stays its own.
#include "call.h"

#include <access/genam.h>
#include <access/htup_details.h>
#include <access/table.h>
#include <catalog/pg_extension.h>
#include <catalog/pg_type.h>
#include <parser/parse_coerce.h>
#include <utils/syscache.h>

#ifdef WORDS_BIGENDIAN
#error "The extension takes PostGIS's EWKB to be little-endian, like the library's."
#endif

/// EWKB starts with a byte for the byte order and a type. If that has the flag, an SRID follows.
enum { TYPE_AT = 1, HEADER_SIZE = TYPE_AT + sizeof(uint32), SRID_FLAG = 0x20000000 };

static Oid schema_of_postgis(void)
{
    Oid schema = InvalidOid;
    Relation extensions = table_open(ExtensionRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(extensions, InvalidOid, false, NULL, 0, NULL);
    for (HeapTuple row; (row = systable_getnext(scan));) {
        Form_pg_extension extension = (Form_pg_extension)GETSTRUCT(row);
        if (strcmp(NameStr(extension->extname), "postgis") == 0)
            schema = extension->extnamespace;
    }
    systable_endscan(scan);
    table_close(extensions, AccessShareLock);
    return schema;
}

static void find_cast(Oid from, Oid to, FmgrInfo *cast, MemoryContext memory)
{
    Oid function;
    if (find_coercion_pathway(to, from, COERCION_EXPLICIT, &function) != COERCION_PATH_FUNC)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
                errmsg("vesica needs PostGIS's casts between geometry and bytea"));
    fmgr_info_cxt(function, cast, memory);
}

void geometry_type_find(GeometryType *geometry, MemoryContext memory)
{
    geometry->schema = schema_of_postgis();
    geometry->type = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum("geometry"),
                                     ObjectIdGetDatum(geometry->schema));
    find_cast(geometry->type, BYTEAOID, &geometry->to_bytea, memory);
    find_cast(BYTEAOID, geometry->type, &geometry->from_bytea, memory);
}

static uint32 type_of(Wkb wkb)
{
    uint32 type;
    memcpy(&type, wkb.bytes + TYPE_AT, sizeof type);
    return type;
}

void call_join_system(Call *call, System system)
{
    if (!call->system.is_known)
        call->system = system;
    else if (system.is_known && system.srid != call->system.srid)
        call_refuse(call, ERRCODE_INVALID_PARAMETER_VALUE,
                    "the geometries have mixed SRIDs, %d and %d: use ST_Transform or ST_SetSRID on one",
                    call->system.srid, system.srid);
}

Wkb call_read(Call *call, Datum geometry)
{
    bytea *ewkb = DatumGetByteaPP(FunctionCall1(&call->geometry.to_bytea, geometry));
    Wkb wkb = {(const unsigned char *)VARDATA_ANY(ewkb), VARSIZE_ANY_EXHDR(ewkb)};
    System system = {.is_known = true};
    if (type_of(wkb) & SRID_FLAG)
        memcpy(&system.srid, wkb.bytes + HEADER_SIZE, sizeof system.srid);
    call_join_system(call, system);
    return wkb;
}

bool call_is_empty(Call *call, Wkb wkb)
{
    double extent[4];
    call_check(call, vesica_extent(call->context, wkb.bytes, wkb.size, extent));
    return extent[0] > extent[2];
}

/// PostGIS reads the flag for an SRID beside ISO's codes for Z and M.
Datum call_write(Call *call, Wkb wkb)
{
    int32 srid = call->system.srid;
    uint32 type = type_of(wkb) | SRID_FLAG;
    size_t body_at = HEADER_SIZE + (type_of(wkb) & SRID_FLAG ? sizeof srid : 0);
    size_t size = VARHDRSZ + HEADER_SIZE + sizeof srid + wkb.size - body_at;
    bytea *ewkb = palloc(size);
    SET_VARSIZE(ewkb, size);
    unsigned char *bytes = (unsigned char *)VARDATA(ewkb);
    bytes[0] = wkb.bytes[0];
    memcpy(bytes + TYPE_AT, &type, sizeof type);
    memcpy(bytes + HEADER_SIZE, &srid, sizeof srid);
    memcpy(bytes + HEADER_SIZE + sizeof srid, wkb.bytes + body_at, wkb.size - body_at);
    return FunctionCall1(&call->geometry.from_bytea, PointerGetDatum(ewkb));
}

Datum call_return(Call *call, vesica_status status)
{
    owner_take(call->result, status == VESICA_OK ? call->wkb : NULL);
    call_check(call, status);
    Datum geometry = call_write(call, (Wkb){call->wkb, call->size});
    owner_take(call->result, NULL);
    return geometry;
}

Datum call_parse(Call *call, const char *text, size_t length)
{
    return call_return(call, vesica_from_wkt(call->context, text, length, &call->wkb, &call->size));
}
