// A layer that a tool reads: its geometry in the engine, and its attributes in a store of records.
// A feature is known by its index, which is the same in both.
#ifndef VESICA_IO_SOURCE_H
#define VESICA_IO_SOURCE_H

#include "io/bridge.h"
#include "io/records.h"
#include "io/reprojection.h"
#include "job/job.h"

#include <ogr_api.h>
#include <ogr_srs_api.h>

/// A way to read files. The formats are listed in formats.c.
typedef struct {
    const char *name;    ///< GDAL's name for the format.
    const char *endings; ///< Between spaces.
    /// Sets the source's `name`, and its `fields`, `srs` and `type` if it has any.
    bool (*open)(Source *source);
    /// Hands each feature to `source_add`.
    bool (*load)(Source *source);
    /// Frees `state`. It may be NULL, and is called once, after `load` or a failure.
    void (*close)(Source *source);
} SourceFormat;

/// The dimensions of a layer, as the bits of `vesica_layer_dimensions`.
enum { HAS_POINTS = 1, HAS_LINES = 2, HAS_AREAS = 4 };

/// What the geometries of a layer may be.
typedef struct {
    int dimensions;
    bool curved, has_z, has_m;
    double extent; ///< The longer side of their box.
} Shape;

struct Source {
    Job *job;
    Side side;
    const char *path;         ///< As GDAL's file functions take it: for an archive, that of its member.
    const char *chosen_layer; ///< The layer that the user named, or NULL.
    const SourceFormat *format;
    void *state; ///< The format's own.

    char *name;               ///< Of the layer. Owned, from `CPLStrdup`.
    OGRFeatureDefnH fields;   ///< Starts without fields.
    OGRSpatialReferenceH srs; ///< One reference is owned. May be NULL.
    double unit;              ///< The length of 1 in metres, or 0 if that is not known.
    OGRwkbGeometryType type;  ///< As declared.
    bool has_lasting_ids;     ///< Feature ids are stored in the file, and so are worth keeping.

    bool is_independent; ///< It can be loaded on another thread while a second source loads.

    char **own_domains;  ///< The names that its fields' domains have in the job.
    bool keeps_geometry; ///< Set it before loading, for `source_geometry`.
    bool applies_where;  ///< The format itself leaves out the features that fail the user's condition.
    Condition *condition;
    const Source *input; ///< For a method layer, the one whose coordinate system it loads in.
    Vicinity vicinity;
    bool lacks_srs; ///< Its file and the user name none, though `srs` may be that of the other layer.
    Reprojection *reprojection;
    bool is_fine;   ///< Whether it is reprojected with `FINE_SHARE` of the error that is allowed.
    Buffer spoiled; ///< The index of each valid feature whose image crosses itself, as an `int64_t`.
    bool has_invalid_image;
    int64_t cut; ///< How many features lost a part that cannot be reprojected.

    vesica_layer *layer;
    Records *records;
    int64_t count, skipped;
    Buffer emptiness; ///< For each feature, a byte that says whether its geometry is null or empty.
    Shape shape;
    double box[4];
    Buffer scratch, values, member;
};

extern const SourceFormat GDAL_SOURCE, CSV_SOURCE, LITERAL_SOURCE;

/// The format that the job's options or the ending choose for `path`. GDAL takes what no other does.
const SourceFormat *source_format_of(const Job *job, const char *path);

/// Opens the job's INPUT or METHOD and reads its schema. Call `source_free` whatever this returns.
bool source_open(Source *source, Job *job, Side side);

/// Gives a layer without a coordinate system the other's, and makes `method` load in that of `input`, which
/// loads first. `is_all_used` says whether the method features that are far from the input matter.
void source_align(Source *input, Source *method, bool is_all_used);

/// Reads all features, as the job's current stage, and closes the file. From then on `srs` is the system that
/// the job works in.
bool source_load(Source *source);

/// Loads two aligned layers, at the same time if it can, in stages that end when the share `until` is done.
bool source_load_both(Source *input, Source *method, double until);

/// Checks the validity of each feature, and names the invalid ones in a warning and in the summary.
/// `count`, unless NULL, gets their number.
bool source_report_invalid(Source *source, int64_t *count);

/// The layers of the job's INPUT, tables included, or NULL unless several have geometry. Free them with
/// `CSLDestroy`.
char **source_list_layers(Job *job);

void source_free(Source *source);

/// The index of the field called `name`. If there is none, fails the job in the name of `option`,
/// and returns -1.
int source_find_field(Source *source, const char *name, OptionId option);

/// The record of feature `index`, with a geometry as `source_geometry` says.
bool source_fetch(Source *source, int64_t index, Record *record);

/// Copies the fields of feature `index` to those of `feature` that `map` names (-1 for none).
bool source_copy_fields(Source *source, int64_t index, OGRFeatureH feature, const int *map);

/// The id by which the file and the user know feature `index`.
int64_t source_id(Source *source, int64_t index);

/// The geometry of a feature, if it is empty or `keeps_geometry` was set. It lasts until the next
/// call on this source.
Wkb source_geometry(Source *source, int64_t index);

static inline bool source_is_empty(const Source *source, int64_t index)
{
    return source->emptiness.at[index];
}

/// Fails the job if the loaded layer has points or lines.
bool source_require_areas(Source *source);

/// Warns if the user gave a distance with this option, and the layer's unit is the degree.
void source_warn_of_degrees(Source *source, OptionId distance);

/// The option of the source's side, of two.
static inline OptionId source_option(const Source *source, OptionId for_input, OptionId for_method)
{
    return source->side == SIDE_INPUT ? for_input : for_method;
}

// For formats ------------------------------------------------------------------------------------

/// `source_list_layers` for a source that GDAL reads.
char **gdal_list_layers(Source *source);

/// Fails the job because none of the layers in `names` was chosen, or one that is not there.
bool source_fail_to_choose(Source *source, char **names);

/// Appends a feature, unless the user's filters leave it out. It has the id and fields of `attributes`, which
/// are laid out as `source->fields`.
bool source_add(Source *source, OGRFeatureH attributes, Wkb wkb);

/// `source_add` for a source that has no `condition`.
bool source_add_record(Source *source, Record record);

/// Fails the job over a feature that cannot be read, or only warns if failures are to be skipped.
bool source_reject(Source *source, int64_t id, const char *cause);

#endif
