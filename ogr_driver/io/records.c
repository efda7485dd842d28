// A record is its header, its WKB, and its values. A value is a length and that many bytes.
#include "io/records.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define NULL_LENGTH UINT32_MAX

typedef struct {
    int64_t id;
    size_t wkb_size, values_size;
} Header;

/// A feature is asked for once for each of its pieces, and those come close together. So short records from
/// the file stay in a cache, in the slot that their index chooses.
enum { SLOTS = 1 << 15, SLOT_SIZE = 120 };

typedef struct {
    int64_t after; ///< 1 more than the index of its record, or 0.
    char bytes[SLOT_SIZE];
} Slot;

struct Records {
    OGRFeatureDefnH fields;
    size_t memory_limit;
    Buffer ends; ///< Where each record ends, as an `off_t`, in the file followed by `newest`.
    int file;    ///< Holds the first `file_size` bytes. It has no name, so it never outlives the process.
    off_t file_size;
    Buffer newest;  ///< The records that are not in the file.
    Buffer fetched; ///< The long record last read from the file.
    Slot *slots;    ///< NULL until a short one is read.
};

// Values -----------------------------------------------------------------------------------------

static void add_strings(Buffer *bytes, char **strings)
{
    for (; strings && *strings; strings++)
        buffer_add(bytes, *strings, strlen(*strings) + 1);
}

static void add_date(Buffer *bytes, const OGRField *value)
{
    OGRField date;
    memset(&date, 0, sizeof date); // Its padding must compare equal too.
    date.Date.Year = value->Date.Year;
    date.Date.Month = value->Date.Month;
    date.Date.Day = value->Date.Day;
    date.Date.Hour = value->Date.Hour;
    date.Date.Minute = value->Date.Minute;
    date.Date.Second = value->Date.Second;
    date.Date.TZFlag = value->Date.TZFlag;
    buffer_add(bytes, &date, sizeof date.Date);
}

static void add_value(Buffer *bytes, OGRFieldType type, const OGRField *value)
{
    if (type == OFTInteger)
        buffer_add(bytes, &value->Integer, sizeof value->Integer);
    else if (type == OFTInteger64)
        buffer_add(bytes, &value->Integer64, sizeof value->Integer64);
    else if (type == OFTReal)
        buffer_add(bytes, &(double){value->Real == 0 ? 0 : value->Real}, sizeof(double));
    else if (type == OFTString)
        buffer_add(bytes, value->String, strlen(value->String) + 1);
    else if (type == OFTBinary)
        buffer_add(bytes, value->Binary.paData, (size_t)value->Binary.nCount);
    else if (type == OFTIntegerList)
        buffer_add(bytes, value->IntegerList.paList, (size_t)value->IntegerList.nCount * sizeof(int));
    else if (type == OFTInteger64List)
        buffer_add(bytes, value->Integer64List.paList, (size_t)value->Integer64List.nCount * sizeof(GIntBig));
    else if (type == OFTRealList)
        buffer_add(bytes, value->RealList.paList, (size_t)value->RealList.nCount * sizeof(double));
    else if (type == OFTStringList)
        add_strings(bytes, value->StringList.paList);
    else
        add_date(bytes, value);
}

void values_add(Buffer *values, Value value)
{
    uint32_t length = value.bytes ? value.size : NULL_LENGTH;
    char *room = buffer_extend(values, sizeof length + (value.bytes ? value.size : 0));
    memcpy(room, &length, sizeof length);
    if (value.bytes)
        memcpy(room + sizeof length, value.bytes, value.size);
}

void values_add_raw(Buffer *values, OGRFieldType type, const OGRField *value)
{
    uint32_t length;
    buffer_extend(values, sizeof length);
    size_t start = values->size;
    add_value(values, type, value);
    length = (uint32_t)(values->size - start);
    memcpy(values->at + start - sizeof length, &length, sizeof length);
}

void values_add_field(Buffer *values, OGRFeatureH feature, int field)
{
    if (OGR_F_IsFieldSetAndNotNull(feature, field))
        values_add_raw(values, OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)),
                       OGR_F_GetRawFieldRef(feature, field));
    else
        values_add(values, (Value){0});
}

Value values_take(const char **next)
{
    uint32_t length;
    memcpy(&length, *next, sizeof length);
    *next += sizeof length;
    Value value = length == NULL_LENGTH ? (Value){0} : (Value){*next, length};
    *next += value.size;
    return value;
}

OGRField value_raw(Value value)
{
    OGRField raw;
    memset(&raw, 0, sizeof raw);
    memcpy(&raw, value.bytes, value.size);
    return raw;
}

static void set_strings(OGRFeatureH feature, int field, const char *bytes, uint32_t length)
{
    char **strings = NULL;
    for (const char *next = bytes; next < bytes + length; next += strlen(next) + 1)
        strings = CSLAddString(strings, next);
    OGR_F_SetFieldStringList(feature, field, (CSLConstList)strings);
    CSLDestroy(strings);
}

static void set_numbers(OGRFeatureH feature, int field, OGRFieldType type, const char *bytes, uint32_t length)
{
    void *aligned = memcpy(CPLMalloc(length + 1), bytes, length);
    if (type == OFTIntegerList)
        OGR_F_SetFieldIntegerList(feature, field, (int)(length / sizeof(int)), aligned);
    else if (type == OFTInteger64List)
        OGR_F_SetFieldInteger64List(feature, field, (int)(length / sizeof(GIntBig)), aligned);
    else
        OGR_F_SetFieldDoubleList(feature, field, (int)(length / sizeof(double)), aligned);
    CPLFree(aligned);
}

