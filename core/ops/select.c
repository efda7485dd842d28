// Faces are asked first, then edges, then vertices. A piece is closed, so it claims an edge or a vertex
// only if it has nothing that this cell bounds.
#include "ops/select.h"

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    Rule rule;
    Cover cover;
    Pairs keys;            ///< For each claim.
    ARRAY(Cell) cells;     ///< For each claim.
    Index *first_claim[3]; ///< For each edge and each face, and one more. A cell's keys rise.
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

/// Where one ring passes alone, the cover is that of a face beside it, which has been asked.
static bool is_worth_asking(const LabelledMap *labelled, Cell cell)
{
    if (cell.dimension == 2 || !labelled->has_only_areas)
        return true;
    return cell.dimension ? lists_get(labelled->map.labels, cell.index).count > 1
                          : lists_get(labelled->map.spokes, cell.index).count > 2;
}

static Status ask_about_all(Selector *selector, int dimension, Index count)
{
    Index *first;
    TRY(ALLOC(&selector->task->arena, first, (size_t)count + 1));
    selector->first_claim[dimension] = first;
    for (Index i = 0; i < count; i++) {
        first[i] = selector->keys.count;
        if (is_worth_asking(selector->labelled, (Cell){dimension, i}))
            TRY(ask_about(selector, (Cell){dimension, i}));
    }
    first[count] = selector->keys.count;
    return task_poll(selector->task);
}

static bool key_precedes(void *user, Index a, Index b)
{
    const Pair *keys = user;
    return keys[a] < keys[b];
}

static Status gather_pieces(const Selector *selector, Selection *selection)
{
    Arena *arena = &selector->task->arena;
    Index *order;
    TRY(indices_count_up(arena, selector->keys.count, &order));
    TRY(indices_sort(arena, order, selector->keys.count, key_precedes, selector->keys.at));
    for (Index i = 0; i < selector->keys.count; i++) {
        Pair key = selector->keys.at[order[i]];
        Cell cell = selector->cells.at[order[i]];
        if (!selection->count || LAST(*selection).key != key)
            TRY(PUSH(arena, *selection, (Piece){.key = key}));
        List *cells = &LAST(*selection).cells[cell.dimension];
        if (!cells->count++)
            cells->at = order + i;
        order[i] = cell.index;
    }
    return STATUS_OK;
}

Status select_pieces(Task *task, const LabelledMap *labelled, Rule rule, Selection *selection)
{
    Selector selector = {.task = task, .labelled = labelled, .rule = rule};
    *selection = (Selection){0};
    TRY(RESERVE(&task->arena, selector.keys, map_face_count(&labelled->map)));
    TRY(ask_about_all(&selector, 2, map_face_count(&labelled->map)));
    if (rule.keeps_touches || !labelled->has_only_areas) {
        TRY(ask_about_all(&selector, 1, labelled->map.edges.count));
        TRY(ask_about_all(&selector, 0, labelled->map.vertices.count));
    }
    return gather_pieces(&selector, selection);
}
