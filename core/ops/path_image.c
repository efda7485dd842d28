// Follows the image of each segment. It starts from the lesser end, so that neighbours get the same points.
#include "algebraic/arc_fit.h"
#include "builders/normalize/normalize.h"
#include "ops/reproject.h"

/// Deviations are sampled at thirds, where a parabola and a cubic have more than this share of their
/// greatest.
#define SAMPLED_SHARE 0.75

/// Where an image is still not straight over this share of a segment, it jumps.
#define SHORTEST_STEP 0x1p-44

/// A jump of less than this share of the coordinates is a seam between two datum shifts, and is bridged.
#define LONGEST_BRIDGE 0.01

/// The most points in the image of one path.
enum { MAX_IMAGE_POINTS = 10000000 };

/// A straight stretch is cut into this many at most at a time. An arc's longitude is pinned at this many
/// places.
enum { MOST_STEPS = 16, PINS = 32 };

typedef struct {
    Task *task;
    Mapping mapping;
    double period;
    Curve curve;
    Ordinates ends[2], through;
    double through_share;
    Point through_point;
    ImagePoint pins[PINS + 1];
    bool has_no_image;
    ImagePoints *image;
    double error;
} SegmentImage;

static Point place(const SegmentImage *segment, ImagePoint image)
{
    return image_point_shifted(image, segment->period, 0);
}

static Ordinates blend(Ordinates a, Ordinates b, double share)
{
    return share == 1   ? b
           : share == 0 ? a
                        : (Ordinates){a.z + (b.z - a.z) * share, a.m + (b.m - a.m) * share};
}

/// The image of a point, on the turn of the globe that is nearest to `near`, unless that is NULL.
static ImagePoint map_point(SegmentImage *segment, Point point, Ordinates ordinates, const ImagePoint *near)
{
    double xyz[] = {point.x, point.y, isnan(ordinates.z) ? 0 : ordinates.z};
    if (segment->mapping.image(segment->mapping.user, xyz) != 0 ||
        !(fabs(xyz[0]) + fabs(xyz[1]) <= MAX_MAGNITUDE)) {
        segment->has_no_image = true;
        return (ImagePoint){0};
    }
    double turns =
        near && segment->period > 0 ? round((place(segment, *near).x - xyz[0]) / segment->period) : 0;
    return (ImagePoint){{xyz[0], xyz[1]},
                        {isnan(ordinates.z) ? NAN : xyz[2], ordinates.m},
                        (int)lesser(greater(turns, -PINS), PINS),
                        false};
}

static ImagePoint image_at(SegmentImage *segment, double share, const ImagePoint *near)
{
    Curve curve = segment->curve;
    double middle = segment->through_share;
    if (curve_is_line(curve) || share == 0 || share == 1) {
        Point point = share == 0   ? curve.start
                      : share == 1 ? curve.end
                                   : curve_ops(curve)->point_at(curve, share);
        return map_point(segment, point, blend(segment->ends[0], segment->ends[1], share), near);
    }
    Ordinates ordinates = share <= middle
                              ? blend(segment->ends[0], segment->through, share / middle)
                              : blend(segment->through, segment->ends[1], (share - middle) / (1 - middle));
    return map_point(segment,
                     share == middle ? segment->through_point : curve_ops(curve)->point_at(curve, share),
                     ordinates, near);
}

static Status require_image(const SegmentImage *segment)
{
    return segment->has_no_image ? FAIL(segment->task, STATUS_UNSUPPORTED, "a point near %g %g has no image",
                                        segment->curve.start.x, segment->curve.start.y)
                                 : STATUS_OK;
}

static double deviation(Curve curve, Point point)
{
    return curve_is_closed(curve) && curve_is_line(curve) ? point_distance(curve.start, point)
                                                          : arc_distance(curve, point);
}

