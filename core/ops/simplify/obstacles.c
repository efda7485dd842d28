// Crossings and winding numbers are decided exactly.
#include "ops/simplify/obstacles.h"

#include "curve/intersect.h"

/// A candidate is searched in stretches that stand for at least this many links, and are at least this many
/// times as long as the search is wide. So a link of its own is found only a few times.
enum { STRETCH_LINKS = 8, STRETCH_WIDTHS = 4 };

static Point isolated_point(const Obstacles *obstacles, Index i)
{
    return obstacles->map->vertices.at[pair_high(obstacles->map->isolated_vertices.at[i])];
}

Status obstacles_init(Task *task, const Map *map, const Chains *chains, Precision precision,
                      Obstacles *obstacles)
{
    Arena *arena = &task->arena;
    *obstacles = (Obstacles){task, map, chains, precision_epsilon(precision),
                             .tree.frame = frame_around(map->vertices.at, map->vertices.count,
                                                        precision.magnitude + precision_epsilon(precision))};
    for (Index link = 0; link < chains->links.count; link++) {
        Curve curve = chains->links.at[link].curve;
        TRY(box_tree_add(arena, &obstacles->tree, curve_ops(curve)->box(curve), link));
    }
    for (Index i = 0; i < map->isolated_vertices.count; i++) {
        Point point = isolated_point(obstacles, i);
        TRY(box_tree_add(arena, &obstacles->tree, box_of(point, point), chains->links.count + i));
    }
    return box_tree_finish(arena, &obstacles->tree);
}

typedef struct {
    Obstacles *obstacles;
    Run run;
} Search;

static Status note_item(void *user, Index item, Box *window)
{
    Search *search = user;
    (void)window;
    return run_holds(search->run, item) ? STATUS_OK
                                        : PUSH(&search->obstacles->task->arena, search->obstacles->near, item);
}

static Status list_crossed(Obstacles *obstacles, Run run)
{
    Arena *arena = &obstacles->task->arena;
    obstacles->crossed.count = 0;
    for (Index place = run.from; place < run.to && obstacles->chains->crossings.count; place++) {
        Pairs crossings = link_crossings(obstacles->chains, chain_link(run.chain, place));
        for (Index i = 0; i < crossings.count; i++)
            TRY(PUSH(arena, obstacles->crossed, pair_low(crossings.at[i])));
    }
    return pairs_sort(arena, obstacles->crossed);
}

Status obstacles_search(Obstacles *obstacles, Candidate candidate, double reach)
{
    Curve curve = candidate.curve;
    Search search = {obstacles, candidate.run};
    double length = curve_ops(curve)->length(curve), links = candidate.run.to - candidate.run.from;
    reach += 2 * obstacles->clearance;
    Index count = (Index)lesser(links / STRETCH_LINKS, length / (STRETCH_WIDTHS * reach));
    obstacles->near.count = 0;
    if (count < 2) {
        TRY(box_tree_search(&obstacles->tree, box_pad(curve_ops(curve)->box(curve), reach), note_item,
                            &search));
    } else {
        double sagitta = length * fabs(arc_sweep(curve)) / (8.0 * count * count);
        Point start = curve.start;
        for (Index i = 1; i <= count; i++) {
            Point end = curve_ops(curve)->point_at(curve, (double)i / count);
            TRY(box_tree_search(&obstacles->tree, box_pad(box_of(start, end), sagitta + reach), note_item,
                                &search));
            start = end;
        }
    }
    TRY(indices_sort_unique(&obstacles->task->arena, &obstacles->near));
    return list_crossed(obstacles, candidate.run);
}

/// How often the links from `first` up to `end` cross the run.
static Index count_crossed(const Obstacles *obstacles, Index first, Index end)
{
    return pairs_lower_bound(obstacles->crossed, end) - pairs_lower_bound(obstacles->crossed, first);
}

/// Whether two curves cross so many times, and meet nowhere else but at an end of both.
static bool crosses_just(const Obstacles *obstacles, Curve a, Curve b, Index times)
{
    if (curves_are_clear(a, b, obstacles->clearance))
        return times == 0;
    Intersections found = curves_intersect(obstacles->task->scratch, a, b, obstacles->clearance);
    for (int i = 0; i < found.count; i++)
        if (found.kinds[i] != INTERSECTION_CROSS)
            return false;
    return (Index)found.count == times;
}

