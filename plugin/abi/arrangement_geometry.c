// The edges and faces of an arrangement, as geometry that hosts can hold.
#include "abi/arrangement.h"
#include "abi/operands.h"
#include "formats/wkb/wkb.h"
#include "ops/extract.h"

typedef struct {
    Task *task;
    vesica_piece_fn piece;
    void *user;
    Geometry geometry; ///< Of the next piece.
    ARRAY(int64_t) parents;
    Bytes wkb;
} Courier;

static void courier_begin(Courier *courier)
{
    geometry_clear(&courier->geometry);
    geometry_begin_feature(&courier->geometry);
    courier->parents.count = 0;
}

static Status courier_deliver(Courier *courier, int dimension)
{
    TRY(wkb_write(courier->task, &courier->geometry, dimension, &courier->wkb));
    int cancels = courier->piece(courier->user, courier->wkb.at, courier->wkb.count, courier->parents.at,
                                 courier->parents.count);
    return cancels ? STATUS_CANCELLED : STATUS_OK;
}

Status context_fidelity(vesica_context *context, double max_error, Box extent, double error_bound,
                        Fidelity *fit)
{
    if (!(max_error >= 0 && isfinite(max_error)))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the maximum error must be 0 or more, not %g",
                    max_error);
    *fit = fidelity_within(max_error, extent, error_bound);
    if (max_error > 0 && fit->max_error > max_error)
        return FAIL(&context->task, STATUS_NOT_CERTIFIED,
                    "a maximum error of %g cannot be met at these coordinates: allow more than %.2g",
                    max_error, fit->max_error);
    // Chords go straight to the true curves, so that their error does not add to that of arcs.
    if (context->precision.flattening > 0) {
        *fit = fidelity_within(context->precision.flattening, extent, error_bound);
        fit->is_straight = true;
    }
    context->error_bound = fit->max_error + error_bound;
    return STATUS_OK;
}

/// The shifts of the method perturb are in the map's bound, but its edges are exactly the moved circles.
static Status arrangement_fidelity(vesica_context *context, const vesica_arrangement *arrangement,
                                   double max_error, Fidelity *fit)
{
    const Arrangement *built = &arrangement->arrangement;
    double of_shifts = built->circles.count ? built->map.error_bound : 0;
    TRY(context_fidelity(context, max_error, arrangement->box, built->map.error_bound - of_shifts, fit));
    context->error_bound += of_shifts;
    return STATUS_OK;
}

Status context_certify(vesica_context *context, const Geometry *fitted, LabelledMap *labelled)
{
    double so_far = context->error_bound;
    TRY(operands_label(context, fitted, labelled));
    context->error_bound += so_far;
    return STATUS_OK;
}

static Status name_curves(Courier *courier, const vesica_arrangement *arrangement, Index edge, Pairs *curves)
{
    Arena *arena = &courier->task->arena;
    List terms = lists_get(arrangement->arrangement.map.labels, edge);
    curves->count = 0;
    for (Index i = 0; i < terms.count; i++)
        if (term_segment(terms.at[i]) < arrangement->curve_of.count)
            TRY(PUSH(arena, *curves, arrangement->curve_of.at[term_segment(terms.at[i])]));
    TRY(pairs_sort_unique(arena, curves));
    for (Index i = 0; i < curves->count; i++)
        TRY(PUSH(arena, courier->parents, (int64_t)curves->at[i]));
    return STATUS_OK;
}

static Status give_edges(vesica_context *context, const vesica_arrangement *arrangement, double max_error,
                         vesica_piece_fn piece, void *user)
{
    REQUIRE(context, arrangement);
    REQUIRE(context, piece);
    const Map *map = &arrangement->arrangement.map;
    Courier courier = {.task = &context->task, .piece = piece, .user = user};
    Fidelity fit;
    Pairs curves = {0};
    TRY(arrangement_fidelity(context, arrangement, max_error, &fit));
    for (Index edge = 0; edge < map->edges.count; edge++) {
        courier_begin(&courier);
        TRY(fit_edge(courier.task, fit, map, edge, &courier.geometry));
        TRY(name_curves(&courier, arrangement, edge, &curves));
        TRY(courier_deliver(&courier, 1));
    }
    return task_progress(courier.task, 1);
}

vesica_status vesica_arrangement_edges(vesica_context *context, const vesica_arrangement *arrangement,
                                       double max_error, vesica_piece_fn piece, void *user)
{
    return CALL(context, give_edges(context, arrangement, max_error, piece, user));
}

/// Where fitted arcs cross, a sliver lies in several faces. It goes to one, so that none overlap.
static Status ask_first(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    (void)user;
    return dimension == 2 && cover.count ? PUSH(arena, *keys, pair_high(cover.at[0])) : STATUS_OK;
}

static Status give_faces(vesica_context *context, const vesica_arrangement *arrangement, double max_error,
                         vesica_piece_fn piece, void *user)
{
    REQUIRE(context, arrangement);
    REQUIRE(context, piece);
    Task *task = &context->task;
    Courier courier = {.task = task, .piece = piece, .user = user};
    Fidelity fit;
    Geometry fitted = {0};
    LabelledMap labelled;
    Selection faces;
    Extractor extractor;
    TRY(arrangement_fidelity(context, arrangement, max_error, &fit));
    TRY(fit_faces(task, fit, &arrangement->arrangement.map, &fitted));
    TRY(context_certify(context, &fitted, &labelled));
    TRY(select_pieces(task, &labelled, (Rule){.ask = ask_first}, &faces));
    TRY(extractor_init(task, &labelled, &extractor));
    for (Index i = 0; i < faces.count; i++) {
        courier_begin(&courier);
        TRY(extract_faces(&extractor, faces.at[i].cells[2], &courier.geometry));
        TRY(PUSH(&task->arena, courier.parents, (int64_t)faces.at[i].key));
        TRY(courier_deliver(&courier, 2));
    }
    return task_progress(task, 1);
}

vesica_status vesica_arrangement_faces(vesica_context *context, const vesica_arrangement *arrangement,
                                       double max_error, vesica_piece_fn piece, void *user)
{
    return CALL(context, give_faces(context, arrangement, max_error, piece, user));
}
