#include "builders/sweep/monotone.h"

/// A turn must go back by this many tolerances of its track.
enum { LEAST_RETURN = 4 };

/// Follows one coordinate along a stretch.
typedef struct {
    Stretch part;   ///< From the last turn to the furthest point since.
    double extreme; ///< The coordinate of that point.
    int direction;  ///< 0 until the coordinate has truly changed.
} CoordinateWalk;

static double coordinate(const Track *track, double t, Point axis)
{
    return point_dot(track_point(track, t), axis);
}

static Status walk_to(Arena *arena, CoordinateWalk *walk, double t, Point axis, Stretches *parts)
{
    const Track *track = walk->part.track;
    double reached = coordinate(track, t, axis), step = reached - walk->extreme;
    if (step * walk->direction <= 0) {
        if (fabs(step) <= LEAST_RETURN * track->tolerance)
            return STATUS_OK;
        if (walk->direction) {
            TRY(PUSH(arena, *parts, walk->part));
            walk->part.from = walk->part.to;
        }
        walk->direction = sign_of(step);
    }
    walk->part.to = t;
    walk->extreme = reached;
    return STATUS_OK;
}

Status stretch_cut_at_turns(Arena *arena, Stretch stretch, Point axis, Stretches *parts)
{
    CoordinateWalk walk = {
        {stretch.track, stretch.from, stretch.from}, coordinate(stretch.track, stretch.from, axis), 0};
    for (Index i = 0, count = stretch_portions(stretch); i < count; i++) {
        Portion portion = stretch_portion(stretch, i);
        double turns[PIECE_DEGREE];
        int turn_count = piece_turns(portion.piece, axis, turns);
        for (int j = 0; j < turn_count; j++) {
            double t = turns[stretch.from <= stretch.to ? j : turn_count - 1 - j];
            if ((t - portion.from) * (t - portion.to) < 0)
                TRY(walk_to(arena, &walk, track_parameter(portion.index, t), axis, parts));
        }
        TRY(walk_to(arena, &walk, track_parameter(portion.index, portion.to), axis, parts));
    }
    walk.part.to = stretch.to;
    return PUSH(arena, *parts, walk.part);
}

Status stretch_cut_at_corners(Arena *arena, Stretch stretch, Stretches *parts)
{
    Stretch part = stretch;
    for (Index i = 1, count = stretch_portions(stretch); i < count; i++) {
        Index joint = stretch_portion(stretch, i).index + (stretch.from > stretch.to);
        if (stretch.track->pieces.at[joint].starts_at_corner) {
            TRY(PUSH(arena, *parts, (Stretch){stretch.track, part.from, joint}));
            part.from = joint;
        }
    }
    return PUSH(arena, *parts, part);
}

/// The parameter at which a stretch that rises along `axis` reaches `bound`.
static double reach(Stretch stretch, Point axis, double bound)
{
    Portion portion = stretch_portion(stretch, 0);
    for (Index i = 1, count = stretch_portions(stretch); i < count; i++) {
        if (coordinate(stretch.track, track_parameter(portion.index, portion.to), axis) >= bound)
            break;
        portion = stretch_portion(stretch, i);
    }
    return track_parameter(portion.index, portion_reach(portion, axis, point_scale(axis, bound)));
}

/// Trims a monotone stretch to where its coordinate is from `low` to `high`, and says whether any is left.
static bool trim(Stretch *stretch, Point axis, double low, double high, double slack)
{
    double first = coordinate(stretch->track, stretch->from, axis);
    double last = coordinate(stretch->track, stretch->to, axis);
    Stretch rising = first <= last ? *stretch : stretch_reversed(*stretch), kept = rising;
    double least = lesser(first, last), most = greater(first, last);
    if (least < low - slack) {
        if (most <= low + slack)
            return false;
        kept.from = reach(rising, axis, low);
    }
    if (most > high + slack) {
        if (least >= high - slack)
            return false;
        kept.to = reach(rising, axis, high);
    }
    *stretch = first <= last ? kept : stretch_reversed(kept);
    return true;
}

static Status clip_along(Arena *arena, Stretches whole, Point axis, double low, double high, double slack,
                         Stretches *parts)
{
    parts->count = 0;
    for (Index i = 0; i < whole.count; i++) {
        Index first = parts->count, kept = first;
        TRY(stretch_cut_at_turns(arena, whole.at[i], axis, parts));
        for (Index j = first; j < parts->count; j++) {
            Stretch part = parts->at[j];
            if (!trim(&part, axis, low, high, slack))
                continue;
            if (kept > first && parts->at[kept - 1].to == part.from)
                parts->at[kept - 1].to = part.to;
            else
                parts->at[kept++] = part;
        }
        parts->count = kept;
    }
    return STATUS_OK;
}

Status stretches_clip(Arena *arena, Stretches *stretches, Box box, double slack, Stretches *spare)
{
    TRY(clip_along(arena, *stretches, (Point){1, 0}, box.xmin, box.xmax, slack, spare));
    return clip_along(arena, *spare, (Point){0, 1}, box.ymin, box.ymax, slack, stretches);
}
