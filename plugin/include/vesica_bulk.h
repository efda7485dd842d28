/// \file
/// Many geometries in one call, for hosts in which each call or callback is dear. Include `vesica.h`, which
/// includes this.
///
/// A *column* is laid out as Arrow's large binary is: row i of `count` is the bytes of `wkb` from
/// `offsets[i]` up to `offsets[i + 1]`. A row without bytes has no geometry.
#ifndef VESICA_BULK_H
#define VESICA_BULK_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

// Layers ---------------------------------------------------------------------------------------

/// `vesica_layer_add` for each row of a column. After a failure the layer has the rows before the one at
/// fault, so its count tells which that is.
VESICA_API vesica_status vesica_layer_add_column(vesica_context *context, vesica_layer *layer,
                                                 const void *wkb, const int64_t *offsets, size_t count);

/// Writes what `vesica_extent` gives, four numbers, for each feature.
VESICA_API void vesica_layer_boxes(const vesica_layer *layer, double *boxes);

// Results --------------------------------------------------------------------------------------

/// Pieces that are kept in memory, in the order in which they came: a column, and the parents of each row.
typedef struct vesica_pieces vesica_pieces;

VESICA_API vesica_status vesica_pieces_new(vesica_context *context, vesica_pieces **pieces);
VESICA_API void vesica_pieces_free(vesica_pieces *pieces);

/// A `vesica_piece_fn` whose `user` is a `vesica_pieces`, to which it appends.
VESICA_API int vesica_pieces_add(void *pieces, const unsigned char *wkb, size_t size, const int64_t *parents,
                                 size_t parent_count);

/// A `vesica_pass_fn` of the same kind.
VESICA_API int vesica_pieces_add_pass(void *pieces, const unsigned char *wkb, size_t size,
                                      const int64_t *parents, size_t parent_count, int64_t pass);

/// A `vesica_pair_fn` of the same kind. A pair is a row with two parents and no geometry.
VESICA_API int vesica_pieces_add_pair(void *pieces, int64_t input, int64_t method);

/// `VESICA_NO_MEMORY` once a piece did not fit. That cancels the call, and leaves the earlier pieces whole.
VESICA_API vesica_status vesica_pieces_status(const vesica_pieces *pieces);

VESICA_API int64_t vesica_pieces_count(const vesica_pieces *pieces);

/// The column of geometries. Both arrays last until a piece is added.
VESICA_API const unsigned char *vesica_pieces_wkb(const vesica_pieces *pieces, const int64_t **offsets);

/// The parents, of which row i has those from `offsets[i]` up to `offsets[i + 1]`. They last as long.
VESICA_API const int64_t *vesica_pieces_parents(const vesica_pieces *pieces, const int64_t **offsets);

/// The pass of each row, or 0 for one that came without. They last as long.
VESICA_API const int64_t *vesica_pieces_passes(const vesica_pieces *pieces);

// Row by row -----------------------------------------------------------------------------------
// Two columns have equally many rows, or one has a single row, which goes with each of the other's. An error
// names its row.

/// Appends `vesica_boolean` of each row, without parents. A row that lacks an operand gets no geometry.
VESICA_API vesica_status vesica_column_boolean(vesica_context *context, vesica_boolean_op op, const void *a,
                                               const int64_t *a_offsets, size_t a_count, const void *b,
                                               const int64_t *b_offsets, size_t b_count,
                                               vesica_pieces *results);

/// Writes `vesica_predicate` of each row, as 1 or 0. Nothing holds in a row that lacks an operand.
VESICA_API vesica_status vesica_column_predicate(vesica_context *context, vesica_predicate_op op,
                                                 const void *a, const int64_t *a_offsets, size_t a_count,
                                                 const void *b, const int64_t *b_offsets, size_t b_count,
                                                 unsigned char *holds);

/// Writes `vesica_is_valid` of each row, as 1 or 0. A row without geometry gets 0.
VESICA_API vesica_status vesica_column_is_valid(vesica_context *context, const void *wkb,
                                                const int64_t *offsets, size_t count, unsigned char *valid);

/// These write `vesica_area` and `vesica_length` of each row. A row without geometry gets NaN.
VESICA_API vesica_status vesica_column_area(vesica_context *context, const void *wkb, const int64_t *offsets,
                                            size_t count, double *areas);
VESICA_API vesica_status vesica_column_length(vesica_context *context, const void *wkb,
                                              const int64_t *offsets, size_t count, double *lengths);

#ifdef __cplusplus
}
#endif

#endif
