// Reads a layer of any format of GDAL's.
#include "gpkg/blob.h"
#include "gpkg/geopackage.h"
#include "gpkg/table_reader.h"
#include "io/bridge.h"
#include "io/errors.h"
#include "io/fields.h"
#include "io/geometry.h"
#include "io/paths.h"
#include "io/source_filter.h"
#include "io/srs.h"
#include "io/text_file.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>

enum { FEATURES_PER_REPORT = 64 };

typedef struct {
    GDALDatasetH dataset;
    bool is_lent; ///< The host has the data set open, and closes it.
    OGRLayerH layer;
    int column; ///< Of the geometry.
    bool is_filtered;
    TableReader *table; ///< Unless NULL, it reads the layer in GDAL's stead.
    Buffer wkb;
} Reader;

static bool is_driver(const Reader *reader, const char *name)
{
    GDALDriverH driver = GDALGetDatasetDriver(reader->dataset);
    return driver && EQUAL(GDALGetDriverShortName(driver), name);
}

static GDALDatasetH open_dataset(Source *source)
{
    // A driver that does not know an option with "@" ignores it in silence. Reading must write no file.
    char **options = CSLDuplicate((CSLConstList)job_list(source->job, OPTION_OPEN_OPTION));
    options = CSLAddString(options, "@WRITE_GFS=NO");
    if (path_has_ending(source->path, "geojson json") || STARTS_WITH_CI(source->path, "GeoJSON:"))
        options = CSLAddString(options, "@NATIVE_DATA=YES"); // For `has_lost_geometry`.
    if (job_has(source->job, OPTION_ENCODING))
        options = CSLAddNameValue(options, "@ENCODING", job_text(source->job, OPTION_ENCODING, ""));
    GDALDatasetH dataset = GDALOpenEx(source->path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR,
                                      (const char *const *)job_list(source->job, OPTION_INPUT_FORMAT),
                                      (const char *const *)options, NULL);
    CSLDestroy(options);
    return dataset;
}

/// The layer that the user named, or the only one with geometry. Returns NULL after failing the job.
static OGRLayerH choose_layer(Source *source, GDALDatasetH dataset)
{
    OGRLayerH layer = source->chosen_layer ? GDALDatasetGetLayerByName(dataset, source->chosen_layer) : NULL;
    if (layer && (bridge_layer_type(layer) != wkbNone || source->job->copies_tables))
        return layer;
    if (layer)
        job_fail(source->job, "the layer %s of %s has no geometry", source->chosen_layer, source->path);
    char **names = NULL;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH candidate = GDALDatasetGetLayer(dataset, i);
        if (candidate && bridge_layer_type(candidate) != wkbNone) {
            layer = candidate;
            names = CSLAddString(names, OGR_L_GetName(layer));
        }
    }
    if (!names && errors_first(NULL))
        job_fail(source->job, "cannot read %s: %s", source->path, errors_first(NULL));
    bool is_clear = (!source->chosen_layer && CSLCount(names) == 1) || source_fail_to_choose(source, names);
    CSLDestroy(names);
    return is_clear ? layer : NULL;
}

static bool choose_column(Source *source, Reader *reader)
{
    OptionId option = source_option(source, OPTION_INPUT_COLUMN, OPTION_METHOD_COLUMN);
    const char *chosen = job_text(source->job, option, NULL);
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(reader->layer);
    int count = OGR_FD_GetGeomFieldCount(fields);
    Buffer names = {0};
    for (int i = 0; i < count; i++) {
        buffer_add_comma(&names);
        buffer_print(&names, "'%s'", OGR_GFld_GetNameRef(OGR_FD_GetGeomFieldDefn(fields, i)));
    }
    reader->column = chosen && count > 0 ? OGR_FD_GetGeomFieldIndex(fields, chosen) : 0;
    if (reader->column < 0)
        job_fail(source->job, "%s has no geometry column '%s': choose one of %s with %s", source->name,
                 chosen, names.at, job_spelling(source->job, option));
    else if (count > 1 && !chosen)
        job_warn(source->job,
                 "%s has several geometry columns (%s): using the first, unless %s names another",
                 source->name, names.at, job_spelling(source->job, option));
    buffer_free(&names);
    return reader->column >= 0;
}

