// Reads a layer of any format of GDAL's.
#include "io/curved.h"
#include "io/errors.h"
#include "io/fields.h"
#include "io/geometry.h"
#include "io/paths.h"
#include "io/source.h"
#include "io/srs.h"
#include "io/text_file.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>

typedef struct {
    GDALDatasetH dataset;
    bool is_lent; ///< The host has the data set open, and closes it.
    OGRLayerH layer;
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
    if (layer && curved_layer_type(layer) != wkbNone)
        return layer;
    if (layer)
        job_fail(source->job, "the layer %s of %s has no geometry", source->chosen_layer, source->path);
    char **names = NULL;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH candidate = GDALDatasetGetLayer(dataset, i);
        if (candidate && curved_layer_type(candidate) != wkbNone) {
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

static void describe(Source *source, OGRLayerH layer)
{
    source->name = CPLStrdup(OGR_L_GetName(layer));
    source->srs = srs_is_known(OGR_L_GetSpatialRef(layer)) ? OSRClone(OGR_L_GetSpatialRef(layer)) : NULL;
    source->type = curved_layer_type(layer);
    source->has_lasting_ids = *OGR_L_GetFIDColumn(layer) != '\0';
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    for (int i = 0; i < OGR_FD_GetFieldCount(fields); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(fields, i);
        fields_append(source->fields, field_copy(field, OGR_Fld_GetNameRef(field)));
    }
    if (OGR_FD_GetGeomFieldCount(fields) > 1)
        job_warn(source->job, "%s has several geometry columns: using the first, %s", source->name,
                 OGR_L_GetGeometryColumn(layer));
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
    if (reader->layer)
        describe(source, reader->layer);
    return reader->layer != NULL;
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
    const char *json = curved_geometry(feature) ? NULL : OGR_F_GetNativeData(feature);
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
    static const size_t HEADER_SIZES[8] = {8, 40, 56, 56, 72}; // By the kind of envelope.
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
    size_t header = size > 3 ? HEADER_SIZES[blob[3] >> 1U & 7U] : 0;
    vesica_context *context = source->job->context;
    if (header > 0 && header < (size_t)size && !geometry_from_text(context, hex + 2 * header, &reader->wkb))
        (void)vesica_is_valid(context, reader->wkb.at, reader->wkb.size, &is_valid, NULL, NULL);
    OGR_F_Destroy(row);
    GDALDatasetReleaseResultSet(reader->dataset, rows);
    CPLFree(blob);
    CPLFree(table);
    CPLFree(column);
    return !is_valid;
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
    return source_add(source, feature, geometry_to_wkb(curved_geometry(feature), &reader->wkb));
}

static bool load_layer(Source *source)
{
    Reader *reader = source->state;
    bool knows_count = OGR_L_TestCapability(reader->layer, OLCFastFeatureCount);
    int64_t expected = knows_count ? OGR_L_GetFeatureCount(reader->layer, FALSE) : 0, seen = 0;
    OGR_L_ResetReading(reader->layer);
    for (;; seen++) {
        errors_reset();
        OGRFeatureH feature = OGR_L_GetNextFeature(reader->layer);
        if (!feature)
            break;
        bool taken = take_feature(source, reader, feature);
        OGR_F_Destroy(feature);
        if (!taken)
            return false;
        if (seen < expected)
            job_progress(source->job, (double)seen / (double)expected);
    }
    // Only in FlatGeobuf is the count binding. A Shapefile's includes deleted features.
    if (errors_first(NULL) || (seen < expected && is_driver(reader, "FlatGeobuf")))
        return job_fail(source->job, "cannot read %s past %lld features of %s: %s", source->path,
                        (long long)seen, source->name, errors_first("the file is cut short"));
    return true;
}

static void close_layer(Source *source)
{
    Reader *reader = source->state;
    if (reader->dataset && !reader->is_lent)
        GDALClose(reader->dataset);
    buffer_free(&reader->wkb);
    CPLFree(reader);
}

const SourceFormat GDAL_SOURCE = {.open = open_layer, .load = load_layer, .close = close_layer};
