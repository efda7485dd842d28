#include "io/destination.h"

#include "gpkg/geopackage.h"
#include "io/bridge.h"
#include "io/errors.h"
#include "io/json_digits.h"
#include "io/paths.h"
#include "io/srs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ctype.h>
#include <errno.h>

static bool is_update(const Job *job)
{
    return job_has(job, OPTION_UPDATE) || job_has(job, OPTION_OVERWRITE_LAYER) || job_has(job, OPTION_APPEND);
}

static bool is_database(const Destination *destination)
{
    return !path_is_local(destination->path) && !STARTS_WITH(destination->path, "/vsi");
}

bool destination_fail(Destination *destination, const char *advice)
{
    if (destination->staging && !staging_has_room(destination->staging))
        return false;
    return job_fail(destination->job, "cannot write %s: %s%s", destination->path,
                    errors_first("GDAL gives no reason"), advice);
}

// Planning ---------------------------------------------------------------------------------------

static int find_layer(GDALDatasetH dataset, const char *name)
{
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++)
        if (EQUAL(OGR_L_GetName(GDALDatasetGetLayer(dataset, i)), name))
            return i;
    return -1;
}

static bool may_touch_layer(Destination *destination, const char *name)
{
    Job *job = destination->job;
    return job_has(job, OPTION_APPEND) || job_has(job, OPTION_OVERWRITE_LAYER) ||
           job_fail(job,
                    "%s already has a layer %s: choose another name with --output-layer, or use "
                    "--overwrite-layer or --append",
                    destination->path, name);
}

/// Takes the format, and the layer that is meant, from an output that exists.
static bool inspect(Destination *destination, GDALDatasetH dataset)
{
    Job *job = destination->job;
    destination->driver = GDALGetDatasetDriver(dataset);
    destination->traits = driver_traits(destination->driver);
    const char *format = job_text(job, OPTION_FORMAT, destination->traits.name);
    if (!EQUAL(format, destination->traits.name))
        return job_fail(job, "%s is in the format %s, not %s", destination->path, destination->traits.name,
                        format);

    int index = find_layer(dataset, destination->layer_name);
    bool means_existing = job_has(job, OPTION_APPEND) || job_has(job, OPTION_OVERWRITE_LAYER);
    if (means_existing && !job_has(job, OPTION_OUTPUT_LAYER) && GDALDatasetGetLayerCount(dataset) == 1)
        index = 0;
    if (index < 0)
        return destination->traits.holds_many_layers ||
               job_fail(job, "%s has no layer %s, and its format holds only one: write to another file",
                        destination->path, destination->layer_name);
    OGRLayerH layer = GDALDatasetGetLayer(dataset, index);
    CPLFree(destination->layer_name);
    destination->layer_name = CPLStrdup(OGR_L_GetName(layer));
    if (job_has(job, OPTION_APPEND)) {
        OGRwkbGeometryType type = bridge_layer_type(layer);
        bool takes_multi = destination->traits.mixes_single_and_multi && wkbFlatten(type) != wkbPoint &&
                           OGR_GT_GetCollection(type) != wkbUnknown;
        destination->required_type = takes_multi ? OGR_GT_GetCollection(type) : type;
    }
    return may_touch_layer(destination, destination->layer_name);
}

static bool plan_update(Destination *destination)
{
    errors_reset();
    GDALDatasetH dataset = GDALOpenEx(destination->path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL,
                                      (const char *const[]){"@WRITE_GFS=NO", NULL}, NULL);
    if (!dataset)
        return destination_fail(destination, "");
    bool planned = inspect(destination, dataset);
    GDALClose(dataset);
    return planned;
}

static bool plan_creation(Destination *destination)
{
    Job *job = destination->job;
    const char *path = destination->path;
    destination->driver = driver_for_output(job, path);
    if (!destination->driver)
        return false;
    destination->traits = driver_traits(destination->driver);
    if (path_is_local(path))
        return staging_may_replace(job, path);
    return job_has(job, OPTION_OVERWRITE) || output_is_stream(job) || !path_exists(path) ||
           job_fail(job, "%s already exists: replace it with --overwrite", path);
}

/// The user's choice, or the file's name, or the tool's where a GeoPackage would refuse that.
static char *default_layer_name(const Job *job, const char *path)
{
    if (*job_text(job, OPTION_OUTPUT_LAYER, ""))
        return CPLStrdup(job_text(job, OPTION_OUTPUT_LAYER, ""));
    char *stem = path_stem(path);
    bool is_reserved = STARTS_WITH(stem, "gpkg") || STARTS_WITH_CI(stem, "sqlite_") ||
                       (*stem != '_' && ispunct((unsigned char)*stem));
    if (path_is_local(path) && *stem && !is_reserved)
        return stem;
    CPLFree(stem);
    return CPLStrdup(job->tool->name);
}

