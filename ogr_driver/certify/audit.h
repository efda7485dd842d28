// Reads a layer back from the file that it was written to, and compares.
#ifndef VESICA_CERTIFY_AUDIT_H
#define VESICA_CERTIFY_AUDIT_H

#include "certify/held_layer.h"

#include <gdal.h>

typedef struct {
    const char *doubt; ///< Why its geometry could not be compared, or NULL.
    double shift;      ///< How far a vertex has moved at most.
    int64_t spoiled;   ///< Features that were valid, and are not as they read back.
    Buffer arcs;       ///< Theirs, as a set of short_arcs.h.
    bool loses_srs;
    char **losses; ///< What else differs, each as words that follow the format's name.
} Audit;

void audit_free(Audit *audit);

/// Opens a file as a user's program would, and in silence. Returns NULL if GDAL cannot.
GDALDatasetH audit_open(const char *path);

/// `names` are those of `gdal_sink_names`. The layer's features are the last ones in the file's layer.
Audit audit_layer(GDALDatasetH dataset, HeldLayer *held, char **names, bool is_appended);

#endif
