// Laying tracks by Chebyshev interpolation, and questions about single pieces.
#include "algebraic/track.h"

#include "number/angle.h"
#include "number/roots.h"

#include <string.h>

/// The most that a piece's slope against its chord may be.
#define MAX_SPREAD 0.3

/// Bulge and spread are measured at the samples, and then widened by this factor.
#define SAMPLING_MARGIN 1.25

/// A stretch of a curve that is smaller than this many tolerances is taken for straight.
enum { SPECK = 8, MAX_HALVINGS = 120, MAX_PIECES = 1 << 20 };

// Pieces ---------------------------------------------------------------------------------------

typedef struct {
    const TrackPiece *piece;
    Point axis, point;
} Target;

static inline Jet overshoot(void *user, double t)
{
    const Target *target = user;
    Motion motion = piece_motion(target->piece, t);
    return (Jet){point_dot(point_sub(motion.point, target->point), target->axis),
                 point_dot(motion.velocity, target->axis)};
}

double piece_reach(const TrackPiece *piece, double low, double high, Point axis, Point point)
{
    Target target = {piece, axis, point};
    double at_low =
        low == -1 ? point_dot(point_sub(piece->start, point), axis) : overshoot(&target, low).value;
    double at_high =
        high == 1 ? point_dot(point_sub(piece->end, point), axis) : overshoot(&target, high).value;
    if (sign_of(at_low) * sign_of(at_high) >= 0)
        return fabs(at_low) <= fabs(at_high) ? low : high;
    double guess = low + (high - low) * at_low / (at_low - at_high);
    if (piece->degree == 1)
        return guess;
    double noise = ROUNDOFF * (fabs(point.x * axis.x) + fabs(point.y * axis.y));
    double precision = 2 * ROUNDOFF + noise / point_distance(piece->start, piece->end);
    return root_between(overshoot, &target, at_low < 0 ? low : high, at_low < 0 ? high : low, guess,
                        precision);
}

int piece_turns(const TrackPiece *piece, Point axis, double turns[PIECE_DEGREE])
{
    if (fabs(point_dot(piece->heading, axis)) > piece->spread)
        return 0;
    double speed[PIECE_DEGREE];
    for (int i = 0; i < piece->degree; i++)
        speed[i] = (i + 1) * point_dot(piece->terms[i + 1], axis);
    return sign_changes(speed, piece->degree - 1, -1, 1, turns);
}

// Tracks ---------------------------------------------------------------------------------------

static Index piece_index(const Track *track, double t)
{
    return (Index)lesser(t, track->pieces.count - 1);
}

Point track_point(const Track *track, double t)
{
    Index i = piece_index(track, t);
    const TrackPiece *piece = &track->pieces.at[i];
    return t == i ? piece->start : t == i + 1 ? piece->end : piece_motion(piece, piece_parameter(i, t)).point;
}

double track_own_parameter(const Track *track, double t)
{
    Index i = piece_index(track, t);
    const TrackPiece *piece = &track->pieces.at[i];
    return t == i + 1 ? piece->to : piece->from + (t - i) * (piece->to - piece->from);
}

Status track_new(Arena *arena, double magnitude, Track **track)
{
    TRY(ALLOC(arena, *track, 1));
    **track = (Track){.tolerance = TRACK_ACCURACY * magnitude, .curve = NONE};
    return STATUS_OK;
}

static Status add_piece(Arena *arena, Track *track, TrackPiece piece)
{
    Point *terms;
    TRY(ALLOC(arena, terms, piece.degree + 1));
    piece.terms = memcpy(terms, piece.terms, (piece.degree + 1) * sizeof *terms);
    // Most tracks are one line, which should not take the room that an array starts with.
    if (!track->pieces.capacity) {
        TRY(ALLOC(arena, track->pieces.at, 1));
        track->pieces.capacity = 1;
    }
    return PUSH(arena, track->pieces, piece);
}

static TrackPiece straight_piece(Point start, Point end, Point terms[2])
{
    Point chord = point_sub(end, start);
    double length = point_norm(chord);
    terms[0] = point_scale(point_add(start, end), 0.5);
    terms[1] = point_scale(chord, 0.5);
    Point heading = length > 0 ? (Point){chord.x / length, chord.y / length} : (Point){1, 0};
    return (TrackPiece){.terms = terms, .degree = 1, .start = start, .end = end, .heading = heading, .to = 1};
}

