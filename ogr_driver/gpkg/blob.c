#include "gpkg/blob.h"

#include <string.h>

enum { FLAGS_AT = 3, SRS_ID_AT = 4, ENVELOPE_AT = 8 };
enum { FLAG_LITTLE_ENDIAN = 0x01, FLAG_EMPTY = 0x10, FLAG_EXTENDED = 0x20 };
enum { ENVELOPE_NONE, ENVELOPE_XY, ENVELOPE_XYZ };

/// The letters and the version.
static const unsigned char START[] = {'G', 'P', 0};

/// By the kind of envelope.
static const size_t HEADER_SIZES[8] = {ENVELOPE_AT, 40, 56, 56, MAX_BLOB_HEADER_SIZE};

Wkb blob_wkb(const unsigned char *blob, size_t size)
{
    if (size < ENVELOPE_AT || memcmp(blob, START, sizeof START) != 0 || (blob[FLAGS_AT] & FLAG_EXTENDED))
        return (Wkb){0};
    size_t header = HEADER_SIZES[blob[FLAGS_AT] >> 1U & 7U];
    return header > 0 && header < size ? (Wkb){blob + header, size - header} : (Wkb){0};
}

size_t blob_header(unsigned char header[MAX_BLOB_HEADER_SIZE], int32_t srs_id, Envelope envelope,
                   OGRwkbGeometryType type)
{
    const double *box = envelope.box;
    const double ranges[] = {box[0], box[2], box[1], box[3], envelope.least_z, envelope.greatest_z};
    bool is_empty = box[0] > box[2];
    bool has_heights = OGR_GT_HasZ(type) && envelope.least_z <= envelope.greatest_z;
    unsigned kind = is_empty || wkbFlatten(type) == wkbPoint ? ENVELOPE_NONE
                    : has_heights                            ? ENVELOPE_XYZ
                                                             : ENVELOPE_XY;
    memcpy(header, START, sizeof START);
    header[FLAGS_AT] = (unsigned char)(FLAG_LITTLE_ENDIAN | kind << 1U | (is_empty ? FLAG_EMPTY : 0U));
    memcpy(header + SRS_ID_AT, &srs_id, sizeof srs_id);
    memcpy(header + ENVELOPE_AT, ranges, sizeof ranges);
    return HEADER_SIZES[kind];
}
