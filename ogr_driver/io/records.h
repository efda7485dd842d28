// A list of features in compact form, which moves to a temporary file when it outgrows its share of
// memory. It holds the attributes of inputs, and the driver's results.
#ifndef VESICA_IO_RECORDS_H
#define VESICA_IO_RECORDS_H

#include "job/job.h"

#include <ogr_api.h>

typedef struct Records Records;

/// Each record will have `fields`, which must not change any more.
Records *records_new(OGRFeatureDefnH fields, size_t memory_limit);
void records_free(Records *records);

int64_t records_count(const Records *records);

/// Appends the id and fields of `feature`, and `wkb`. On failure, `errno` has the cause.
bool records_add(Records *records, OGRFeatureH feature, Wkb wkb);

/// One record, which lasts until the next call on its list.
typedef struct {
    int64_t id;
    Wkb wkb;
    OGRFeatureDefnH fields;
    const char *values;
} Record;

/// On failure, `errno` has the cause.
bool records_get(Records *records, int64_t index, Record *record);

/// Appends to `bytes` what a list keeps of a feature: its id, its values of `fields`, and `wkb`.
void record_encode(Buffer *bytes, OGRFeatureDefnH fields, OGRFeatureH feature, Wkb wkb);

/// Reads what `record_encode` wrote at `bytes`, and returns its end.
const char *record_decode(const char *bytes, OGRFeatureDefnH fields, Record *record);

/// Sets field `map[i]` of `feature` to the record's field i, unless that is -1. Without a map, field i.
void record_copy_fields(const Record *record, OGRFeatureH feature, const int *map);

/// Fails the job over a list whose file failed with `errno`.
bool records_fail(Job *job);

/// Appends a field of `feature` to `bytes`. Equal values give equal bytes.
void record_encode_field(Buffer *bytes, OGRFeatureH feature, int field);

#endif
