// Batches are the leaves of a k-d tree, whose cuts avoid large features.
#include "layers/plan.h"

#include "index/hilbert.h"

/// The working memory that a point of a batch's own features takes, with its share of their surroundings.
enum { BYTES_PER_POINT = 500 };

/// Beyond this many points a batch gains nothing.
enum { LARGEST_BATCH = 200000, SMALLEST_BATCH = 1000 };

/// The map of this many points stays in the processor's cache. A plan of several batches cuts them down to
/// that while no more than one point in so many is in a feature across the cut.
enum { CACHED_BATCH = 30000, POINTS_PER_STRADDLING_POINT = 12 };

/// It does not cut features whose boxes lie this deep on average: the more of a pile a batch has, the more is
/// hidden.
enum { DEPTH_OF_PILE = 8 };

/// The places that a cut is chosen from.
enum { BINS = 256 };

/// Half of the budget is for batches, and that holds two at least.
uint64_t plan_batch_points(const BatchPlan *plan)
{
    uint64_t points = plan->context->memory / 4 / BYTES_PER_POINT;
    return points > LARGEST_BATCH ? LARGEST_BATCH : points < SMALLEST_BATCH ? SMALLEST_BATCH : points;
}

int plan_batches_at_once(const BatchPlan *plan)
{
    uint64_t count = plan->context->memory / 2 / BYTES_PER_POINT / plan_batch_points(plan);
    return count < 1 ? 1 : count > INT16_MAX ? INT16_MAX : (int)count;
}

typedef struct {
    BatchPlan *plan;
    Arena *arena;
    const Index *tiers;
    const bool *leads;
    uint64_t budget;
} Planner;

/// What a cut needs to know of a member, in one place.
typedef struct {
    Box box;
    Index member, weight;
} Item;

typedef struct {
    Item *at;
    Index count;
} Items;

static Status list_items(const Planner *planner, Indices members, Items *items)
{
    TRY(ALLOC(planner->arena, items->at, members.count));
    for (items->count = 0; items->count < members.count; items->count++) {
        // No cut makes a huge feature smaller, so it counts only for a part of a batch.
        Index member = members.at[items->count], weight = member_weight(planner->plan, member);
        items->at[items->count] =
            (Item){member_box(planner->plan, member), member,
                   weight < planner->budget / 4 ? weight : (Index)(planner->budget / 4)};
    }
    return STATUS_OK;
}

/// `room` is for as many members as there are items.
static Status add_batch(const Planner *planner, Items items, Index *room)
{
    Indices members = {room, 0, 0};
    for (Index i = 0; i < items.count; i++) {
        room[members.count] = items.at[i].member;
        members.count += planner->leads[member_side(planner->plan, items.at[i].member)];
    }
    TRY(indices_sort_unique(planner->arena, &members));
    Batch batch = {list_of(members), {planner->tiers[0], planner->tiers[1]}};
    return members.count ? PUSH(planner->arena, planner->plan->batches, batch) : STATUS_OK;
}

/// A ruler along the longer side of the box of the members' middles.
typedef struct {
    bool is_along_x;
    double from, scale;
} Ruler;

static inline int bin_at(Ruler ruler, Point point)
{
    return (int)lesser(greater(((ruler.is_along_x ? point.x : point.y) - ruler.from) * ruler.scale, 0),
                       BINS - 1);
}

typedef struct {
    int bin;        ///< The first of the upper side.
    int64_t across; ///< The weight of the features that straddle it.
} Cut;

/// A feature that straddles a cut drags its surroundings into a batch on the other side, so of the cuts that
/// are balanced enough, this is the one with the least weight across it.
static Cut choose_cut(Items items, Ruler ruler, int64_t total)
{
    int64_t weights[BINS] = {0}, changes[BINS + 1] = {0}, below = 0, across = 0, least = INT64_MAX;
    for (const Item *item = items.at; item < items.at + items.count; item++) {
        weights[bin_at(ruler, box_middle(item->box))] += item->weight;
        changes[bin_at(ruler, (Point){item->box.xmin, item->box.ymin}) + 1] += item->weight;
        changes[bin_at(ruler, (Point){item->box.xmax, item->box.ymax}) + 1] -= item->weight;
    }
    Cut best = {1, 0};
    for (int bin = 1; bin < BINS; bin++) {
        below += weights[bin - 1];
        across += changes[bin];
        int64_t lean = 2 * below > total ? 2 * below - total : total - 2 * below;
        int64_t cost = (2 * lean > total ? total + lean : across) + lean / 32;
        if (cost < least) {
            least = cost;
            best = (Cut){bin, across};
        }
    }
    return best;
}

static bool is_pile(Items items)
{
    Box all = EMPTY_BOX;
    double area = 0;
    for (const Item *item = items.at; item < items.at + items.count; item++) {
        all = box_join(all, item->box);
        area += (item->box.xmax - item->box.xmin) * (item->box.ymax - item->box.ymin);
    }
    return area > DEPTH_OF_PILE * (all.xmax - all.xmin) * (all.ymax - all.ymin);
}

