// Pieces that wait to be written, with their provenance.
#ifndef VESICA_IO_PIECES_H
#define VESICA_IO_PIECES_H

#include "io/records.h"

typedef struct {
    Job *job;
    OGRFeatureH no_fields;
    Records *geometries, *provenance;
    Buffer rows;
} Pieces;

Pieces pieces_new(Job *job);
void pieces_free(Pieces *pieces);

/// Keeps the piece that the engine is handing to a callback.
bool pieces_add(Pieces *pieces, Wkb wkb);

/// Gives a piece, which lasts until the next call.
bool pieces_get(Pieces *pieces, int64_t index, Wkb *wkb, Provenance *provenance);

#endif
