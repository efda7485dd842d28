// Finding the steps of the input at the vertices of its map.
#include "ops/steps.h"

/// A ring's last point stands for its first, and is passed over.
static Index neighbour(const Geometry *input, Index point, bool is_next)
{
    Path path = *segment_path(input, point);
    if (path.role == ROLE_LINE)
        return point == (is_next ? path_last(path) : path.first) ? NONE : is_next ? point + 1 : point - 1;
    if (is_next)
        return point + 1 < path_last(path) ? point + 1 : path.first;
    return point > path.first ? point - 1 : path_last(path) - 1;
}

static bool stays(const Geometry *input, Index point, Index other)
{
    return other != NONE && !input->is_through.at[other] &&
           point_equal(input->points.at[point], input->points.at[other]);
}

static bool values_differ(double a, double b)
{
    return a != b && !(isnan(a) && isnan(b));
}

Index step_point(const Geometry *input, Step step, Index place)
{
    Path path = *segment_path(input, step.first);
    Index point = step.first + (step.is_against ? step.count - 1 - place : place);
    return path.role != ROLE_LINE && point >= path_last(path) ? point - (path.count - 1) : point;
}

bool step_moves_at(const Geometry *input, Step step, Index place)
{
    Ordinates from = input->ordinates.at[step_point(input, step, place - 1)],
              to = input->ordinates.at[step_point(input, step, place)];
    return values_differ(from.z, to.z) || values_differ(from.m, to.m);
}

bool step_ends_line(const Geometry *input, Step step)
{
    Path path = *segment_path(input, step.first);
    return step.first == path.first || step.first + step.count - 1 == path_last(path);
}

/// The step that a point is in. Its path must have some length.
static Step step_around(const Geometry *input, Index point, bool is_against)
{
    Path path = *segment_path(input, point);
    Step step = {path.role != ROLE_LINE && point == path_last(path) ? path.first : point, 1, is_against};
    for (Index last = step.first; stays(input, last, neighbour(input, last, true)); step.count++)
        last = neighbour(input, last, true);
    for (; stays(input, step.first, neighbour(input, step.first, false)); step.count++)
        step.first = neighbour(input, step.first, false);
    for (Index place = 1; place < step.count; place++)
        if (step_moves_at(input, step, place))
            return step;
    return (Step){0};
}

/// Whether the origin of a half-edge is an end of a segment along it, and not a cut. It may have moved, so
/// this asks whether the segment goes on along another spoke.
static bool is_end_of(const LabelledMap *labelled, Index spoke, Index segment, Index point)
{
    const Map *map = &labelled->map;
    Index vertex = map_origin(map, spoke);
    if (point_equal(map->vertices.at[vertex], labelled->input->points.at[point]))
        return true;
    List spokes = lists_get(map->spokes, vertex);
    for (Index i = 0; i < spokes.count; i++) {
        List terms = lists_get(map->labels, half_edge(spokes.at[i]));
        for (Index j = 0; j < terms.count && spokes.at[i] != spoke; j++)
            if (term_segment(terms.at[j]) == segment)
                return false;
    }
    return true;
}

Step step_at(const LabelledMap *labelled, const Lineage *lineage, Index half, Index followed, bool at_target)
{
    const Geometry *input = labelled->input;
    List terms = lists_get(labelled->map.labels, half_edge(half));
    Step best = {0};
    Pair best_standing = pair_of(STRANGER, 0);
    for (Index i = 0; i < terms.count; i++) {
        Index segment = term_segment(terms.at[i]);
        Pair standing =
            pair_of(segment == followed ? 0 : (Index)lineage_rank(lineage, input, segment), segment);
        if ((followed != NONE && segment != followed) || standing >= best_standing)
            continue;
        bool is_against = term_half(terms.at[i], half_edge(half)) != half;
        Index point = at_target != is_against ? segment_end(input, segment) : segment;
        Step step = step_around(input, point, is_against);
        if (step.count && is_end_of(labelled, at_target ? half_twin(half) : half, segment, point)) {
            best = step;
            best_standing = standing;
        }
    }
    return best;
}
