// From cells to paths.
#include "ops/extract.h"

#include "base/shortcuts.h"
#include "geometry/provenance.h"
#include "ops/steps.h"

/// Whether each path has no Z or is at 0 throughout, as in many a layer that has been through CAD. Then
/// there is no step, and each way of finding a Z gives 0.
static bool has_zero_heights(const Geometry *input)
{
    if (!input->has_z || input->has_m)
        return false;
    for (Index i = 0; i < input->paths.count; i++) {
        Path path = input->paths.at[i];
        const Ordinates *given = input->ordinates.at + path.first;
        for (Index j = 0; j < path.count; j++)
            if (isnan(given[0].z) ? !isnan(given[j].z) : given[j].z != 0 || signbit(given[j].z))
                return false;
    }
    return true;
}

Status extractor_init(Task *task, const LabelledMap *labelled, Extractor *extractor)
{
    *extractor = (Extractor){.task = task, .labelled = labelled};
    extractor->has_zero_heights =
        shortcut_is_on(task, SHORTCUT_ZERO_HEIGHTS) && has_zero_heights(labelled->input);
    return ring_builder_init(task, &labelled->map, &extractor->ring_builder);
}

typedef struct {
    Extractor *extractor;
    const Lineage *lineage;
    Geometry *out;
} ExtractTarget;

static inline void put(ExtractTarget target, Station station)
{
    const LabelledMap *labelled = target.extractor->labelled;
    Ordinates ordinates =
        geometry_has_ordinates(labelled->input)
            ? lineage_ordinates(target.extractor->task->scratch, labelled, target.lineage, station)
            : NO_ORDINATES;
    geometry_put(target.out, station.point, station.vertex == NONE, ordinates);
}

static Status begin_path(ExtractTarget target, Role role, size_t most_points)
{
    Arena *arena = &target.extractor->task->arena;
    const Geometry *input = target.extractor->labelled->input;
    TRY(geometry_gain_ordinates(arena, target.out, input->has_z, input->has_m));
    TRY(geometry_begin_path(arena, target.out, role));
    return geometry_reserve(arena, target.out, most_points);
}

static void end_path(ExtractTarget target)
{
    if (geometry_has_ordinates(target.extractor->labelled->input))
        lineage_fill_gaps(target.extractor->labelled, target.lineage, target.out);
}

static bool skips_target(const Extractor *extractor, Index half)
{
    if (extractor->join_details.goes_on)
        return extractor->join_details.goes_on[half];
    const bool *is_skipped = extractor->joins.is_skipped;
    return is_skipped && is_skipped[map_target(&extractor->labelled->map, half)];
}

/// Puts back the points that a straight half-edge passes over, if it is a chord. `room` more will follow.
static Status put_left_out(ExtractTarget target, Index half, size_t room)
{
    const LabelledMap *labelled = target.extractor->labelled;
    Index term = lists_get(labelled->map.labels, half_edge(half)).at[0], segment = term_segment(term);
    Index first = labelled->collapsed->originals.at[segment],
          last = labelled->collapsed->originals.at[segment + 1];
    TRY(geometry_reserve(&target.extractor->task->arena, target.out, last - first + room));
    const Point *points = labelled->collapsed->whole->points.at;
    Point *to = target.out->points.at + target.out->points.count;
    bool is_against = term_half(term, half_edge(half)) != half;
    for (Index i = 1; i < last - first; i++)
        *to++ = points[is_against ? last - i : first + i];
    geometry_adopt_straight(target.out, last - first - 1);
    return STATUS_OK;
}

