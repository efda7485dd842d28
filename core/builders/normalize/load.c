// From the segments of a geometry to edges.
#include "builders/normalize/load.h"

#include "builders/normalize/pieces.h"

/// A vertex is an anchor if the top bits of its hash are these, as they are for one in 64.
enum { ANCHOR_BITS = 6, ANCHOR_HASH = 1 };

static inline Status load_vertex(EdgeSet *set, Point point, Index *vertex)
{
    if (set->grid == 0)
        return edges_vertex_at(set, point, vertex);
    Point snapped = edges_snap(set, point);
    TRY(edges_vertex_at(set, snapped, vertex));
    return point_equal(point, snapped) ? STATUS_OK
                                       : edges_note_drift(set, *vertex, point_distance(point, snapped));
}

static bool is_on_grid(const EdgeSet *set, const Geometry *input, Index segment)
{
    for (Index i = segment; i <= segment_end(input, segment); i++)
        if (!point_equal(input->points.at[i], edges_snap(set, input->points.at[i])))
            return false;
    return true;
}

static Status load_onto_grid(EdgeSet *set, const Geometry *input, Index segment, Index start, Index end)
{
    Point first = input->points.at[segment], last = input->points.at[segment_end(input, segment)];
    Parent parent = {line_between(first, last), start, end, label_of(segment), false, false};
    if (point_precedes(last,
                       first)) // Neighbours that draw an arc in opposite directions get the same pieces.
        parent = (Parent){line_between(last, first), end, start, label_reversed(parent.label), false, false};
    Arc arc;
    if (input->is_through.at[segment + 1])
        parent.curve = arc_through(set->task->scratch, parent.curve.start, input->points.at[segment + 1],
                                   parent.curve.end, &arc);
    return pieces_add(set, parent, NULL, 0);
}

/// `vertex` is at the start of the segment, and moves to its end.
static Status load_segment(EdgeSet *set, const Geometry *input, Index segment, Index *vertex)
{
    Index start = *vertex;
    const Point *through = input->is_through.at[segment + 1] ? &input->points.at[segment + 1] : NULL;
    TRY(load_vertex(set, input->points.at[segment_end(input, segment)], vertex));
    if (set->grid > 0 && !is_on_grid(set, input, segment))
        return load_onto_grid(set, input, segment, start, *vertex);
    return start != *vertex || through ? edges_add(set, start, through, *vertex, label_of(segment), true)
                                       : STATUS_OK;
}

/// The number of straight segments from `first` on, up to the point `last`.
static Index count_straight(const Geometry *input, Index first, Index last)
{
    const bool *flags = input->is_through.at + first + 1, *through = memchr(flags, true, last - first);
    return through ? (Index)(through - flags) : last - first;
}

static bool stays_in_place(const EdgeSet *set, const Geometry *input, Path path)
{
    Point first = edges_snap(set, input->points.at[path.first]);
    for (Index i = path.first + 1; i <= path_last(path); i++)
        if (input->is_through.at[i] || !point_equal(edges_snap(set, input->points.at[i]), first))
            return false;
    return true;
}

static Status load_path(EdgeSet *set, const Geometry *input, Path path)
{
    Index vertex, last = path_last(path);
    TRY(load_vertex(set, input->points.at[path.first], &vertex));
    for (Index segment = path.first; segment < last;) {
        Index straight = set->grid > 0 ? 0 : count_straight(input, segment, last);
        TRY(straight ? edges_add_verbatim(set, input->points.at, segment, straight, &vertex)
                     : load_segment(set, input, segment, &vertex));
        segment = straight ? segment + straight : segment_end(input, segment);
    }
    bool is_point = role_dimension(path.role) < 2 && stays_in_place(set, input, path);
    return is_point ? edges_add(set, vertex, NULL, vertex, label_of(path.first), true) : STATUS_OK;
}

/// Whether a vertex is an anchor. That goes by its coordinates alone, so that all batches agree.
static bool is_anchor(Point point)
{
    return point_hash(point) >> (64 - ANCHOR_BITS) == ANCHOR_HASH;
}

/// Ranks the new vertices, which are those of one feature. Along a dense path, each vertex stays or moves
/// according to the one before. An anchor counts as older than the rest of its feature, which ends that
/// chain.
static Status give_seniority(EdgeSet *set, Index feature)
{
    while (set->seniority.count < set->vertices.count) {
        Index seniority = 2 * feature + !is_anchor(set->vertices.at[set->seniority.count]);
        TRY(PUSH(&set->task->arena, set->seniority, seniority));
    }
    return STATUS_OK;
}

Status load_geometry(EdgeSet *set, const Geometry *input, bool has_tolerance)
{
    for (Index path = 0; path < input->paths.count; path++) {
        TRY(task_tick(set->task, path));
        if (input->paths.at[path].count)
            TRY(load_path(set, input, input->paths.at[path]));
        if (has_tolerance)
            TRY(give_seniority(set, input->paths.at[path].feature));
    }
    return STATUS_OK;
}