bool destination_plan(Destination *destination, Job *job)
{
    const char *path = output_is_stream(job) ? "/vsistdout/" : job_text(job, OPTION_OUTPUT, "");
    *destination = (Destination){job, path, .layer_name = default_layer_name(job, path)};
    bool changes = is_database(destination) || (is_update(job) && path_exists(path));
    if (!(changes ? staging_may_change(job, path) && plan_update(destination) : plan_creation(destination)))
        return false;
    return !path_is_local(path) || (destination->staging = staging_new(job, path)) != NULL;
}

// Opening ----------------------------------------------------------------------------------------

/// The target and the files that may belong to it, whether or not they exist.
static char **own_files(const Destination *destination)
{
    const char *target = staging_target(destination->staging);
    char **endings = CSLTokenizeString(destination->traits.side_files ? destination->traits.side_files : "");
    char **paths = CSLAddString(NULL, target);
    for (char **ending = endings; ending && *ending; ending++) {
        if (!path_exists(CPLResetExtension(target, *ending))) // Old programs write endings in capitals.
            for (char *c = *ending; *c; c++)
                *c = (char)(*c - 'a' + 'A');
        paths = CSLAddString(paths, CPLResetExtension(target, *ending));
    }
    CSLDestroy(endings);
    return paths;
}

/// SQLite keeps one of these beside a database that a program has open, or left unfinished.
static char **journals(char **paths, const char *database)
{
    static const char *const ENDINGS[] = {"-wal", "-shm", "-journal"};
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (path_exists(CPLSPrintf("%s%s", database, ENDINGS[i])))
            paths = CSLAddString(paths, CPLSPrintf("%s%s", database, ENDINGS[i]));
    return paths;
}

static bool copy_in(Destination *destination)
{
    char **paths = own_files(destination);
    bool copied = true;
    for (char **path = paths; copied && *path; path++)
        copied = staging_copy_in(destination->staging, *path);
    CSLDestroy(paths);
    return copied;
}

static GDALDatasetH open_for_update(const char *path)
{
    return GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR, NULL, NULL, NULL);
}

static GDALDatasetH create(Destination *destination, const char *path)
{
    // Checking even no options makes the GeoPackage driver load all its tiling schemes.
    CSLConstList options = (CSLConstList)job_list(destination->job, OPTION_CREATION_OPTION);
    CPLSetThreadLocalConfigOption("GDAL_VALIDATE_CREATION_OPTIONS", options ? NULL : "NO");
    // Larger pages take fewer writes, and waste less room unless the file is small.
    bool sets_pages = destination->is_large && destination->traits.is_geopackage &&
                      !CPLGetConfigOption("OGR_SQLITE_PRAGMA", NULL);
    if (sets_pages)
        CPLSetThreadLocalConfigOption("OGR_SQLITE_PRAGMA", "page_size=16384");
    GDALDatasetH dataset = GDALCreate(destination->driver, path, 0, 0, 0, GDT_Unknown, options);
    if (sets_pages)
        CPLSetThreadLocalConfigOption("OGR_SQLITE_PRAGMA", NULL);
    CPLSetThreadLocalConfigOption("GDAL_VALIDATE_CREATION_OPTIONS", NULL);
    return dataset;
}

/// Waits for other programs' transactions. Changes stay in memory for long, so that others can go on reading.
static GDALDatasetH open_in_place(const char *path)
{
    bool has_timeout = CPLGetConfigOption("SQLITE_BUSY_TIMEOUT", NULL) != NULL;
    if (!has_timeout)
        CPLSetThreadLocalConfigOption("SQLITE_BUSY_TIMEOUT", "60000");
    GDALDatasetH dataset = open_for_update(path);
    if (!has_timeout)
        CPLSetThreadLocalConfigOption("SQLITE_BUSY_TIMEOUT", NULL);
    if (dataset)
        GDALDatasetReleaseResultSet(dataset,
                                    GDALDatasetExecuteSQL(dataset, "PRAGMA cache_spill = 32768", NULL, NULL));
    return dataset;
}

/// A file is changed as a copy, unless it is one of SQLite's.
static GDALDatasetH open_file(Destination *destination)
{
    Job *job = destination->job;
    const char *path = staging_path(destination->staging), *target = staging_target(destination->staging);
    if (is_update(job))
        staging_take_turn(destination->staging);
    bool is_replaced = job_has(job, OPTION_OVERWRITE_LAYER) && !destination->traits.holds_many_layers;
    bool changes = is_update(job) && !is_replaced && path_exists(target);
    destination->is_in_place = changes && destination->traits.is_sqlite && !path_has_ending(target, "zip");
    if (destination->is_in_place)
        return open_in_place(target);
    if (changes && !copy_in(destination))
        return NULL;
    CPLSetThreadLocalConfigOption("OGR_SQLITE_SYNCHRONOUS", "OFF"); // The staging syncs once, at the end.
    GDALDatasetH dataset = changes ? open_for_update(path) : create(destination, path);
    CPLSetThreadLocalConfigOption("OGR_SQLITE_SYNCHRONOUS", NULL);
    if (changes && !dataset)
        job_fail(job, "GDAL cannot change the %s file %s: write to another, or replace it with --overwrite",
                 destination->traits.name, destination->path);
    return dataset;
}

