// Writes a result whose rows are those of the input: in order, with their fields, and with their geometry or
// what the engine made of it. A feature of which nothing is left keeps its row.
#ifndef VESICA_TOOLS_ROWS_H
#define VESICA_TOOLS_ROWS_H

#include "io/pieces.h"
#include "io/result.h"

typedef struct {
    Job *job;
    Source *source;
    Result *result;
    int64_t first, end; ///< The features in the job's share.
    bool is_replaced;   ///< The engine has given all geometries, so one without a piece has vanished.
    Replacements pieces;
    bool has_arcs; ///< Whether a piece has any.
} Rows;

/// The source must be loaded. Call `rows_free` afterwards.
Rows rows_new(Source *source, Result *result);
void rows_free(Rows *rows);

/// What is done to geometry that is copied, besides what a grid, a reprojection or the output demands.
typedef enum {
    ROWS_AS_THEY_ARE, ///< Nothing: the job's tolerance is for another question.
    ROWS_SNAPPED,     ///< The job's tolerance applies.
    ROWS_REPAIRED,    ///< Invalid features are repaired too.
} Copying;

/// Begins the layer with the geometry of a source that keeps it.
bool rows_begin_copy(Rows *rows, Copying copying);

/// Begins the layer with the pieces that the engine has given to `rows_keep`.
bool rows_begin_redrawn(Rows *rows);

/// A `vesica_piece_fn`, whose `user` is the rows, or a struct that begins with them.
int rows_keep(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count);

/// Writes the row of a feature, with the values that the result has been given for it. `parents` begin with
/// that feature.
bool rows_write(Rows *rows, const int64_t *parents, size_t parent_count);

/// Names the features of which nothing is left.
void rows_warn_of_emptied(const Rows *rows);

/// Writes each row of the share once, and then gives that warning.
bool rows_write_all(Rows *rows);

/// Adds to the summary which redrawn features were left without geometry, and which had none.
void rows_report_bare(const Rows *rows);

#endif
