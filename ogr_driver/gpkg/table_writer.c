// The triggers that keep the index and the count of features are off meanwhile, on this connection alone.
#include "gpkg/table_writer.h"

#include "gpkg/blob.h"
#include "gpkg/geopackage.h"
#include "gpkg/rtree.h"
#include "io/geometry.h"
#include "io/wkb_walk.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

typedef struct {
    OGRFieldType type;
    int width; ///< The most characters of a text, or 0.
} Column;

struct TableWriter {
    Job *job;
    GDALDatasetH dataset;
    sqlite3 *database;
    const char *table, *geometry_column; ///< The layer owns them. A table without geometry has "".
    int64_t version;                     ///< Of the standard, such as 10200.
    int32_t srs_id;
    int column_count;
    Column *columns;
    Inserter rows;
    Rtree *index; ///< May be NULL.
    vesica_context *context;
    Buffer rewritten;

    int64_t count;
    double box[4];
    unsigned types; ///< As in `WkbSurvey`.
    bool has_z, has_m;
};

// Opening ----------------------------------------------------------------------------------------

/// Whether each of the user's options is one of those that leave the rows as they are.
static bool has_only(const Job *job, OptionId option, const char *const *keys)
{
    int known = 0;
    for (; *keys; keys++)
        known += CSLFetchNameValue((CSLConstList)job_list(job, option), *keys) != NULL;
    return known == CSLCount((CSLConstList)job_list(job, option));
}

static bool has_plain_options(const Job *job)
{
    return has_only(job, OPTION_CREATION_OPTION, (const char *const[]){"VERSION", NULL}) &&
           has_only(job, OPTION_LAYER_CREATION_OPTION,
                    (const char *const[]){"FID", "GEOMETRY_NAME", "SPATIAL_INDEX", "IDENTIFIER",
                                          "DESCRIPTION", NULL});
}

static bool is_stored_as_it_is(OGRFieldType type)
{
    return type == OFTInteger || type == OFTInteger64 || type == OFTReal || type == OFTString ||
           type == OFTBinary || type == OFTDate || type == OFTDateTime;
}

static bool has_plain_fields(OGRLayerH layer, OGRFeatureDefnH fields)
{
    OGRFeatureDefnH own = OGR_L_GetLayerDefn(layer);
    if (OGR_FD_GetFieldCount(own) != OGR_FD_GetFieldCount(fields) ||
        OGR_FD_GetFieldIndex(own, OGR_L_GetFIDColumn(layer)) >= 0)
        return false;
    for (int i = 0; i < OGR_FD_GetFieldCount(own); i++) {
        OGRFieldType type = OGR_Fld_GetType(OGR_FD_GetFieldDefn(own, i));
        if (type != OGR_Fld_GetType(OGR_FD_GetFieldDefn(fields, i)) || !is_stored_as_it_is(type))
            return false;
    }
    return true;
}

/// A defensive connection lets nobody write the nodes of an index.
static bool is_defensive(sqlite3 *database)
{
    int is_on = 0;
    sqlite3_db_config(database, SQLITE_DBCONFIG_DEFENSIVE, -1, &is_on);
    return is_on;
}

static bool open_rows(TableWriter *self, OGRLayerH layer)
{
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    self->column_count = OGR_FD_GetFieldCount(fields);
    self->columns = CPLCalloc((size_t)self->column_count + 1, sizeof *self->columns);
    for (int i = 0; i < self->column_count; i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(fields, i);
        self->columns[i] = (Column){OGR_Fld_GetType(field), OGR_Fld_GetWidth(field)};
    }
    Buffer target = {0};
    sql_print(&target, "\"%w\" (", self->table);
    int count = sql_print_columns(&target, layer);
    sql_print(&target, ")");
    bool is_open = inserter_open(&self->rows, self->database, target.at, count);
    buffer_free(&target);
    return is_open;
}