Status track_add_line(Arena *arena, Track *track, Point start, Point end)
{
    Point terms[2];
    return add_piece(arena, track, straight_piece(start, end, terms));
}

Status track_move(Arena *arena, const Track *track, Isometry isometry, Track **moved)
{
    TRY(track_new(arena, 0, moved));
    (*moved)->tolerance = greater(MOVE_ACCURACY * point_norm(isometry.shift), track->tolerance);
    (*moved)->curve = track->curve;
    for (Index i = 0; i < track->pieces.count; i++) {
        TrackPiece piece = track->pieces.at[i];
        Point terms[PIECE_DEGREE + 1] = {isometry_apply(isometry, piece.terms[0])};
        for (int k = 1; k <= piece.degree; k++)
            terms[k] = isometry_turn(isometry, piece.terms[k]);
        piece.terms = terms;
        piece.start = isometry_apply(isometry, piece.start);
        piece.end = isometry_apply(isometry, piece.end);
        piece.heading = isometry_turn(isometry, piece.heading);
        TRY(add_piece(arena, *moved, piece));
    }
    return STATUS_OK;
}

// Interpolation --------------------------------------------------------------------------------

typedef struct {
    Task *task;
    Track *track;
    PointFn curve;
    void *user;
    double cosines[2 * PIECE_DEGREE]; ///< Of the multiples of π / PIECE_DEGREE.
} Follower;

/// The terms in the Chebyshev basis of the polynomial that is `samples[j]` at -cosines[j], less
/// `samples[0]`, which would only add noise.
static void interpolate(const double *cosines, const Point *samples, Point *series)
{
    for (int k = 0; k <= PIECE_DEGREE; k++) {
        Point sum = {0, 0};
        for (int j = 1; j <= PIECE_DEGREE; j++) {
            double weight = cosines[j * k % (2 * PIECE_DEGREE)] * (j == PIECE_DEGREE ? 1 : 2);
            sum = point_add(sum, point_scale(point_sub(samples[j], samples[0]), weight));
        }
        series[k] = point_scale(sum, (k % 2 ? -1.0 : 1.0) / (k % PIECE_DEGREE ? 1 : 2) / PIECE_DEGREE);
    }
}

/// Rewrites a Chebyshev series in powers of t, by T(k) = 2t T(k - 1) - T(k - 2) from the top down.
static void expand(Point *series, int degree)
{
    for (int done = 0; done < degree - 1; done++) {
        for (int k = degree; k >= done + 2; k--) {
            series[k - 2] = point_sub(series[k - 2], series[k]);
            series[k] = point_scale(series[k], 2);
        }
    }
}

/// Whether a series has come down to the tolerance across the chord, and to `slack` times that along it.
static bool has_converged(const Point *series, Point heading, double tolerance, double slack)
{
    for (int k = PIECE_DEGREE - 1; k <= PIECE_DEGREE; k++)
        if (greater(fabs(point_cross(heading, series[k])), fabs(point_dot(heading, series[k])) / slack) >
            tolerance / 2)
            return false;
    return true;
}

/// Where a curve runs fast, the rounding of its parameter shakes the samples along it, however short the
/// piece. That moves the piece off the curve only by its slope against the chord. So a flat piece gets
/// slack along its chord, but no more than halving has shown the need of.
static double slack_along(const TrackPiece *piece, const Point *samples, int halvings)
{
    double bulge = 0, slack = ldexp(1, halvings);
    for (int j = 1; j < PIECE_DEGREE; j++)
        bulge = greater(bulge, fabs(point_cross(piece->heading, point_sub(samples[j], piece->start))));
    double length = point_distance(piece->start, piece->end), rise = PIECE_DEGREE * bulge;
    return slack * rise <= length ? slack : greater(1, length / rise);
}

