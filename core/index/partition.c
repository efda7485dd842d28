// Choosing dividers by samples, and dividing.
#include "index/partition.h"

#include "curve/carrier.h"

/// A divider is judged by this many strands of each side, and is the best of this many at most.
enum { SAMPLES = 16, CANDIDATES = 28 };

/// Placing a strand costs as much as this many tests of two boxes, and choosing a divider as this many.
enum { COST_OF_PLACING = 4, COST_OF_CHOOSING = 512 };

/// The share of all pairs that a divider must part, which bounds the depth, and the share that ends the
/// choice.
#define LEAST_SHARE (1.0 / 32)
#define GOOD_SHARE (1.0 / 3)

/// Far more than the relative error of a divider's `level_at`.
#define LEVEL_MARGIN 0x1p-44

/// How far a divider runs beside the curve that it is taken from, as a share of that curve's size.
#define SIDESTEP 0x1p-22

enum { BATCHES_PER_POLL = 64 };

/// The points, as steps w from `origin`, with normal·w - curvature |w|² / 2 = `level`. That function rises by
/// about 1 for each unit of distance from the divider.
typedef struct {
    Point origin, normal;
    double curvature, level;
    /// If this is not zero, the divider is a U. It is half of the circle, on that side of `origin`, and its
    /// two tangents. No line or circle parts the arcs of parallel paths from the lines that they join
    /// smoothly.
    Point ahead;
} Divider;

typedef enum { LEFT, RIGHT, ASTRIDE } Side;

typedef struct {
    Strand *at;
    Index count;
} Pile;

typedef struct {
    Partition partition;
    uint64_t random;
    int count;
    unsigned batches;
    Pair pairs[MOST_PAIRS];
} Search;

typedef struct {
    double low, high;
} Range;

static inline double level_at(const Divider *divider, Point step)
{
    return point_dot(divider->normal, step) - divider->curvature / 2 * point_dot(step, step) - divider->level;
}

static inline Range range_with(Range range, double level)
{
    return (Range){lesser(range.low, level), greater(range.high, level)};
}

/// Along a segment, the level is a quadratic.
static inline Range range_of_line(const Divider *divider, Point start, Point end)
{
    Range range =
        range_with((Range){level_at(divider, start), level_at(divider, start)}, level_at(divider, end));
    if (divider->curvature == 0)
        return range;
    Point chord = point_sub(end, start),
          slope = point_sub(divider->normal, point_scale(start, divider->curvature));
    double peak = point_dot(slope, chord) / (divider->curvature * point_dot(chord, chord));
    return peak > 0 && peak < 1
               ? range_with(range, level_at(divider, point_add(start, point_scale(chord, peak))))
               : range;
}

/// On a circle, |w|² is linear in w, and so is the level.
static Range range_of_arc(const Divider *divider, const Strand *strand, Point start)
{
    const Arc *arc = curve_arc(strand->curve);
    Point slope = point_sub(divider->normal, point_scale(start, divider->curvature));
    Point bend = point_scale(point_left(arc->tangent), divider->curvature / arc->curvature);
    Point rise = point_sub(slope, bend);
    double steepness = point_norm(rise), level = level_at(divider, start);
    double margin = ARC_MARGIN * box_size(strand->box) * (1 + point_taxicab(slope) + point_taxicab(bend));
    if (!(steepness < INFINITY))
        return (Range){-INFINITY, INFINITY};
    if (steepness < ARC_MARGIN)
        return (Range){level - 3 * margin, level + 3 * margin};
    rise = point_scale(rise, 1 / steepness);
    return (Range){level - steepness * arc_reach(strand->curve, point_scale(rise, -1)) - margin,
                   level + steepness * arc_reach(strand->curve, rise) + margin};
}

/// For an open curve that leaves the origin of a divider that passes through there. Inversion about the
/// origin makes the divider a line and the curve a ray, whose side is that of its start and of its direction.
static Range range_of_spoke(const Divider *divider, Spoke spoke, Point target)
{
    double level = level_at(divider, target);
    if (curve_is_line(spoke.curve) && divider->curvature == 0)
        return (Range){level, level};
    double heading = point_dot(divider->normal, arc_heading(spoke));
    return fabs(heading) > ARC_MARGIN && (heading > 0) == (level > 0) ? (Range){level, level} : (Range){0, 0};
}

static inline Range range_of(const Divider *divider, const Strand *strand, Point start, Point end)
{
    return curve_is_line(strand->curve) ? range_of_line(divider, start, end)
                                        : range_of_arc(divider, strand, start);
}

static Range range_between(double a, double b)
{
    return (Range){lesser(a, b), greater(a, b)};
}

