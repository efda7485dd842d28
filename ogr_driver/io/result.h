// A layer that a tool writes. Describe its fields, begin it, and then fill and write one feature
// after another. It gives pieces the layer's geometry type, and counts them for the summary.
#ifndef VESICA_IO_RESULT_H
#define VESICA_IO_RESULT_H

#include "io/conform.h"
#include "io/sink.h"
#include "io/source.h"

typedef struct {
    bool is_given; ///< Otherwise the value is the feature's.
    Value value;
} Inherited;

typedef struct {
    Job *job;
    const char *name;
    OGRFeatureDefnH fields;
    OGRFeatureH feature; ///< The id and own values of the next piece. Each write makes them null.

    /// Set these before `result_begin`. The default type is the multi-type that holds the shape.
    bool has_own_type;
    OGRwkbGeometryType type;
    bool keeps_ids, keeps_rows;

    bool flattens; ///< The engine has been told to flatten arcs.
    bool has_area_field;
    bool is_wanted;          ///< There is a sink, and the user has not chosen another of the tool's layers.
    int *maps[2];            ///< For each side, where its fields go.
    vesica_context *context; ///< For calls from within the engine's callbacks.
    Conformer conformer;
    Buffer parents[2];      ///< For each side, the values of the next piece's parent.
    Inherited *inherited;   ///< For each field of the next piece.
    Buffer values;          ///< Those of the piece that is being written.
    Buffer measured_values; ///< The same with the area of one of its parts.
    Buffer provenance;      ///< The rows of the piece that is being written, for a sink that wants them.
    int64_t dropped_before; ///< The conformer's count when that piece began.
} Result;

/// `name` is NULL for a tool's only layer. A tool with several names them and writes one after
/// another, and the user can pick one of them with --output-layer. Call `result_free` in any case.
void result_init(Result *result, Job *job, const char *name);
void result_free(Result *result);

/// Adds a field and returns its index. A name that is taken, in any letter case, gets a number.
int result_add_field(Result *result, const char *name, OGRFieldType type);

/// The same for a field like `original`.
int result_add_copy(Result *result, OGRFieldDefnH original, const char *name);

/// Adds a copy of one field of `source`, which `result_inherit` will fill, and returns its index.
int result_take_field(Result *result, const Source *source, int field, const char *prefix);

/// For each field of `source`, the index of the field that it fills, or -1.
int *result_map(Result *result, const Source *source);

/// Takes the fields of `source` that the user chose, or all of them. The user's prefix wins over `prefix`.
bool result_take_fields(Result *result, Source *source, const char *prefix);

/// How far a curve may move where the output cannot hold it: as the user says, or about a millimetre.
double result_max_error(const Job *job, OGRSpatialReferenceH srs, Shape shape);

/// What keeps the layer from holding curves, for a message: its format or its type. NULL if nothing does.
const char *result_bar_to_curves(const Result *result);

/// If the layer cannot hold the curves of `shape`, this warns, and sets the flattening of the job's context.
bool result_fit_curves(Result *result, OGRSpatialReferenceH srs, Shape shape);

/// Creates the layer. It calls `result_fit_curves`, so call one of the two before the engine.
bool result_begin(Result *result, OGRSpatialReferenceH srs, Shape shape);

/// Gives the next piece the fields that were taken from `source`, of its feature `index`, unless that is -1.
bool result_inherit(Result *result, Source *source, int64_t index);

/// Says that all pieces are written, to a sink that can finish the layer while the tool goes on.
bool result_end(Result *result);

/// Writes the piece that the engine is handing over, with the attributes in `result->feature`. The parents
/// are for the job's observer.
bool result_write(Result *result, Wkb wkb, const int64_t *parents, size_t parent_count);

/// `result_write` for a piece that was kept until now.
bool result_write_kept(Result *result, Wkb wkb, Provenance provenance, const int64_t *parents,
                       size_t parent_count);

/// `result_write` for a feature of the input as it is, which is the first of the parents.
bool result_write_unchanged(Result *result, Wkb wkb, const int64_t *parents, size_t parent_count);

/// `result_write` for what the observer has seen in another way.
bool result_write_unobserved(Result *result, Wkb wkb);

#endif
