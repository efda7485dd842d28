// Runs a job, and keeps its layers for GDAL to read.
#ifndef VESICA_DRIVER_OUTCOME_H
#define VESICA_DRIVER_OUTCOME_H

#include "job/job.h"

#include <ogr_api.h>

typedef struct Outcome Outcome;

/// Runs a prepared job. Returns NULL if that fails.
Outcome *outcome_new(Job *job);
void outcome_free(Outcome *outcome);

int outcome_layer_count(const Outcome *outcome);

/// The layer's name, fields, geometry type and coordinate system.
OGRFeatureDefnH outcome_definition(const Outcome *outcome, int layer);

int64_t outcome_feature_count(const Outcome *outcome, int layer);

/// A new copy of the feature with this id, counted from 1. It is NULL if there is none, if it misses
/// `filter`, which may be NULL, or after a `CPLError`, which also sets `failed`.
OGRFeatureH outcome_feature(Outcome *outcome, int layer, int64_t id, OGRGeometryH filter, bool *failed);

Domains outcome_domains(const Outcome *outcome);
double outcome_error_bound(const Outcome *outcome);

#endif
