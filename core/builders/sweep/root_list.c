// The gap between two segments is sampled from left to right, at stations so close that it is monotone,
// keeps its sign or is negligible from each to the next. The order is read only where the segments are
// apart. Between two such stations lies one root if the order differs, and one touch if the gap came
// down to the resolution. So rounding makes no false roots, however long two curves stay together.
#include "builders/sweep/root_list.h"

#include "number/roots.h"

/// Next to a vertical tangent, a short step of Newton's is no sign of a root. Steeper slopes count as
/// infinite.
#define STEEPEST 0x1p36

typedef struct {
    double x;
    Jet gap;          ///< The first segment's y less the second's.
    double clearance; ///< The vertical gap at which they are apart. It grows with the slope.
} GapSample;

typedef struct {
    const Network *network;
    const MonotoneSegment *segments[2];
    Portion portions[2]; ///< Those that are being sampled.
    Arena *arena;
    Roots *roots; ///< NULL if only the first order is wanted.
    Status status;

    int first_order, order;     ///< 0 until the segments have been apart.
    double apart_at;            ///< Where they last were.
    double closest, closest_at; ///< The least gap since, in clearances, and its x.
} Comparison;

static double slope_of(Motion motion)
{
    return motion.velocity.y / motion.velocity.x;
}

static GapSample station_between(const Comparison *comparison, double x, Motion a, Motion b)
{
    double slope = lesser(fabs(slope_of(a)), fabs(slope_of(b)));
    return (GapSample){x,
                       {a.point.y - b.point.y, slope_of(a) - slope_of(b)},
                       CLEARANCE * comparison->network->resolution * sqrt(1 + slope * slope)};
}

static GapSample station_at(const Comparison *comparison, double x)
{
    return station_between(comparison, x, portion_at(comparison->portions[0], x),
                           portion_at(comparison->portions[1], x));
}

// Placing roots --------------------------------------------------------------------------------

/// The gap anywhere in the common range, with the sign that makes it positive before the next root.
static Jet gap_at(void *user, double x)
{
    const Comparison *comparison = user;
    Motion a = stretch_at(comparison->segments[0]->stretch, x),
           b = stretch_at(comparison->segments[1]->stretch, x);
    double slope = slope_of(a) - slope_of(b);
    return (Jet){comparison->order * (a.point.y - b.point.y),
                 comparison->order * (fabs(slope) <= STEEPEST ? slope : slope * INFINITY)};
}

static Jet widening_at(void *user, double x)
{
    return (Jet){gap_at(user, x).slope, NAN};
}

static double x_precision(double left, double right)
{
    return ROUNDOFF * greater(fabs(left), fabs(right));
}

/// Places a root at an x. The flatter segment gives its y, and the result says how far the other is.
static double place_root(const Comparison *comparison, double x, Root *root)
{
    Motion motions[2];
    for (int i = 0; i < 2; i++)
        motions[i] = stretch_at(comparison->segments[i]->stretch, x);
    Point a = motions[0].velocity, b = motions[1].velocity;
    bool flatter = fabs(b.y) * a.x < fabs(a.y) * b.x;
    double resolution = comparison->network->resolution;
    root->place = (Point){x, motions[flatter].point.y};
    root->reach = 2 * CLEARANCE * resolution * point_norm(a) * point_norm(b) / fabs(point_cross(a, b));
    return stretch_foot(comparison->segments[!flatter]->stretch, root->place, resolution).distance;
}

static void add_root(Comparison *comparison, Root root, double right)
{
    Stretch stretch = comparison->segments[0]->stretch;
    Point before = stretch_at(stretch, comparison->apart_at).point, after = stretch_at(stretch, right).point;
    root.reach =
        lesser(root.reach, point_distance(before, after) + CLEARANCE * comparison->network->resolution);
    if (comparison->status == STATUS_OK)
        comparison->status = PUSH(comparison->arena, *comparison->roots, root);
}

static void add_crossing(Comparison *comparison, double right)
{
    double left = comparison->apart_at;
    Root root = {.order = -comparison->order};
    place_root(comparison, root_between(gap_at, comparison, right, left, NAN, x_precision(left, right)),
               &root);
    add_root(comparison, root, right);
}