/// Notes where a half-edge came from: the segment that is being followed, or else one of the first parent
/// that runs along it.
static Status trace_half(ExtractTarget target, Index half, Index followed)
{
    const LabelledMap *labelled = target.extractor->labelled;
    List terms = lists_get(labelled->map.labels, half_edge(half));
    Pair best = UINT64_MAX;
    for (Index i = 0; i < terms.count; i++) {
        Index segment = term_segment(terms.at[i]);
        Pair standing =
            pair_of(segment == followed ? 0 : 1 + lineage_rank(target.lineage, labelled->input, segment),
                    terms.at[i]);
        best = standing < best ? standing : best;
    }
    if (!terms.count)
        return STATUS_OK;
    Index along = term_half(pair_low(best), half_edge(half));
    const Point *vertices = labelled->map.vertices.at;
    return provenance_follow(target.extractor->task, labelled->input, term_segment(pair_low(best)),
                             vertices[map_origin(&labelled->map, along)],
                             vertices[map_target(&labelled->map, along)], along != half, target.out);
}

/// Gives the last point the ordinates of an input point, as far as that has them.
static void take_ordinates(ExtractTarget target, Index point)
{
    Ordinates given = target.extractor->labelled->input->ordinates.at[point],
              *last = &LAST(target.out->ordinates);
    *last = (Ordinates){isnan(given.z) ? last->z : given.z, isnan(given.m) ? last->m : given.m};
}

/// Makes the last point the first of a step, and puts the others. `room` more will follow.
static Status put_step(ExtractTarget target, Step step, size_t room)
{
    if (!step.count)
        return STATUS_OK;
    const Geometry *input = target.extractor->labelled->input;
    Point place = LAST(target.out->points);
    TRY(geometry_reserve(&target.extractor->task->arena, target.out, step.count + room));
    take_ordinates(target, step_point(input, step, 0));
    for (Index i = 1; i < step.count; i++) {
        if (!step_moves_at(input, step, i))
            continue;
        TRY(provenance_follow(target.extractor->task, input,
                              step_point(input, step, step.is_against ? i : i - 1), place, place,
                              step.is_against, target.out));
        geometry_put(target.out, place, false, LAST(target.out->ordinates));
        take_ordinates(target, step_point(input, step, i));
    }
    target.extractor->last_step = step.first;
    return STATUS_OK;
}

/// A path of a result, as half-edges that follow each other.
typedef struct {
    Role role;
    List halves;
    const Index *segments; ///< The segment that each half-edge follows, or NULL.
} Route;

static Index route_segment(Route route, Index i)
{
    return route.segments ? route.segments[i] : NONE;
}

static Step route_step(ExtractTarget target, Route route, Index i, bool at_target)
{
    const LabelledMap *labelled = target.extractor->labelled;
    return geometry_has_ordinates(labelled->input)
               ? step_at(labelled, target.lineage, route.halves.at[i], route_segment(route, i), at_target)
               : (Step){0};
}

/// The step between a half-edge of a route and the next.
static Step step_after(ExtractTarget target, Route route, Index i)
{
    Step step = route_step(target, route, i, true);
    bool is_last = i + 1 == route.halves.count;
    if (is_last && route.role == ROLE_LINE)
        return step.count && target.lineage->is_open &&
                       !step_ends_line(target.extractor->labelled->input, step)
                   ? (Step){0}
                   : step;
    return step.count ? step : route_step(target, route, is_last ? 0 : i + 1, false);
}

/// A ring starts where its closing step ends. A line that starts at a cut takes the step there, unless the
/// line that arrives has it, as it always does among lines that follow no one parent.
static Status put_first_step(ExtractTarget target, Route route, Index i)
{
    const Geometry *input = target.extractor->labelled->input;
    if (route.role != ROLE_LINE) {
        Step step = step_after(target, route, (i ? i : route.halves.count) - 1);
        if (step.count)
            take_ordinates(target, step_point(input, step, step.count - 1));
        return STATUS_OK;
    }
    Step step = route_step(target, route, i, false);
    bool is_free = route.segments && !target.lineage->is_open && step.first != target.extractor->last_step;
    return step.count && (is_free || step_ends_line(input, step))
               ? put_step(target, step, 2 * (size_t)route.halves.count)
               : STATUS_OK;
}

