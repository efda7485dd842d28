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

/// No cut makes a huge feature smaller, so it counts only for a part of a batch.
static uint64_t weight_of(const Planner *planner, Index member)
{
    uint64_t weight = member_weight(planner->plan, member);
    return weight < planner->budget / 4 ? weight : planner->budget / 4;
}

static Status add_batch(const Planner *planner, Indices members)
{
    Index count = 0;
    for (Index i = 0; i < members.count; i++)
        if (planner->leads[member_side(planner->plan, members.at[i])])
            members.at[count++] = members.at[i];
    members.count = count;
    TRY(indices_sort_unique(planner->arena, &members));
    Batch batch = {list_of(members), {planner->tiers[0], planner->tiers[1]}};
    return count ? PUSH(planner->arena, planner->plan->batches, batch) : STATUS_OK;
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
static int choose_cut(const Planner *planner, Indices members, Ruler ruler, uint64_t total)
{
    int64_t weights[BINS] = {0}, changes[BINS + 1] = {0}, below = 0, across = 0, least = INT64_MAX;
    for (Index i = 0; i < members.count; i++) {
        Box box = member_box(planner->plan, members.at[i]);
        int64_t weight = (int64_t)weight_of(planner, members.at[i]);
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

static Status divide(const Planner *planner, Indices members)
{
    Box middles = EMPTY_BOX;
    uint64_t total = 0;
    for (Index i = 0; i < members.count; i++) {
        Point middle = box_middle(member_box(planner->plan, members.at[i]));
        middles = box_join(middles, box_of(middle, middle));
        total += weight_of(planner, members.at[i]);
    }
    double width = middles.xmax - middles.xmin, height = middles.ymax - middles.ymin;
    Ruler ruler = {width > height, width > height ? middles.xmin : middles.ymin,
                   BINS / greater(width, height)};
    if (total <= planner->budget || !isfinite(ruler.scale))
        return add_batch(planner, members);
    int cut = choose_cut(planner, members, ruler, total);
    Index lower = 0;
    for (Index i = 0; i < members.count; i++) {
        Index member = members.at[i];
        if (bin_at(ruler, box_middle(member_box(planner->plan, member))) < cut) {
            members.at[i] = members.at[lower];
            members.at[lower++] = member;
        }
    }
    TRY(divide(planner, (Indices){members.at, lower, 0}));
    return divide(planner, (Indices){members.at + lower, members.count - lower, 0});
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
    return members.count ? divide(&planner, members) : STATUS_OK;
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
