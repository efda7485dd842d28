// Each box over a point counts for the chance that its area covers that point.
#include "ops/crowding.h"

#include "map/hilbert.h"

Status crowd_index(Arena *arena, Crowd *crowd)
{
    Box extent = EMPTY_BOX;
    for (Index i = 0; i < crowd->count; i++)
        extent = box_join(extent, crowd->boxes[i]);
    Point middle = box_is_empty(extent) ? (Point){0, 0} : box_middle(extent);
    crowd->tree = (BoxTree){.frame = frame_around(&middle, 1, box_magnitude(extent))};
    Indices members = {0};
    for (Index i = 0; i < crowd->count; i++)
        if (!box_is_empty(crowd->boxes[i]))
            TRY(PUSH(arena, members, i));
    TRY(crowd_order(arena, crowd, members));
    for (Index i = 0; i < members.count; i++)
        TRY(box_tree_pack(arena, &crowd->tree, crowd->boxes[members.at[i]], members.at[i]));
    arena_release(arena, members.at);
    return box_tree_finish(arena, &crowd->tree);
}

typedef struct {
    const Crowd *crowd;
    double depth, enough;
} Sounding;

static Status add_fill(void *user, Index member, Box *window)
{
    Sounding *sounding = user;
    if (box_meets(*window, sounding->crowd->boxes[member]))
        sounding->depth += sounding->crowd->fills[member];
    return sounding->depth < sounding->enough ? STATUS_OK : STATUS_CANCELLED;
}

double crowd_depth(const Crowd *crowd, Index member, double enough)
{
    if (crowd->fills[member] == 0)
        return 0;
    Sounding sounding = {crowd, 0, enough};
    Point middle = box_middle(crowd->boxes[member]);
    (void)box_tree_search(&crowd->tree, box_of(middle, middle), add_fill, &sounding);
    return lesser(sounding.depth, enough);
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