/// The segments touch where the gap stops narrowing, which is far better defined than where it is least.
static void add_touch(Comparison *comparison, double right)
{
    double left = comparison->apart_at, limit = CLEARANCE * comparison->network->resolution;
    double x = root_between(widening_at, comparison, left, right, comparison->closest_at,
                            ROUNDOFF * limit / RESOLUTION_SHARE);
    Root root = {.order = comparison->order};
    if (place_root(comparison, x, &root) <= limit ||
        place_root(comparison, comparison->closest_at, &root) <= limit)
        add_root(comparison, root, right);
}

// Surveying ------------------------------------------------------------------------------------

static void note_order(Comparison *comparison, double x, int order)
{
    if (!comparison->order)
        comparison->first_order = order;
    else if (comparison->roots && order != comparison->order)
        add_crossing(comparison, x);
    else if (comparison->roots && comparison->closest <= 1.0 / CLEARANCE)
        add_touch(comparison, x);
    comparison->order = order;
    comparison->apart_at = x;
    comparison->closest = INFINITY;
}

static void note_station(Comparison *comparison, GapSample station)
{
    double share = fabs(station.gap.value) / station.clearance;
    if (share > 1) {
        note_order(comparison, station.x, sign_of(station.gap.value));
    } else if (share < comparison->closest) {
        comparison->closest = share;
        comparison->closest_at = station.x;
    }
}

/// Whether three stations show all that the gap does between the outer two. The cubic that fits those
/// two is bounded by its Bernstein coefficients, and the middle one tells how far to trust it.
static bool is_understood(GapSample left, GapSample middle, GapSample right)
{
    double width = right.x - left.x, start = left.gap.value, end = right.gap.value;
    double early = start + left.gap.slope * width / 3, late = end - right.gap.slope * width / 3;
    double doubt = 2 * fabs((start + 3 * (early + late) + end) / 8 - middle.gap.value) +
                   fabs(0.75 * (end + late - early - start) - middle.gap.slope * width);
    if (!isfinite(doubt))
        return false;
    double least = lesser(lesser(start, early), lesser(late, end)) - doubt;
    double most = greater(greater(start, early), greater(late, end)) + doubt;
    double least_rise = lesser(lesser(early - start, late - early), end - late);
    double most_rise = greater(greater(early - start, late - early), end - late);
    return greater(least, -most) > middle.clearance / CLEARANCE || greater(most, -least) < middle.clearance ||
           greater(least_rise, -most_rise) > 2 * doubt;
}

/// Notes stations strictly between two.
static void refine(Comparison *comparison, GapSample left, GapSample right)
{
    if (right.x - left.x <= comparison->network->resolution)
        return;
    GapSample middle = station_at(comparison, (left.x + right.x) / 2);
    bool is_done = is_understood(left, middle, right);
    if (!is_done)
        refine(comparison, left, middle);
    note_station(comparison, middle);
    if (!is_done)
        refine(comparison, middle, right);
}

/// Bounds a piece's y at an x, from its chord. The bounds are linear in x.
static void band_at(const TrackPiece *piece, double x, double margin, double *low, double *high)
{
    double y = piece->start.y + (x - piece->start.x) * piece->heading.y / piece->heading.x;
    *low = y - (piece->bulge + margin) / fabs(piece->heading.x);
    *high = y + (piece->bulge + margin) / fabs(piece->heading.x);
}

/// Whether one piece is clear above another from `left` to `right`, by their chords alone.
static bool is_clear_above(const TrackPiece *a, const TrackPiece *b, double left, double right, double margin)
{
    if (lesser(a->start.y, a->end.y) - a->bulge > greater(b->start.y, b->end.y) + b->bulge + 2 * margin)
        return true;
    for (int i = 0; i < 2; i++) {
        double floor, ceiling, unused;
        band_at(a, i ? right : left, margin, &floor, &unused);
        band_at(b, i ? right : left, margin, &unused, &ceiling);
        if (!(floor > ceiling))
            return false;
    }
    return true;
}

/// Whether two portions have no direction in common, so that the gap between them is monotone.
static bool are_transverse(Portion a, Portion b)
{
    bool run_alike = (a.from <= a.to) == (b.from <= b.to);
    double along = point_dot(a.piece->heading, b.piece->heading);
    return (run_alike ? along : -along) < 0 ||
           fabs(point_cross(a.piece->heading, b.piece->heading)) >= a.piece->spread + b.piece->spread;
}

