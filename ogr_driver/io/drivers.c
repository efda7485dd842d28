#include "io/drivers.h"

#include "io/fields.h"
#include "io/paths.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

/// Where several drivers share an ending, the first of these wins.
static const DriverTraits KNOWN[] = {
    {"GPKG", .holds_many_layers = true, .is_sqlite = true, .is_geopackage = true,
     .old_notes = "AlternativeName Comment", .id_column = "fid", .geometry_column = "geom"},
    {"ESRI Shapefile", .mixes_single_and_multi = true, .has_one_dimension = true,
     .side_files = "shx dbf prj cpg qix sbn sbx qpj", .layer_option = {"ENCODING", "UTF-8"},
     .refuses_nan = true, .has_dbf = true},
    {"FlatGeobuf", .needs_geometry = true},
    {"GeoJSON", .is_json = true, .needs_crs_code = true, .holds_ids = true},
    {"GeoJSONSeq", .is_json = true, .layer_option = {"COORDINATE_PRECISION", "-1"}, .holds_ids = true},
    {"GML", .holds_many_layers = true, .needs_crs_code = true, .holds_ids = true, .side_files = "xsd gfs"},
    {"CSV", .side_files = "csvt prj", .layer_option = {"GEOMETRY", "AS_WKT"}, .geometry_column = "WKT"},
    {"SQLite", .holds_many_layers = true, .is_sqlite = true, .barred_name = "ogc_fid",
     .geometry_column = "geometry"},
    {"PostgreSQL", .holds_many_layers = true, .id_column = "ogc_fid", .geometry_column = "wkb_geometry"},
    {"MapInfo File", .mixes_single_and_multi = true, .side_files = "dat map id ind mid"},
    {"PGDUMP", .id_column = "ogc_fid", .geometry_column = "wkb_geometry"},
    {"Parquet", .needs_id_column = true, .geometry_column = "geometry"},
    {"Arrow", .needs_id_column = true, .geometry_column = "geometry"},
    {"OpenFileGDB", .is_geodatabase = true, .old_notes = "AlternativeName", .id_column = "OBJECTID",
     .geometry_column = "SHAPE"},
};

static bool has(GDALDriverH driver, const char *capability)
{
    const char *value = driver ? GDALGetMetadataItem(driver, capability, NULL) : NULL;
    return value && CPLTestBool(value);
}

static bool writes_vectors(GDALDriverH driver)
{
    return has(driver, GDAL_DCAP_VECTOR) && has(driver, GDAL_DCAP_CREATE);
}

static bool claims(GDALDriverH driver, const char *path)
{
    if (!writes_vectors(driver))
        return false;
    const char *prefix = GDALGetMetadataItem(driver, GDAL_DMD_CONNECTION_PREFIX, NULL);
    return (prefix && STARTS_WITH_CI(path, prefix)) ||
           (!EQUAL(CPLGetExtension(path), "gz") &&
            path_has_ending(path, GDALGetMetadataItem(driver, GDAL_DMD_EXTENSIONS, NULL)));
}

GDALDriverH driver_for_output(Job *job, const char *path)
{
    const char *name = job_text(job, OPTION_FORMAT, NULL);
    if (name) {
        GDALDriverH driver = GDALGetDriverByName(name);
        if (writes_vectors(driver))
            return driver;
        job_misuse(job, "GDAL cannot write a format '%s': 'ogrinfo --formats' lists those that it can", name);
        return NULL;
    }
    // The time that LIBKML takes in older GDALs grows with the square of the file's size.
    bool has_options = job_has(job, OPTION_CREATION_OPTION) || job_has(job, OPTION_LAYER_CREATION_OPTION);
    if (GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 13, 0) && !has_options &&
        claims(GDALGetDriverByName("KML"), path))
        return GDALGetDriverByName("KML");
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        if (claims(GDALGetDriverByName(KNOWN[i].name), path))
            return GDALGetDriverByName(KNOWN[i].name);
    for (int i = 0; i < GDALGetDriverCount(); i++)
        if (claims(GDALGetDriver(i), path))
            return GDALGetDriver(i);
    job_misuse(job, "the name %s tells no format: end it in .gpkg, for example, or name the format with -f",
               path);
    return NULL;
}

DriverTraits driver_traits(GDALDriverH driver)
{
    const char *name = GDALGetDriverShortName(driver);
    DriverTraits traits = {.name = name};
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        if (EQUAL(name, KNOWN[i].name))
            traits = KNOWN[i];
    traits.holds_many_layers |= has(driver, "DCAP_MULTIPLE_VECTOR_LAYERS");
    int flags = vesica_format_traits(name);
    traits.holds_curves = flags ? flags & VESICA_FORMAT_CURVES : has(driver, "DCAP_CURVE_GEOMETRIES");
    traits.is_exact = flags & VESICA_FORMAT_EXACT;
    traits.needs_degrees = flags & VESICA_FORMAT_DEGREES;
    return traits;
}

