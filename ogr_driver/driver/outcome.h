// Runs the tool that a VESICA: name stands for, and keeps its layers for GDAL to read.
#ifndef VESICA_DRIVER_OUTCOME_H
#define VESICA_DRIVER_OUTCOME_H

#include <ogr_api.h>
#include <stdbool.h>
#include <stdint.h>

#define NAME_PREFIX "VESICA:"

typedef struct Outcome Outcome;

/// `name` reads VESICA:TOOL or VESICA:TOOL:ANYTHING. Warnings and a failure go to `CPLError`, and after
/// a failure this returns NULL.
Outcome *outcome_new(const char *name, const char *const *open_options);
void outcome_free(Outcome *outcome);

int outcome_layer_count(const Outcome *outcome);

/// The layer's name, fields, geometry type and coordinate system.
OGRFeatureDefnH outcome_definition(const Outcome *outcome, int layer);

int64_t outcome_feature_count(const Outcome *outcome, int layer);

/// A new copy of the feature with this id, counted from 1. It is NULL if there is none, if it misses
/// `filter`, which may be NULL, or after a `CPLError`, which also sets `failed`.
OGRFeatureH outcome_feature(Outcome *outcome, int layer, int64_t id, OGRGeometryH filter, bool *failed);

double outcome_error_bound(const Outcome *outcome);

/// The XML that describes the open options. Free it with `CPLFree`.
char *open_options_xml(void);

#endif
