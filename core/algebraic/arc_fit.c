// Each arc passes through three points of the curve, and is about as long as the error allows.
#include "algebraic/arc_fit.h"

#include "number/roots.h"

/// The error of an arc is a smooth wave, whose height the samples find to within `SAMPLING_MARGIN`.
enum { SAMPLES_PER_PORTION = 12 };
#define SAMPLING_MARGIN 1.1

/// How often the search for an arc's end is halved, and how near to the middle its through point is.
enum { HALVINGS = 4, MIDDLE_PRECISION = 64 };

/// A stretch is straight if it is within this many tolerances of its chord.
enum { STRAIGHT_TOLERANCES = 4 };

/// The least error is this many times the distance of vertices from their curves, and this share of
/// the largest coordinate.
enum { LEAST_ERROR_BOUNDS = 2 };
#define LEAST_ERROR_SHARE 0x1p-46

Fidelity fidelity_within(double max_error, Box extent, double error_bound)
{
    if (max_error == 0 && !box_is_empty(extent))
        max_error = DEFAULT_FIT_SHARE * box_size(extent);
    double least = greater(LEAST_ERROR_BOUNDS * error_bound, LEAST_ERROR_SHARE * box_magnitude(extent));
    return (Fidelity){.max_error = greater(max_error, least)};
}

static Jet past_middle(void *user, double t)
{
    const FittedArc *arc = user;
    Point point = track_point(arc->stretch.track, t);
    return (Jet){point_distance_squared(point, arc->start) - point_distance_squared(point, arc->end), NAN};
}

/// The middle of the arc that leaves along `heading`. Its bulge is the tangent of half the angle to its
/// chord.
static Point middle_of_tangent_arc(Point start, Point heading, Point end)
{
    Point chord = point_sub(end, start);
    double sum = point_norm(heading) * point_norm(chord) + point_dot(heading, chord);
    double bulge = sum > 0 ? point_cross(heading, chord) / sum : 0;
    return point_add(start, point_sub(point_scale(chord, 0.5), point_scale(point_left(chord), bulge / 2)));
}

static FittedArc fitted_arc(Fidelity fit, Stretch stretch, Point start, Point end)
{
    const Track *track = stretch.track;
    FittedArc arc = {stretch, start, start, end, true};
    double precision = fabs(stretch.to - stretch.from) / MIDDLE_PRECISION;
    if (point_norm(fit.heading) > 0)
        arc.through = middle_of_tangent_arc(start, fit.heading, end);
    else if (fabs(past_middle(&arc, (stretch.from + stretch.to) / 2).value) <=
             point_distance_squared(start, end) / MIDDLE_PRECISION)
        arc.through = track_point(track, (stretch.from + stretch.to) / 2);
    else
        arc.through =
            track_point(track, root_between(past_middle, &arc, stretch.from, stretch.to, NAN, precision));
    Curve chord = line_between(track_point(track, stretch.from), track_point(track, stretch.to));
    arc.is_straight = fit.is_straight || point_equal(start, end) || point_equal(chord.start, chord.end) ||
                      arc_distance(chord, arc.through) <= STRAIGHT_TOLERANCES * track->tolerance;
    return arc;
}

/// An arc whose ends are much closer than its middle is to them would be ill-conditioned.
static bool is_nearly_closed(FittedArc arc)
{
    return point_distance(arc.start, arc.end) < point_distance(arc.start, arc.through);
}

static bool fits(Scratch *scratch, Fidelity fit, FittedArc arc)
{
    if (is_nearly_closed(arc) || point_equal(arc.start, arc.end))
        return false;
    Arc storage;
    Curve curve = arc.is_straight ? line_between(arc.start, arc.end)
                                  : arc_through(scratch, arc.start, arc.through, arc.end, &storage);
    for (Index i = 0, count = stretch_portions(arc.stretch); i < count; i++) {
        Portion portion = stretch_portion(arc.stretch, i);
        int samples = portion.piece->degree == 1 ? 1 : SAMPLES_PER_PORTION;
        for (int j = 1; j <= samples; j++) {
            Point point =
                piece_motion(portion.piece, portion.from + (portion.to - portion.from) * j / samples).point;
            if (arc_distance(curve, point) * SAMPLING_MARGIN > fit.max_error)
                return false;
        }
    }
    return true;
}

