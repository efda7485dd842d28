// From the paths on the highways to a planar map. The sides of the box have highways like any line, so
// the order of the paths alone tells what is inside.
#include "builders/hidden/hidden.h"

#include "builders/hidden/bundles.h"
#include "builders/hidden/highways.h"
#include "builders/known_topology.h"
#include "curve/line.h"
#include "number/angle.h"
#include "number/double_double.h"

/// How many widths of a highway the sweep runs before and after the box. Its sides meet within two.
enum { RUN_UP = 16 };

/// The hidden curve of a bundle, as far as the sweep has come.
typedef struct {
    Index edge;     ///< The one that it is geometry, or NONE outside the box.
    double reached; ///< The position of its last vertex along the sweep.
} Trail;

typedef struct {
    Arena *arena;
    Bundles bundles;
    Point forward; ///< The direction of the sweep, which is the x-axis of `graphs`.
    Graph *graphs;
    Trail *trails;
    Map *map;
    Pairs terms, spokes;
    Indices halves; ///< Of the vertex at hand.
} Builder;

// The frame of the sweep -----------------------------------------------------------------------

static bool angle_is_less(void *angles, Index a, Index b)
{
    return ((const double *)angles)[a] < ((const double *)angles)[b];
}

/// Sweeps with a line that is as far from parallel to any as can be, so that none is steep.
static Status choose_direction(Builder *builder)
{
    Index count = builder->bundles.lines.count, *order;
    double *angles; // Of the normals, above 0 and up to π.
    TRY(ALLOC(builder->arena, angles, count));
    TRY(ALLOC(builder->arena, order, count));
    for (Index i = 0; i < count; i++) {
        Point normal = builder->bundles.lines.at[i].normal;
        angles[order[i] = i] = angle_of((Point){normal.x, fabs(normal.y)});
    }
    TRY(indices_sort(builder->arena, order, count, angle_is_less, angles));
    double widest = 0;
    for (Index i = 0; i < count; i++) {
        double from = i > 0 ? angles[order[i - 1]] : 0, gap = angles[order[i]] - from;
        if (gap > widest) {
            widest = gap;
            builder->forward = angle_direction(from + gap / 2);
        }
    }
    return STATUS_OK;
}

static Status start_paths(Builder *builder)
{
    Index count = builder->bundles.lines.count;
    TRY(ALLOC(builder->arena, builder->graphs, count));
    TRY(ALLOC(builder->arena, builder->trails, count));
    for (Index i = 0; i < count; i++) {
        Line line = builder->bundles.lines.at[i];
        double across = point_cross(builder->forward, line.normal);
        builder->graphs[i] =
            (Graph){-point_dot(builder->forward, line.normal) / across, line.offset / across};
        builder->trails[i] = (Trail){NONE, -INFINITY};
    }
    return STATUS_OK;
}

/// Whether the sweep follows a path leftward. It follows vertical ones upward.
static bool is_swept_backwards(const Builder *builder, Index path)
{
    return builder->graphs[path].slope > builder->graphs[SIDE_LEFT].slope;
}

// Where a vertex goes --------------------------------------------------------------------------

/// a d - b c, within two roundings of itself.
static double determinant(double a, double b, double c, double d)
{
    DoubleDouble left = dd_product(a, d), right = dd_product(b, c);
    return (left.high - right.high) + (left.low - right.low);
}

/// Where the first of some lines meets the one that is most nearly perpendicular to it.
static Point intersect(const Line *lines, List paths)
{
    Line a = lines[paths.at[0]], b = lines[paths.at[1]];
    for (Index i = 2; i < paths.count; i++)
        if (fabs(point_cross(a.normal, lines[paths.at[i]].normal)) > fabs(point_cross(a.normal, b.normal)))
            b = lines[paths.at[i]];
    double divisor = determinant(a.normal.x, a.normal.y, b.normal.x, b.normal.y);
    return (Point){determinant(a.offset, a.normal.y, b.offset, b.normal.y) / divisor,
                   determinant(a.normal.x, a.offset, b.normal.x, b.offset) / divisor};
}

/// Whether the paths can meet at a point instead of in their tile: within their highways, and in turn.
static bool can_meet_at(const Builder *builder, const Junction *junction, Point point)
{
    double position = point_dot(builder->forward, point);
    bool can = position <= junction->corner.x;
    for (Index i = 0; i < junction->paths.count && can; i++) {
        Index path = junction->paths.at[i];
        can = builder->trails[path].reached <= position &&
              fabs(line_excess(builder->bundles.lines.at[path], point)) <= builder->bundles.width;
    }
    return can;
}

/// Any point of the tile will do, but the lines' own intersection is better. A vertex on a vertical or
/// horizontal line, such as a side, gets its coordinate.
static Point place_vertex(Builder *builder, const Junction *junction)
{
    const Line *lines = builder->bundles.lines.at;
    Point point = intersect(lines, junction->paths);
    if (!can_meet_at(builder, junction, point))
        point = point_add(point_scale(builder->forward, junction->corner.x),
                          point_scale(point_left(builder->forward), junction->corner.y));
    for (Index i = 0; i < junction->paths.count; i++)
        builder->trails[junction->paths.at[i]].reached = point_dot(builder->forward, point);
    for (Index i = 0; i < junction->paths.count; i++) {
        Line line = lines[junction->paths.at[i]];
        point.x = line.normal.y == 0 ? -line.offset : point.x;
        point.y = line.normal.x == 0 ? line.offset : point.y;
    }
    Box box = builder->bundles.box;
    return (Point){lesser(greater(point.x, box.xmin), box.xmax) + 0.0, // Adding zero drops the sign of -0.
                   lesser(greater(point.y, box.ymin), box.ymax) + 0.0};
}