/// Sets the bulge and the spread, and says whether the piece bends little enough.
static bool measure_bend(TrackPiece *piece, const double *cosines, double tolerance)
{
    for (int j = 0; j <= PIECE_DEGREE && piece->degree > 1; j++) {
        Motion motion = piece_motion(piece, cosines[j]);
        double offset = point_cross(piece->heading, point_sub(motion.point, piece->start));
        piece->bulge = greater(piece->bulge, fabs(offset) * SAMPLING_MARGIN);
        // Where the parameter stands still, as at a cusp, the direction is noise.
        if (point_norm(motion.velocity) <= PIECE_DEGREE * PIECE_DEGREE * tolerance)
            continue;
        double along = point_dot(piece->heading, motion.velocity);
        double across = fabs(point_cross(piece->heading, motion.velocity)) * SAMPLING_MARGIN;
        if (across > MAX_SPREAD * along)
            return false;
        piece->spread = greater(piece->spread, across / along);
    }
    return true;
}

/// Makes one piece of the samples, and says whether that will do.
static bool shape_piece(const Follower *follower, const Point *samples, int halvings, TrackPiece *piece,
                        Point *terms)
{
    double tolerance = follower->track->tolerance, size = 0;
    for (int j = 1; j <= PIECE_DEGREE; j++)
        size = greater(size, point_distance(samples[0], samples[j]));
    if (size <= SPECK * tolerance)
        return true;
    interpolate(follower->cosines, samples, terms);
    if (!has_converged(terms, piece->heading, tolerance, slack_along(piece, samples, halvings)))
        return false;
    piece->degree = PIECE_DEGREE;
    while (piece->degree > 1 && point_norm(terms[piece->degree]) <= tolerance / PIECE_DEGREE)
        piece->degree--;
    expand(terms, piece->degree);
    terms[0] = point_add(terms[0], samples[0]);
    return measure_bend(piece, follower->cosines, tolerance);
}

static Status follow(const Follower *follower, double from, double to, Point start, Point end, int halvings)
{
    double middle = (from + to) / 2;
    Point samples[PIECE_DEGREE + 1] = {[0] = start, [PIECE_DEGREE] = end}, terms[PIECE_DEGREE + 1];
    for (int j = 1; j < PIECE_DEGREE; j++)
        samples[j] = follower->curve(follower->user, middle - follower->cosines[j] * (to - from) / 2);
    TrackPiece piece = straight_piece(start, end, terms);
    if (!shape_piece(follower, samples, halvings, &piece, terms)) {
        TRY(task_poll(follower->task));
        if (follower->track->pieces.count >= MAX_PIECES)
            return FAIL(follower->task, STATUS_LIMIT, "a curve near (%g, %g) takes over %d pieces to follow",
                        start.x, start.y, MAX_PIECES);
        if (halvings < MAX_HALVINGS && middle != from && middle != to) {
            TRY(follow(follower, from, middle, start, samples[PIECE_DEGREE / 2], halvings + 1));
            return follow(follower, middle, to, samples[PIECE_DEGREE / 2], end, halvings + 1);
        }
        piece = straight_piece(start, end, terms);
    }
    piece.from = from;
    piece.to = to;
    return add_piece(&follower->task->arena, follower->track, piece);
}

static void find_cosines(double cosines[2 * PIECE_DEGREE])
{
    enum { QUARTER = PIECE_DEGREE / 2 };
    cosines[QUARTER] = cosines[3 * QUARTER] = 0;
    for (int j = 0; j < QUARTER; j++) {
        double cosine = angle_direction(j * PI / PIECE_DEGREE).x;
        cosines[j] = cosines[(4 * QUARTER - j) % (4 * QUARTER)] = cosine;
        cosines[2 * QUARTER - j] = cosines[2 * QUARTER + j] = -cosine;
    }
}

Status track_follow(Task *task, Track *track, PointFn curve, void *user, double from, double to)
{
    Follower follower = {task, track, curve, user, {0}};
    find_cosines(follower.cosines);
    return follow(&follower, from, to, curve(user, from), curve(user, to), 0);
}

double curve_misfit(PointFn curve, void *user, double from, double to)
{
    double cosines[2 * PIECE_DEGREE];
    Point samples[PIECE_DEGREE + 1], series[PIECE_DEGREE + 1];
    find_cosines(cosines);
    for (int j = 0; j <= PIECE_DEGREE; j++)
        samples[j] = curve(user, (from + to) / 2 - cosines[j] * (to - from) / 2);
    interpolate(cosines, samples, series);
    return greater(point_norm(series[PIECE_DEGREE - 1]), point_norm(series[PIECE_DEGREE]));
}
