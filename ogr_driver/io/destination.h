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

    Staging *staging; ///< NULL for a database or a virtual file.
    GDALDatasetH dataset;
    bool in_transaction;
    bool is_in_place; ///< It is a file of SQLite's that exists, and its staging stays empty.
    bool is_large;    ///< Set it before opening, if much is to be written.
    bool is_closed;
    size_t unsynced; ///< About how many bytes were written since the disk was last given any.
} Destination;

/// Decides the format, and fails early if the output cannot be written. Call `destination_free` in any case.
bool destination_plan(Destination *destination, Job *job);

/// Creates or opens the data set, unless that is done. The inputs must be closed, since it may be one of
/// them.
bool destination_open(Destination *destination);

/// Makes way for the layer `name` as the job's options say. `layer` gets the one to append to, or NULL.
bool destination_claim_layer(Destination *destination, const char *name, OGRLayerH *layer);

/// Whether features should wait until all are known: for a format that changes them, and for a file that
/// other programs cannot write to meanwhile.
bool destination_holds_back(const Destination *destination);

/// Hears that about so many bytes more were written.
void destination_grow(Destination *destination, size_t size);

/// Completes the data set. Returns where it can be read before it appears, in `written`, or NULL.
bool destination_close(Destination *destination, const char **written);

/// Discards a data set that can be read so, to write it anew.
void destination_start_over(Destination *destination);

/// Closes the data set, unless that is done, and makes it appear.
bool destination_commit(Destination *destination);

/// Fails the job with GDAL's first error, or with a lack of room if that is its cause.
bool destination_fail(Destination *destination, const char *advice);

/// Discards whatever was not committed.
void destination_free(Destination *destination);

#endif