static Status add_vertex(Builder *builder, const Junction *junction)
{
    Map *map = builder->map;
    Point point = place_vertex(builder, junction);
    for (Index i = 0; i < junction->paths.count; i++) {
        double excess = line_excess(builder->bundles.lines.at[junction->paths.at[i]], point);
        map->error_bound = greater(map->error_bound, fabs(excess) + builder->bundles.width / 2);
    }
    return PUSH(builder->arena, map->vertices, point);
}

// Topology -------------------------------------------------------------------------------------

/// Whether a path is in the closed box as it leaves a junction. The sweep sees the left side above the
/// right one, and the top above the bottom unless it follows them leftward.
static bool is_inside(const Builder *builder, const Index *rank, Index path)
{
    bool flipped = is_swept_backwards(builder, SIDE_BOTTOM);
    return rank[SIDE_RIGHT] <= rank[path] && rank[path] <= rank[SIDE_LEFT] &&
           rank[flipped ? SIDE_TOP : SIDE_BOTTOM] <= rank[path] &&
           rank[path] <= rank[flipped ? SIDE_BOTTOM : SIDE_TOP];
}

/// Ties a path's edge to the next vertex, at its start or at its end.
static Status attach(Builder *builder, Index path, bool at_end)
{
    Index edge = builder->trails[path].edge, vertex = builder->map->vertices.count;
    if (edge == NONE)
        return STATUS_OK;
    *(at_end ? &builder->map->edges.at[edge].end : &builder->map->edges.at[edge].start) = vertex;
    return PUSH(builder->arena, builder->halves, 2 * edge + at_end);
}

static Status start_edge(Builder *builder, Index path)
{
    Index edge = builder->trails[path].edge = builder->map->edges.count;
    List label = lists_get(builder->bundles.labels, path);
    for (Index i = 0; i < label.count; i++)
        TRY(PUSH(builder->arena, builder->terms, pair_of(edge, label.at[i])));
    return PUSH(builder->arena, builder->map->edges, edge_between(NONE, NONE, &LINE));
}

/// Anticlockwise around a junction come the arriving paths by slope, and then the leaving ones. The map's
/// order starts within that: at the first path that arrives from the right.
static Status meet(void *user, const Junction *junction)
{
    Builder *builder = user;
    List paths = junction->paths;
    Index first = builder->halves.count = 0;
    for (Index i = 0; i < paths.count; i++) {
        bool backwards = is_swept_backwards(builder, paths.at[i]);
        TRY(attach(builder, paths.at[i], !backwards));
        first = backwards ? first : builder->halves.count;
        builder->trails[paths.at[i]].edge = NONE;
    }
    for (Index i = 0; i < paths.count; i++) {
        if (is_inside(builder, junction->rank, paths.at[i]))
            TRY(start_edge(builder, paths.at[i]));
        TRY(attach(builder, paths.at[i], is_swept_backwards(builder, paths.at[i])));
    }
    Indices halves = builder->halves;
    for (Index i = 0; i < halves.count; i++)
        TRY(PUSH(builder->arena, builder->spokes,
                 pair_of(builder->map->vertices.count, halves.at[(first + i) % halves.count])));
    return halves.count > 0 ? add_vertex(builder, junction) : STATUS_OK;
}

static Status drive(Task *task, Builder *builder)
{
    Bundles *bundles = &builder->bundles;
    Highways highways = {builder->graphs, bundles->lines.count, bundles->width, INFINITY, -INFINITY, meet,
                         builder};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        double position = point_dot(builder->forward, side_start(bundles->box, side));
        highways.from = lesser(highways.from, position - RUN_UP * bundles->width);
        highways.to = greater(highways.to, position + RUN_UP * bundles->width);
    }
    return highways_drive(task, &highways);
}

/// The map is connected, and the right of each edge of the bottom side is outside.
static Status link_map(Task *task, const Problem *problem, Builder *builder)
{
    Index bottom = 0;
    while (term_segment(pair_low(builder->terms.at[bottom])) != problem->count + SIDE_BOTTOM)
        bottom++;
    Pair outside = pair_of(2 * pair_high(builder->terms.at[bottom]) + 1, NONE);
    TRY(lists_from_pairs(&task->arena, builder->terms, builder->map->edges.count, &builder->map->labels));
    arena_release(&task->arena, builder->terms.at);
    return map_adopt_topology(task, builder->map, builder->spokes, (Pairs){&outside, 1, 1});
}

Status hidden_build(Task *task, const Problem *problem, Arrangement *arrangement)
{
    Builder builder = {.arena = &task->arena, .map = &arrangement->map};
    TRY(bundles_read(task, problem, &builder.bundles));
    TRY(choose_direction(&builder));
    TRY(start_paths(&builder));
    TRY(drive(task, &builder));
    return link_map(task, problem, &builder);
}
