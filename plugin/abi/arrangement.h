// What stands behind the handles of curves and arrangements.
#ifndef VESICA_ABI_ARRANGEMENT_H
#define VESICA_ABI_ARRANGEMENT_H

#include "context/context.h"
#include "ops/fit_map.h"
#include "ops/labelled_map.h"

struct vesica_curves {
    Arena arena;
    InputCurves input_curves; ///< In the order of their curves.
    Index count;
};

struct vesica_arrangement {
    Arena arena; ///< It holds the handle too.
    Arrangement arrangement;
    Box box;
    Indices curve_of; ///< For each input curve.
    Index *depths;    ///< For each face.
    Index crossings, components;
};

/// The problem of `count` curves from `first` on. If `box` is NULL, the box lies well around them.
Status curves_problem(vesica_context *context, const vesica_curves *curves, Index first, Index count,
                      const double box[4], Problem *problem);

/// Checks the index of a vertex, an edge or a face.
Status arrangement_check_cell(vesica_context *context, const vesica_arrangement *arrangement,
                              vesica_count kind, int64_t index);

/// Gives `place` each doubt of an arrangement, moved by `placement`.
Status arrangement_give_doubts(vesica_context *context, const Arrangement *arrangement, Isometry placement,
                               vesica_place_fn place, void *user);

Status context_check_place(vesica_context *context, Point place);

/// Checks that a user's `max_error` can be met by a map with this bound, and records the error of the fit
/// that it stands for.
Status context_fidelity(vesica_context *context, double max_error, Box extent, double error_bound,
                        Fidelity *fit);

/// Passes fitted geometry through the main path, whose error adds to that of the fit.
Status context_certify(vesica_context *context, const Geometry *fitted, LabelledMap *labelled);

/// Frees an arena that may itself lie in the memory that it holds.
static inline void handle_free(const Arena *arena)
{
    Arena copy = *arena;
    arena_free(&copy);
}

#endif
