#include "geometry/segment.h"

#include "base/lists.h"
Segment segment_bulging(Xyz start, Xyz end, double bulge)
{
    Xyz chord = xyz_sub(end, start);
    Xyz through = xyz_add(start, xyz_mix(chord, 0.5, xy_left(chord), -bulge / 2));
    return bulge == 0 ? segment_line(start, end) : segment_arc(start, through, end);
}

// The path through the three points turns by half the arc's angle, and the bulge is the tangent of
// half of that. Each form of that tangent is free of cancellation on its side of a semicircle.
double segment_bulge(Segment segment)
{
    if (segment.kind != SEGMENT_ARC)
        return 0;
    Xyz in = xyz_sub(segment.through, segment.start), out = xyz_sub(segment.end, segment.through);
    double sine = xy_cross(in, out), cosine = xy_dot(in, out), length = hypot(sine, cosine);
    if (sine == 0)
        return 0;
    return cosine >= 0 ? sine / (length + cosine) : (length - cosine) / sine;
}

Xyz segment_centre(Segment arc)
{
    if (segment_is_circle(arc))
        return xyz_mix(arc.start, 0.5, arc.through, 0.5);
    double bulge = segment_bulge(arc);
    Xyz chord = xyz_sub(arc.end, arc.start);
    return xyz_add(arc.start, xyz_mix(chord, 0.5, xy_left(chord), (1 / bulge - bulge) / 4));
}

double segment_radius(Segment arc)
{
    return segment_is_circle(arc) ? xy_distance(arc.start, arc.through) / 2
                                  : xy_distance(segment_centre(arc), arc.start);
}

void segment_halve(Segment arc, Segment halves[2])
{
    Xyz middle = arc.through;
    double half_bulge = 1;
    if (!segment_is_circle(arc)) {
        double bulge = segment_bulge(arc);
        middle = bulge == 0 ? middle : segment_bulging(arc.start, arc.end, bulge).through;
        half_bulge = bulge / (1 + hypot(1, bulge));
    }
    halves[0] = segment_bulging(arc.start, middle, half_bulge);
    halves[1] = segment_bulging(middle, arc.end, half_bulge);
}

Segment segment_reversed(Segment segment)
{
    Segment reversed = segment;
    reversed.start = segment.end;
    reversed.end = segment.start;
    if (segment.kind == SEGMENT_PARAMETRIC) {
        reversed.from = segment.to;
        reversed.to = segment.from;
    }
    return reversed;
}

static Xyz xyz_at(const Geometry *geometry, Index point)
{
    double z = geometry->has_z ? geometry->ordinates.at[point].z : 0;
    return (Xyz){geometry->points.at[point].x, geometry->points.at[point].y, isnan(z) ? 0 : z};
}

/// The first stretch of an ellipse or a spline at this segment or a later one.
static Index first_parametric(const Geometry *geometry, Index segment)
{
    return LOWER_BOUND(geometry->parametrics, segment, segment);
}

Status geometry_get_segments(Arena *arena, const Geometry *geometry, Index path, Segments *segments)
{
    Index first = geometry->paths.at[path].first, last = path_last(geometry->paths.at[path]);
    Index next = first_parametric(geometry, first);
    if (first == last)
        return PUSH(arena, *segments, segment_line(xyz_at(geometry, first), xyz_at(geometry, first)));
    for (Index i = first; i < last; i = segment_end(geometry, i)) {
        Xyz start = xyz_at(geometry, i), end = xyz_at(geometry, segment_end(geometry, i));
        Segment segment = geometry->is_through.at[i + 1] ? segment_arc(start, xyz_at(geometry, i + 1), end)
                                                         : segment_line(start, end);
        if (next < geometry->parametrics.count && geometry->parametrics.at[next].segment == i) {
            ParametricStretch stretch = geometry->parametrics.at[next++];
            segment = segment_parametric(stretch.curve, stretch.from, stretch.to, start, end);
        }
        TRY(PUSH(arena, *segments, segment));
    }
    return STATUS_OK;
}

/// Adding zero turns a negative zero into a plain one.
static void put(Geometry *geometry, Xyz point, bool is_through)
{
    geometry_put(geometry, (Point){point.x + 0.0, point.y + 0.0}, is_through,
                 (Ordinates){point.z + 0.0, NAN});
}

static bool has_length(Segment segment)
{
    return segment.kind == SEGMENT_PARAMETRIC || !xy_equal(segment.start, segment.end) ||
           (segment.kind == SEGMENT_ARC && !xy_equal(segment.start, segment.through));
}

Status geometry_add_segments(Arena *arena, Geometry *geometry, Role role, Segments segments)
{
    Index first = 0;
    while (first < segments.count && !has_length(segments.at[first]))
        first++;
    bool is_point = first == segments.count;
    if (segments.count == 0 || (is_point && role_dimension(role) == 2))
        return STATUS_OK;
    TRY(geometry_begin_path(arena, geometry, is_point ? ROLE_POINT : role));
    TRY(geometry_reserve(arena, geometry, 2 * (size_t)segments.count + 1));
    put(geometry, segments.at->start, false);
    for (const Segment *segment = segments.at; !is_point && segment < segments.at + segments.count;
         segment++) {
        if (!has_length(*segment) && segment->start.z == segment->end.z)
            continue;
        Index start = geometry->points.count - 1;
        if (segment->kind == SEGMENT_PARAMETRIC)
            TRY(PUSH(arena, geometry->parametrics,
                     (ParametricStretch){start, segment->curve, segment->from, segment->to}));
        else if (has_length(*segment) && (segment_is_circle(*segment) || segment_bulge(*segment) != 0))
            put(geometry, segment->through, true);
        put(geometry, segment->end, false);
    }
    return STATUS_OK;
}

Status geometry_redraw(Task *task, const Geometry *from, RedrawFn change, void *user, Arena *arena,
                       Geometry *to)
{
    Segments segments = {0};
    bool has_shell = false;
    for (Index path = 0, ordinal = 0; path < from->paths.count; path++) {
        Role role = from->paths.at[path].role;
        Index first = ordinal, before = to->paths.count;
        segments.count = 0;
        TRY(geometry_get_segments(&task->arena, from, path, &segments));
        ordinal += from->paths.at[path].count > 1 ? segments.count : 0;
        if (role == ROLE_HOLE && !has_shell)
            continue;
        TRY(change ? change(user, role, first, &segments) : STATUS_OK);
        TRY(geometry_add_segments(arena, to, role, segments));
        has_shell = role == ROLE_HOLE || to->paths.count > before;
    }
    return STATUS_OK;
}
