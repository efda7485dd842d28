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

/// The places where a map is not proved, as a list in JSON that is not yet closed. A zeroed one is empty.
typedef struct {
    Buffer json;
    int64_t count;
} Doubts;

/// A `vesica_place_fn` for some `Doubts`.
int doubts_add(void *user, double x, double y);

/// Adds `certified` to the summary, and the doubts if it is false. It frees those.
void algebraic_summarize_proof(Job *job, bool is_certified, Doubts *doubts);

#endif