/// The method layer's domains get names of their own where the input has others of theirs.
static void keep_domain(Source *source, GDALDatasetH dataset, OGRFieldDefnH field)
{
    Job *job = source->job;
    OGRFieldDomainH domain = *OGR_Fld_GetDomainName(field)
                                 ? GDALDatasetGetFieldDomain(dataset, OGR_Fld_GetDomainName(field))
                                 : NULL;
    if (!domain)
        return;
    bool is_foreign =
        source->side == SIDE_METHOD && strcmp(source->path, job_text(job, OPTION_INPUT, "")) != 0;
    if (is_foreign && domains_find(&job->domains, OGR_Fld_GetDomainName(field)) &&
        CSLFindString((CSLConstList)source->own_domains, OGR_Fld_GetDomainName(field)) < 0)
        OGR_Fld_SetDomainName(field, CPLSPrintf("method_%.200s", OGR_FldDomain_GetName(domain)));
    source->own_domains = CSLAddString(source->own_domains, OGR_Fld_GetDomainName(field));
    pthread_mutex_lock(&job->lock);
    if (!domains_find(&job->domains, OGR_Fld_GetDomainName(field)))
        domains_add(&job->domains, bridge_copy_domain(domain, OGR_Fld_GetDomainName(field)));
    pthread_mutex_unlock(&job->lock);
}

static void describe(Source *source, const Reader *reader)
{
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(reader->layer);
    OGRGeomFieldDefnH column =
        OGR_FD_GetGeomFieldCount(fields) > 0 ? OGR_FD_GetGeomFieldDefn(fields, reader->column) : NULL;
    OGRSpatialReferenceH srs =
        reader->column > 0 ? OGR_GFld_GetSpatialRef(column) : OGR_L_GetSpatialRef(reader->layer);
    source->srs = srs_is_known(srs) ? OSRClone(srs) : NULL;
    source->type = column ? bridge_column_type(column) : wkbNone;
    source->has_lasting_ids = *OGR_L_GetFIDColumn(reader->layer) != '\0';
    for (int i = 0; i < OGR_FD_GetFieldCount(fields); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(fields, i),
                      copy = field_copy(field, OGR_Fld_GetNameRef(field));
        keep_domain(source, reader->dataset, copy);
        fields_append(source->fields, copy);
    }
    source->is_independent = is_driver(reader, "GPKG") && !reader->is_lent;
    if (is_driver(reader, "GPKG"))
        geopackage_read_notes(reader->dataset, source->name, source->fields);
}

/// GDAL's own boxes miss some arcs, so its index serves only layers that are declared straight.
static bool set_filters(Source *source, Reader *reader)
{
    const double *box = source_filter_box(source);
    const char *condition =
        job_text(source->job, source_option(source, OPTION_WHERE, OPTION_METHOD_WHERE), "");
    if (reader->is_lent) // Its filters are its owner's.
        return true;
    if (box && geometry_type_dimension(source->type) >= 0 && !OGR_GT_IsNonLinear(source->type))
        OGR_L_SetSpatialFilterRectEx(reader->layer, reader->column, box[0], box[1], box[2], box[3]);
    source->applies_where = true;
    reader->is_filtered = *condition || OGR_L_GetSpatialFilter(reader->layer);
    errors_reset();
    if (*condition && OGR_L_SetAttributeFilter(reader->layer, condition) == OGRERR_NONE)
        OGR_F_Destroy(OGR_L_GetNextFeature(reader->layer)); // A database looks at the condition only now.
    return !errors_first(NULL) || source_refuse_condition(source);
}

char **gdal_list_layers(Source *source)
{
    GDALDatasetH lent = source->job->host.datasets[source->side];
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH dataset = lent ? lent : open_dataset(source);
    char **names = NULL;
    int with_geometry = 0;
    for (int i = 0; dataset && i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
        names = layer && !GDALDatasetIsLayerPrivate(dataset, i) ? CSLAddString(names, OGR_L_GetName(layer))
                                                                : names;
        with_geometry += layer && bridge_layer_type(layer) != wkbNone;
    }
    if (dataset && !lent)
        GDALClose(dataset);
    CPLPopErrorHandler();
    if (with_geometry > 1)
        return names;
    CSLDestroy(names);
    return NULL;
}

