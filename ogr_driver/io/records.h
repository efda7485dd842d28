// A list of features in compact form, which moves to a temporary file when it outgrows its share of
// memory. It holds the attributes of inputs, and the driver's results.
#ifndef VESICA_IO_RECORDS_H
#define VESICA_IO_RECORDS_H

#include "job/job.h"

#include <ogr_api.h>

// Values -----------------------------------------------------------------------------------------

/// The value of a field. A number or a date is the bytes of its member of `OGRField`, which may not be
/// aligned. A text has its terminator.
typedef struct {
    const char *bytes; ///< NULL for null.
    uint32_t size;
} Value;

void values_add(Buffer *values, Value value);

/// These give equal bytes for equal values.
void values_add_raw(Buffer *values, OGRFieldType type, const OGRField *value);
void values_add_field(Buffer *values, OGRFeatureH feature, int field);

/// Reads a value that was added, and moves `next` past it.
Value values_take(const char **next);

/// A number or a date, as GDAL holds it.
OGRField value_raw(Value value);

/// Gives a value of this type to a field of `feature`.
void value_set(Value value, OGRFeatureH feature, int field, OGRFieldType type);

// One record -------------------------------------------------------------------------------------

/// A view of a feature.
typedef struct {
    int64_t id;
    Wkb wkb;
    OGRFeatureDefnH fields;
    const char *values; ///< One for each field.
    size_t values_size;
} Record;

/// The record of the values in a buffer, which lasts while that stays as it is.
Record record_of(int64_t id, Wkb wkb, OGRFeatureDefnH fields, const Buffer *values);

/// Appends a copy of a record to `bytes`.
void record_encode(Buffer *bytes, const Record *record);

/// Reads what `record_encode` wrote at `bytes`, and returns its end.
const char *record_decode(const char *bytes, OGRFeatureDefnH fields, Record *record);

Value record_value(const Record *record, int field);

/// Sets field `map[i]` of `feature` to the record's field i, unless that is -1. Without a map, field i.
void record_copy_fields(const Record *record, OGRFeatureH feature, const int *map);

// Lists ------------------------------------------------------------------------------------------

typedef struct Records Records;

/// Each record will have `fields`, which must not change any more.
Records *records_new(OGRFeatureDefnH fields, size_t memory_limit);
void records_free(Records *records);

int64_t records_count(const Records *records);

/// Appends a copy. On failure, `errno` has the cause.
bool records_add(Records *records, const Record *record);

/// The record lasts until the next call on its list. On failure, `errno` has the cause.
bool records_get(Records *records, int64_t index, Record *record);

/// Fails the job over a list whose file failed with `errno`.
bool records_fail(Job *job);

#endif
