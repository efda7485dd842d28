// What arrange and region share.
#ifndef VESICA_TOOLS_ALGEBRAIC_H
#define VESICA_TOOLS_ALGEBRAIC_H

#include "io/result.h"
#include "tools/tools.h"

/// The name of the chosen method, as the engine spells it.
const char *algebraic_method(const Job *job);

bool algebraic_method_is(const Job *job, const char *name);

/// Warns of the options of another method, and fails if the result would lack what they ask for.
bool algebraic_check_method(Job *job);

/// Sets `box` to the job's, or to NULL if it has none. Fails if one is needed or has no area.
bool algebraic_box(Job *job, bool is_needed, const double **box);

/// Sets `srs` to the coordinate system that the user named, or to NULL. Release it with `OSRRelease`.
bool algebraic_srs(Job *job, OGRSpatialReferenceH *srs);

#endif