/// A U's level is its circle's, with the part that comes of lying behind the origin taken out. It is also
/// that of its tangents, with the part that comes of lying ahead put in. Each bound is tight on its own side.
static Range range_by_u(const Divider *u, const Strand *strand, Point start, Point end)
{
    double bend = u->curvature / 2;
    Range along = range_of(&(Divider){.origin = u->origin, .normal = u->ahead}, strand, start, end);
    Range aside = range_of(&(Divider){.origin = u->origin, .normal = u->normal}, strand, start, end);
    double behind = lesser(along.low, 0), ahead = greater(along.high, 0);
    Range by_circle = range_of(u, strand, start, end), less = range_between(0, bend * behind * behind);
    Range by_lines = range_of_line(u, point_scale(u->normal, aside.low), point_scale(u->normal, aside.high));
    Range more = range_between(0, -bend * ahead * ahead);
    if (!isfinite(aside.high - aside.low))
        return aside;
    return (Range){greater(by_circle.low + less.low, by_lines.low + more.low),
                   lesser(by_circle.high + less.high, by_lines.high + more.high)};
}

static inline Side side_of(const Divider *divider, const Strand *strand, double clearance)
{
    Curve curve = strand->curve;
    Point start = point_sub(curve.start, divider->origin), end = point_sub(curve.end, divider->origin);
    bool from_start = point_equal(curve.start, divider->origin),
         from_end = point_equal(curve.end, divider->origin);
    Range range = point_taxicab(divider->ahead) > 0 ? range_by_u(divider, strand, start, end)
                  : from_start != from_end && divider->level == 0
                      ? range_of_spoke(divider, (Spoke){curve, from_end}, from_end ? start : end)
                      : range_of(divider, strand, start, end);
    double size = point_taxicab(start) + point_taxicab(end), bend = fabs(divider->curvature);
    double margin = clearance * (1 + bend * (clearance + fabs(divider->level))) +
                    LEVEL_MARGIN * (size * (1 + bend * size) + fabs(divider->level)) + UNDERFLOW_ERROR;
    return range.low > margin ? LEFT : range.high < -margin ? RIGHT : ASTRIDE;
}

static const Strand *pick(Search *search, Pile pile)
{
    search->random = search->random * 6364136223846793005u + 1442695040888963407u;
    return pile.at + ((search->random >> 32) * pile.count >> 32);
}

typedef enum { BESIDE, UPRIGHT, LEVEL, FROM_START, FROM_END, U_AT_START, U_AT_END, KINDS } DividerKind;

static Divider divider_of(const Strand *strand, DividerKind kind, double clearance)
{
    Curve curve = strand->curve;
    const Arc *arc = curve_arc(curve);
    double sidestep = SIDESTEP * box_size(strand->box) + 4 * clearance;
    if (kind == UPRIGHT || kind == LEVEL || (!arc && curve_is_closed(curve)))
        return (Divider){box_middle(strand->box), {kind == UPRIGHT, kind != UPRIGHT}, .level = sidestep};
    Spoke spoke = {curve, kind == FROM_END || kind == U_AT_END};
    Divider divider = {spoke_origin(spoke), point_left(arc_heading(spoke)),
                       .level = kind == FROM_START || kind == FROM_END ? 0 : sidestep};
    if (arc)
        divider.curvature = spoke.from_end ? -arc->curvature : arc->curvature;
    if (arc && kind >= U_AT_START)
        divider.ahead = arc_heading(spoke);
    return divider;
}

typedef struct {
    Index at[3]; ///< For each side.
} Counts;

static double pairs_parted(Counts a, Counts b)
{
    return (double)a.at[LEFT] * b.at[RIGHT] + (double)a.at[RIGHT] * b.at[LEFT];
}

static Counts count_sample(Search *search, const Divider *divider, Pile pile)
{
    Counts counts = {0};
    for (int i = 0; i < SAMPLES; i++)
        counts.at[side_of(divider, pick(search, pile), search->partition.clearance)]++;
    return counts;
}

/// Says whether it found a divider that parts enough pairs of a strand of `a` and one of `b`.
static bool choose_divider(Search *search, Pile a, Pile b, Divider *best)
{
    double best_share = 0, budget = (double)a.count * b.count / COST_OF_CHOOSING;
    for (int i = 0; i < CANDIDATES && i <= budget && best_share < GOOD_SHARE; i++) {
        Divider divider =
            divider_of(pick(search, i % 2 ? b : a), (DividerKind)(i % KINDS), search->partition.clearance);
        Counts first = count_sample(search, &divider, a);
        Counts second = a.at == b.at ? first : count_sample(search, &divider, b);
        double share = pairs_parted(first, second) / (SAMPLES * SAMPLES);
        if (share > best_share) {
            best_share = share;
            *best = divider;
        }
    }
    return best_share > 0;
}