/// Extends the image, which has reached `from`, to `to`.
static Status follow_line(SegmentImage *segment, double from, double to)
{
    ImagePoint start = LAST(*segment->image), first = image_at(segment, (2 * from + to) / 3, &start);
    ImagePoint second = image_at(segment, (from + 2 * to) / 3, &first), end = image_at(segment, to, &second);
    TRY(require_image(segment));
    Curve chord = line_between(place(segment, start), place(segment, end));
    double error =
        greater(deviation(chord, place(segment, first)), deviation(chord, place(segment, second))) /
        SAMPLED_SHARE;
    double length = point_distance(chord.start, chord.end),
           longest = greater(point_distance(chord.start, place(segment, first)),
                             greater(point_distance(place(segment, first), place(segment, second)),
                                     point_distance(place(segment, second), chord.end)));
    bool may_jump = longest > SAMPLED_SHARE * length && length > segment->mapping.max_error;
    if (error <= segment->mapping.max_error && !may_jump) {
        segment->error = greater(segment->error, error);
        return PUSH(&segment->task->arena, *segment->image, end);
    }
    if (to - from < SHORTEST_STEP) { // On the globe, that is a path through a pole.
        if (segment->period == 0 && length > LONGEST_BRIDGE * box_magnitude(box_of(chord.start, chord.end)))
            return FAIL(segment->task, STATUS_UNSUPPORTED, "the image of a segment from %g %g is torn apart",
                        segment->curve.start.x, segment->curve.start.y);
        return PUSH(&segment->task->arena, *segment->image, end);
    }
    if (segment->image->count > MAX_IMAGE_POINTS)
        return FAIL(segment->task, STATUS_LIMIT,
                    "the image of a path takes over %d points: allow a larger error", MAX_IMAGE_POINTS);
    int steps = (int)lesser(greater(ceil(sqrt(error / segment->mapping.max_error)), 2), MOST_STEPS);
    for (int i = 0; i < steps; i++)
        TRY(follow_line(segment, from + (to - from) * i / steps,
                        i + 1 == steps ? to : from + (to - from) * (i + 1) / steps));
    return task_poll(segment->task);
}

static ImagePoint image_near_pin(SegmentImage *segment, double share)
{
    return image_at(segment, share, &segment->pins[(int)round(share * PINS)]);
}

static Point point_of_image(void *segment, double share)
{
    return place(segment, image_near_pin(segment, share));
}

/// Most arcs are short, and the arc through the images of their three points will do. Says whether it does.
static bool one_arc_fits(SegmentImage *segment, ImagePoint *through, ImagePoint *end)
{
    enum { SAMPLES = 8 };
    ImagePoint samples[SAMPLES + 1] = {LAST(*segment->image)};
    for (int i = 1; i <= SAMPLES; i++)
        samples[i] = image_at(segment, (double)i / SAMPLES, &samples[i - 1]);
    *through =
        image_at(segment, segment->through_share, &samples[(int)round(segment->through_share * SAMPLES)]);
    *end = samples[SAMPLES];
    through->is_through = true;
    Curve arc = arc_through(segment->task->scratch, place(segment, samples[0]), place(segment, *through),
                            place(segment, *end), &(Arc){0});
    double error = 0;
    for (int i = 1; i < SAMPLES; i++)
        error = greater(error, deviation(arc, place(segment, samples[i])) / SAMPLED_SHARE);
    if (error <= segment->mapping.max_error)
        segment->error = greater(segment->error, error);
    return error <= segment->mapping.max_error;
}

