// Each edge becomes a line of a geometry, with the cuts after them. The labels of that geometry's map thus
// name the edges of the coarse one.
#include "ops/coverage/refine.h"

#include "builders/normalize/normalize.h"

static Status add_line(Arena *arena, Curve curve, Geometry *lines)
{
    TRY(geometry_begin_path(arena, lines, ROLE_LINE));
    geometry_put(lines, curve.start, false, NO_ORDINATES);
    if (curve_arc(curve))
        geometry_put(lines, curve_arc(curve)->through, true, NO_ORDINATES);
    geometry_put(lines, curve.end, false, NO_ORDINATES);
    return STATUS_OK;
}

static Status draw_lines(Arena *arena, const Map *coarse, Cuts cuts, Geometry *lines)
{
    TRY(geometry_reserve(arena, lines, 3 * (size_t)coarse->edges.count + 2 * (size_t)cuts.count));
    for (Index edge = 0; edge < coarse->edges.count; edge++)
        TRY(add_line(arena, map_curve(coarse, edge), lines));
    for (Index i = 0; i < cuts.count; i++)
        TRY(add_line(arena, line_between(cuts.at[i].start, cuts.at[i].end), lines));
    return STATUS_OK;
}

/// Lists for each edge of `fine` the half-edges of `coarse` that run along it, in its direction.
static Status find_origins(Arena *arena, const Map *coarse, const Geometry *lines, const Map *fine,
                           Lists *origins)
{
    Pairs pairs = {0};
    TRY(RESERVE(arena, pairs, fine->edges.count));
    for (Index edge = 0; edge < fine->edges.count; edge++) {
        List terms = lists_get(fine->labels, edge);
        for (Index i = 0; i < terms.count; i++) {
            Index line = lines->path_of.at[term_segment(terms.at[i])];
            if (line < coarse->edges.count)
                TRY(PUSH(arena, pairs, pair_of(edge, term_half(terms.at[i], line))));
        }
    }
    return lists_from_pairs(arena, pairs, fine->edges.count, origins);
}

static Status inherit_labels(Arena *arena, const Map *coarse, Lists origins, Map *fine)
{
    Pairs pairs = {0};
    for (Index edge = 0; edge < fine->edges.count; edge++) {
        List halves = lists_get(origins, edge);
        for (Index i = 0; i < halves.count; i++) {
            List terms = lists_get(coarse->labels, half_edge(halves.at[i]));
            for (Index k = 0; k < terms.count; k++)
                TRY(PUSH(arena, pairs, pair_of(edge, terms.at[k] ^ halves.at[i] % 2)));
        }
    }
    return lists_from_pairs(arena, pairs, fine->edges.count, &fine->labels);
}

/// The face on the left of some half-edges that have merged: the one that is on the right of none.
static Index outermost_face(const Map *coarse, List halves, Index side)
{
    for (Index i = 0; i + 1 < halves.count; i++) {
        Index face = coarse->face[halves.at[i] ^ side];
        bool is_between = false;
        for (Index k = 0; k < halves.count; k++)
            is_between |= k != i && coarse->face[half_twin(halves.at[k] ^ side)] == face;
        if (!is_between)
            return face;
    }
    return coarse->face[halves.at[halves.count - 1] ^ side];
}

/// Faces that a cut parts have one parent, which any of their other edges tells.
static Status find_parents(Arena *arena, const Map *coarse, Lists origins, const Map *fine, Index *parents)
{
    Index *forest;
    TRY(forest_new(arena, map_face_count(fine), &forest));
    for (Index edge = 0; edge < fine->edges.count; edge++)
        if (!lists_get(origins, edge).count)
            forest_join(forest, fine->face[2 * edge], fine->face[2 * edge + 1]);
    for (Index half = 0; half < 2 * fine->edges.count; half++) {
        List halves = lists_get(origins, half_edge(half));
        if (halves.count)
            parents[forest_root(forest, fine->face[half])] = outermost_face(coarse, halves, half % 2);
    }
    for (Index face = 0; face < map_face_count(fine); face++)
        parents[face] = parents[forest_root(forest, face)];
    return STATUS_OK;
}

Status map_refine(Task *task, const Map *coarse, Cuts cuts, double magnitude, Map *fine, Index **parents)
{
    Arena *arena = &task->arena;
    Geometry lines = {.feature_count = 1};
    Lists origins;
    TRY(draw_lines(arena, coarse, cuts, &lines));
    TRY(normalize(task, &lines, (Precision){.magnitude = magnitude}, fine));
    fine->error_bound += coarse->error_bound;
    fine->marks = (Pairs){0};
    TRY(find_origins(arena, coarse, &lines, fine, &origins));
    TRY(inherit_labels(arena, coarse, origins, fine));
    TRY(ALLOC_ZERO(arena, *parents, map_face_count(fine)));
    return find_parents(arena, coarse, origins, fine, *parents);
}