void value_set(Value value, OGRFeatureH feature, int field, OGRFieldType type)
{
    const char *bytes = value.bytes;
    uint32_t length = value.size;
    if (!bytes) {
        OGR_F_SetFieldNull(feature, field);
    } else if (type == OFTString) {
        OGR_F_SetFieldString(feature, field, bytes);
    } else if (type == OFTBinary) {
        OGR_F_SetFieldBinary(feature, field, (int)length, bytes);
    } else if (type == OFTStringList) {
        set_strings(feature, field, bytes, length);
    } else if (type == OFTIntegerList || type == OFTInteger64List || type == OFTRealList) {
        set_numbers(feature, field, type, bytes, length);
    } else {
        OGRField raw = value_raw(value);
        OGR_F_SetFieldRaw(feature, field, &raw);
    }
}

// One record -------------------------------------------------------------------------------------

Record record_of(int64_t id, Wkb wkb, OGRFeatureDefnH fields, const Buffer *values)
{
    return (Record){id, wkb, fields, buffer_text(values), values->size};
}

void record_encode(Buffer *bytes, const Record *record)
{
    Header header = {record->id, record->wkb.size, record->values_size};
    buffer_add(bytes, &header, sizeof header);
    buffer_add(bytes, record->wkb.bytes, record->wkb.size);
    buffer_add(bytes, record->values, record->values_size);
}

const char *record_decode(const char *bytes, OGRFeatureDefnH fields, Record *record)
{
    Header header;
    memcpy(&header, bytes, sizeof header);
    bytes += sizeof header;
    Wkb wkb = {header.wkb_size > 0 ? (const unsigned char *)bytes : NULL, header.wkb_size};
    *record = (Record){header.id, wkb, fields, bytes + wkb.size, header.values_size};
    return record->values + header.values_size;
}

Value record_value(const Record *record, int field)
{
    const char *next = record->values;
    for (int i = 0; i < field; i++)
        values_take(&next);
    return values_take(&next);
}

void record_copy_fields(const Record *record, OGRFeatureH feature, const int *map)
{
    const char *next = record->values;
    for (int i = 0, count = OGR_FD_GetFieldCount(record->fields); i < count; i++) {
        Value value = values_take(&next);
        int field = map ? map[i] : i;
        if (field >= 0)
            value_set(value, feature, field, OGR_Fld_GetType(OGR_FD_GetFieldDefn(record->fields, i)));
    }
}

// Lists ------------------------------------------------------------------------------------------

Records *records_new(OGRFeatureDefnH fields, size_t memory_limit)
{
    Records *records = CPLMalloc(sizeof *records);
    *records = (Records){.fields = fields, .memory_limit = memory_limit, .file = -1};
    OGR_FD_Reference(fields);
    return records;
}

void records_free(Records *records)
{
    if (!records)
        return;
    if (records->file >= 0)
        close(records->file);
    OGR_FD_Release(records->fields);
    buffer_free(&records->ends);
    buffer_free(&records->newest);
    buffer_free(&records->fetched);
    CPLFree(records->slots);
    CPLFree(records);
}

int64_t records_count(const Records *records)
{
    return (int64_t)(records->ends.size / sizeof(off_t));
}

static const char *temporary_folder(void)
{
    const char *folder = CPLGetConfigOption("CPL_TMPDIR", CPLGetConfigOption("TMPDIR", ""));
    return *folder ? folder : "/tmp";
}

bool records_fail(Job *job)
{
    const char *cause = VSIStrerror(errno);
    return job_fail(job, "cannot use a temporary file in %s: %s: set TMPDIR to a folder with more room",
                    temporary_folder(), cause);
}

static bool move_to_file(Records *records)
{
    if (records->file < 0) {
        char *path = CPLStrdup(CPLFormFilename(temporary_folder(), "vesica-XXXXXX", NULL));
        records->file = mkostemp(path, O_CLOEXEC);
        if (records->file >= 0)
            unlink(path);
        CPLFree(path);
        if (records->file < 0)
            return false;
    }
    for (size_t done = 0; done < records->newest.size;) {
        ssize_t written = write(records->file, records->newest.at + done, records->newest.size - done);
        if (written < 0)
            return false;
        done += (size_t)written;
    }
    records->file_size += (off_t)records->newest.size;
    buffer_clear(&records->newest);
    return true;
}

bool records_add(Records *records, const Record *record)
{
    record_encode(&records->newest, record);
    off_t end = records->file_size + (off_t)records->newest.size;
    buffer_add(&records->ends, &end, sizeof end);
    return records->newest.size <= records->memory_limit || move_to_file(records);
}

/// Returns NULL after a failure.
static const char *read_from_file(Records *records, int64_t index, off_t start, size_t size)
{
    if (size > SLOT_SIZE) {
        buffer_clear(&records->fetched);
        char *bytes = buffer_extend(&records->fetched, size);
        return pread(records->file, bytes, size, start) == (ssize_t)size ? bytes : NULL;
    }
    if (!records->slots)
        records->slots = CPLCalloc(SLOTS, sizeof(Slot));
    Slot *slot = &records->slots[index % SLOTS];
    if (slot->after != index + 1)
        slot->after = pread(records->file, slot->bytes, size, start) == (ssize_t)size ? index + 1 : 0;
    return slot->after ? slot->bytes : NULL;
}

bool records_get(Records *records, int64_t index, Record *record)
{
    const off_t *ends = (const off_t *)records->ends.at;
    off_t start = index > 0 ? ends[index - 1] : 0;
    const char *bytes = start >= records->file_size
                            ? records->newest.at + (start - records->file_size)
                            : read_from_file(records, index, start, (size_t)(ends[index] - start));
    if (bytes)
        record_decode(bytes, records->fields, record);
    return bytes;
}
