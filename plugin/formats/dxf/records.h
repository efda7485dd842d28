// Finds the records of a file by their handles and their names.
#ifndef VESICA_DXF_RECORDS_H
#define VESICA_DXF_RECORDS_H

#include "formats/dxf/names.h"
#include "formats/dxf/tags.h"

typedef struct {
    Entry entry;
    const char *key; ///< Its name in a dictionary, or NULL.
} Record;

/// Set the arena of `scrap`, which holds the rest too.
typedef struct {
    Text scrap;
    Names names; ///< Handles, and for the records of tables, their types and names.
    ARRAY(Record) records;
} Records;

Status records_read(Records *records, const Tags *tags, Entry tables);

/// Each of these gives NULL if there is no such record.
const Record *records_with_handle(const Records *records, const char *handle);
const Record *records_named(Records *records, const char *type, const char *name);

/// The code under which a record has its handle.
static inline int handle_code(Entry entry)
{
    return entry_is(entry, "DIMSTYLE") ? 105 : 5;
}

#endif