/// The longest fitted arc for a first part of `rest`, whose whole does not fit. `step` is a guess at its
/// range of parameters. A part too small to have two different ends counts as fitting.
static FittedArc longest_start(Scratch *scratch, Fidelity fit, FittedArc rest, double step)
{
    Stretch part = rest.stretch;
    double good = 0, bad = part.to - part.from;
    FittedArc best = rest;
    for (step = fabs(step) < fabs(bad) ? step : bad / 2; fabs(bad - good) > ldexp(fabs(good), -HALVINGS);) {
        part.to = part.from + step;
        Point end = track_point(part.track, part.to);
        FittedArc arc = fitted_arc(fit, part, rest.start, end);
        bool is_good = point_distance(end, rest.start) <= fit.max_error && part.from + step / 2 == part.from;
        if (is_good || fits(scratch, fit, arc)) {
            best = arc;
            good = step;
        } else {
            bad = step;
        }
        step = good != 0 && fabs(3 * good) < fabs(bad) ? 2 * good : (good + bad) / 2;
        if (step == good || step == bad) // From the parameter 0, halving can reach the least double.
            break;
    }
    return best;
}

/// Whether all of a stretch is so near its start that any line will do.
static bool is_speck(Fidelity fit, FittedArc arc)
{
    return box_contains(box_pad(box_of(arc.start, arc.start), fit.max_error / 2), stretch_box(arc.stretch));
}

Status fit_arcs(Task *task, Fidelity fit, Stretch stretch, Point start, Point end, FittedArcs *arcs)
{
    for (double step = INFINITY;; fit.heading = (Point){0, 0}) {
        FittedArc rest = fitted_arc(fit, stretch, start, end);
        // Trying the whole rest each time would take quadratic time.
        bool is_near = fabs(stretch.to - stretch.from) <= 4 * fabs(step);
        if (is_near && (fits(task->scratch, fit, rest) || is_speck(fit, rest)))
            return PUSH(&task->arena, *arcs, rest);
        FittedArc arc = longest_start(task->scratch, fit, rest, step);
        if (point_norm(fit.heading) > 0 && !fits(task->scratch, fit, arc))
            continue; // The curve turns off its heading within rounding.
        if (arc.stretch.to == stretch.from)
            return PUSH(&task->arena, *arcs, rest);
        TRY(PUSH(&task->arena, *arcs, arc));
        TRY(task_poll(task));
        step = arc.stretch.to - stretch.from;
        stretch.from = arc.stretch.to;
        start = arc.end;
    }
}

/// Fails unless an arc is within the error of its stretch, and has its ends that near to the stretch's.
static Status check_arc(Task *task, Fidelity fit, FittedArc arc)
{
    const Track *track = arc.stretch.track;
    double miss = greater(point_distance(arc.start, track_point(track, arc.stretch.from)),
                          point_distance(arc.end, track_point(track, arc.stretch.to)));
    if (miss <= fit.max_error && (fits(task->scratch, fit, arc) || is_speck(fit, arc)))
        return STATUS_OK;
    return FAIL(task, STATUS_NOT_CERTIFIED,
                "no arc was found within %.3g of the curve at %.15g %.15g: allow a larger error",
                fit.max_error, arc.start.x, arc.start.y);
}

Status fit_stretch(Task *task, Fidelity fit, Stretch stretch, Point end, Geometry *out)
{
    double middle = (stretch.from + stretch.to) / 2;
    Point start = LAST(out->points), halfway = track_point(stretch.track, middle);
    FittedArcs arcs = {0};
    if (is_nearly_closed((FittedArc){.start = start, .through = halfway, .end = end})) {
        TRY(fit_arcs(task, fit, (Stretch){stretch.track, stretch.from, middle}, start, halfway, &arcs));
        stretch.from = middle;
        start = halfway;
    }
    TRY(fit_arcs(task, fit, stretch, start, end, &arcs));
    for (const FittedArc *arc = arcs.at; arc < arcs.at + arcs.count; arc++) {
        TRY(check_arc(task, fit, *arc));
        TRY(arc->is_straight ? STATUS_OK : geometry_add_point(&task->arena, out, arc->through, true));
        TRY(geometry_add_point(&task->arena, out, arc->end, false));
    }
    arena_release(&task->arena, arcs.at);
    return STATUS_OK;
}
