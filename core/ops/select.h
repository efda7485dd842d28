// Sharing the cells of a labelled map out among the pieces of a result.
#ifndef VESICA_OPS_SELECT_H
#define VESICA_OPS_SELECT_H

#include "ops/labelled_map.h"

/// The most pairs of a cell and a piece that it belongs to, in one map.
enum { MAX_CLAIMS = 100000000 };

/// An operation, as a question about one cell.
typedef struct {
    /// Appends the key of each piece that a cell of this dimension and cover belongs to, in any order.
    Status (*ask)(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys);
    const void *user;
    /// Whether areas that merely touch can make a piece.
    bool keeps_touches;
} Rule;

/// The vertices, edges and faces of a piece, by dimension. None bounds another.
typedef struct {
    Pair key;
    List cells[3];
} Piece;

typedef ARRAY(Piece) Selection;

/// Lists the pieces that have any cells, by rising key.
Status select_pieces(Task *task, const LabelledMap *labelled, Rule rule, Selection *selection);

#endif
