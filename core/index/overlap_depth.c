// Each box over a point counts for the chance that its area covers that point.
#include "index/overlap_depth.h"

#include "index/hilbert.h"

Status overlap_depth_index(Arena *arena, OverlapDepth *overlap, List members)
{
    Box extent = EMPTY_BOX;
    Point *middles;
    TRY(ALLOC(arena, middles, members.count));
    TRY(RESERVE(arena, overlap->order, members.count));
    for (Index i = 0; i < members.count; i++) {
        extent = box_join(extent, overlap->boxes[members.at[i]]);
        middles[i] = box_middle(overlap->boxes[members.at[i]]);
        overlap->order.at[overlap->order.count++] = members.at[i];
    }
    overlap->tree = (BoxTree){.frame = frame_around(middles, members.count, box_magnitude(extent))};
    TRY(hilbert_arrange(arena, middles, overlap->order.at, members.count));
    arena_release(arena, middles);
    for (Index i = 0; i < members.count; i++)
        TRY(box_tree_pack(arena, &overlap->tree, overlap->boxes[overlap->order.at[i]], overlap->order.at[i]));
    return box_tree_finish(arena, &overlap->tree);
}

/// Areas that add up to little in this many boxes are thin, like rings around one centre, and not deep.
enum { MOST_BOXES = 256 };

typedef struct {
    const OverlapDepth *overlap;
    double depth, enough;
    int boxes_left;
} Sounding;

static Status add_fill(void *user, Index member, Box *window)
{
    Sounding *sounding = user;
    if (box_meets(*window, sounding->overlap->boxes[member]))
        sounding->depth += sounding->overlap->fills[member];
    return sounding->depth < sounding->enough && --sounding->boxes_left ? STATUS_OK : STATUS_CANCELLED;
}

static bool is_deeper(const OverlapDepth *overlap, Index member, double depth)
{
    if (overlap->fills[member] == 0)
        return false;
    Sounding sounding = {overlap, 0, depth, MOST_BOXES};
    Point middle = box_middle(overlap->boxes[member]);
    (void)box_tree_search(&overlap->tree, box_of(middle, middle), add_fill, &sounding);
    return sounding.depth >= depth;
}

Status overlap_depth_find_deep(Arena *arena, const OverlapDepth *overlap, double depth, Indices *deep)
{
    // Members that follow each other lie together, so where one is shallow, the next few go untested.
    enum { STRIDE = 8 };
    const Index *order = overlap->order.at;
    for (Index first = 0; first < overlap->order.count; first += STRIDE) {
        Index end = overlap->order.count - first > STRIDE ? first + STRIDE : overlap->order.count,
              scout = first;
        while (scout + 1 < end && overlap->fills[order[scout]] == 0)
            scout++;
        if (!is_deeper(overlap, order[scout], depth / 2))
            continue;
        for (Index i = first; i < end; i++)
            if (is_deeper(overlap, order[i], depth))
                TRY(PUSH(arena, *deep, order[i]));
    }
    return STATUS_OK;
}