static Status divide(const Planner *planner, Items items, Index *room, bool is_part)
{
    Box middles = EMPTY_BOX;
    int64_t total = 0;
    for (Index i = 0; i < items.count; i++) {
        Point middle = box_middle(items.at[i].box);
        middles = box_join(middles, (Box){middle.x, middle.y, middle.x, middle.y});
        total += items.at[i].weight;
    }
    double width = middles.xmax - middles.xmin, height = middles.ymax - middles.ymin;
    Ruler ruler = {width > height, width > height ? middles.xmin : middles.ymin,
                   BINS / greater(width, height)};
    bool fits = total <= (int64_t)planner->budget;
    if ((fits && (!is_part || total <= CACHED_BATCH || is_pile(items))) || !isfinite(ruler.scale))
        return add_batch(planner, items, room);
    Cut cut = choose_cut(items, ruler, total);
    if (fits && cut.across * POINTS_PER_STRADDLING_POINT > total)
        return add_batch(planner, items, room);
    Index lower = 0;
    for (Index i = 0; i < items.count; i++) {
        Item item = items.at[i];
        items.at[i] = items.at[lower];
        items.at[lower] = item;
        lower += bin_at(ruler, box_middle(item.box)) < cut.bin;
    }
    TRY(divide(planner, (Items){items.at, lower}, room, true));
    return divide(planner, (Items){items.at + lower, items.count - lower}, room + lower, true);
}

/// Keeps the context's share of some members, by weight, in the order that they have.
static void keep_own_part(const BatchPlan *plan, Indices *members)
{
    uint64_t total = 0, before = 0;
    for (Index i = 0; i < members->count; i++)
        total += member_weight(plan, members->at[i]);
    Index kept = 0;
    for (Index i = 0; i < members->count; i++) {
        Index member = members->at[i];
        int part = (int)((double)before / (double)(total + (before == total)) * plan->context->parts);
        if (part == plan->context->part)
            members->at[kept++] = member;
        before += member_weight(plan, member);
    }
    members->count = kept;
}

static Status share_out(const Planner *planner, Indices *members)
{
    Point *middles;
    TRY(ALLOC(planner->arena, middles, members->count));
    for (Index i = 0; i < members->count; i++)
        middles[i] = box_middle(member_box(planner->plan, members->at[i]));
    TRY(hilbert_arrange(planner->arena, middles, members->at, members->count));
    arena_release(planner->arena, middles);
    keep_own_part(planner->plan, members);
    return STATUS_OK;
}

Status plan_by_place(BatchPlan *plan, const Index tiers[2], const bool leads[2], bool is_shared_out)
{
    // The features that lead nothing are divided too, since they take memory all the same.
    Planner planner = {plan, &plan->context->task.arena, tiers, leads, plan_batch_points(plan)};
    Indices members = {0};
    for (int side = 0; side < 2; side++)
        TRY(batch_plan_find(plan, planner.arena, side, tiers[side], EVERYWHERE, &members));
    if (is_shared_out && plan->context->parts > 1)
        TRY(share_out(&planner, &members));
    if (!members.count)
        return STATUS_OK;
    Items items;
    TRY(list_items(&planner, members, &items));
    TRY(divide(&planner, items, members.at, false));
    arena_release(planner.arena, items.at);
    return STATUS_OK;
}

static Status list_features(BatchPlan *plan, Indices *features)
{
    for (Index feature = 0; feature < plan->indexes[0].layer->boxes.count; feature++)
        if (plan->indexes[0].layer->geometries.at[feature].size)
            TRY(PUSH(&plan->context->task.arena, *features, feature));
    return STATUS_OK;
}

Status plan_by_index(BatchPlan *plan)
{
    Indices features = {0};
    TRY(list_features(plan, &features));
    keep_own_part(plan, &features);
    return plan_by_list(plan, list_of(features));
}

Status plan_by_list(BatchPlan *plan, List features)
{
    for (Index first = 0, end = 0; first < features.count; first = end) {
        for (uint64_t total = 0; end < features.count && total < plan_batch_points(plan) / 8; end++)
            total += member_weight(plan, features.at[end]);
        Batch batch = {{features.at + first, end - first}, {ALL_TIERS, ALL_TIERS}};
        TRY(PUSH(&plan->context->task.arena, plan->batches, batch));
    }
    return STATUS_OK;
}

FeatureRun plan_own_run(const vesica_context *context, const vesica_layer *layer)
{
    int64_t count = layer->boxes.count;
    return (FeatureRun){(Index)(count * context->part / context->parts),
                        (Index)(count * (context->part + 1) / context->parts)};
}

Status plan_whole(BatchPlan *plan)
{
    Indices features = {0};
    TRY(list_features(plan, &features));
    return PUSH(&plan->context->task.arena, plan->batches,
                (Batch){list_of(features), {ALL_TIERS, ALL_TIERS}});
}