static bool open_layer(Source *source)
{
    Reader *reader = source->state = CPLCalloc(1, sizeof *reader);
    errors_reset();
    reader->is_lent = source->job->host.datasets[source->side];
    reader->dataset = reader->is_lent ? source->job->host.datasets[source->side] : open_dataset(source);
    if (!reader->dataset && text_is_wide(source->path))
        return job_fail(source->job, "cannot read %s: it is in UTF-16 or UTF-32: save it as UTF-8",
                        source->path);
    if (!reader->dataset)
        return job_fail(source->job, "cannot read %s: %s", source->path,
                        errors_first("its format is unknown"));

    // A VRT opens its source when its layer is first looked at, and passes for empty if that fails.
    bool is_vrt = is_driver(reader, "OGR_VRT");
    int count = GDALDatasetGetLayerCount(reader->dataset);
    OGRLayerH named =
        source->chosen_layer ? GDALDatasetGetLayerByName(reader->dataset, source->chosen_layer) : NULL;
    if (is_vrt && (named || count == 1))
        OGR_L_GetLayerDefn(named ? named : GDALDatasetGetLayer(reader->dataset, 0));
    if (errors_first(NULL) && (is_vrt || count == 0))
        return job_fail(source->job, "cannot read %s: %s", source->path, errors_first(NULL));

    reader->layer = choose_layer(source, reader->dataset);
    source->name = reader->layer ? CPLStrdup(OGR_L_GetName(reader->layer)) : NULL;
    if (!reader->layer || !choose_column(source, reader))
        return false;
    describe(source, reader);
    return set_filters(source, reader);
}

/// GDAL passes on the bytes of a file that does not state its encoding.
static void recode_texts(Source *source, OGRFeatureH feature)
{
    for (int i = 0, count = OGR_F_GetFieldCount(feature); i < count; i++) {
        if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, i)) != OFTString ||
            CPLIsUTF8(OGR_F_GetFieldAsString(feature, i), -1))
            continue;
        if (!job_has(source->job, OPTION_ENCODING))
            job_warn(source->job,
                     "%s has text that is not UTF-8: reading it as CP1252 (name another with %s)",
                     source->name, job_spelling(source->job, OPTION_ENCODING));
        const char *encoding = job_text(source->job, OPTION_ENCODING, "CP1252");
        char *text = CPLRecode(OGR_F_GetFieldAsString(feature, i), encoding, CPL_ENC_UTF8);
        OGR_F_SetFieldString(feature, i, text);
        CPLFree(text);
    }
}

/// GDAL takes a GeoJSON geometry with a null or a missing number for none, without a word.
static bool has_lost_geometry(OGRFeatureH feature)
{
    const char *json = bridge_geometry(feature, 0) ? NULL : OGR_F_GetNativeData(feature);
    static const char KEY[] = "\"geometry\":";
    const char *geometry = json ? strstr(json, KEY) : NULL;
    if (!geometry || geometry[strlen(KEY) + strspn(geometry + strlen(KEY), " ")] != '{')
        return false;
    const char *coordinates = strstr(geometry, "\"coordinates\"");
    return coordinates && strcspn(coordinates, "0123456789") < strcspn(coordinates, "}");
}

/// GDAL refuses a compound curve with a gap, and a circular string that lacks a point. A GeoPackage can give
/// their WKB all the same. Says whether the feature has such a geometry, which is then in the reader's
/// buffer.
static bool read_broken_blob(Source *source, Reader *reader, OGRFeatureH feature)
{
    if (!is_driver(reader, "GPKG"))
        return false;
    char *column = CPLEscapeString(OGR_L_GetGeometryColumn(reader->layer), -1, CPLES_SQLI);
    char *table = CPLEscapeString(OGR_L_GetName(reader->layer), -1, CPLES_SQLI);
    const char *query = CPLSPrintf("SELECT hex(\"%s\") FROM \"%s\" WHERE rowid = %lld", column, table,
                                   (long long)OGR_F_GetFID(feature));
    OGRLayerH rows = GDALDatasetExecuteSQL(reader->dataset, query, NULL, NULL);
    OGRFeatureH row = rows ? OGR_L_GetNextFeature(rows) : NULL;
    const char *hex = row ? OGR_F_GetFieldAsString(row, 0) : "";
    int size = 0, is_valid = true;
    GByte *blob = CPLHexToBinary(hex, &size);
    Wkb wkb = blob_wkb(blob, (size_t)size);
    vesica_context *context = source->job->context;
    if (wkb.bytes && !geometry_from_text(context, hex + 2 * (wkb.bytes - blob), &reader->wkb))
        (void)vesica_is_valid(context, reader->wkb.at, reader->wkb.size, &is_valid, NULL, NULL);
    OGR_F_Destroy(row);
    GDALDatasetReleaseResultSet(reader->dataset, rows);
    CPLFree(blob);
    CPLFree(table);
    CPLFree(column);
    return !is_valid;
}

