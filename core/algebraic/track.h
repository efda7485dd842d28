// Tracks: the one form in which the sweep holds every kind of curve.
//
// A track is a chain of polynomial pieces that follows its curve to within the rounding of doubles.
// Whatever is hard about a curve, such as a singular point or ill-conditioned coefficients, is dealt
// with once, while its track is laid. After that, evaluating, intersecting and rotating are all
// well-conditioned, and are the same for a circle, a spline and a polynomial of high degree.
#ifndef VESICA_ALGEBRAIC_TRACK_H
#define VESICA_ALGEBRAIC_TRACK_H

#include "base/task.h"
#include "number/isometry.h"

enum { PIECE_DEGREE = 16 };

/// A piece lies within this share of the magnitude of its curve's coordinates from the curve.
#define TRACK_ACCURACY (8 * ROUNDOFF)

/// A polynomial in t from -1 to 1, which bends so little that it is a graph over its chord.
typedef struct {
    const Point *terms; ///< Lowest first.
    int degree;
    bool starts_at_corner; ///< Whether its start is a singular point of the curve.
    Point start, end;
    Point heading;   ///< The unit vector along the chord.
    double bulge;    ///< A bound on its distance from the chord.
    double spread;   ///< A bound on its slope against the chord.
    double from, to; ///< The curve's own parameter at its ends.
} TrackPiece;

/// Piece `i` of a track has the track's parameters from `i` to `i + 1`.
typedef struct {
    ARRAY(TrackPiece) pieces;
    double tolerance; ///< How far it may lie from its curve.
    Index curve;      ///< The index by which the user knows it, or NONE for a polynomial or an edge.
} Track;

/// A point of a curve, and the derivative there.
typedef struct {
    Point point, velocity;
} Motion;

static inline Motion piece_motion(const TrackPiece *piece, double t)
{
    Motion motion = {piece->terms[piece->degree], {0, 0}};
    for (int i = piece->degree - 1; i >= 0; i--) {
        motion.velocity = point_add(point_scale(motion.velocity, t), motion.point);
        motion.point = point_add(point_scale(motion.point, t), piece->terms[i]);
    }
    return motion;
}

/// The parameter of piece `i` that is the track's parameter `t`, or the nearer end.
static inline double piece_parameter(Index i, double t)
{
    return 2 * lesser(greater(t - i, 0), 1) - 1;
}

static inline double track_parameter(Index i, double t)
{
    return i + (t + 1) / 2;
}

/// The parameter from `low` to `high` at which a piece's coordinate along `axis` is nearest to that of
/// `point`. It must be monotone there.
double piece_reach(const TrackPiece *piece, double low, double high, Point axis, Point point);

/// Lists the parameters at which a piece turns back along the unit vector `axis`, and counts them.
int piece_turns(const TrackPiece *piece, Point axis, double turns[PIECE_DEGREE]);

Point track_point(const Track *track, double t);

/// The curve's own parameter at the track's parameter `t`.
double track_own_parameter(const Track *track, double t);

/// Starts a track without pieces, for a curve whose coordinates are computed from numbers up to `magnitude`.
Status track_new(Arena *arena, double magnitude, Track **track);

Status track_add_line(Arena *arena, Track *track, Point start, Point end);

/// Gives a curve's point at a parameter.
typedef Point (*PointFn)(void *user, double t);

/// Extends a track by a curve from one parameter to another. The curve must be continuous, and is
/// followed in few pieces where it is analytic.
Status track_follow(Task *task, Track *track, PointFn curve, void *user, double from, double to);

/// About how far one piece would lie from a curve between two parameters.
double curve_misfit(PointFn curve, void *user, double from, double to);

/// Makes a moved copy that has the same parameters.
Status track_move(Arena *arena, const Track *track, Isometry isometry, Track **moved);

#endif
