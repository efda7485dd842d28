// Faces are asked first, then edges, then vertices. A piece is closed, so it claims an edge or a vertex
// only if it has nothing that this cell bounds.
#include "ops/select.h"

#include <string.h>

/// With so few features, a cover fits in a byte, and each is asked about once.
enum { FEW_FEATURES = 8 };

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    Rule rule;
    Cover cover;
    Pairs keys;            ///< For each claim.
    ARRAY(Cell) cells;     ///< For each claim.
    Index *first_claim[3]; ///< For each edge and each face, and one more. A cell's keys rise.
    uint8_t *masks; ///< For each face, a bit for each feature that covers it. NULL unless those are few.
} Selector;

static bool is_claimed(const Selector *selector, Cell cell, Pair key)
{
    const Index *first = selector->first_claim[cell.dimension] + cell.index;
    Pairs keys = {selector->keys.at + first[0], first[1] - first[0], 0};
    Index place = pairs_lower_bound(keys, key);
    return place < keys.count && keys.at[place] == key;
}

static bool bounds_a_claim(const Selector *selector, Cell cell, Pair key)
{
    const Map *map = &selector->labelled->map;
    if (cell.dimension == 1)
        return is_claimed(selector, (Cell){2, map->face[2 * cell.index]}, key) ||
               is_claimed(selector, (Cell){2, map->face[2 * cell.index + 1]}, key);
    List spokes = lists_get(map->spokes, cell.index);
    for (Index i = 0; i < spokes.count; i++)
        if (is_claimed(selector, (Cell){2, map->face[spokes.at[i]]}, key) ||
            is_claimed(selector, (Cell){1, half_edge(spokes.at[i])}, key))
            return true;
    return !spokes.count && is_claimed(selector, (Cell){2, map_isolated_face(map, cell.index)}, key);
}

static Status ask_about(Selector *selector, Cell cell)
{
    Arena *arena = &selector->task->arena;
    Pairs *keys = &selector->keys;
    Index first = keys->count;
    TRY(labelled_map_cover(arena, selector->labelled, cell, &selector->cover));
    TRY(selector->rule.ask(selector->rule.user, arena, selector->cover, cell.dimension, keys));
    if (keys->count == first)
        return STATUS_OK;
    if (keys->count > MAX_CLAIMS)
        return FAIL(selector->task, STATUS_LIMIT,
                    "the pieces of one map have more than %d parts, which is the limit", MAX_CLAIMS);
    Pairs asked = {keys->at + first, keys->count - first, 0};
    if (asked.count > 1)
        TRY(pairs_sort_unique(arena, &asked));
    keys->count = first;
    for (Index i = 0; i < asked.count; i++) {
        if (cell.dimension < 2 && bounds_a_claim(selector, cell, asked.at[i]))
            continue;
        keys->at[keys->count++] = asked.at[i];
        TRY(PUSH(arena, selector->cells, cell));
    }
    return STATUS_OK;
}

static Status find_masks(Selector *selector)
{
    const LabelledMap *labelled = selector->labelled;
    if (!labelled->input || labelled->input->feature_count > FEW_FEATURES)
        return STATUS_OK;
    TRY(ALLOC(&selector->task->arena, selector->masks, labelled->covers.count));
    for (Index face = 0; face < labelled->covers.count; face++) {
        List features = lists_get(labelled->covers, face);
        unsigned mask = 0;
        for (Index i = 0; i < features.count; i++)
            mask |= 1u << features.at[i];
        selector->masks[face] = (uint8_t)mask;
    }
    return STATUS_OK;
}

/// Gives a face the keys of an earlier one.
static Status answer_like(Selector *selector, Index face, Index earlier)
{
    const Index *first = selector->first_claim[2] + earlier;
    for (Index claim = first[0]; claim < first[1]; claim++) {
        Pair key = selector->keys.at[claim];
        TRY(PUSH(&selector->task->arena, selector->keys, key));
        TRY(PUSH(&selector->task->arena, selector->cells, (Cell){2, face}));
    }
    return STATUS_OK;
}

static Status ask_about_faces(Selector *selector, Index count)
{
    Index *first, asked[1 << FEW_FEATURES]; // For each mask, the first face that has it.
    TRY(ALLOC(&selector->task->arena, first, (size_t)count + 1));
    TRY(find_masks(selector));
    selector->first_claim[2] = first;
    if (selector->masks)
        memset(asked, 0xff, sizeof *asked << selector->labelled->input->feature_count);
    for (Index face = 0; face < count; face++) {
        first[face] = selector->keys.count;
        Index *earlier = selector->masks ? asked + selector->masks[face] : &(Index){NONE};
        if (*earlier == NONE) {
            *earlier = face;
            TRY(ask_about(selector, (Cell){2, face}));
        } else {
            TRY(answer_like(selector, face, *earlier));
        }
    }
    first[count] = selector->keys.count;
    return task_poll(selector->task);
}