/// Surveys the current portions after `left`, and up to `right` unless that is the end.
static void compare_portions(Comparison *comparison, double left, double right, bool is_last)
{
    const TrackPiece *a = comparison->portions[0].piece, *b = comparison->portions[1].piece;
    double margin = CLEARANCE * comparison->network->resolution;
    int order = is_clear_above(a, b, left, right, margin) ? 1 : -is_clear_above(b, a, left, right, margin);
    if (order) {
        note_order(comparison, left, order);
        note_order(comparison, right, order);
    } else if (!are_transverse(comparison->portions[0], comparison->portions[1])) {
        GapSample end = station_at(comparison, right);
        refine(comparison, station_at(comparison, left), end);
        if (!is_last)
            note_station(comparison, end);
    } else if (!is_last) {
        note_station(comparison, station_at(comparison, right));
    }
}

bool node_is_above(const Network *network, Index node, const MonotoneSegment *segment)
{
    Point place = network->nodes.at[node];
    return place.y > stretch_at(segment->stretch, place.x).point.y;
}

/// The order at one end of the common range, from the node that ends it, or 0 if both end there.
static int order_at_end(const Network *network, const MonotoneSegment *a, const MonotoneSegment *b,
                        bool at_head, double *x)
{
    Index of_a = at_head ? a->head : a->tail, of_b = at_head ? b->head : b->tail;
    bool is_of_a = point_precedes(network->nodes.at[of_a], network->nodes.at[of_b]) == at_head;
    *x = network->nodes.at[is_of_a ? of_a : of_b].x;
    if (of_a == of_b)
        return 0;
    return (is_of_a ? node_is_above(network, of_a, b) : !node_is_above(network, of_b, a)) ? 1 : -1;
}

static void run_comparison(Comparison *comparison)
{
    const MonotoneSegment *a = comparison->segments[0], *b = comparison->segments[1];
    double left, end;
    int first = order_at_end(comparison->network, a, b, false, &left);
    int last = order_at_end(comparison->network, a, b, true, &end);
    if (first)
        note_order(comparison, left, first);
    Index at[] = {stretch_portion_over(a->stretch, left), stretch_portion_over(b->stretch, left)};
    while (left < end && (comparison->roots || !comparison->order)) {
        double exits[2];
        for (int i = 0; i < 2; i++) {
            Stretch stretch = comparison->segments[i]->stretch;
            comparison->portions[i] = stretch_portion(stretch, at[i]);
            exits[i] = at[i] + 1 < stretch_portions(stretch) ? stretch_entry(stretch, at[i] + 1) : INFINITY;
        }
        double right = lesser(lesser(exits[0], exits[1]), end);
        if (right > left)
            compare_portions(comparison, left, right, right == end);
        left = greater(left, right);
        at[exits[1] < exits[0]]++;
    }
    if (last)
        note_order(comparison, end, last);
}

int segments_order(const Network *network, const MonotoneSegment *a, const MonotoneSegment *b)
{
    double x;
    int order = order_at_end(network, a, b, false, &x);
    if (!order && segments_share_colour(a, b))
        order = order_at_end(network, a, b, true, &x);
    if (order)
        return order;
    Comparison comparison = {.network = network, .segments = {a, b}};
    run_comparison(&comparison);
    return comparison.first_order;
}

Point segments_meeting_place(const Network *network, const MonotoneSegment *a, const MonotoneSegment *b,
                             Point guess)
{
    const double heights[] = {guess.y, stretch_at(a->stretch, guess.x).point.y,
                              stretch_at(b->stretch, guess.x).point.y};
    double least = INFINITY;
    for (size_t i = 0; i < sizeof heights / sizeof *heights; i++) {
        Point place = {guess.x, heights[i]};
        double distance = greater(stretch_foot(a->stretch, place, network->resolution).distance,
                                  stretch_foot(b->stretch, place, network->resolution).distance);
        guess = distance < least ? place : guess;
        least = lesser(least, distance);
    }
    return guess;
}

Status segments_roots(Arena *arena, const Network *network, const MonotoneSegment *a,
                      const MonotoneSegment *b, int *order, Roots *roots)
{
    Comparison comparison = {.network = network, .segments = {a, b}, .arena = arena, .roots = roots};
    run_comparison(&comparison);
    *order = comparison.first_order;
    return comparison.status;
}
