// Geometry in SQL values. The header is that of the OGC GeoPackage Encoding Standard, clause 2.1.3.
#include "blob.h"

#include <string.h>

enum {
    VERSION_AT = 2,
    FLAGS_AT = 3,
    SRS_ID_AT = 4,
    HEADER_SIZE = 8,

    FLAG_LITTLE_ENDIAN = 0x01,
    FLAG_XY_ENVELOPE = 0x02,
    FLAGS_ENVELOPE = 0x0e,
    FLAG_EMPTY = 0x10,
    FLAG_EXTENDED = 0x20,
};

/// SpatiaLite's blobs start like big-endian WKB, but have a byte order where that has a zero.
static bool is_spatialite(const unsigned char *bytes, size_t size)
{
    enum { BOX_END_AT = 38, BOX_END = 0x7c, END = 0xfe };
    return size > BOX_END_AT && bytes[0] == 0 && bytes[1] == 1 && bytes[BOX_END_AT] == BOX_END &&
           bytes[size - 1] == END;
}

static const char *strip_header(Blob *blob)
{
    static const size_t ENVELOPE_DOUBLES[] = {0, 4, 6, 6, 8};
    const unsigned char *header = blob->wkb;
    if (blob->size < HEADER_SIZE)
        return "is a GeoPackage blob that is truncated within its header";
    unsigned flags = header[FLAGS_AT], envelope = (flags & FLAGS_ENVELOPE) >> 1;
    if (header[VERSION_AT] != 0 || flags & FLAG_EXTENDED ||
        envelope >= sizeof ENVELOPE_DOUBLES / sizeof *ENVELOPE_DOUBLES)
        return "is a GeoPackage blob of an unknown version, extension or kind of envelope";
    size_t header_size = HEADER_SIZE + ENVELOPE_DOUBLES[envelope] * sizeof(double);
    if (blob->size < header_size)
        return "is a GeoPackage blob that is truncated within its envelope";

    uint32_t srs_id = 0;
    for (int i = 0; i < 4; i++)
        srs_id = srs_id << 8 | header[SRS_ID_AT + (flags & FLAG_LITTLE_ENDIAN ? 3 - i : i)];
    *blob = (Blob){header + header_size, blob->size - header_size, {true, (int32_t)srs_id}};
    return NULL;
}

const char *blob_read(sqlite3_value *value, Blob *blob)
{
    if (sqlite3_value_type(value) == SQLITE_TEXT)
        return "is text, not a geometry: read WKT with Vesica_FromText";
    if (sqlite3_value_type(value) != SQLITE_BLOB)
        return "is a number, not a geometry";
    *blob = (Blob){.wkb = sqlite3_value_blob(value)};
    blob->size = (size_t)sqlite3_value_bytes(value);
    if (!blob->wkb)
        return "is an empty blob, not a geometry";
    if (is_spatialite(blob->wkb, blob->size))
        return "is a SpatiaLite blob: convert it with AsGPB or ST_AsBinary";
    return blob->size >= 2 && memcmp(blob->wkb, "GP", 2) == 0 ? strip_header(blob) : NULL;
}

/// GeoPackage has 0 and -1 for undefined systems, and GDAL adds one of its own.
static bool has_system(Wrapping wrapping)
{
    enum { UNDEFINED_IN_GDAL = 99999 };
    return wrapping.srs_id > 0 && wrapping.srs_id != UNDEFINED_IN_GDAL;
}

bool wrapping_join(Wrapping *common, Wrapping other)
{
    if (has_system(*common))
        return !has_system(other) || other.srs_id == common->srs_id;
    if (!common->geopackage || has_system(other))
        *common = other;
    return true;
}

/// Writes the header for a geometry within `box`, and returns its size.
static size_t write_header(unsigned char *header, int32_t srs_id, const double box[4])
{
    const double envelope[] = {box[0], box[2], box[1], box[3]};
    bool empty = box[0] > box[2];
    const unsigned char start[] = {'G', 'P', 0, FLAG_LITTLE_ENDIAN | (empty ? FLAG_EMPTY : FLAG_XY_ENVELOPE)};
    memcpy(header, start, sizeof start);
    memcpy(header + SRS_ID_AT, &srs_id, sizeof srs_id);
    if (empty)
        return HEADER_SIZE;
    memcpy(header + HEADER_SIZE, envelope, sizeof envelope);
    return HEADER_SIZE + sizeof envelope;
}

vesica_status blob_return(sqlite3_context *sql, vesica_context *context, Blob blob)
{
    if (!blob.wrapping.geopackage) {
        sqlite3_result_blob64(sql, blob.wkb, blob.size, SQLITE_TRANSIENT);
        return VESICA_OK;
    }
    double box[4];
    vesica_status status = vesica_extent(context, blob.wkb, blob.size, box);
    if (status != VESICA_OK)
        return status;
    unsigned char *bytes = sqlite3_malloc64(HEADER_SIZE + sizeof box + blob.size);
    if (!bytes)
        return VESICA_NO_MEMORY;
    size_t header_size = write_header(bytes, blob.wrapping.srs_id, box);
    memcpy(bytes + header_size, blob.wkb, blob.size);
    sqlite3_result_blob64(sql, bytes, header_size + blob.size, sqlite3_free);
    return VESICA_OK;
}
