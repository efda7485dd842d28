// Crossings and winding numbers are decided exactly.
#include "ops/simplify/obstacles.h"

#include "curve/intersect.h"

/// A candidate is searched in stretches that stand for at least this many links, and are at least this many
/// times as long as the search is wide. So a link of its own is found only a few times.
enum { STRETCH_LINKS = 8, STRETCH_WIDTHS = 4 };

/// A probe that does not get clear of a candidate is turned a quarter, and made this many times as long.
#define PROBE_GROWTH 1.5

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
    return run_holds(search->run, item)
               ? STATUS_OK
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

/// A curve in equal stretches, whose boxes are far smaller than that of a long diagonal or a circle.
typedef struct {
    Curve curve;
    Index count;
    double margin;
} Stretches;

static Stretches stretches_of(const Obstacles *obstacles, Candidate candidate, double reach)
{
    Curve curve = candidate.curve;
    double length = curve_ops(curve)->length(curve), links = candidate.run.to - candidate.run.from;
    double width = candidate.deviation + obstacles->clearance;
    Index count = (Index)lesser(links / STRETCH_LINKS, length / (STRETCH_WIDTHS * width));
    double sagitta = count < 2 ? 0 : length * fabs(arc_sweep(curve)) / (8.0 * count * count);
    return (Stretches){curve, count < 2 ? 1 : count, reach + sagitta + 2 * obstacles->clearance};
}

static Box stretch_box(Stretches stretches, Index i)
{
    const CurveOps *ops = curve_ops(stretches.curve);
    return box_pad(stretches.count == 1 ? ops->box(stretches.curve)
                                        : box_of(ops->point_at(stretches.curve, (double)i / stretches.count),
                                                 ops->point_at(stretches.curve, (i + 1.0) / stretches.count)),
                   stretches.margin);
}

Status obstacles_index(const Obstacles *obstacles, Candidate candidate, Index item, BoxTree *tree)
{
    Stretches stretches = stretches_of(obstacles, candidate, 0);
    for (Index i = 0; i < stretches.count; i++)
        TRY(box_tree_add(&obstacles->task->arena, tree, stretch_box(stretches, i), item));
    return STATUS_OK;
}

Status obstacles_search(Obstacles *obstacles, const BoxTree *tree, Candidate candidate)
{
    Search search = {obstacles, candidate.run};
    Stretches stretches = stretches_of(obstacles, candidate, candidate.deviation);
    obstacles->near.count = 0;
    for (Index i = 0; i < stretches.count; i++)
        TRY(box_tree_search(tree, stretch_box(stretches, i), note_item, &search));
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

/// A short way along an axis, from a point to one that a candidate does not sweep. The winding number of the
/// first is then the sum of what passes between the two.
typedef struct {
    const Obstacles *obstacles;
    Run run;
    Point from, to;
    int winding; ///< But for its sign.
} Probe;

static Point mirrored(Point point)
{
    return (Point){point.y, point.x};
}

/// Curves are passed along y, so a probe along x sees them mirrored.
static int passes_between(const Probe *probe, Curve curve)
{
    Scratch *scratch = probe->obstacles->task->scratch;
    if (probe->from.x == probe->to.x)
        return passes_above(scratch, curve, probe->from) - passes_above(scratch, curve, probe->to);
    const Arc *arc = curve_arc(curve);
    Arc storage;
    Point start = mirrored(curve.start), end = mirrored(curve.end);
    Curve image =
        arc ? arc_through(scratch, start, mirrored(arc->through), end, &storage) : line_between(start, end);
    int passes = passes_above(scratch, image, mirrored(probe->from)) -
                 passes_above(scratch, image, mirrored(probe->to));
    return curve_is_closed(curve) ? -passes : passes; // The image of a circle runs anticlockwise too.
}

static Status pass_item(void *user, Index item, Box *window)
{
    Probe *probe = user;
    (void)window;
    if (run_holds(probe->run, item))
        probe->winding += passes_between(probe, probe->run.links[item].curve);
    return STATUS_OK;
}

/// Whether a point is on the candidate, or in the area between that and its run.
static bool sweeps(const Obstacles *obstacles, Candidate candidate, Point point)
{
    double reach = candidate.deviation + obstacles->clearance;
    if (is_end_of(candidate.curve, point) || arc_distance(candidate.curve, point) > reach)
        return false;
    Probe probe = {obstacles, candidate.run, point, point, 0};
    for (Point step = {0, 2 * reach}; arc_distance(candidate.curve, probe.to) <= reach;
         step = point_scale(point_left(step), PROBE_GROWTH))
        probe.to = point_add(point, step);
    probe.winding = -passes_between(&probe, candidate.curve);
    (void)box_tree_search(&obstacles->tree, box_of(probe.from, probe.to), pass_item,
                          &probe); // It cannot fail.
    return probe.winding != 0 || grazes(obstacles, candidate.curve, point);
}

static Point middle_of(Curve curve)
{
    return point_add(curve.start, arc_middle(curve));
}

/// A link that crosses nothing lies wholly on one side, and so does the one that it follows. So only the
/// first of each such row is located.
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
    bool is_first =
        link == obstacles->chains->chains.at[own.chain].first || run_holds(candidate.run, link - 1);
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
