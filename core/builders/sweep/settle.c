#include "builders/sweep/settle.h"

#include "builders/sweep/root_list.h"
#include "index/box_tree.h"

/// Segments that stay within this share of the resolution are copies of one curve.
#define COPY_SHARE 0.0625

typedef struct {
    Index node;
    double t;
    Index next; ///< The cut of the same segment that was found before, or NONE.
} Cut;

typedef struct {
    Task *task;
    Network *network;
    Arena arena;
    BoxTree tree; ///< Of the segments, each with a box for each portion.
    Indices near;
    Index *visitor;  ///< For each segment, the node that was last measured against it.
    Index *last_cut; ///< For each segment.
    ARRAY(Cut) cuts;
} SegmentCutter;

// Finding cuts ---------------------------------------------------------------------------------

static Status cutter_start(SegmentCutter *cutter)
{
    const Network *network = cutter->network;
    TRY(ALLOC_NONE(&cutter->arena, cutter->visitor, network->segments.count));
    TRY(ALLOC_NONE(&cutter->arena, cutter->last_cut, network->segments.count));
    cutter->tree.frame =
        frame_around(network->nodes.at, network->nodes.count, network->resolution / RESOLUTION_SHARE);
    for (Index i = 0; i < network->segments.count; i++) {
        Stretch stretch = network->segments.at[i].stretch;
        for (Index j = 0, count = stretch_portions(stretch); j < count; j++)
            TRY(box_tree_add(&cutter->arena, &cutter->tree, portion_box(stretch_portion(stretch, j)), i));
    }
    return box_tree_finish(&cutter->arena, &cutter->tree);
}

static Status cut_near(SegmentCutter *cutter, Index node)
{
    const Network *network = cutter->network;
    Point place = network->nodes.at[node];
    cutter->near.count = 0;
    TRY(box_tree_collect(&cutter->arena, &cutter->tree, box_pad(box_of(place, place), network->resolution),
                         &cutter->near));
    for (Index i = 0; i < cutter->near.count; i++) {
        Index index = cutter->near.at[i];
        const MonotoneSegment *segment = &network->segments.at[index];
        if (segment->tail == node || segment->head == node || cutter->visitor[index] == node)
            continue;
        cutter->visitor[index] = node;
        Foot foot = stretch_foot(segment->stretch, place, network->resolution);
        if (foot.distance <= network->resolution) {
            TRY(PUSH(&cutter->arena, cutter->cuts, (Cut){node, foot.t, cutter->last_cut[index]}));
            cutter->last_cut[index] = cutter->cuts.count - 1;
        }
    }
    return node % POLL_PERIOD ? STATUS_OK : task_poll(cutter->task);
}

static Status cut_at_nodes(SegmentCutter *cutter)
{
    TRY(cutter_start(cutter));
    for (Index node = 0; node < cutter->network->nodes.count; node++)
        TRY(cut_near(cutter, node));
    return STATUS_OK;
}

/// Whether both segments of a hub have been cut at one node within its reach.
static bool is_served(const SegmentCutter *cutter, Hub hub)
{
    const Cut *cuts = cutter->cuts.at;
    for (Index i = cutter->last_cut[hub.segments[0]]; i != NONE; i = cuts[i].next) {
        if (point_distance(cutter->network->nodes.at[cuts[i].node], hub.place) > hub.reach)
            continue;
        for (Index j = cutter->last_cut[hub.segments[1]]; j != NONE; j = cuts[j].next)
            if (cuts[j].node == cuts[i].node)
                return true;
    }
    return false;
}

static bool is_sharper(void *user, Index a, Index b)
{
    const Hub *hubs = user;
    return hubs[a].reach < hubs[b].reach;
}

static Status cut_at_hubs(SegmentCutter *cutter, Hubs hubs)
{
    TRY(cutter_start(cutter));
    Index *order;
    TRY(indices_sorted(&cutter->arena, hubs.count, is_sharper, hubs.at, &order));
    for (Index i = 0; i < hubs.count; i++) {
        if (is_served(cutter, hubs.at[order[i]]))
            continue;
        Index node, known = cutter->network->nodes.count;
        TRY(network_node(cutter->network, hubs.at[order[i]].place, &node));
        if (node == known)
            TRY(cut_near(cutter, node));
    }
    return STATUS_OK;
}

// Rewriting the segments -----------------------------------------------------------------------

static bool comes_earlier(void *user, Index a, Index b)
{
    const Cut *cuts = user;
    return cuts[a].t < cuts[b].t;
}

