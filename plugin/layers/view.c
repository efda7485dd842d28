// Strata come from a grid for each size of feature. Its cells are half that size, so two features are apart
// if their corners' cells are three cells apart. A stratum takes one feature from every third cell.
#include "layers/view.h"

/// A feature that lies under this many others goes into a stratum.
enum { HEAVY_DEPTH = 16 };

enum { CELLS_PER_SIZE = 2, PERIOD = CELLS_PER_SIZE + 1 };

/// A stratum of at most this many features is scanned, since the index has those of all strata.
enum { SHORT_STRATUM = 256 };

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

/// Deals features of one size class into new strata, after the `count` that there are.
static Status deal(Arena *arena, View *view, Seat *seats, Index *features, Index feature_count, Index *count)
{
    const Box *boxes = view->crowd.boxes;
    double cell = 0;
    for (Index i = 0; i < feature_count; i++)
        cell = greater(cell, size_of(boxes[features[i]]) / CELLS_PER_SIZE);
    for (Index i = 0; i < feature_count; i++) {
        seats[features[i]].column = floor(boxes[features[i]].xmin / cell);
        seats[features[i]].row = floor(boxes[features[i]].ymin / cell);
    }
    TRY(indices_sort(arena, features, feature_count, seat_precedes, seats));
    Indices strata[PERIOD][PERIOD] = {0}; // For each phase of the grid, one for each rank within a cell.
    for (Index i = 0, rank = 0; i < feature_count; i++) {
        rank = i && !seat_precedes(seats, features[i - 1], features[i]) ? rank + 1 : 0;
        Indices *by_rank = &strata[phase_of(seats[features[i]].column)][phase_of(seats[features[i]].row)];
        if (rank == by_rank->count)
            TRY(PUSH(arena, *by_rank, (*count)++));
        view->stratum_of[features[i]] = by_rank->at[rank];
    }
    return STATUS_OK;
}

static Status stratify(Arena *arena, View *view, Indices heavy, Index *count)
{
    Seat *seats;
    TRY(ALLOC(arena, seats, view->crowd.count));
    for (Index i = 0; i < heavy.count; i++)
        seats[heavy.at[i]] = (Seat){logb(size_of(view->crowd.boxes[heavy.at[i]])), 0, 0};
    TRY(indices_sort(arena, heavy.at, heavy.count, seat_precedes, seats));
    for (Index first = 0, end = 0; first < heavy.count; first = end) {
        while (end < heavy.count && seats[heavy.at[end]].size_class == seats[heavy.at[first]].size_class)
            end++;
        TRY(deal(arena, view, seats, heavy.at + first, end - first, count));
    }
    arena_release(arena, seats);
    return STATUS_OK;
}

Status view_make(Arena *arena, const vesica_layer *layer, Box region, View *view)
{
    *view = (View){
        layer, {.boxes = layer->boxes.at, .fills = layer->fills.at, .count = layer->boxes.count}, {0}, NULL};
    Indices features = {0}, heavy = {0};
    for (Index feature = 0; feature < layer->boxes.count; feature++)
        if (box_meets(region, layer->boxes.at[feature]) && layer->weights.at[feature])
            TRY(PUSH(arena, features, feature));
    TRY(crowd_index(arena, &view->crowd, list_of(features)));
    TRY(crowd_find_deep(arena, &view->crowd, HEAVY_DEPTH, &heavy));
    Index count = 1;
    TRY(ALLOC_ZERO(arena, view->stratum_of, layer->boxes.count));
    if (heavy.count)
        TRY(stratify(arena, view, heavy, &count));
    Pairs members = {0};
    for (Index i = 0; i < features.count; i++)
        TRY(PUSH(arena, members, pair_of(view->stratum_of[features.at[i]], features.at[i])));
    TRY(lists_from_pairs(arena, members, count, &view->strata));
    arena_release(arena, members.at);
    arena_release(arena, features.at);
    return STATUS_OK;
}

Status view_find(const View *view, Arena *arena, Index stratum, Box window, Index offset, Indices *found)
{
    if (!view->layer || box_is_empty(window))
        return STATUS_OK;
    Index kept = found->count;
    List few = stratum == ALL_STRATA ? (List){0} : lists_get(view->strata, stratum);
    bool is_short = stratum != ALL_STRATA && few.count <= SHORT_STRATUM;
    for (Index i = 0; i < few.count && is_short; i++)
        TRY(PUSH(arena, *found, few.at[i]));
    if (!is_short)
        TRY(box_tree_collect(arena, &view->crowd.tree, window, found));
    for (Index i = kept; i < found->count; i++) {
        Index feature = found->at[i];
        if ((stratum == ALL_STRATA || view->stratum_of[feature] == stratum) &&
            box_meets(window, view->crowd.boxes[feature]))
            found->at[kept++] = offset + feature;
    }
    found->count = kept;
    return STATUS_OK;
}
