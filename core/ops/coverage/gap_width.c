#include "ops/coverage/gap_width.h"

#include "map/index.h"
#include "ops/buffer/buffer.h"

/// A circle is clearly wider, or narrower, if it is so by this factor. Rounding then cannot make a quick test
/// disagree with the exact one.
#define CLEARLY 1.05

/// Two surveys of one arc are at most this many snapping distances apart. A through point right beside an end
/// says nothing about the rest.
enum { MOST_SPREAD = 16 };

static Status is_left_of_shrinking(Task *task, const Geometry *gap, double distance, bool *is_left)
{
    Geometry core = {.feature_count = 1};
    TRY(buffer_extract(task, gap, (BufferRequest){.distance = -distance}, &core, &(double){0}));
    *is_left = core.paths.count > 0;
    return STATUS_OK;
}

Status gap_is_narrow(Extractor *extractor, Index face, FaceSize size, double width, bool *is_narrow)
{
    const Map *map = &extractor->labelled->map;
    // A face without holes holds a circle whose radius is its area over its perimeter.
    *is_narrow = CLEARLY * size.area < PI / 4 * width * width;
    if (*is_narrow ||
        (lists_get(map->cycles, face).count == 1 && 2 * size.area > CLEARLY * width * size.perimeter))
        return STATUS_OK;
    Geometry gap = {.feature_count = 1};
    bool is_wide = false;
    TRY(extract_faces(extractor, (List){&face, 1}, &gap));
    Task helper = task_helper(extractor->task);
    TRY(task_dismiss(extractor->task, &helper, is_left_of_shrinking(&helper, &gap, width / 2, &is_wide)));
    *is_narrow = !is_wide;
    return STATUS_OK;
}

/// The first of the input's arcs that an edge stands for, or NONE.
static Index arc_along(const LabelledMap *labelled, Index edge)
{
    List terms = lists_get(labelled->map.labels, edge);
    Index first = NONE;
    for (Index i = 0; i < terms.count; i++)
        if (labelled->input->is_through.at[term_segment(terms.at[i]) + 1] &&
            term_segment(terms.at[i]) < first)
            first = term_segment(terms.at[i]);
    return first;
}

static bool is_survey_of(Curve a, Curve b, double distance)
{
    if (!curve_arc(a))
        return false;
    const Point points[] = {a.start, curve_arc(a)->through, a.end};
    for (int i = 0; i < 3; i++)
        if (arc_distance(b, points[i]) > distance)
            return false;
    return arc_distance(b, point_add(a.start, arc_middle(a))) <= MOST_SPREAD * distance;
}

bool gap_parts_two_surveys(Scratch *scratch, const LabelledMap *labelled, Index first, double distance)
{
    const Map *map = &labelled->map;
    Index half = first, arcs[] = {arc_along(labelled, half_edge(first)), NONE};
    if (map->face[first] == OUTER_FACE || lists_get(map->cycles, map->face[first]).count > 1)
        return false;
    do {
        Index arc = arc_along(labelled, half_edge(half));
        if (arc == NONE || (arc != arcs[0] && arc != arcs[1] && arcs[1] != NONE))
            return false;
        arcs[1] = arc == arcs[0] ? arcs[1] : arc;
    } while ((half = map->next[half]) != first);
    if (arcs[1] == NONE)
        return false;
    Curve a = segment_curve(scratch, labelled->input, arcs[0], &(Arc){0});
    Curve b = segment_curve(scratch, labelled->input, arcs[1], &(Arc){0});
    return is_survey_of(a, b, distance) && is_survey_of(b, a, distance);
}

typedef struct {
    const Map *map;
    Index edge;
    Point centre;
    double radius;
    bool is_empty;
} Circle;

static Status find_intruder(void *user, Index edge, Box *window)
{
    Circle *circle = user;
    if (edge != circle->edge &&
        arc_distance(map_curve(circle->map, edge), circle->centre) <= circle->radius) {
        circle->is_empty = false;
        *window = box_of(circle->centre, circle->centre);
    }
    return STATUS_OK;
}

Status gap_has_room_at(const Map *map, Index half, double width, Box window, bool *has_room)
{
    Curve curve = map_curve(map, half_edge(half));
    const CurveOps *ops = curve_ops(curve);
    double share = lesser(0.5, 2 * width / ops->length(curve)), step = share / 2;
    if (half % 2) {
        share = 1 - share;
        step = -step;
    }
    Point ahead = point_sub(ops->point_at(curve, share + step), ops->point_at(curve, share - step));
    *has_room = false;
    if (point_norm(ahead) == 0)
        return STATUS_OK;
    Point inward = point_scale(point_left(ahead), CLEARLY * CLEARLY * width / 2 / point_norm(ahead));
    Circle circle = {map, half_edge(half), .centre = point_add(ops->point_at(curve, share), inward)};
    circle.radius = arc_distance(curve, circle.centre);
    Box box = box_pad(box_of(circle.centre, circle.centre), CLEARLY * circle.radius);
    circle.is_empty = 2 * circle.radius > CLEARLY * width && box_contains(window, box);
    if (circle.is_empty)
        TRY(map_search(map, box, find_intruder, &circle));
    *has_room = circle.is_empty;
    return STATUS_OK;
}
