#include "ops/buffer/splinters.h"

#include "geometry/segment.h"
#include "geometry/validity/validity.h"

/// What the map may make of a cusp, and how far it may move a side, in resolutions.
enum { MAP_SPECK = 32, MAP_SLACK = 8 };

/// A fillet's corners show whether it was rounded. If they turn by no more than `FINE_TURN`, its radius is in
/// doubt by `DOUBT_PER_TURN` times that turn, as a share of the distance. It is never in doubt by more than
/// `MAX_DOUBT` of it, nor by more than rounding to six decimals explains.
#define FINE_TURN 0x1p-15
#define MAX_DOUBT 0x1p-14
#define DOUBT_OF_SIX_DECIMALS 2e-5
enum { DOUBT_PER_TURN = 256 };

static double turn_before(const Offset *offset, const Leg *leg)
{
    return point_distance(offset->route.at[leg->previous].arriving, leg->leaving);
}

Splinters splinters_of(const Offset *offset)
{
    double slack = MAP_SLACK * offset->resolution, speck = MAP_SPECK * offset->resolution;
    for (const Leg *next = offset->route.at; next < offset->route.at + offset->route.count; next++) {
        const Leg *leg = &offset->route.at[next->previous];
        double stretch = fabs(offset_stretch(offset, leg));
        if (stretch > MAX_DOUBT || stretch * offset->distance > DOUBT_OF_SIX_DECIMALS)
            continue;
        double turn = greater(turn_before(offset, leg), turn_before(offset, next));
        if (turn <= FINE_TURN && stretch <= DOUBT_PER_TURN * turn)
            speck = greater(speck, 2 * (stretch * leg->length + turn * offset->distance));
    }
    speck = lesser(speck, offset_leeway(offset));
    return (Splinters){speck, greater(speck, ROUNDED_TANGENT * offset->distance), slack};
}

static bool has_steps_within(const Geometry *polygons, double length)
{
    const Point *points = polygons->points.at;
    for (Index i = 1; i < polygons->points.count; i++)
        if (point_distance_squared(points[i - 1], points[i]) <= length * length)
            return true;
    return false;
}

typedef struct {
    Scratch *scratch;
    Splinters splinters;
    double moved;
} Welder;

/// About how far a segment gets from its start.
static double reach_of(Segment segment)
{
    double reach = xy_distance(segment.start, segment.end);
    return segment.kind == SEGMENT_ARC ? greater(reach, xy_distance(segment.start, segment.through)) : reach;
}

/// How far a segment moves if it starts at a point just before its start instead, and so takes in the way
/// from there. It is infinite if that is no splinter.
static double cost_of_starting_at(const Welder *welder, Segment segment, Xyz point)
{
    double length = xy_distance(point, segment.start);
    if (length > welder->splinters.stub || length >= xy_distance(segment.start, segment.end) / 4)
        return INFINITY;
    Arc storage;
    Point start = xy_of(segment.start), end = xy_of(segment.end), step = point_sub(xy_of(point), start);
    Curve curve = segment.kind == SEGMENT_ARC
                      ? arc_through(welder->scratch, start, xy_of(segment.through), end, &storage)
                      : line_between(start, end);
    double aside = point_distance(step, arc_foot(curve, step));
    if (aside <= welder->splinters.slack && point_dot(step, arc_heading((Spoke){.curve = curve})) < 0)
        return aside;
    return length <= welder->splinters.speck ? length : INFINITY;
}

/// Lets one of its neighbours take in a segment, if that is a splinter.
static bool weld(Welder *welder, Segment *before, Segment segment, Segment *after)
{
    double reach = reach_of(segment);
    if (reach > welder->splinters.stub)
        return false;
    double by_after = cost_of_starting_at(welder, *after, segment.start),
           by_before = cost_of_starting_at(welder, segment_reversed(*before), segment.end);
    double sagitta = segment_is_circle(segment)
                         ? reach
                         : fabs(segment_bulge(segment)) * xy_distance(segment.start, segment.end) / 2;
    if (isinf(lesser(by_after, by_before)) || sagitta > welder->splinters.speck)
        return false;
    if (by_after <= by_before)
        after->start = segment.start;
    else
        before->end = segment.end;
    welder->moved = greater(welder->moved, lesser(by_after, by_before) + sagitta);
    return true;
}

/// Goes round twice, since a splinter between two others can only follow one of them. An open line keeps its
/// ends.
static Status weld_ring(void *welder, Role role, Index ordinal, Segments *ring)
{
    (void)role, (void)ordinal;
    Segment *at = ring->at;
    bool is_open = ring->count > 0 && !xy_equal(at[0].start, LAST(*ring).end);
    for (int lap = 0; lap < 2; lap++) {
        Index kept = 0;
        for (Index i = 0; i < ring->count; i++) {
            Segment *before = &at[kept ? kept - 1 : ring->count - 1], *after = &at[(i + 1) % ring->count];
            bool is_end = is_open && (i == 0 || i + 1 == ring->count);
            if (is_end || kept + ring->count - i < 3 || !weld(welder, before, at[i], after))
                at[kept++] = at[i];
        }
        ring->count = kept;
    }
    return STATUS_OK;
}

Status splinters_remove(Task *task, Splinters splinters, Geometry *polygons, double *error)
{
    if (!has_steps_within(polygons, splinters.stub))
        return STATUS_OK;
    Welder welder = {task->scratch, splinters, 0};
    Geometry welded = {.feature_count = 1};
    Faults faults = {0};
    TRY(geometry_redraw(task, polygons, weld_ring, &welder, &task->arena, &welded));
    if (welded.points.count == polygons->points.count)
        return STATUS_OK;
    TRY(validity_check(task, &welded, 1, &faults));
    if (!faults.count) {
        *polygons = welded;
        *error += 4 * welder.moved; // Splinters come in twos and threes, and an arc swings beyond its ends.
    }
    return STATUS_OK;
}