/// `draw_path` where each half-edge gives its own points, with nothing but x, y and perhaps a Z of 0.
static void put_plain_path(const Map *map, List halves, Geometry *out)
{
    Point *to = out->points.at + out->points.count;
    Index straight = 0;
    to[straight++] = map->vertices.at[map_origin(map, halves.at[0])];
    for (Index i = 0; i < halves.count; i++) {
        const Shape *shape = map->edges.at[half_edge(halves.at[i])].shape;
        if (shape != &LINE) {
            geometry_adopt_straight(out, straight);
            geometry_put(out, ((const Arc *)shape)->through, true, NO_ORDINATES);
            to += straight + 1;
            straight = 0;
        }
        to[straight++] = map->vertices.at[map_target(map, halves.at[i])];
    }
    geometry_adopt_straight(out, straight);
    if (geometry_has_ordinates(out)) {
        for (Index i = LAST(out->paths).first; i < out->points.count; i++)
            out->ordinates.at[i] = (Ordinates){0, NAN};
        out->ordinates.count = out->points.count;
    }
}

static bool is_plain(ExtractTarget target)
{
    const LabelledMap *labelled = target.extractor->labelled;
    return (!geometry_has_ordinates(target.out) || target.extractor->has_zero_heights) &&
           !labelled->input->provenance.count && !labelled->collapsed && !target.extractor->joins.shapes;
}

static Station through_station(ExtractTarget target, const Shape *shape, Index edge, Index segment)
{
    const Index *middles = target.extractor->join_details.middles;
    return (Station){((const Arc *)shape)->through, NONE, middles ? middles[edge] : edge, segment, false};
}

static Status draw_path(ExtractTarget target, Route route)
{
    List halves = route.halves;
    const Map *map = &target.extractor->labelled->map;
    Joins joins = target.extractor->joins;
    TRY(begin_path(target, route.role, 2 * (size_t)halves.count + 1));
    if (is_plain(target)) {
        shortcut_note(target.extractor->task, SHORTCUT_ZERO_HEIGHTS, target.extractor->has_zero_heights);
        put_plain_path(map, halves, target.out);
        return STATUS_OK;
    }
    Index i = 0;
    while (skips_target(target.extractor, half_twin(halves.at[i])))
        i++;
    Index vertex = map_origin(map, halves.at[i]);
    put(target,
        (Station){map->vertices.at[vertex], vertex, half_edge(halves.at[i]), route_segment(route, i), false});
    TRY(put_first_step(target, route, i));
    for (Index left = halves.count; left--; i = i + 1 < halves.count ? i + 1 : 0) {
        Index edge = half_edge(halves.at[i]), segment = route_segment(route, i);
        vertex = map_target(map, halves.at[i]);
        if (target.extractor->labelled->input->provenance.count)
            TRY(trace_half(target, halves.at[i], segment));
        if (left && skips_target(target.extractor, halves.at[i]))
            continue;
        const Shape *shape = joins.shapes ? joins.shapes[edge] : map->edges.at[edge].shape;
        if (shape != &LINE)
            put(target, through_station(target, shape, edge, segment));
        else if (target.extractor->labelled->collapsed)
            TRY(put_left_out(target, halves.at[i], 2 * (size_t)left));
        put(target, (Station){map->vertices.at[vertex], vertex, edge, segment, true});
        if (geometry_has_ordinates(target.extractor->labelled->input))
            TRY(put_step(target, step_after(target, route, i), 2 * (size_t)left));
    }
    end_path(target);
    return STATUS_OK;
}

static Status draw_rings(ExtractTarget target)
{
    const RingBuilder *ring_builder = &target.extractor->ring_builder;
    Arena *arena = &target.extractor->task->arena;
    TRY(geometry_reserve(arena, target.out,
                         2 * (size_t)ring_builder->halves.count + ring_builder->rings.count));
    TRY(RESERVE(arena, target.out->paths, ring_builder->rings.count));
    for (Index i = 0; i < ring_builder->rings.count; i++) {
        TRY(task_tick(target.extractor->task, i));
        Ring ring = ring_builder->rings.at[i];
        TRY(draw_path(target, (Route){ring.is_shell ? ROLE_SHELL : ROLE_HOLE,
                                      (List){ring_builder->halves.at + ring.first, ring.count}, NULL}));
    }
    return STATUS_OK;
}

