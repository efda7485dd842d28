// Most maps are searched a few times only, so the index is made to be cheap. An item is a run of straight
// edges that follow each other, or one other edge, and is named by its first edge.
#include "map/index.h"

#include "curve/line.h"

enum { LONGEST_RUN = 8 };

static inline bool continues_run(const Map *map, Index edge)
{
    if (edge % LONGEST_RUN == 0 || edge == map->edges.count)
        return false;
    Edge a = map->edges.at[edge - 1], b = map->edges.at[edge];
    return (a.shape == &LINE) & (b.shape == &LINE) &
           ((a.end == b.start) | (a.start == b.end) | (a.start == b.start) | (a.end == b.end));
}

static inline Box edge_box(const Map *map, Index edge)
{
    Curve curve = map_curve(map, edge);
    return curve_is_line(curve) ? box_of(curve.start, curve.end) : curve_ops(curve)->box(curve);
}

Status map_index(Task *task, Map *map)
{
    if (map->tree)
        return STATUS_OK;
    Arena *arena = &task->arena;
    BoxTree *tree;
    TRY(ALLOC_ZERO(arena, tree, 1));
    double magnitude = points_magnitude(map->vertices.at, map->vertices.count);
    tree->frame = frame_around(map->vertices.at, map->vertices.count, magnitude);
    for (Index first = 0, end; first < map->edges.count; first = end) {
        Box box = edge_box(map, first);
        for (end = first + 1; continues_run(map, end); end++)
            box = box_join(box, edge_box(map, end));
        TRY(box_tree_add(arena, tree, box, first));
    }
    TRY(box_tree_finish(arena, tree));
    map->tree = tree;
    return STATUS_OK;
}

typedef struct {
    const Map *map;
    ItemFn found;
    void *user;
} Search;

static Status search_run(void *user, Index edge, Box *window)
{
    const Search *search = user;
    do
        if (search->map->edges.at[edge].shape != &LINE || box_meets(*window, edge_box(search->map, edge)))
            TRY(search->found(search->user, edge, window));
    while (continues_run(search->map, ++edge));
    return STATUS_OK;
}

Status map_search(const Map *map, Box window, ItemFn found, void *user)
{
    return box_tree_search(map->tree, window, search_run, &(Search){map, found, user});
}