static Status follow_arc(SegmentImage *segment)
{
    // The track takes this share of the error, and the arcs the rest.
    const double track_share = 1.0 / 32, max_error = segment->mapping.max_error;
    Task *task = segment->task;
    ImagePoint through, end;
    bool is_one = one_arc_fits(segment, &through, &end);
    TRY(require_image(segment));
    if (is_one) {
        TRY(PUSH(&task->arena, *segment->image, through));
        return PUSH(&task->arena, *segment->image, end);
    }
    segment->pins[0] = LAST(*segment->image);
    for (int i = 1; i <= PINS; i++)
        segment->pins[i] = image_at(segment, (double)i / PINS, &segment->pins[i - 1]);
    TRY(require_image(segment));
    Track *track;
    FittedArcs arcs = {0};
    Point start = place(segment, segment->pins[0]);
    TRY(track_new(&task->arena, greater(track_share * max_error / TRACK_ACCURACY, 64 * point_norm(start)),
                  &track));
    TRY(track_follow(task, track, point_of_image, segment, 0, 1));
    TRY(require_image(segment));
    for (const TrackPiece *piece = track->pieces.at; piece <= &LAST(track->pieces); piece++)
        if (segment->period == 0 && fabs(piece->to - piece->from) < SHORTEST_STEP &&
            point_distance(piece->start, piece->end) > LONGEST_BRIDGE * point_norm(start))
            return FAIL(task, STATUS_UNSUPPORTED, "the image of an arc from %g %g is torn apart",
                        segment->curve.start.x, segment->curve.start.y);
    Fidelity fit = {.max_error = greater(max_error - 4 * track->tolerance, 4 * track->tolerance)};
    TRY(fit_arcs(task, fit, (Stretch){track, 0, track->pieces.count}, start,
                 place(segment, segment->pins[PINS]), &arcs));
    for (const FittedArc *arc = arcs.at; arc <= &LAST(arcs); arc++) {
        double from = track_own_parameter(track, arc->stretch.from),
               to = arc == &LAST(arcs) ? 1 : track_own_parameter(track, arc->stretch.to);
        through = image_near_pin(segment, (from + to) / 2);
        through.point = (Point){arc->through.x - through.turns * segment->period, arc->through.y};
        through.is_through = true;
        TRY(arc->is_straight ? STATUS_OK : PUSH(&task->arena, *segment->image, through));
        TRY(PUSH(&task->arena, *segment->image, image_near_pin(segment, to)));
    }
    segment->error = greater(segment->error, fit.max_error + 4 * track->tolerance);
    return STATUS_OK;
}

/// Replaces the segment's image by that of a segment of a geometry, from one end or the other.
static Status follow_segment(SegmentImage *segment, const Geometry *geometry, Index start, Index end)
{
    const Point *points = geometry->points.at;
    Index middle = (start + end) / 2;
    Arc storage;
    segment->curve = geometry->is_through.at[middle] ? arc_through(segment->task->scratch, points[start],
                                                                   points[middle], points[end], &storage)
                                                     : line_between(points[start], points[end]);
    segment->ends[0] = geometry_ordinates(geometry, start);
    segment->ends[1] = geometry_ordinates(geometry, end);
    segment->image->count = 0;
    TRY(PUSH(&segment->task->arena, *segment->image, image_at(segment, 0, NULL)));
    if (curve_is_line(segment->curve))
        return follow_line(segment, 0, 1);
    segment->through = geometry_ordinates(geometry, middle);
    segment->through_point = points[middle];
    segment->through_share =
        lesser(greater(curve_ops(segment->curve)->share_of(segment->curve, points[middle]), SHORTEST_STEP),
               1 - SHORTEST_STEP);
    return follow_arc(segment);
}

Status image_of_path(Task *task, Mapping mapping, const Geometry *geometry, Path path, ImagePoints *image,
                     double *error)
{
    ImagePoints own = {0};
    SegmentImage segment = {task,
                            mapping,
                            mapping_period(mapping),
                            .curve.start = geometry->points.at[path.first],
                            .image = &own,
                            .error = *error};
    TRY(PUSH(&task->arena, *image,
             map_point(&segment, segment.curve.start, geometry_ordinates(geometry, path.first), NULL)));
    TRY(require_image(&segment));
    for (Index start = path.first, end; start < path_last(path); start = end) {
        end = segment_end(geometry, start);
        bool is_reversed = point_precedes(geometry->points.at[end], geometry->points.at[start]);
        TRY(follow_segment(&segment, geometry, is_reversed ? end : start, is_reversed ? start : end));
        int shift = LAST(*image).turns - (is_reversed ? LAST(own) : own.at[0]).turns;
        for (Index i = 1; i < own.count; i++) {
            TRY(PUSH(&task->arena, *image, own.at[is_reversed ? own.count - 1 - i : i]));
            LAST(*image).turns += shift;
        }
    }
    *error = segment.error;
    return STATUS_OK;
}
