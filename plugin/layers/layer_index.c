// Tiers come from a grid for each size of feature. Its cells are half that size, so two features are apart
// if their corners' cells are three cells apart. A tier takes one feature from every third cell.
#include "layers/layer_index.h"

#include "base/shortcuts.h"

/// A feature that lies under this many others goes into a tier.
enum { HEAVY_DEPTH = 16 };

enum { CELLS_PER_SIZE = 2, PERIOD = CELLS_PER_SIZE + 1 };

/// A tier of at most this many features is scanned, since the index has those of all tiers.
enum { SHORT_TIER = 256 };

typedef struct {
    double size_class, column, row;
} Seat;

static double size_of(Box box)
{
    return greater(box.xmax - box.xmin, box.ymax - box.ymin);
}

static bool seat_precedes(void *user, Index a, Index b)
{
    Seat p = ((const Seat *)user)[a], q = ((const Seat *)user)[b];
    return p.size_class != q.size_class ? p.size_class < q.size_class
                                        : point_precedes((Point){p.column, p.row}, (Point){q.column, q.row});
}

static Index phase_of(double cell)
{
    return (Index)fmod(fmod(cell, PERIOD) + PERIOD, PERIOD);
}

/// Deals features of one size class into new tiers, after the `count` that there are.
static Status deal(Arena *arena, LayerIndex *index, Seat *seats, Index *features, Index feature_count,
                   Index *count)
{
    const Box *boxes = index->overlap.boxes;
    double cell = 0;
    for (Index i = 0; i < feature_count; i++)
        cell = greater(cell, size_of(boxes[features[i]]) / CELLS_PER_SIZE);
    for (Index i = 0; i < feature_count; i++) {
        seats[features[i]].column = floor(boxes[features[i]].xmin / cell);
        seats[features[i]].row = floor(boxes[features[i]].ymin / cell);
    }
    TRY(indices_sort(arena, features, feature_count, seat_precedes, seats));
    Indices tiers[PERIOD][PERIOD] = {0}; // For each phase of the grid, one for each rank within a cell.
    for (Index i = 0, rank = 0; i < feature_count; i++) {
        rank = i && !seat_precedes(seats, features[i - 1], features[i]) ? rank + 1 : 0;
        Indices *by_rank = &tiers[phase_of(seats[features[i]].column)][phase_of(seats[features[i]].row)];
        if (rank == by_rank->count)
            TRY(PUSH(arena, *by_rank, (*count)++));
        index->tier_of[features[i]] = by_rank->at[rank];
    }
    return STATUS_OK;
}

static Status split_into_tiers(Arena *arena, LayerIndex *index, Indices heavy, Index *count)
{
    Seat *seats;
    TRY(ALLOC(arena, seats, index->overlap.count));
    for (Index i = 0; i < heavy.count; i++)
        seats[heavy.at[i]] = (Seat){logb(size_of(index->overlap.boxes[heavy.at[i]])), 0, 0};
    TRY(indices_sort(arena, heavy.at, heavy.count, seat_precedes, seats));
    for (Index first = 0, end = 0; first < heavy.count; first = end) {
        while (end < heavy.count && seats[heavy.at[end]].size_class == seats[heavy.at[first]].size_class)
            end++;
        TRY(deal(arena, index, seats, heavy.at + first, end - first, count));
    }
    arena_release(arena, seats);
    return STATUS_OK;
}

Status layer_index_make(Task *task, const vesica_layer *layer, Box region, LayerIndex *index)
{
    Arena *arena = &task->arena;
    *index = (LayerIndex){
        layer,
        .overlap = {.boxes = layer->boxes.at, .fills = layer->fills.at, .count = layer->boxes.count},
        {0},
        NULL};
    Indices features = {0}, heavy = {0};
    for (Index feature = 0; feature < layer->boxes.count; feature++)
        if (box_meets(region, layer->boxes.at[feature]) && layer->weights.at[feature])
            TRY(PUSH(arena, features, feature));
    TRY(overlap_depth_index(arena, &index->overlap, list_of(features)));
    if (shortcut_is_on(task, SHORTCUT_TIERS))
        TRY(overlap_depth_find_deep(arena, &index->overlap, HEAVY_DEPTH, &heavy));
    shortcut_note(task, SHORTCUT_TIERS, heavy.count > 0);
    Index count = 1;
    TRY(ALLOC_ZERO(arena, index->tier_of, layer->boxes.count));
    if (heavy.count)
        TRY(split_into_tiers(arena, index, heavy, &count));
    Pairs members = {0};
    for (Index i = 0; i < features.count; i++)
        TRY(PUSH(arena, members, pair_of(index->tier_of[features.at[i]], features.at[i])));
    TRY(lists_from_pairs(arena, members, count, &index->tiers));
    arena_release(arena, members.at);
    arena_release(arena, features.at);
    return STATUS_OK;
}

Status layer_index_find(const LayerIndex *index, Arena *arena, Index tier, Box window, Index offset,
                        Indices *found)
{
    if (!index->layer || box_is_empty(window))
        return STATUS_OK;
    Index kept = found->count;
    List few = tier == ALL_TIERS ? (List){0} : lists_get(index->tiers, tier);
    bool is_short = tier != ALL_TIERS && few.count <= SHORT_TIER;
    for (Index i = 0; i < few.count && is_short; i++)
        TRY(PUSH(arena, *found, few.at[i]));
    if (!is_short)
        TRY(box_tree_collect(arena, &index->overlap.tree, window, found));
    for (Index i = kept; i < found->count; i++) {
        Index feature = found->at[i];
        if ((tier == ALL_TIERS || index->tier_of[feature] == tier) &&
            box_meets(window, index->overlap.boxes[feature]))
            found->at[kept++] = offset + feature;
    }
    found->count = kept;
    return STATUS_OK;
}