static bool open_geometry(TableWriter *self)
{
    int64_t srs_id = 0, has_index = false;
    Buffer index = {0};
    buffer_print(&index, "rtree_%s_%s", self->table, self->geometry_column);
    bool is_open =
        sql_ask(self->database, &srs_id, "SELECT srs_id FROM gpkg_geometry_columns WHERE table_name = %Q",
                self->table) &&
        sql_ask(self->database, &has_index,
                "SELECT 1 FROM sqlite_master WHERE type = 'trigger' AND tbl_name = %Q AND name = '%q_insert'",
                self->table, index.at) &&
        (!has_index || (self->index = rtree_open(self->database, index.at, job_buffer_limit(self->job))));
    self->srs_id = (int32_t)srs_id;
    buffer_free(&index);
    return is_open;
}

bool table_writer_open(Job *job, GDALDatasetH dataset, OGRLayerH layer, OGRFeatureDefnH fields,
                       TableWriter **writer)
{
    *writer = NULL;
    sqlite3 *database =
        has_plain_options(job) && has_plain_fields(layer, fields) ? sql_connection(dataset) : NULL;
    if (!database || is_defensive(database))
        return true;
    if (OGR_L_SyncToDisk(layer) != OGRERR_NONE) // Only now does GDAL make the table and its index.
        return false;
    TableWriter *self = *writer = CPLMalloc(sizeof *self);
    *self = (TableWriter){job,
                          dataset,
                          database,
                          OGR_L_GetName(layer),
                          OGR_L_GetGeometryColumn(layer),
                          .context = vesica_context_new(),
                          .box = {INFINITY, INFINITY, -INFINITY, -INFINITY}};
    sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    return sql_ask(database, &self->version, "PRAGMA user_version") && open_rows(self, layer) &&
           (!*self->geometry_column || open_geometry(self));
}

void table_writer_free(TableWriter *writer)
{
    if (!writer)
        return;
    inserter_free(&writer->rows);
    rtree_free(writer->index);
    sqlite3_db_config(writer->database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 1, NULL);
    vesica_context_free(writer->context);
    buffer_free(&writer->rewritten);
    CPLFree(writer->columns);
    CPLFree(writer);
}

// Geometry ---------------------------------------------------------------------------------------

/// A number that is NaN widens nothing.
static void widen(double *least, double *greatest, double number)
{
    *least = number < *least ? number : *least;
    *greatest = number > *greatest ? number : *greatest;
}

static void widen_to_run(void *user, PointRun run)
{
    Envelope envelope = *(Envelope *)user;
    for (uint32_t i = 0; i < run.count; i++) {
        widen(&envelope.box[0], &envelope.box[2], point_run_number(run, i, 0));
        widen(&envelope.box[1], &envelope.box[3], point_run_number(run, i, 1));
    }
    for (uint32_t i = 0; i < (run.has_z ? run.count : 1); i++)
        widen(&envelope.least_z, &envelope.greatest_z, run.has_z ? point_run_number(run, i, 2) : 0);
    *(Envelope *)user = envelope;
}

static WkbSurvey measure(TableWriter *self, Wkb wkb, Envelope *envelope)
{
    *envelope = (Envelope){{INFINITY, INFINITY, -INFINITY, -INFINITY}, INFINITY, -INFINITY};
    WkbSurvey survey = wkb_walk(wkb, widen_to_run, envelope);
    if (survey.arcs > 0) // If that fails, the box of the points stays.
        (void)vesica_extent(self->context, wkb.bytes, wkb.size, envelope->box);
    return survey;
}

/// What GDAL cannot read must not get into the file, so GDAL reads and writes any WKB that is not plain.
static bool rewrite(TableWriter *self, Wkb *wkb)
{
    OGRGeometryH geometry = geometry_from_wkb(*wkb);
    *wkb = geometry_to_wkb(geometry, &self->rewritten);
    OGR_G_DestroyGeometry(geometry);
    return wkb->bytes;
}