/// Whether one of the faces of some half-edges is covered by all that covers any.
static inline bool has_fullest_face(const Selector *selector, List halves)
{
    const Index *face = selector->labelled->map.face;
    unsigned all = 0, largest = 0;
    for (Index i = 0; i < halves.count; i++) {
        unsigned mask = selector->masks[face[halves.at[i]]];
        all |= mask;
        largest = mask > largest ? mask : largest;
    }
    return all == largest;
}

/// Among areas, an edge or a vertex mostly has the cover of a face beside it, which has been asked. That is
/// so wherever one ring passes alone.
static inline bool is_worth_asking(const Selector *selector, Cell cell)
{
    const LabelledMap *labelled = selector->labelled;
    if (!labelled->has_only_areas)
        return true;
    List halves = cell.dimension ? (List){(Index[]){2 * cell.index, 2 * cell.index + 1}, 2}
                                 : lists_get(labelled->map.spokes, cell.index);
    bool is_shared =
        cell.dimension ? lists_get(labelled->map.labels, cell.index).count > 1 : halves.count > 2;
    return is_shared && !(selector->masks && has_fullest_face(selector, halves));
}

static Status ask_about_edges(Selector *selector, Index count)
{
    Index *first;
    TRY(ALLOC(&selector->task->arena, first, (size_t)count + 1));
    selector->first_claim[1] = first;
    for (Index edge = 0; edge < count; edge++) {
        first[edge] = selector->keys.count;
        if (is_worth_asking(selector, (Cell){1, edge}))
            TRY(ask_about(selector, (Cell){1, edge}));
    }
    first[count] = selector->keys.count;
    return task_poll(selector->task);
}

static Status ask_about_vertices(Selector *selector, Index count)
{
    for (Index vertex = 0; vertex < count; vertex++)
        if (is_worth_asking(selector, (Cell){0, vertex}))
            TRY(ask_about(selector, (Cell){0, vertex}));
    return task_poll(selector->task);
}

/// Lists the claims by rising key, as low indices. Those of one key keep their order.
static Status order_claims(Arena *arena, Pairs keys, Pairs *order)
{
    TRY(RESERVE(arena, *order, keys.count));
    for (order->count = 0; order->count < keys.count; order->count++)
        order->at[order->count] = pair_of(pair_low(keys.at[order->count]), order->count);
    TRY(pairs_sort_by_high(arena, *order));
    for (Index i = 0; i < keys.count; i++)
        order->at[i] = pair_of(pair_high(keys.at[pair_low(order->at[i])]), pair_low(order->at[i]));
    return pairs_sort_by_high(arena, *order);
}

static Status gather_pieces(const Selector *selector, Selection *selection)
{
    Arena *arena = &selector->task->arena;
    Pairs order = {0};
    Index *indices;
    TRY(order_claims(arena, selector->keys, &order));
    TRY(ALLOC(arena, indices, order.count));
    for (Index i = 0; i < order.count; i++) {
        Pair key = selector->keys.at[pair_low(order.at[i])];
        Cell cell = selector->cells.at[pair_low(order.at[i])];
        if (!selection->count || LAST(*selection).key != key)
            TRY(PUSH(arena, *selection, (Piece){.key = key}));
        List *cells = &LAST(*selection).cells[cell.dimension];
        if (!cells->count++)
            cells->at = indices + i;
        indices[i] = cell.index;
    }
    arena_release(arena, order.at);
    return STATUS_OK;
}

Status select_pieces(Task *task, const LabelledMap *labelled, Rule rule, Selection *selection)
{
    Selector selector = {.task = task, .labelled = labelled, .rule = rule};
    *selection = (Selection){0};
    TRY(RESERVE(&task->arena, selector.keys, map_face_count(&labelled->map)));
    TRY(RESERVE(&task->arena, selector.cells, map_face_count(&labelled->map)));
    TRY(ask_about_faces(&selector, map_face_count(&labelled->map)));
    if (rule.keeps_touches || !labelled->has_only_areas) {
        TRY(ask_about_edges(&selector, labelled->map.edges.count));
        TRY(ask_about_vertices(&selector, labelled->map.vertices.count));
    }
    RELEASE(&task->arena, selector.first_claim[1], selector.first_claim[2]);
    TRY(gather_pieces(&selector, selection));
    RELEASE(&task->arena, selector.keys.at, selector.cells.at);
    return STATUS_OK;
}
