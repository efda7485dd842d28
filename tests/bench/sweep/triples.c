// Counting inconsistencies as Milenkovic and Sacks do: over all triples, whether or not a sweep meets them.
#include "builders/sweep/build.h"
#include "builders/sweep/root_list.h"
#include "experiments.h"

typedef struct {
    int order;
    Index first, count;
} RootList;

typedef struct {
    Network network;
    Indices chosen;
    Roots roots;
    RootList *lists; ///< Of chosen segments i and j, at i times their number plus j.
} Census;

static const MonotoneSegment *chosen(const Census *census, Index i)
{
    return &census->network.segments.at[census->chosen.at[i]];
}

static Status choose_segments(Census *census, Index input_count, const Point *through)
{
    Network *network = &census->network;
    for (Index input_curve = 0; input_curve < input_count; input_curve++) {
        Index nearest = NONE;
        double least = INFINITY;
        for (Index i = 0; i < network->segments.count; i++) {
            MonotoneSegment segment = network->segments.at[i];
            if (term_segment(network->links.at[segment.label].term) != input_curve)
                continue;
            double distance = through ? stretch_foot(segment.stretch, *through, INFINITY).distance : 0;
            nearest = distance < least ? i : nearest;
            least = lesser(least, distance);
        }
        if (nearest != NONE)
            TRY(PUSH(&network->arena, census->chosen, nearest));
    }
    return STATUS_OK;
}

static Box common_range(const Census *census, const Index *members, int count)
{
    Box range = {-INFINITY, 0, INFINITY, 0};
    for (int i = 0; i < count; i++) {
        range.xmin = greater(range.xmin, census->network.nodes.at[chosen(census, members[i])->tail].x);
        range.xmax = lesser(range.xmax, census->network.nodes.at[chosen(census, members[i])->head].x);
    }
    return range;
}

static Status list_all_roots(Census *census)
{
    Index count = census->chosen.count;
    TRY(ALLOC_ZERO(&census->network.arena, census->lists, (size_t)count * count));
    for (Index i = 0; i < count; i++) {
        for (Index j = i + 1; j < count; j++) {
            RootList *list = &census->lists[i * count + j];
            list->first = census->roots.count;
            if (!box_is_empty(common_range(census, (Index[]){i, j}, 2)))
                TRY(segments_roots(&census->network.arena, &census->network, chosen(census, i),
                                   chosen(census, j), &list->order, &census->roots));
            list->count = census->roots.count - list->first;
        }
    }
    return STATUS_OK;
}

/// The order just right of `x`. This lowers `next` to the first root after that.
static int order_after(const Census *census, Index i, Index j, double x, double *next)
{
    RootList list = census->lists[i * census->chosen.count + j];
    for (Index k = list.first; k < list.first + list.count; k++) {
        if (census->roots.at[k].place.x > x)
            *next = lesser(*next, census->roots.at[k].place.x);
        else
            list.order = census->roots.at[k].order;
    }
    return list.order;
}

static bool is_cyclic(const Census *census, Index a, Index b, Index c)
{
    Box range = common_range(census, (Index[]){a, b, c}, 3);
    for (double x = range.xmin; x < range.xmax;) {
        double next = range.xmax;
        int sum = order_after(census, a, b, x, &next) + order_after(census, b, c, x, &next);
        sum -= order_after(census, a, c, x, &next);
        if (sum == 3 || sum == -3)
            return true;
        x = next;
    }
    return false;
}

double cyclic_share(Task *task, const Problem *problem, const Point *through)
{
    Census census = {0};
    require(task,
            network_of_problem(task, problem, &census.network) == STATUS_OK &&
                choose_segments(&census, problem->count, through) == STATUS_OK &&
                list_all_roots(&census) == STATUS_OK,
            "listing roots");
    double cyclic = 0, all = 0;
    for (Index a = 0; a < census.chosen.count; a++) {
        for (Index b = a + 1; b < census.chosen.count; b++) {
            for (Index c = b + 1; c < census.chosen.count; c++) {
                cyclic += is_cyclic(&census, a, b, c);
                all++;
            }
        }
    }
    arena_free(&census.network.arena);
    return cyclic / all;
}
