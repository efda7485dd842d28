#include "gpkg/sql.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>

/// A GDAL may have an SQLite of its own, whose connections another release must not touch.
static bool has_our_sqlite(GDALDatasetH dataset)
{
    OGRLayerH rows = GDALDatasetExecuteSQL(dataset, "SELECT sqlite_source_id()", NULL, NULL);
    OGRFeatureH row = rows ? OGR_L_GetNextFeature(rows) : NULL;
    bool is_ours = row && strcmp(OGR_F_GetFieldAsString(row, 0), sqlite3_sourceid()) == 0;
    OGR_F_Destroy(row);
    GDALDatasetReleaseResultSet(dataset, rows);
    return is_ours;
}

sqlite3 *sql_connection(GDALDatasetH dataset)
{
    GDALDriverH driver = GDALGetDatasetDriver(dataset);
    if (!driver || !EQUAL(GDALGetDriverShortName(driver), "GPKG") ||
        !CPLTestBool(CPLGetConfigOption("VESICA_GPKG_DIRECT", "YES")) || !has_our_sqlite(dataset))
        return NULL;
    return GDALGetInternalHandle(dataset, "SQLITE_HANDLE");
}

bool sql_fail(sqlite3 *database)
{
    errno = sqlite3_errcode(database) == SQLITE_FULL ? ENOSPC : errno;
    CPLError(CE_Failure, CPLE_AppDefined, "%s", sqlite3_errmsg(database));
    return false;
}

static void print_list(Buffer *sql, const char *format, va_list arguments)
{
    char *text = sqlite3_vmprintf(format, arguments);
    if (!text)
        CPLError(CE_Fatal, CPLE_OutOfMemory, "out of memory"); // As `CPLRealloc` does for the buffer.
    else
        buffer_add(sql, text, strlen(text));
    sqlite3_free(text);
}

void sql_print(Buffer *sql, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_list(sql, format, arguments);
    va_end(arguments);
}

int sql_print_columns(Buffer *sql, OGRLayerH layer)
{
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    bool has_geometry = *OGR_L_GetGeometryColumn(layer) != '\0';
    sql_print(sql, "\"%w\"", OGR_L_GetFIDColumn(layer));
    if (has_geometry)
        sql_print(sql, ", \"%w\"", OGR_L_GetGeometryColumn(layer));
    for (int i = 0; i < OGR_FD_GetFieldCount(fields); i++)
        sql_print(sql, ", \"%w\"", OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, i)));
    return 1 + has_geometry + OGR_FD_GetFieldCount(fields);
}

static sqlite3_stmt *prepare_list(sqlite3 *database, const char *format, va_list arguments)
{
    Buffer sql = {0};
    sqlite3_stmt *statement = NULL;
    print_list(&sql, format, arguments);
    if (sqlite3_prepare_v2(database, buffer_text(&sql), -1, &statement, NULL) != SQLITE_OK)
        sql_fail(database);
    buffer_free(&sql);
    return statement;
}

sqlite3_stmt *sql_prepare(sqlite3 *database, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *statement = prepare_list(database, format, arguments);
    va_end(arguments);
    return statement;
}

bool sql_step(sqlite3_stmt *statement)
{
    bool is_done = sqlite3_step(statement) == SQLITE_DONE || sql_fail(sqlite3_db_handle(statement));
    sqlite3_reset(statement);
    return is_done;
}

bool sql_run(sqlite3 *database, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *statement = prepare_list(database, format, arguments);
    va_end(arguments);
    bool is_done = statement && sql_step(statement);
    sqlite3_finalize(statement);
    return is_done;
}

bool sql_ask(sqlite3 *database, int64_t *number, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *statement = prepare_list(database, format, arguments);
    va_end(arguments);
    if (!statement)
        return false;
    int status = sqlite3_step(statement);
    if (status == SQLITE_ROW)
        *number = sqlite3_column_int64(statement, 0);
    bool is_answered = status == SQLITE_ROW || status == SQLITE_DONE || sql_fail(database);
    sqlite3_finalize(statement);
    return is_answered;
}
