// Tiers come from a grid for each size of feature. Its cells are half that size, so two features are apart
// if their corners' cells are three cells apart. A tier takes one feature from every third cell.
#include "layers/layer_index.h"

#include "base/shortcuts.h"
#include "layers/crossing.h"

/// A feature that lies under this many others goes into a tier, if they cross.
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

static Status index_boxes(Arena *arena, const vesica_layer *layer, Box region, const bool *is_wanted,
                          LayerIndex *index, Indices *features)
{
    *index = (LayerIndex){
        .layer = layer,
        .overlap = {.boxes = layer->boxes.at, .fills = layer->fills.at, .count = layer->boxes.count}};
    for (Index feature = 0; feature < layer->boxes.count; feature++)
        if ((!is_wanted || is_wanted[feature]) && box_meets(region, layer->boxes.at[feature]) &&
            layer->weights.at[feature])
            TRY(PUSH(arena, *features, feature));
    return overlap_depth_index(arena, &index->overlap, list_of(*features));
}

/// Puts each of the features into a tier, and frees their list.
static Status make_tiers(Arena *arena, LayerIndex *index, Indices features, Indices heavy)
{
    Index count = 1;
    TRY(ALLOC_ZERO(arena, index->tier_of, index->layer->boxes.count));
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

Status layer_index_make(vesica_context *context, const vesica_layer *layer, Box region, LayerIndex *index)
{
    return layer_index_make_of_some(context, layer, region, NULL, index);
}

Status layer_index_make_of_some(vesica_context *context, const vesica_layer *layer, Box region,
                                const bool *is_wanted, LayerIndex *index)
{
    Task *task = &context->task;
    Indices features = {0}, heavy = {0};
    TRY(index_boxes(&task->arena, layer, region, is_wanted, index, &features));
    if (shortcut_is_on(task, SHORTCUT_TIERS))
        TRY(overlap_depth_find_deep(&task->arena, &index->overlap, HEAVY_DEPTH, &heavy));
    if (heavy.count)
        TRY(keep_heavily_crossing(task, layer, &index->overlap, context->precision, &heavy));
    shortcut_note(task, SHORTCUT_TIERS, heavy.count > 0);
    return make_tiers(&task->arena, index, features, heavy);
}

Status layer_index_make_flat(Task *task, const vesica_layer *layer, LayerIndex *index)
{
    Indices features = {0};
    TRY(index_boxes(&task->arena, layer, EVERYWHERE, NULL, index, &features));
    return make_tiers(&task->arena, index, features, (Indices){0});
}

static bool is_in_tier(const LayerIndex *index, Index feature, Index tier)
{
    return tier == ALL_TIERS ||
           (tier == HEAVY_TIERS ? index->tier_of[feature] > 0 : index->tier_of[feature] == tier);
}

Status layer_index_find(const LayerIndex *index, Arena *arena, Index tier, Box window, Index offset,
                        Indices *found)
{
    if (!index->layer || box_is_empty(window))
        return STATUS_OK;
    Index kept = found->count;
    bool is_one = tier != ALL_TIERS && tier != HEAVY_TIERS;
    List few = is_one ? lists_get(index->tiers, tier) : (List){0};
    bool is_short = is_one && few.count <= SHORT_TIER;
    for (Index i = 0; i < few.count && is_short; i++)
        TRY(PUSH(arena, *found, few.at[i]));
    if (!is_short)
        TRY(box_tree_collect(arena, &index->overlap.tree, window, found));
    for (Index i = kept; i < found->count; i++) {
        Index feature = found->at[i];
        if (is_in_tier(index, feature, tier) && box_meets(window, index->overlap.boxes[feature]))
            found->at[kept++] = offset + feature;
    }
    found->count = kept;
    return STATUS_OK;
}

Status layer_index_warn_of_tiers(vesica_context *context, const LayerIndex indexes[2])
{
    unsigned long count = 0;
    for (int side = 0; side < 2; side++)
        for (Index tier = 1; tier < indexes[side].tiers.count; tier++)
            count += lists_get(indexes[side].tiers, tier).count;
    if (!count)
        return STATUS_OK;
    return context_warn(context,
                        "%lu features overlap each other heavily, and were worked on in separate groups: "
                        "their pieces need not share nodes with the pieces that they meet",
                        count);
}