static bool add_geometry(TableWriter *self, int64_t id, Wkb wkb)
{
    if (!wkb.bytes) {
        inserter_add_null(&self->rows);
        return true;
    }
    Envelope envelope;
    WkbSurvey survey = measure(self, wkb, &envelope);
    if (!survey.is_plain) {
        if (!rewrite(self, &wkb))
            return false;
        survey = measure(self, wkb, &envelope);
    }
    OGRwkbGeometryType type = wkb_type(wkb);
    self->types |= survey.types;
    self->has_z |= OGR_GT_HasZ(type) != 0;
    self->has_m |= OGR_GT_HasM(type) != 0;

    unsigned char header[MAX_BLOB_HEADER_SIZE];
    size_t header_size = blob_header(header, self->srs_id, envelope, type);
    unsigned char *blob = inserter_add_blob(&self->rows, header_size + wkb.size);
    memcpy(blob, header, header_size);
    memcpy(blob + header_size, wkb.bytes, wkb.size);
    if (envelope.box[0] > envelope.box[2])
        return true;
    for (int i = 0; i < 4; i++)
        widen(&self->box[i % 2], &self->box[i % 2 + 2], envelope.box[i]);
    return !self->index || rtree_add(self->index, id, envelope.box);
}

// Values -----------------------------------------------------------------------------------------

/// From version 1.4 on, a time may do without its milliseconds.
static void print_time(TableWriter *self, const OGRField *value, char *text, size_t size)
{
    enum { VERSION_1_4 = 10400, LOCAL_TIME = 1, UTC = 100, MINUTES_PER_STEP = 15 };
    char zone[16] = "";
    int offset = (value->Date.TZFlag - UTC) * MINUTES_PER_STEP;
    if (offset == 0)
        *zone = 'Z';
    else if (value->Date.TZFlag > LOCAL_TIME)
        snprintf(zone, sizeof zone, "%c%02d:%02d", offset < 0 ? '-' : '+', abs(offset) / 60,
                 abs(offset) % 60);
    int second = (int)value->Date.Second;
    int milliseconds = (int)fminf(roundf((value->Date.Second - (float)second) * 1000), 999);
    if (milliseconds == 0 && self->version >= VERSION_1_4)
        snprintf(text, size, "T%02d:%02d:%02d%s", value->Date.Hour, value->Date.Minute, second, zone);
    else
        snprintf(text, size, "T%02d:%02d:%02d.%03d%s", value->Date.Hour, value->Date.Minute, second,
                 milliseconds, zone);
}

static void add_date(TableWriter *self, const OGRField *value, bool has_time)
{
    enum { LAST_YEAR = 9999 };
    char text[80];
    size_t length = (size_t)snprintf(text, sizeof text, "%04d-%02d-%02d", value->Date.Year, value->Date.Month,
                                     value->Date.Day);
    if (value->Date.Year < 0 || value->Date.Year > LAST_YEAR)
        CPLError(CE_Failure, CPLE_AppDefined, "the year of %s is not between 0 and %d", text, LAST_YEAR);
    if (has_time)
        print_time(self, value, text + length, sizeof text - length);
    inserter_add_text(&self->rows, text, strlen(text));
}

static int count_characters(const char *utf8)
{
    int count = 0;
    for (; *utf8; utf8++)
        count += ((unsigned char)*utf8 & 0xC0U) != 0x80;
    return count;
}

static void add_text(TableWriter *self, const Record *record, int field, Value value)
{
    int width = self->columns[field].width;
    if (width > 0 && value.size - 1 > (size_t)width && count_characters(value.bytes) > width)
        job_warn(self->job, "the field %s has texts of more than its %d characters: writing them whole",
                 OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(record->fields, field)), width);
    inserter_add_text(&self->rows, value.bytes, value.size - 1);
}