static bool is_end_of(Curve curve, Point point)
{
    return point_equal(point, curve.start) || point_equal(point, curve.end);
}

static bool grazes(const Obstacles *obstacles, Curve curve, Point point)
{
    return !is_end_of(curve, point) && arc_passes_near(curve, point, obstacles->clearance);
}

/// How often a curve passes leftward above a point, less how often it passes rightward.
static int passes_above(Scratch *scratch, Curve curve, Point point)
{
    if (curve_is_line(curve) && (curve.start.x > point.x) == (curve.end.x > point.x))
        return 0;
    Passage passages[2];
    int sum = 0;
    for (int i = curve_ops(curve)->passages(scratch, curve, point.x, passages); i--;)
        if (curve_ops(curve)->compare_to_point(scratch, passages[i], point) > 0)
            sum += passages[i].rightward ? -1 : 1;
    return sum;
}

/// Whether a point is on the candidate, or in the area between that and its run.
static bool sweeps(const Obstacles *obstacles, Candidate candidate, Point point)
{
    Scratch *scratch = obstacles->task->scratch;
    double distance = arc_distance(candidate.curve, point);
    if (is_end_of(candidate.curve, point) || distance > candidate.deviation + obstacles->clearance)
        return false;
    int winding = -passes_above(scratch, candidate.curve, point);
    for (Index place = candidate.run.from; place < candidate.run.to; place++)
        winding += passes_above(scratch, run_link(candidate.run, place), point);
    return winding != 0 || grazes(obstacles, candidate.curve, point);
}

static Point middle_of(Curve curve)
{
    return point_add(curve.start, arc_middle(curve));
}

/// A link that crosses nothing lies wholly on one side, and so does the one that it follows. So only the first
/// of each such row is located.
static bool link_stays_put(const Obstacles *obstacles, Candidate candidate, Index link)
{
    Link own = obstacles->chains->links.at[link];
    Curve curve = candidate.curve;
    Index crossings = count_crossed(obstacles, link, link + 1);
    if (grazes(obstacles, curve, own.curve.start) || grazes(obstacles, curve, own.curve.end) ||
        grazes(obstacles, own.curve, curve.start) || grazes(obstacles, own.curve, curve.end) ||
        !crosses_just(obstacles, curve, own.curve, crossings))
        return false;
    if (crossings)
        return !sweeps(obstacles, candidate, own.curve.start) && !sweeps(obstacles, candidate, own.curve.end);
    bool is_first = link == obstacles->chains->chains.at[own.chain].first || run_holds(candidate.run, link - 1);
    return !is_first || !sweeps(obstacles, candidate, middle_of(own.curve));
}

bool obstacles_admit(const Obstacles *obstacles, Candidate candidate)
{
    Index links = obstacles->chains->links.count;
    for (Index i = 0; i < obstacles->crossed.count; i++)
        if (run_holds(candidate.run, (Index)obstacles->crossed.at[i]))
            return false;
    for (Index i = 0; i < obstacles->near.count; i++) {
        Index item = obstacles->near.at[i];
        if (item < links ? !link_stays_put(obstacles, candidate, item)
                         : sweeps(obstacles, candidate, isolated_point(obstacles, item - links)))
            return false;
    }
    return true;
}

/// The ends of each are outside what the other sweeps. So they can change places without crossing only if
/// they have the same ends.
bool obstacles_admit_both(const Obstacles *obstacles, Candidate candidate, Candidate other)
{
    const Chain *chain = other.run.chain;
    Index first = chain_link(chain, other.run.from), last = chain_link(chain, other.run.to - 1);
    Index crossings = first <= last ? count_crossed(obstacles, first, last + 1)
                                    : count_crossed(obstacles, first, chain->first + chain->count) +
                                          count_crossed(obstacles, chain->first, last + 1);
    if (!crosses_just(obstacles, candidate.curve, other.curve, crossings))
        return false;
    bool has_same_ends =
        is_end_of(candidate.curve, other.curve.start) && is_end_of(candidate.curve, other.curve.end);
    return !has_same_ends || (!crossings && !sweeps(obstacles, candidate, middle_of(other.curve)));
}