static bool lists(const char *words, const char *word)
{
    char **list = CSLTokenizeString(words);
    bool is_listed = CSLFindString((CSLConstList)list, word) >= 0;
    CSLDestroy(list);
    return is_listed;
}

bool driver_holds_field(GDALDriverH driver, OGRFieldType type)
{
    const char *types = GDALGetMetadataItem(driver, GDAL_DMD_CREATIONFIELDDATATYPES, NULL);
    return !types || lists(types, OGR_GetFieldTypeName(type));
}

bool driver_holds_note(GDALDriverH driver, const char *note)
{
    if (EQUAL(note, "Domain"))
        return has(driver, GDAL_DCAP_FIELD_DOMAINS);
    const char *notes = GDALGetMetadataItem(driver, "DMD_CREATION_FIELD_DEFN_FLAGS", NULL);
    notes = notes ? notes : driver_traits(driver).old_notes;
    return notes && lists(notes, note);
}

// Digits -----------------------------------------------------------------------------------------

/// Any double reads back from `EXACT_DIGITS` digits, and any decimal of `SHORT_DIGITS` survives a double.
enum { EXACT_DIGITS = 17, SHORT_DIGITS = 15, MOST_GRID_DECIMALS = 6 };

/// How many decimals the multiples of the job's grid have, or -1 if there is none, or they have many.
static int grid_decimals(const Job *job)
{
    double cell = job_number(job, OPTION_GRID, 0);
    for (int decimals = 0; cell > 0 && decimals <= MOST_GRID_DECIMALS; decimals++)
        if (round(cell * pow(10, decimals)) / pow(10, decimals) == cell)
            return decimals;
    return -1;
}

void drivers_write_exact_numbers(const Job *job)
{
    CPLSetConfigOption("OGR_WKT_PRECISION",
                       CPLSPrintf("%d", grid_decimals(job) < 0 ? EXACT_DIGITS : SHORT_DIGITS));
    CPLSetConfigOption("OGR_WKT_ROUND", "NO");
}

static int decimals_for(const Job *job, const LayerPlan *plan)
{
    if (grid_decimals(job) >= 0 && !OGR_GT_HasZ(plan->type))
        return grid_decimals(job);
    return EXACT_DIGITS +
           (plan->extent > 0 && plan->extent < 1 ? (int)fmin(-log10(plan->extent) + 1, 40) : 0);
}

// Layer options ----------------------------------------------------------------------------------

static bool offers(GDALDriverH driver, const char *key)
{
    const char *list = GDALGetMetadataItem(driver, GDAL_DS_LAYER_CREATIONOPTIONLIST, NULL);
    return list &&
           (strstr(list, CPLSPrintf("name='%s'", key)) || strstr(list, CPLSPrintf("name=\"%s\"", key)));
}

static char **suggest(char **options, GDALDriverH driver, const char *key, const char *value)
{
    if (!offers(driver, key) || CSLFetchNameValue((CSLConstList)options, key))
        return options;
    return CSLAddNameValue(options, key, value);
}

/// A field keeps its name and values. It is the format's own column that gives way.
static char **avoid_clash(char **options, GDALDriverH driver, const LayerPlan *plan, const char *key,
                          const char *column)
{
    if (!column || OGR_FD_GetFieldIndex(plan->fields, column) < 0)
        return options;
    char *name = fields_free_name(plan->fields, column);
    options = suggest(options, driver, key, name);
    CPLFree(name);
    return options;
}

char **driver_layer_options(GDALDriverH driver, Job *job, const LayerPlan *plan)
{
    char **options = CSLDuplicate((CSLConstList)job_list(job, OPTION_LAYER_CREATION_OPTION));
    DriverTraits traits = driver_traits(driver);
    if (traits.layer_option[0])
        options = suggest(options, driver, traits.layer_option[0], traits.layer_option[1]);
    for (char **option = plan->survey ? plan->survey->lattice : NULL; option && *option; option++)
        options = CSLAddString(options, *option);
    if (plan->keeps_ids && traits.needs_id_column) {
        char *name = fields_free_name(plan->fields, "fid");
        options = suggest(options, driver, "FID", name);
        CPLFree(name);
    }
    if (!output_is_stream(job))
        options = suggest(options, driver, "CREATE_CSVT", "YES");
    // GDAL takes up to three digits off a number that has a run of zeros or nines.
    if (traits.is_json &&
        !CSLFetchNameValue((CSLConstList)job_list(job, OPTION_LAYER_CREATION_OPTION), "COORDINATE_PRECISION"))
        options = suggest(options, driver, "SIGNIFICANT_FIGURES", CPLSPrintf("%d", EXACT_DIGITS + 3));
    char decimals[16];
    snprintf(decimals, sizeof decimals, "%d", decimals_for(job, plan));
    if (!CSLFetchNameValue((CSLConstList)options, "SIGNIFICANT_FIGURES"))
        options = suggest(options, driver, "COORDINATE_PRECISION", decimals);
    options = avoid_clash(options, driver, plan, "FID", traits.id_column);
    return avoid_clash(options, driver, plan, "GEOMETRY_NAME", traits.geometry_column);
}
