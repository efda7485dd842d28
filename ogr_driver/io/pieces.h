// Pieces that wait to be written, with their provenance.
#ifndef VESICA_IO_PIECES_H
#define VESICA_IO_PIECES_H

#include "io/records.h"

typedef struct {
    Job *job;
    Records *geometries, *provenance;
    Buffer rows;
} Pieces;

Pieces pieces_new(Job *job);
void pieces_free(Pieces *pieces);

/// Keeps the piece that the engine is handing to a callback.
bool pieces_add(Pieces *pieces, Wkb wkb);

/// Gives a piece, which lasts until the next call.
bool pieces_get(Pieces *pieces, int64_t index, Wkb *wkb, Provenance *provenance);

/// The pieces that take the place of the geometries of a layer: at most one for each feature, in any order.
typedef struct {
    Pieces pieces;
    int64_t *piece_of; ///< For each feature, 1 more than the index of its piece, or 0.
    OGRwkbGeometryType type;
    bool all_fit; ///< That type holds each piece whole.
} Replacements;

Replacements replacements_new(Job *job, int64_t feature_count, OGRwkbGeometryType type);
void replacements_free(Replacements *replacements);

/// A `vesica_piece_fn` that keeps a piece for its one parent.
int replacements_keep(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                      size_t count);

bool replacements_have(const Replacements *replacements, int64_t feature);

/// `pieces_get` for a feature that has one.
bool replacements_get(Replacements *replacements, int64_t feature, Wkb *wkb, Provenance *provenance);

#endif
