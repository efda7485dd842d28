// The data set that a job writes through GDAL: a new one, or an existing one that is changed.
// Nothing that the user can see changes before `destination_commit`.
#ifndef VESICA_IO_DESTINATION_H
#define VESICA_IO_DESTINATION_H

#include "io/drivers.h"
#include "io/staging.h"

typedef struct {
    Job *job;
    const char *path;
    GDALDriverH driver;
    DriverTraits traits;
    char *layer_name;                 ///< For a layer that its tool does not name.
    OGRwkbGeometryType required_type; ///< That of the layer that is appended to, or else `wkbUnknown`.

    Staging *staging; ///< NULL for a database or a virtual file, and for a file that is changed in place.
    GDALDatasetH dataset;
    bool in_transaction;
} Destination;

/// Decides the format, and fails early if the output cannot be written. Call `destination_free` in any case.
bool destination_plan(Destination *destination, Job *job);

/// Creates or opens the data set, unless that is done. The inputs must be closed, since it may be one of
/// them.
bool destination_open(Destination *destination);

/// Makes way for the layer `name` as the job's options say. `layer` gets the one to append to, or NULL.
bool destination_claim_layer(Destination *destination, const char *name, OGRLayerH *layer);

bool destination_commit(Destination *destination);

/// Fails the job with GDAL's first error, or with a lack of room if that is its cause.
bool destination_fail(Destination *destination, const char *advice);

/// Discards whatever was not committed.
void destination_free(Destination *destination);

#endif