/// Whether a feature of GeoJSON has a whole number as its own member "id", which GDAL makes its id.
static bool states_id(OGRFeatureH feature)
{
    int depth = 0;
    for (const char *c = OGR_F_GetNativeData(feature); c && *c; c++) {
        depth += (*c == '{') - (*c == '}');
        if (depth == 1 && STARTS_WITH(c, "\"id\":"))
            return strchr("0123456789", c[5 + strspn(c + 5, " ")]) != NULL;
        if (*c == '"')
            for (c++; *c != '"' && c[1]; c++)
                c += *c == '\\';
    }
    return false;
}

static bool take_feature(Source *source, Reader *reader, OGRFeatureH feature)
{
    if (errors_first(NULL) && read_broken_blob(source, reader, feature))
        return source_add(source, feature, wkb_in(&reader->wkb));
    if (errors_first(NULL))
        return source_reject(source, OGR_F_GetFID(feature), errors_first(NULL));
    if (has_lost_geometry(feature))
        return source_reject(source, OGR_F_GetFID(feature),
                             "its coordinates do not fit its type, or are not all numbers");
    recode_texts(source, feature);
    source->has_lasting_ids = source->has_lasting_ids || (source->count == 0 && states_id(feature));
    return source_add(source, feature,
                      geometry_to_wkb(bridge_geometry(feature, reader->column), &reader->wkb));
}

/// These take the next feature, and say whether there was one and all is well.
static bool take_next_feature(Source *source, Reader *reader)
{
    OGRFeatureH feature = OGR_L_GetNextFeature(reader->layer);
    bool is_taken = feature && take_feature(source, reader, feature);
    OGR_F_Destroy(feature);
    return is_taken;
}

static bool take_next_row(Source *source, Reader *reader)
{
    Record record;
    RowKind kind = table_reader_next(reader->table, &record);
    if (kind != ROW_ODD)
        return kind == ROW_PLAIN && source_add_record(source, record);
    OGRFeatureH feature = OGR_L_GetFeature(reader->layer, record.id);
    bool is_taken = feature ? take_feature(source, reader, feature)
                            : source_reject(source, record.id, errors_first("GDAL does not find it"));
    OGR_F_Destroy(feature);
    return is_taken;
}

static bool load_layer(Source *source)
{
    Reader *reader = source->state;
    bool knows_count =
        !OGR_L_GetSpatialFilter(reader->layer) && OGR_L_TestCapability(reader->layer, OLCFastFeatureCount);
    int64_t expected = knows_count ? OGR_L_GetFeatureCount(reader->layer, FALSE) : 0, seen = 0;
    OGR_L_ResetReading(reader->layer);
    if (!reader->is_lent && !reader->is_filtered)
        reader->table = table_reader_open(reader->dataset, reader->layer, source->fields);
    for (;; seen++) {
        errors_reset();
        if (!(reader->table ? take_next_row : take_next_feature)(source, reader))
            break;
        if (seen < expected && seen % FEATURES_PER_REPORT == 0)
            job_progress(source->job, (double)seen / (double)expected);
    }
    if (job_failed(source->job))
        return false;
    // Only in FlatGeobuf is the count binding. A Shapefile's includes deleted features.
    if (errors_first(NULL) || (seen < expected && is_driver(reader, "FlatGeobuf")))
        return job_fail(source->job, "cannot read %s past %lld features of %s: %s", source->path,
                        (long long)seen, source->name, errors_first("the file is cut short"));
    return true;
}

static void close_layer(Source *source)
{
    Reader *reader = source->state;
    table_reader_free(reader->table);
    if (reader->dataset && !reader->is_lent)
        GDALClose(reader->dataset);
    buffer_free(&reader->wkb);
    CPLFree(reader);
}

const SourceFormat GDAL_SOURCE = {.open = open_layer, .load = load_layer, .close = close_layer};