bool destination_open(Destination *destination)
{
    if (destination->dataset)
        return true;
    const char *path = destination->path;
    errors_reset();
    if (destination->staging)
        destination->dataset = open_file(destination);
    else if (is_database(destination) || (is_update(destination->job) && path_exists(path)))
        destination->dataset = open_for_update(path);
    else
        destination->dataset = create(destination, path);
    if (!destination->dataset)
        return destination_fail(destination, "");
    if (!GDALDatasetTestCapability(destination->dataset, ODsCTransactions))
        return true;
    destination->in_transaction = GDALDatasetStartTransaction(destination->dataset, FALSE) == OGRERR_NONE;
    if (destination->in_transaction && destination->is_in_place && destination->traits.is_geopackage &&
        !geopackage_lock(destination->dataset))
        return destination_fail(destination, ": try again when the other program has saved its changes");
    return destination->in_transaction || destination_fail(destination, "");
}

bool destination_holds_back(const Destination *destination)
{
    return !destination->traits.is_exact || (destination->traits.is_sqlite && is_update(destination->job));
}

bool destination_claim_layer(Destination *destination, const char *name, OGRLayerH *layer)
{
    *layer = NULL;
    int index = find_layer(destination->dataset, name);
    if (index < 0)
        return true;
    if (!may_touch_layer(destination, name))
        return false;
    errors_reset();
    if (!job_has(destination->job, OPTION_APPEND))
        return GDALDatasetDeleteLayer(destination->dataset, index) == OGRERR_NONE ||
               destination_fail(destination, "");
    *layer = GDALDatasetGetLayer(destination->dataset, index);
    return true;
}

void destination_grow(Destination *destination, size_t size)
{
    enum { BYTES_PER_SYNC = 4 << 20 };
    destination->unsynced += size;
    if (destination->unsynced < BYTES_PER_SYNC || !destination->staging || destination->is_in_place)
        return;
    staging_sync_ahead(destination->staging);
    destination->unsynced = 0;
}

// Ending -----------------------------------------------------------------------------------------

/// A CSV and a Shapefile of one name share their .prj file. One that says the same stays as it is.
static bool keep_equal_prj(Staging *staging)
{
    char *old_path = CPLStrdup(CPLResetExtension(staging_target(staging), "prj"));
    char *new_path = CPLStrdup(CPLResetExtension(staging_path(staging), "prj"));
    OGRSpatialReferenceH old_srs = path_exists(new_path) ? srs_from_prj(old_path) : NULL;
    OGRSpatialReferenceH new_srs = old_srs ? srs_from_prj(new_path) : NULL;
    bool kept = !new_srs || !srs_agree(old_srs, new_srs) || staging_copy_in(staging, old_path);
    OSRDestroySpatialReference(old_srs);
    OSRDestroySpatialReference(new_srs);
    CPLFree(old_path);
    CPLFree(new_path);
    return kept;
}

bool destination_close(Destination *destination, const char **written)
{
    *written = NULL;
    if (!destination_open(destination))
        return false;
    errors_reset();
    destination->is_closed = true;
    bool committed =
        !destination->in_transaction || GDALDatasetCommitTransaction(destination->dataset) == OGRERR_NONE;
    destination->in_transaction = false;
    GDALClose(destination->dataset);
    destination->dataset = NULL;
    if (!committed || errors_first(NULL))
        return destination_fail(destination, "");
    if (!destination->staging || destination->is_in_place)
        return true;
    *written = staging_path(destination->staging);
    if (!destination->traits.is_exact && !staging_has_room(destination->staging))
        return false;
    return !destination->traits.is_json || json_trim_digits(*written) ||
           job_fail(destination->job, "cannot write %s: %s", destination->path, VSIStrerror(errno));
}

void destination_start_over(Destination *destination)
{
    destination->is_closed = false;
    staging_clear(destination->staging);
}

bool destination_commit(Destination *destination)
{
    const char *written;
    if (!destination->is_closed && !destination_close(destination, &written))
        return false;
    if (!destination->staging || destination->is_in_place)
        return true;
    const char *target = staging_target(destination->staging);
    char **obsolete = journals(path_exists(target) ? own_files(destination) : NULL, target);
    bool published = keep_equal_prj(destination->staging) && staging_publish(destination->staging, obsolete);
    CSLDestroy(obsolete);
    return published;
}

void destination_free(Destination *destination)
{
    if (destination->in_transaction)
        GDALDatasetRollbackTransaction(destination->dataset);
    if (destination->dataset)
        GDALClose(destination->dataset);
    staging_free(destination->staging);
    CPLFree(destination->layer_name);
}
