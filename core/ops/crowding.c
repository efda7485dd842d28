// Each box over a point counts for the chance that its area covers that point.
#include "ops/crowding.h"

#include "map/hilbert.h"

Status crowd_index(Arena *arena, Crowd *crowd, List members)
{
    Box extent = EMPTY_BOX;
    Point *middles;
    TRY(ALLOC(arena, middles, members.count));
    TRY(RESERVE(arena, crowd->order, members.count));
    for (Index i = 0; i < members.count; i++) {
        extent = box_join(extent, crowd->boxes[members.at[i]]);
        middles[i] = box_middle(crowd->boxes[members.at[i]]);
        crowd->order.at[crowd->order.count++] = members.at[i];
    }
    crowd->tree = (BoxTree){.frame = frame_around(middles, members.count, box_magnitude(extent))};
    TRY(hilbert_arrange(arena, middles, crowd->order.at, members.count));
    arena_release(arena, middles);
    for (Index i = 0; i < members.count; i++)
        TRY(box_tree_pack(arena, &crowd->tree, crowd->boxes[crowd->order.at[i]], crowd->order.at[i]));
    return box_tree_finish(arena, &crowd->tree);
}

/// Areas that add up to little in this many boxes are thin, like rings around one centre, and no crowd.
enum { MOST_BOXES = 256 };

typedef struct {
    const Crowd *crowd;
    double depth, enough;
    int boxes_left;
} Sounding;

static Status add_fill(void *user, Index member, Box *window)
{
    Sounding *sounding = user;
    if (box_meets(*window, sounding->crowd->boxes[member]))
        sounding->depth += sounding->crowd->fills[member];
    return sounding->depth < sounding->enough && --sounding->boxes_left ? STATUS_OK : STATUS_CANCELLED;
}

static bool is_deeper(const Crowd *crowd, Index member, double depth)
{
    if (crowd->fills[member] == 0)
        return false;
    Sounding sounding = {crowd, 0, depth, MOST_BOXES};
    Point middle = box_middle(crowd->boxes[member]);
    (void)box_tree_search(&crowd->tree, box_of(middle, middle), add_fill, &sounding);
    return sounding.depth >= depth;
}

Status crowd_find_deep(Arena *arena, const Crowd *crowd, double depth, Indices *deep)
{
    // Members that follow each other lie together, so where one is shallow, the next few go untested.
    enum { STRIDE = 8 };
    const Index *order = crowd->order.at;
    for (Index first = 0; first < crowd->order.count; first += STRIDE) {
        Index end = crowd->order.count - first > STRIDE ? first + STRIDE : crowd->order.count, scout = first;
        while (scout + 1 < end && crowd->fills[order[scout]] == 0)
            scout++;
        if (!is_deeper(crowd, order[scout], depth / 2))
            continue;
        for (Index i = first; i < end; i++)
            if (is_deeper(crowd, order[i], depth))
                TRY(PUSH(arena, *deep, order[i]));
    }
    return STATUS_OK;
}
