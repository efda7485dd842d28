// Batches are the leaves of a k-d tree, whose cuts avoid large features.
#include "layers/plan.h"

#include "index/hilbert.h"

/// The working memory that a point of a batch's own features takes, with its share of their surroundings.
enum { BYTES_PER_POINT = 500 };

/// Beyond this many points a batch gains nothing, and leaves the processor's cache.
enum { LARGEST_BATCH = 200000, SMALLEST_BATCH = 1000 };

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

/// What dividing reads of a member. It moves with the member, since a layer may be in no spatial order.
typedef struct {
    Box box;
    Index member, weight;
} Item;

/// No cut makes a huge feature smaller, so it counts only for a part of a batch.
static uint64_t weight_of(const Planner *planner, Index member)
{
    uint64_t weight = member_weight(planner->plan, member);
    return weight < planner->budget / 4 ? weight : planner->budget / 4;
}

static Status add_batch(const Planner *planner, const Item *items, Index count)
{
    Indices members = {0};
    TRY(RESERVE(planner->arena, members, count));
    for (Index i = 0; i < count; i++)
        if (planner->leads[member_side(planner->plan, items[i].member)])
            members.at[members.count++] = items[i].member;
    TRY(indices_sort_unique(planner->arena, &members));
    Batch batch = {list_of(members), {planner->tiers[0], planner->tiers[1]}};
    return members.count ? PUSH(planner->arena, planner->plan->batches, batch) : STATUS_OK;
}

/// A ruler along the longer side of the box of the members' middles.
typedef struct {
    bool is_along_x;
    double from, scale;
} Ruler;

static int bin_at(Ruler ruler, Point point)
{
    return (int)lesser(greater(((ruler.is_along_x ? point.x : point.y) - ruler.from) * ruler.scale, 0),
                       BINS - 1);
}

/// The first bin of the upper side. A feature that straddles a cut drags its surroundings into a batch on
/// the other side, so of the cuts that are balanced enough, this is the one with the least weight across it.
static int choose_cut(const Item *items, Index count, Ruler ruler, uint64_t total)
{
    int64_t weights[BINS] = {0}, changes[BINS + 1] = {0}, below = 0, across = 0, least = INT64_MAX;
    for (Index i = 0; i < count; i++) {
        Box box = items[i].box;
        int64_t weight = items[i].weight;
        weights[bin_at(ruler, box_middle(box))] += weight;
        changes[bin_at(ruler, (Point){box.xmin, box.ymin}) + 1] += weight;
        changes[bin_at(ruler, (Point){box.xmax, box.ymax}) + 1] -= weight;
    }
    int best = 1;
    for (int cut = 1; cut < BINS; cut++) {
        below += weights[cut - 1];
        across += changes[cut];
        int64_t lean = 2 * below > (int64_t)total ? 2 * below - (int64_t)total : (int64_t)total - 2 * below;
        int64_t cost = (2 * lean > (int64_t)total ? (int64_t)total + lean : across) + lean / 32;
        if (cost < least) {
            least = cost;
            best = cut;
        }
    }
    return best;
}

static Status divide(const Planner *planner, Item *items, Index count)
{
    Box middles = EMPTY_BOX;
    uint64_t total = 0;
    for (Index i = 0; i < count; i++) {
        Point middle = box_middle(items[i].box);
        middles = box_join(middles, box_of(middle, middle));
        total += items[i].weight;
    }
    double width = middles.xmax - middles.xmin, height = middles.ymax - middles.ymin;
    Ruler ruler = {width > height, width > height ? middles.xmin : middles.ymin,
                   BINS / greater(width, height)};
    if (total <= planner->budget || !isfinite(ruler.scale))
        return add_batch(planner, items, count);
    int cut = choose_cut(items, count, ruler, total);
    Index lower = 0;
    for (Index i = 0; i < count; i++) { // Every item is swapped, since a branch here cannot be foreseen.
        Item item = items[i];
        items[i] = items[lower];
        items[lower] = item;
        lower += bin_at(ruler, box_middle(item.box)) < cut;
    }
    TRY(divide(planner, items, lower));
    return divide(planner, items + lower, count - lower);
}

static Status divide_members(const Planner *planner, Indices members)
{
    Item *items;
    TRY(ALLOC(planner->arena, items, members.count));
    for (Index i = 0; i < members.count; i++)
        items[i] = (Item){member_box(planner->plan, members.at[i]), members.at[i],
                          (Index)weight_of(planner, members.at[i])};
    TRY(divide(planner, items, members.count));
    arena_release(planner->arena, items);
    return STATUS_OK;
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
    return members.count ? divide_members(&planner, members) : STATUS_OK;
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
    for (Index first = 0, end = 0; first < features.count; first = end) {
        for (uint64_t total = 0; end < features.count && total < plan_batch_points(plan) / 8; end++)
            total += member_weight(plan, features.at[end]);
        Batch batch = {{features.at + first, end - first}, {ALL_TIERS, ALL_TIERS}};
        TRY(PUSH(&plan->context->task.arena, plan->batches, batch));
    }
    return STATUS_OK;
}

Status plan_whole(BatchPlan *plan)
{
    Indices features = {0};
    TRY(list_features(plan, &features));
    return PUSH(&plan->context->task.arena, plan->batches,
                (Batch){list_of(features), {ALL_TIERS, ALL_TIERS}});
}
