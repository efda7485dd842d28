#include "gpkg/table_reader.h"

#include "gpkg/blob.h"
#include "gpkg/sql.h"
#include "io/wkb_walk.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ctype.h>

typedef struct {
    OGRFieldType type;
    int64_t least, greatest; ///< Of an integer.
} Column;

struct TableReader {
    sqlite3_stmt *rows; ///< The id, any geometry, and the fields.
    bool has_geometry;
    OGRFeatureDefnH fields;
    int column_count;
    Column *columns;
    Buffer values;
};

// Opening ----------------------------------------------------------------------------------------

/// GDAL may round the coordinates of a layer that states their precision.
static bool states_precision(OGRLayerH layer)
{
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    if (OGR_FD_GetGeomFieldCount(fields) == 0)
        return false;
    OGRGeomCoordinatePrecisionH precision =
        OGR_GFld_GetCoordinatePrecision(OGR_FD_GetGeomFieldDefn(fields, 0));
    return OGRGeomCoordinatePrecisionGetXYResolution(precision) > 0 ||
           OGRGeomCoordinatePrecisionGetZResolution(precision) > 0 ||
           OGRGeomCoordinatePrecisionGetMResolution(precision) > 0;
#else
    (void)layer;
    return false;
#endif
}

/// A view need not have an id for each row, by which GDAL could be asked for it.
static bool is_table_with_ids(sqlite3 *database, OGRLayerH layer)
{
    int64_t is_table = false;
    return *OGR_L_GetFIDColumn(layer) &&
           sql_ask(database, &is_table, "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = %Q",
                   OGR_L_GetName(layer)) &&
           is_table;
}

static Column column_of(OGRFieldDefnH field)
{
    OGRFieldType type = OGR_Fld_GetType(field);
    if (type != OFTInteger)
        return (Column){type, INT64_MIN, INT64_MAX};
    if (OGR_Fld_GetSubType(field) == OFSTBoolean)
        return (Column){type, 0, 1};
    return OGR_Fld_GetSubType(field) == OFSTInt16 ? (Column){type, INT16_MIN, INT16_MAX}
                                                  : (Column){type, INT32_MIN, INT32_MAX};
}

TableReader *table_reader_open(GDALDatasetH dataset, OGRLayerH layer, OGRFeatureDefnH fields)
{
    sqlite3 *database = sql_connection(dataset);
    if (!database || states_precision(layer) || !is_table_with_ids(database, layer))
        return NULL;
    Buffer columns = {0};
    sql_print_columns(&columns, layer);
    sqlite3_stmt *rows = sql_prepare(database, "SELECT %s FROM \"%w\"", columns.at, OGR_L_GetName(layer));
    buffer_free(&columns);
    if (!rows)
        return NULL;
    int count = OGR_FD_GetFieldCount(fields);
    TableReader *reader = CPLMalloc(sizeof *reader);
    *reader = (TableReader){rows, *OGR_L_GetGeometryColumn(layer) != '\0', fields, count,
                            .columns = CPLCalloc((size_t)count + 1, sizeof(Column))};
    for (int i = 0; i < count; i++)
        reader->columns[i] = column_of(OGR_FD_GetFieldDefn(fields, i));
    return reader;
}

void table_reader_free(TableReader *reader)
{
    if (!reader)
        return;
    sqlite3_finalize(reader->rows);
    buffer_free(&reader->values);
    CPLFree(reader->columns);
    CPLFree(reader);
}

// Rows. Each function says whether what it read is plain. ----------------------------------------------

/// In a pattern, 0 stands for any digit.
static bool has_pattern(const char *text, const char *pattern)
{
    for (; *pattern; pattern++, text++)
        if (*pattern == '0' ? !isdigit((unsigned char)*text) : *text != *pattern)
            return false;
    return !*text;
}

static bool read_date(const char *text, OGRFieldType type, OGRField *value)
{
    bool is_standard = type == OFTDate ? has_pattern(text, "0000-00-00")
                                       : has_pattern(text, "0000-00-00T00:00:00.000Z") ||
                                             has_pattern(text, "0000-00-00T00:00:00.000") ||
                                             has_pattern(text, "0000-00-00T00:00:00Z");
    // In older GDALs this function takes the first century for years of two digits.
    return is_standard && !STARTS_WITH(text, "00") && OGRParseDate(text, value, 0);
}

static bool read_text(sqlite3_value *stored, OGRFieldType type, OGRField *value)
{
    const char *text = (const char *)sqlite3_value_text(stored);
    if (!text || type != OFTString)
        return text && (type == OFTDate || type == OFTDateTime) && read_date(text, type, value);
    value->String = (char *)text;
    return CPLIsUTF8(text, -1);
}

static bool read_value(sqlite3_value *stored, Column column, OGRField *value)
{
    switch (sqlite3_value_type(stored)) {
    case SQLITE_INTEGER: {
        int64_t number = sqlite3_value_int64(stored);
        if (column.type == OFTInteger)
            value->Integer = (int)number;
        else
            value->Integer64 = number;
        return (column.type == OFTInteger || column.type == OFTInteger64) && number >= column.least &&
               number <= column.greatest;
    }
    case SQLITE_FLOAT:
        value->Real = sqlite3_value_double(stored);
        return column.type == OFTReal;
    case SQLITE_TEXT:
        return read_text(stored, column.type, value);
    default:
        value->Binary.paData = (GByte *)sqlite3_value_blob(stored);
        value->Binary.nCount = sqlite3_value_bytes(stored);
        return column.type == OFTBinary;
    }
}

static bool read_values(TableReader *reader)
{
    buffer_clear(&reader->values);
    for (int i = 0; i < reader->column_count; i++) {
        sqlite3_value *stored = sqlite3_column_value(reader->rows, 1 + reader->has_geometry + i);
        OGRField value;
        if (sqlite3_value_type(stored) == SQLITE_NULL)
            values_add(&reader->values, (Value){0});
        else if (read_value(stored, reader->columns[i], &value))
            values_add_raw(&reader->values, reader->columns[i].type, &value);
        else
            return false;
    }
    return true;
}

static bool read_geometry(TableReader *reader, Wkb *wkb)
{
    int type = reader->has_geometry ? sqlite3_column_type(reader->rows, 1) : SQLITE_NULL;
    if (type != SQLITE_BLOB)
        return type == SQLITE_NULL;
    const unsigned char *blob = sqlite3_column_blob(reader->rows, 1);
    *wkb = blob_wkb(blob, (size_t)sqlite3_column_bytes(reader->rows, 1));
    return wkb_walk(*wkb, NULL, NULL).is_plain;
}

RowKind table_reader_next(TableReader *reader, Record *record)
{
    int status = sqlite3_step(reader->rows);
    if (status != SQLITE_ROW) {
        if (status != SQLITE_DONE)
            sql_fail(sqlite3_db_handle(reader->rows));
        return ROW_NONE;
    }
    Wkb wkb = {0};
    bool is_plain = read_geometry(reader, &wkb) && read_values(reader);
    *record = record_of(sqlite3_column_int64(reader->rows, 0), wkb, reader->fields, &reader->values);
    return is_plain ? ROW_PLAIN : ROW_ODD;
}