static void add_value(TableWriter *self, const Record *record, int field, Value value)
{
    OGRFieldType type = self->columns[field].type;
    if (!value.bytes) {
        inserter_add_null(&self->rows);
    } else if (type == OFTString) {
        add_text(self, record, field, value);
    } else if (type == OFTBinary) {
        memcpy(inserter_add_blob(&self->rows, value.size), value.bytes, value.size);
    } else {
        OGRField raw = value_raw(value);
        if (type == OFTReal)
            inserter_add_real(&self->rows, raw.Real);
        else if (type == OFTInteger || type == OFTInteger64)
            inserter_add_integer(&self->rows, type == OFTInteger ? raw.Integer : raw.Integer64);
        else
            add_date(self, &raw, type == OFTDateTime);
    }
}

bool table_writer_add(TableWriter *writer, const Record *record)
{
    // After the last id of all, SQLite refuses the same one again.
    int64_t greatest = writer->rows.greatest_id;
    int64_t id = record->id != OGRNullFID ? record->id : greatest + (greatest < INT64_MAX);
    writer->count++;
    inserter_add_id(&writer->rows, id);
    if (*writer->geometry_column && !add_geometry(writer, id, record->wkb))
        return false;
    const char *next = record->values;
    for (int i = 0; i < writer->column_count; i++)
        add_value(writer, record, i, values_take(&next));
    return inserter_end_row(&writer->rows);
}

// What the GeoPackage says of the table ------------------------------------------------------------

static bool state_count(TableWriter *self)
{
    int64_t has_counts = false;
    return sql_ask(self->database, &has_counts,
                   "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_ogr_contents'") &&
           (!has_counts ||
            sql_run(self->database, "UPDATE gpkg_ogr_contents SET feature_count = %lld WHERE table_name = %Q",
                    (long long)self->count, self->table));
}

static bool state_extent(TableWriter *self)
{
    if (self->box[0] > self->box[2])
        return true;
    sqlite3_stmt *update = sql_prepare(
        self->database,
        "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = %Q",
        self->table);
    for (int i = 0; update && i < 4; i++)
        sqlite3_bind_double(update, i + 1, self->box[i]);
    bool is_stated = update && sql_step(update);
    sqlite3_finalize(update);
    return is_stated;
}

/// In gpkg_geometry_columns, 0 forbids an ordinate and 2 allows it.
static bool allow_ordinate(TableWriter *self, const char *ordinate)
{
    return sql_run(self->database, "UPDATE gpkg_geometry_columns SET %s = 2 WHERE %s = 0 AND table_name = %Q",
                   ordinate, ordinate, self->table);
}

/// Each type beyond those of simple features is an extension.
static bool state_types(TableWriter *self)
{
    static const char *const NAMES[] = {[wkbCircularString] = "CIRCULARSTRING",
                                        [wkbCompoundCurve] = "COMPOUNDCURVE",
                                        [wkbCurvePolygon] = "CURVEPOLYGON",
                                        [wkbMultiCurve] = "MULTICURVE",
                                        [wkbMultiSurface] = "MULTISURFACE",
                                        [wkbPolyhedralSurface] = "POLYHEDRALSURFACE",
                                        [wkbTIN] = "TIN",
                                        [wkbTriangle] = "TRIANGLE"};
    for (unsigned type = 0; type < COUNT_OF(NAMES); type++) {
        if (!NAMES[type] || !(self->types >> type & 1U))
            continue;
        geopackage_create_extensions(self->dataset);
        if (!sql_run(self->database,
                     "INSERT OR IGNORE INTO gpkg_extensions VALUES (%Q, %Q, 'gpkg_geom_%s', "
                     "'http://www.geopackage.org/spec120/#extension_geometry_types', 'read-write')",
                     self->table, self->geometry_column, NAMES[type]))
            return false;
    }
    return (!self->has_z || allow_ordinate(self, "z")) && (!self->has_m || allow_ordinate(self, "m"));
}

bool table_writer_finish(TableWriter *writer)
{
    return inserter_flush(&writer->rows) && (!writer->index || rtree_finish(writer->index)) &&
           state_count(writer) && state_extent(writer) && state_types(writer);
}