static void swap_strands(Strand *a, Strand *b)
{
    Strand held = *a;
    *a = *b;
    *b = held;
}

/// Puts the strands in the order of their sides.
static Counts divide(const Search *search, const Divider *divider, Pile pile)
{
    Index left = 0, astride = pile.count;
    for (Index i = 0; i < astride;) {
        Side side = side_of(divider, pile.at + i, search->partition.clearance);
        if (side == ASTRIDE)
            swap_strands(pile.at + i, pile.at + --astride);
        else if (side == LEFT)
            swap_strands(pile.at + i++, pile.at + left++);
        else
            i++;
    }
    return (Counts){{left, astride - left, pile.count - astride}};
}

/// The strands of a divided pile from one side to another.
static Pile sides_of(Pile pile, Counts counts, Side first, Side last)
{
    const Index starts[] = {0, counts.at[LEFT], counts.at[LEFT] + counts.at[RIGHT], pile.count};
    return (Pile){pile.at + starts[first], starts[last + 1] - starts[first]};
}

static Status hand_on(Search *search)
{
    int count = search->count;
    search->count = 0;
    if (++search->batches % BATCHES_PER_POLL == 0)
        TRY(task_poll(search->partition.task));
    return search->partition.found(search->partition.user, search->pairs, count);
}

/// Tries each pair. Within one pile, `a` and `b` are the same.
static Status pair_by_boxes(Search *search, Pile a, Pile b)
{
    for (Index i = 0; i < a.count; i++) {
        Box box = box_pad(a.at[i].box, search->partition.clearance);
        for (Index k = a.at == b.at ? i + 1 : 0; k < b.count; k++) {
            Box other = b.at[k].box;
            search->pairs[search->count] = pair_of(a.at[i].item, b.at[k].item);
            search->count += (box.xmin <= other.xmax) & (other.xmin <= box.xmax) & (box.ymin <= other.ymax) &
                             (other.ymin <= box.ymax);
            if (search->count == MOST_PAIRS)
                TRY(hand_on(search));
        }
    }
    return STATUS_OK;
}

/// Says whether it has divided the piles, which may be the same, well enough to go on with their parts.
static bool try_dividing(Search *search, Pile a, Pile b, Counts counts[2])
{
    // A try must be able to pay for itself. Each further one is less likely to.
    double pairs = (double)a.count * b.count;
    double stake = COST_OF_CHOOSING + COST_OF_PLACING * ((double)a.count + b.count) / GOOD_SHARE;
    while (stake < pairs) {
        Divider divider;
        if (choose_divider(search, a, b, &divider)) {
            counts[0] = divide(search, &divider, a);
            counts[1] = a.at == b.at ? counts[0] : divide(search, &divider, b);
            if (pairs_parted(counts[0], counts[1]) > LEAST_SHARE * pairs)
                return true;
        }
        stake *= 4;
    }
    return false;
}

static Status search_between(Search *search, Pile a, Pile b)
{
    Counts counts[2];
    if (!a.count || !b.count)
        return STATUS_OK;
    if (!try_dividing(search, a, b, counts))
        return pair_by_boxes(search, a, b);
    for (Side side = LEFT; side <= RIGHT; side++)
        TRY(search_between(search, sides_of(a, counts[0], side, side), sides_of(b, counts[1], side, side)));
    TRY(search_between(search, sides_of(a, counts[0], LEFT, RIGHT),
                       sides_of(b, counts[1], ASTRIDE, ASTRIDE)));
    return search_between(search, sides_of(a, counts[0], ASTRIDE, ASTRIDE), b);
}

static Status search_within(Search *search, Pile pile)
{
    Counts counts[2];
    if (!try_dividing(search, pile, pile, counts))
        return pair_by_boxes(search, pile, pile);
    for (Side side = LEFT; side <= ASTRIDE; side++)
        TRY(search_within(search, sides_of(pile, counts[0], side, side)));
    return search_between(search, sides_of(pile, counts[0], LEFT, RIGHT),
                          sides_of(pile, counts[0], ASTRIDE, ASTRIDE));
}

Status partition_find_within(Partition partition, Strands strands)
{
    Search search = {.partition = partition};
    shortcut_note(partition.task, SHORTCUT_PILES, true);
    TRY(search_within(&search, (Pile){strands.at, strands.count}));
    return hand_on(&search);
}

Status partition_find_between(Partition partition, Strands first, Strands second)
{
    Search search = {.partition = partition};
    TRY(search_between(&search, (Pile){first.at, first.count}, (Pile){second.at, second.count}));
    return hand_on(&search);
}
