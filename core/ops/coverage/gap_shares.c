// The neighbours help themselves in turn. Each takes the free cells that it lies along, and then the compact
// ones beside those that it touches, such as the wedge at a bend. So a gap changes hands only where its owner
// so far would reach between two others.
#include "ops/coverage/gap_shares.h"

#include "ops/coverage/borders.h"
#include "ops/coverage/refine.h"

#include <string.h>

/// A cell is compact if its perimeter is at most this many times the length of its cuts.
enum { COMPACT_PERIMETER = 4 };

typedef struct {
    Arena *arena;
    const Map *map;
    const Index *neighbours; ///< For each face, its owner unless it is a cell.
    Index *owners;
    Index *rank_of;   ///< For each neighbour of the current gap, its place among the claims.
    bool *is_compact; ///< For each cell.
    Borders borders;
    Indices halves, frontier;
    Pairs turns;
} Dealer;

static Index neighbour_in(const void *user, Index face)
{
    return ((const Dealer *)user)->neighbours[face];
}

/// Queues a cell for the best of the neighbours that lie along it.
static Status find_turn(Dealer *dealer, Index cell)
{
    const Borders *borders = &dealer->borders;
    TRY(borders_measure(dealer->arena, dealer->map, cell, neighbour_in, dealer, &dealer->borders));
    dealer->is_compact[cell] = borders->perimeter <= COMPACT_PERIMETER * borders_length(borders, NONE);
    Index best = NONE;
    for (const Border *border = borders->all.at; border < borders->all.at + borders->all.count; border++)
        if (border->feature != NONE && dealer->rank_of[border->feature] < best &&
            (dealer->is_compact[cell] || border->length >= FAIR_BORDER * borders->longest))
            best = dealer->rank_of[border->feature];
    return best == NONE ? STATUS_OK : PUSH(dealer->arena, dealer->turns, pair_of(best, cell));
}

static bool touches(const Dealer *dealer, Index cell, Index feature)
{
    const Map *map = dealer->map;
    Index first = lists_get(map->cycles, cell).at[0], half = first;
    do {
        List spokes = lists_get(map->spokes, map_origin(map, half));
        for (Index i = 0; i < spokes.count; i++)
            if (dealer->neighbours[map->face[spokes.at[i]]] == feature)
                return true;
    } while ((half = map->next[half]) != first);
    return false;
}

static Status take(Dealer *dealer, Index cell, Index feature)
{
    const Map *map = dealer->map;
    dealer->owners[cell] = feature;
    for (;; cell = dealer->frontier.at[--dealer->frontier.count]) {
        TRY(face_list_halves(dealer->arena, map, cell, &dealer->halves));
        for (Index i = 0; i < dealer->halves.count; i++) {
            Index half = dealer->halves.at[i], beyond = map->face[half_twin(half)];
            if (!map_edge_is_cut(map, half_edge(half)) || dealer->owners[beyond] != NONE ||
                !dealer->is_compact[beyond] || !touches(dealer, beyond, feature))
                continue;
            dealer->owners[beyond] = feature;
            TRY(PUSH(dealer->arena, dealer->frontier, beyond));
        }
        if (!dealer->frontier.count)
            return STATUS_OK;
    }
}

/// Queues a free cell, which only cuts bound, for the best of those who have a cell beside it.
static Status find_late_turn(Dealer *dealer, Index cell)
{
    Index best = NONE;
    TRY(face_list_halves(dealer->arena, dealer->map, cell, &dealer->halves));
    for (Index i = 0; i < dealer->halves.count; i++) {
        Index half = dealer->halves.at[i], owner = dealer->owners[dealer->map->face[half_twin(half)]];
        if (owner != NONE && map_edge_is_cut(dealer->map, half_edge(half)) && dealer->rank_of[owner] < best)
            best = dealer->rank_of[owner];
    }
    return best == NONE ? STATUS_OK : PUSH(dealer->arena, dealer->turns, pair_of(best, cell));
}

static Status deal_gap(Dealer *dealer, List cells, List claims)
{
    Pairs *turns = &dealer->turns;
    for (Index rank = 0; rank < claims.count; rank++)
        dealer->rank_of[claims.at[rank]] = rank;
    for (Index i = 0; i < cells.count; i++)
        TRY(find_turn(dealer, cells.at[i]));
    while (turns->count) {
        TRY(pairs_sort(dealer->arena, *turns));
        for (Index i = 0; i < turns->count; i++)
            if (dealer->owners[pair_low(turns->at[i])] == NONE)
                TRY(take(dealer, pair_low(turns->at[i]), claims.at[pair_high(turns->at[i])]));
        turns->count = 0;
        for (Index i = 0; i < cells.count; i++)
            if (dealer->owners[cells.at[i]] == NONE)
                TRY(find_late_turn(dealer, cells.at[i]));
    }
    for (Index rank = 0; rank < claims.count; rank++)
        dealer->rank_of[claims.at[rank]] = NONE;
    return STATUS_OK;
}

Status gaps_share_out(Task *task, const Map *fine, const Index *parents, Lists claims, Index feature_count,
                      Index *owners)
{
    Arena *arena = &task->arena;
    Index count = map_face_count(fine), *neighbours, *faces;
    Lists cells;
    TRY(ALLOC(arena, neighbours, count));
    memcpy(neighbours, owners, count * sizeof *owners);
    Dealer dealer = {.arena = arena, .map = fine, .neighbours = neighbours, .owners = owners};
    TRY(ALLOC_NONE(arena, dealer.rank_of, feature_count));
    TRY(ALLOC_ZERO(arena, dealer.is_compact, count));
    TRY(indices_count_up(arena, count, &faces));
    TRY(lists_from_owners(arena, parents, (List){faces, count}, claims.count, &cells));
    for (Index gap = 0; gap < claims.count; gap++)
        if (lists_get(claims, gap).count)
            TRY(deal_gap(&dealer, lists_get(cells, gap), lists_get(claims, gap)));
    return task_poll(task);
}