static Status draw_polygons(ExtractTarget target, List faces)
{
    TRY(ring_builder_trace(target.extractor->task, &target.extractor->ring_builder, faces));
    return draw_rings(target);
}

static Status draw_lines(ExtractTarget target, List edges)
{
    LineBuilder *line_builder = &target.extractor->line_builder;
    target.extractor->last_step = NONE;
    TRY(line_builder_trace(target.extractor->task, target.extractor->labelled, target.lineage, edges,
                           line_builder));
    for (Index i = 0, first = 0; i < line_builder->ends.count; first = line_builder->ends.at[i++])
        TRY(draw_path(target, (Route){ROLE_LINE, line_builder_line(line_builder, i),
                                      line_builder->segments.at + first}));
    return STATUS_OK;
}

static bool vertex_precedes(void *user, Index a, Index b)
{
    const Point *points = user;
    return point_precedes(points[a], points[b]);
}

static Status draw_points(ExtractTarget target, List vertices)
{
    Arena *arena = &target.extractor->task->arena;
    Point *points = target.extractor->labelled->map.vertices.at;
    Indices *order = &target.extractor->points;
    order->count = 0;
    for (Index i = 0; i < vertices.count; i++)
        TRY(PUSH(arena, *order, vertices.at[i]));
    TRY(indices_sort(arena, order->at, order->count, vertex_precedes, points));
    for (Index i = 0; i < order->count; i++) {
        TRY(begin_path(target, ROLE_POINT, 1));
        put(target, (Station){points[order->at[i]], order->at[i], NONE, NONE, false});
        end_path(target);
    }
    return STATUS_OK;
}

Status extract_piece(Extractor *extractor, Piece piece, const Lineage *lineage, Geometry *out)
{
    ExtractTarget target = {extractor, lineage, out};
    if (piece.cells[2].count)
        TRY(draw_polygons(target, piece.cells[2]));
    if (piece.cells[1].count)
        TRY(draw_lines(target, piece.cells[1]));
    return piece.cells[0].count ? draw_points(target, piece.cells[0]) : STATUS_OK;
}

Status extract_last_piece(Extractor *extractor, Map *map, Piece piece, const Lineage *lineage, Geometry *out)
{
    Arena *arena = &extractor->task->arena;
    if (piece.cells[0].count || piece.cells[1].count || geometry_has_ordinates(extractor->labelled->input))
        return extract_piece(extractor, piece, lineage, out);
    lists_release(arena, &map->spokes);
    if (!extractor->labelled->collapsed && !extractor->labelled->input->provenance.count)
        lists_release(arena, &map->labels);
    TRY(ring_builder_trace(extractor->task, &extractor->ring_builder, piece.cells[2]));
    ring_builder_finish(arena, &extractor->ring_builder);
    map_release_topology(arena, map);
    return draw_rings((ExtractTarget){extractor, lineage, out});
}

Status extract_faces(Extractor *extractor, List faces, Geometry *out)
{
    return draw_polygons((ExtractTarget){extractor, &ANY_LINEAGE, out}, faces);
}

Status extract_line(Extractor *extractor, List halves, Geometry *out)
{
    return draw_path((ExtractTarget){extractor, &ANY_LINEAGE, out}, (Route){ROLE_LINE, halves, NULL});
}

Status extract_stretch(Extractor *extractor, const LineBuilder *lines, Index first, Index end,
                       const Lineage *lineage, Geometry *out)
{
    return draw_path((ExtractTarget){extractor, lineage, out},
                     (Route){ROLE_LINE, {lines->halves.at + first, end - first}, lines->segments.at + first});
}
