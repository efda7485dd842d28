// A layer that a tool writes. Describe its fields, begin it, and then fill and write one feature
// after another. It gives pieces the layer's geometry type, and counts them for the summary.
#ifndef VESICA_IO_RESULT_H
#define VESICA_IO_RESULT_H

#include "io/sink.h"
#include "io/source.h"

typedef struct {
    Job *job;
    const char *name;
    OGRFeatureDefnH fields;
    OGRFeatureH feature; ///< The attributes of the next piece. Each write unsets them.

    /// Set these before `result_begin`. The default type is the multi-type that holds the shape.
    bool has_own_type;
    OGRwkbGeometryType type;
    bool keeps_ids;

    bool flattens;           ///< `result_begin` has told the engine to flatten arcs.
    bool is_wanted;          ///< There is a sink, and the user has not chosen another of the tool's layers.
    int64_t dropped;         ///< Parts that the chosen geometry type cannot hold.
    int *maps[2];            ///< For each side, where its fields go.
    vesica_context *context; ///< For calls from within the engine's callbacks.
    Buffer scratch;
} Result;

/// `name` is NULL for a tool's only layer. A tool with several names them and writes one after
/// another, and the user can pick one of them with --output-layer. Call `result_free` in any case.
void result_init(Result *result, Job *job, const char *name);
void result_free(Result *result);

/// Adds a field and returns its index. A name that is taken, in any letter case, gets a number.
int result_add_field(Result *result, const char *name, OGRFieldType type);

/// Adds a copy of one field of `source`, which `result_inherit` will fill, and returns its index.
int result_take_field(Result *result, const Source *source, int field, const char *prefix);

/// Takes the fields of `source` that the user chose, or all of them. The user's prefix wins over `prefix`.
bool result_take_fields(Result *result, Source *source, const char *prefix);

/// Creates the layer. If it cannot hold the curves of `shape`, this warns, and sets the flattening
/// of the job's context. So call it before the engine.
bool result_begin(Result *result, OGRSpatialReferenceH srs, Shape shape);

/// Fills the fields that were taken from `source` with those of its feature `index`, unless that is -1.
bool result_inherit(Result *result, Source *source, int64_t index);

/// Writes a piece with the attributes in `result->feature`. The parents are for the job's observer.
bool result_write(Result *result, Wkb wkb, const int64_t *parents, size_t parent_count);

#endif
