// Each box over a point counts for the chance that its area covers that point.
#include "ops/crowding.h"

#include "map/hilbert.h"

Status crowd_index(Arena *arena, Crowd *crowd, List members)
{
    Box extent = EMPTY_BOX;
    Indices order = {0};
    TRY(RESERVE(arena, order, members.count));
    for (Index i = 0; i < members.count; i++) {
        extent = box_join(extent, crowd->boxes[members.at[i]]);
        order.at[order.count++] = members.at[i];
    }
    Point middle = members.count ? box_middle(extent) : (Point){0, 0};
    crowd->tree = (BoxTree){.frame = frame_around(&middle, 1, box_magnitude(extent))};
    TRY(crowd_order(arena, crowd, order));
    for (Index i = 0; i < order.count; i++)
        TRY(box_tree_pack(arena, &crowd->tree, crowd->boxes[order.at[i]], order.at[i]));
    arena_release(arena, order.at);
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

bool crowd_is_deeper(const Crowd *crowd, Index member, double depth)
{
    if (crowd->fills[member] == 0)
        return false;
    Sounding sounding = {crowd, 0, depth, MOST_BOXES};
    Point middle = box_middle(crowd->boxes[member]);
    (void)box_tree_search(&crowd->tree, box_of(middle, middle), add_fill, &sounding);
    return sounding.depth >= depth;
}

Status crowd_order(Arena *arena, const Crowd *crowd, Indices members)
{
    Point *middles;
    TRY(ALLOC(arena, middles, members.count));
    for (Index i = 0; i < members.count; i++)
        middles[i] = box_middle(crowd->boxes[members.at[i]]);
    TRY(hilbert_arrange(arena, middles, members.at, members.count));
    arena_release(arena, middles);
    return STATUS_OK;
}