static Status cut_segment(SegmentCutter *cutter, MonotoneSegment whole, Index last_cut)
{
    Network *network = cutter->network;
    Indices *cuts = &cutter->near;
    cuts->count = 0;
    for (Index i = last_cut; i != NONE; i = cutter->cuts.at[i].next)
        TRY(PUSH(&cutter->arena, *cuts, i));
    TRY(indices_sort(&cutter->arena, cuts->at, cuts->count, comes_earlier, cutter->cuts.at));
    for (Index i = 0; i < cuts->count; i++) {
        Cut cut = cutter->cuts.at[cuts->at[whole.stretch.from <= whole.stretch.to ? i : cuts->count - 1 - i]];
        MonotoneSegment part = whole;
        part.head = whole.tail = cut.node;
        part.stretch.to = whole.stretch.from = cut.t;
        TRY(network_push(network, part));
        TRY(PUSH(&network->arena, network->pinches, cut.node));
    }
    return network_push(network, whole);
}

static Status apply_cuts(SegmentCutter *cutter)
{
    Network *network = cutter->network;
    MonotoneSegment *whole = network->segments.at;
    Index count = network->segments.count;
    network->segments.at = NULL;
    network->segments.count = network->segments.capacity = 0;
    TRY(RESERVE(&network->arena, network->segments, (size_t)count + cutter->cuts.count));
    for (Index i = 0; i < count; i++)
        TRY(cut_segment(cutter, whole[i], cutter->last_cut[i]));
    arena_release(&network->arena, whole);
    return STATUS_OK;
}

/// Whether two segments with the same ends differ by rounding alone.
static bool are_copies(const Network *network, Stretch a, Stretch b)
{
    for (int quarter = 1; quarter < 4; quarter++) {
        Point point = track_point(a.track, a.from + (a.to - a.from) * quarter / 4);
        if (stretch_foot(b, point, network->resolution).distance > COPY_SHARE * network->resolution)
            return false;
    }
    return true;
}

static Status take_label(Network *network, MonotoneSegment *kept, MonotoneSegment merged)
{
    kept->near_misses += merged.near_misses + !are_copies(network, kept->stretch, merged.stretch);
    for (Index link = merged.label; link != NONE; link = network->links.at[link].next) {
        Index term = network->links.at[link].term ^ (kept->is_flipped != merged.is_flipped);
        TRY(PUSH(&network->arena, network->links, (TermLink){term, kept->label}));
        kept->label = network->links.count - 1;
    }
    return STATUS_OK;
}

/// Keeps the first of the segments that coincide, with the labels of all.
static Status merge_twins(SegmentCutter *cutter)
{
    Network *network = cutter->network;
    MonotoneSegment *segments = network->segments.at;
    Table last_between = {0};
    Index *rival, kept = 0; // For each segment that is kept, the one before it with the same ends.
    TRY(ALLOC(&cutter->arena, rival, network->segments.count));
    for (Index i = 0; i < network->segments.count; i++) {
        Pair ends = pair_of(segments[i].tail, segments[i].head);
        Index twin = rival[kept] = table_get(&last_between, ends);
        while (twin != NONE && segments_order(network, &segments[twin], &segments[i]) != 0)
            twin = rival[twin];
        if (twin != NONE) {
            TRY(take_label(network, &segments[twin], segments[i]));
        } else {
            TRY(table_put(&cutter->arena, &last_between, ends, kept));
            segments[kept++] = segments[i];
        }
        TRY(i % POLL_PERIOD ? STATUS_OK : task_poll(cutter->task));
    }
    network->segments.count = kept;
    return STATUS_OK;
}

/// Ends the work of a cutter whose search came to `status`.
static Status cutter_finish(SegmentCutter *cutter, Status status)
{
    if (status == STATUS_OK && cutter->cuts.count)
        status = apply_cuts(cutter);
    if (status == STATUS_OK)
        status = merge_twins(cutter);
    arena_free(&cutter->arena);
    return status;
}

Status network_settle(Task *task, Network *network)
{
    SegmentCutter cutter = {.task = task, .network = network};
    return cutter_finish(&cutter, cut_at_nodes(&cutter));
}

Status network_settle_hubs(Task *task, Network *network, Hubs hubs, bool *changed)
{
    SegmentCutter cutter = {.task = task, .network = network};
    Status status = cutter_finish(&cutter, cut_at_hubs(&cutter, hubs));
    *changed = cutter.cuts.count > 0;
    return status;
}
