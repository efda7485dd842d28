// Where a job's layers go: a file, or the driver's data source. Tools write through result.h.
#ifndef VESICA_IO_SINK_H
#define VESICA_IO_SINK_H

#include "io/records.h"

/// What is known of a layer once all its features are.
typedef struct {
    int64_t least_id, greatest_id;
    uint64_t *largest; ///< For each field of 64-bit integers, the greatest magnitude in it.
    char **lattice;    ///< The layer creation options that ask for its lattice.
} Survey;

typedef struct {
    const char *name; ///< NULL if neither the tool nor the user named it.
    OGRFeatureDefnH fields;
    OGRSpatialReferenceH srs; ///< May be NULL.
    OGRwkbGeometryType type;
    bool keeps_ids;       ///< Features come with ids that are worth storing.
    double extent;        ///< As in `Shape`.
    bool keeps_rows;      ///< A feature is written even if nothing is left of its geometry.
    bool has_area_field;  ///< Its last field is the area of its geometry.
    bool is_large;        ///< It comes of many features.
    const Survey *survey; ///< NULL unless the features were held back.
} LayerPlan;

/// The first member of each kind of sink. Its functions fail through `job_fail`.
struct Sink {
    const char *format; ///< Its name, for messages.
    bool holds_curves;
    bool holds_many_layers;
    bool needs_geometry;              ///< It cannot hold a feature without.
    bool restores_curves;             ///< It follows provenance back to the ellipses and splines of drawings.
    Provenance provenance;            ///< For such a sink, that of the feature that is being written.
    OGRwkbGeometryType required_type; ///< That of a layer that is appended to, or else `wkbUnknown`.

    /// Begins a layer, and ends the one before. The plan lasts only for the call.
    bool (*add_layer)(Sink *self, const LayerPlan *plan);
    /// Adds a feature with the plan's fields. Its geometry is little-endian ISO WKB of the plan's type, or
    /// null.
    bool (*write)(Sink *self, const Record *record);
    /// Says that the layer has all its features, so that work on it need not wait. It may be NULL, or left
    /// out.
    bool (*end_layer)(Sink *self);
    /// Makes the output appear. Until then, nothing that the user can see has changed.
    bool (*commit)(Sink *self);
    /// Discards whatever was not committed.
    void (*free)(Sink *self);
};

/// The sink for the job's OUTPUT, chosen in formats.c. Returns NULL after failing the job.
Sink *sink_open(Job *job);

/// Whether the job's OUTPUT is standard output.
bool output_is_stream(const Job *job);

/// Wraps `sink`, which it then owns, so that features are written on a thread of their own.
Sink *sink_in_background(Job *job, Sink *sink);

#endif
