// Aliases and comments are the columns name and description of the Schema extension's table
// gpkg_data_columns.
#include "gpkg/geopackage.h"

#include "gpkg/sql.h"
#include "io/errors.h"
#include "io/fields.h"

enum { GDAL_HAS_NOTES = GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0) };

static void execute(GDALDatasetH dataset, const char *sql)
{
    GDALDatasetReleaseResultSet(dataset, GDALDatasetExecuteSQL(dataset, sql, NULL, NULL));
}

static bool has_notes(GDALDatasetH dataset)
{
    OGRLayerH tables = GDALDatasetExecuteSQL(
        dataset, "SELECT name FROM sqlite_master WHERE name = 'gpkg_data_columns'", NULL, NULL);
    bool has_table = tables && OGR_L_GetFeatureCount(tables, TRUE) > 0;
    GDALDatasetReleaseResultSet(dataset, tables);
    return has_table;
}

void geopackage_read_notes(GDALDatasetH dataset, const char *layer, OGRFeatureDefnH fields)
{
    if (GDAL_HAS_NOTES || !has_notes(dataset))
        return;
    Buffer sql = {0};
    sql_print(&sql, "SELECT column_name, name, description FROM gpkg_data_columns WHERE table_name = %Q",
              layer);
    OGRLayerH rows = GDALDatasetExecuteSQL(dataset, sql.at, NULL, NULL);
    for (OGRFeatureH row; rows && (row = OGR_L_GetNextFeature(rows)); OGR_F_Destroy(row)) {
        int field = OGR_FD_GetFieldIndex(fields, OGR_F_GetFieldAsString(row, 0));
        if (field >= 0)
            field_set_notes(OGR_FD_GetFieldDefn(fields, field), OGR_F_GetFieldAsString(row, 1),
                            OGR_F_GetFieldAsString(row, 2));
    }
    GDALDatasetReleaseResultSet(dataset, rows);
    buffer_free(&sql);
}

void geopackage_create_extensions(GDALDatasetH dataset)
{
    execute(dataset, "CREATE TABLE IF NOT EXISTS gpkg_extensions (table_name TEXT, column_name TEXT, "
                     "extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL, "
                     "CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))");
}

static void create_notes(GDALDatasetH dataset)
{
    execute(dataset,
            "CREATE TABLE gpkg_data_columns (table_name TEXT NOT NULL, column_name TEXT NOT NULL, name TEXT, "
            "title TEXT, description TEXT, mime_type TEXT, constraint_name TEXT, "
            "CONSTRAINT pk_gdc PRIMARY KEY (table_name, column_name), CONSTRAINT gdc_tn UNIQUE (table_name, "
            "name))");
    execute(dataset,
            "CREATE TABLE IF NOT EXISTS gpkg_data_column_constraints (constraint_name TEXT NOT NULL, "
            "constraint_type TEXT NOT NULL, value TEXT, min NUMERIC, min_is_inclusive BOOLEAN, max NUMERIC, "
            "max_is_inclusive BOOLEAN, description TEXT, CONSTRAINT gdcc_ntv UNIQUE (constraint_name, "
            "constraint_type, value))");
    geopackage_create_extensions(dataset);
    execute(dataset, "INSERT INTO gpkg_extensions SELECT name, NULL, 'gpkg_schema', "
                     "'http://www.geopackage.org/spec121/#extension_schema', 'read-write' FROM sqlite_master "
                     "WHERE name IN ('gpkg_data_columns', 'gpkg_data_column_constraints')");
}

void geopackage_write_notes(GDALDatasetH dataset, const char *layer, OGRFieldDefnH field)
{
    if (GDAL_HAS_NOTES || (!*field_alias(field) && !*field_comment(field)))
        return;
    if (!has_notes(dataset))
        create_notes(dataset);
    Buffer sql = {0};
    sql_print(&sql,
              "INSERT INTO gpkg_data_columns (table_name, column_name, name, description) "
              "VALUES (%Q, %Q, nullif(%Q, ''), nullif(%Q, '')) ON CONFLICT (table_name, column_name) "
              "DO UPDATE SET name = excluded.name, description = excluded.description",
              layer, OGR_Fld_GetNameRef(field), field_alias(field), field_comment(field));
    execute(dataset, sql.at);
    buffer_free(&sql);
}

bool geopackage_lock(GDALDatasetH dataset)
{
    errors_reset();
    execute(dataset, "UPDATE gpkg_contents SET identifier = identifier WHERE 0");
    return !errors_first(NULL);
}
