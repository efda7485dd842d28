#include "builders/sweep/shapes.h"

#include "algebraic/trace.h"
#include "builders/sweep/monotone.h"
#include "curve/line.h"

/// A rounded point of an edge lies within this many tolerances of its track.
enum { TOLERANCES_PER_SEARCH = 16 };

struct EdgeShapes {
    const Problem *problem;
    Stretches *branches; ///< For each input curve, its x-monotone stretches, which run rightward.
};

Status edge_shapes_new(Task *task, const Problem *problem, EdgeShapes **shapes)
{
    TRY(ALLOC(&task->arena, *shapes, 1));
    (*shapes)->problem = problem;
    return ALLOC_ZERO(&task->arena, (*shapes)->branches, problem->count);
}

static Status find_branches(Task *task, const InputCurve *input_curve, Box box, Stretches *branches)
{
    Tracing tracing = {0};
    TRY(trace_input_curve(task, input_curve, box, &tracing));
    for (Index i = 0; i < tracing.tracks.count; i++) {
        const Track *track = tracing.tracks.at[i];
        TRY(stretch_cut_at_turns(&task->arena, (Stretch){track, 0, track->pieces.count}, (Point){1, 0},
                                 branches));
    }
    for (Index i = 0; i < branches->count; i++) {
        Stretch branch = branches->at[i];
        if (point_precedes(track_point(branch.track, branch.to), track_point(branch.track, branch.from)))
            branches->at[i] = stretch_reversed(branch);
    }
    return STATUS_OK;
}

Status edge_shape(Task *task, EdgeShapes *shapes, Index input_curve, Point start, Point inside, Point end,
                  const Shape **shape)
{
    const Problem *problem = shapes->problem;
    Stretches none = {0}, *branches = input_curve < problem->count ? &shapes->branches[input_curve] : &none;
    if (input_curve < problem->count && !branches->count)
        TRY(find_branches(task, &problem->input_curves[input_curve], problem->box, branches));
    Stretch nearest = {NULL, 0, 1};
    double least = INFINITY;
    for (Index i = 0; i < branches->count; i++) {
        Stretch branch = branches->at[i];
        double radius = TOLERANCES_PER_SEARCH * branch.track->tolerance;
        Foot first = stretch_foot(branch, start, radius), last = stretch_foot(branch, end, radius);
        double distance = first.distance + last.distance + stretch_foot(branch, inside, radius).distance;
        if (distance < least)
            nearest = (Stretch){branch.track, first.t, last.t};
        least = lesser(least, distance);
    }
    if (!nearest.track) {
        Track *track;
        TRY(trace_curve(task, line_between(start, end), &track));
        nearest.track = track;
    }
    return stretch_shape(&task->arena, nearest, shape);
}
