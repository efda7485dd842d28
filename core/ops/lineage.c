// Carrying Z and M from the input to a result.
#include "ops/lineage.h"

static Ordinates blend(Ordinates a, Ordinates b, double share)
{
    return share <= 0   ? a
           : share >= 1 ? b
                        : (Ordinates){a.z + (b.z - a.z) * share, a.m + (b.m - a.m) * share};
}

Ordinates segment_ordinates(Scratch *scratch, const Geometry *input, Index segment, Station station)
{
    const Ordinates *given = input->ordinates.at;
    if (segment == path_last(*segment_path(input, segment)))
        return given[segment];
    Index end = segment_end(input, segment);
    for (Index i = 0; i <= end - segment; i++) {
        Index point = station.is_end ? end - i : segment + i;
        if (point_equal(input->points.at[point], station.point))
            return given[point];
    }
    Curve curve = segment_curve(scratch, input, segment, &(Arc){0});
    if (curve_is_line(curve) && curve_is_closed(curve))
        return given[segment];
    double share = curve_ops(curve)->share_of(curve, station.point);
    if (end == segment + 1)
        return blend(given[segment], given[end], share);
    double through = curve_ops(curve)->share_of(curve, input->points.at[segment + 1]);
    return share < through
               ? blend(given[segment], given[segment + 1], share / through)
               : blend(given[segment + 1], given[end], through < 1 ? (share - through) / (1 - through) : 1);
}

/// The best Z and the best M so far. A lower standing is better.
typedef struct {
    Scratch *scratch;
    const LabelledMap *labelled;
    const Lineage *lineage;
    Station station;
    Ordinates best;
    Pair z_standing, m_standing;
} Contest;

static void enter_segment(Contest *contest, Index segment, bool is_on_edge)
{
    int rank = lineage_rank(contest->lineage, contest->labelled->input, segment);
    if (rank == STRANGER)
        return;
    Pair standing = segment == contest->station.segment ? 0 : pair_of(1 + 2 * rank + !is_on_edge, segment);
    Ordinates found =
        segment_ordinates(contest->scratch, contest->labelled->input, segment, contest->station);
    if (!isnan(found.z) && standing < contest->z_standing) {
        contest->best.z = found.z;
        contest->z_standing = standing;
    }
    if (!isnan(found.m) && standing < contest->m_standing) {
        contest->best.m = found.m;
        contest->m_standing = standing;
    }
}

static void enter_edge(Contest *contest, Index edge)
{
    List terms = lists_get(contest->labelled->map.labels, edge);
    for (Index i = 0; i < terms.count; i++)
        enter_segment(contest, term_segment(terms.at[i]), edge == contest->station.edge);
}

Ordinates lineage_ordinates(Scratch *scratch, const LabelledMap *labelled, const Lineage *lineage,
                            Station station)
{
    Contest contest = {scratch, labelled, lineage, station, NO_ORDINATES, UINT64_MAX, UINT64_MAX};
    if (station.vertex == NONE) {
        enter_edge(&contest, station.edge);
        return contest.best;
    }
    List spokes = lists_get(labelled->map.spokes, station.vertex);
    Pairs marks = labelled_map_marks(labelled, station.vertex);
    for (Index i = 0; i < spokes.count; i++)
        enter_edge(&contest, half_edge(spokes.at[i]));
    for (Index i = 0; i < marks.count; i++)
        enter_segment(&contest, pair_low(marks.at[i]), false);
    return contest.best;
}

static double *ordinate(const Geometry *geometry, Index point, bool is_z)
{
    return is_z ? &geometry->ordinates.at[point].z : &geometry->ordinates.at[point].m;
}

static double inherited(const Geometry *input, const Lineage *lineage, bool is_z)
{
    for (int i = 0; i < 2 && !lineage->group_of; i++) {
        Index path = geometry_first_path(input, lineage->parents[i]);
        if (path == input->paths.count || input->paths.at[path].feature != lineage->parents[i])
            continue;
        double value = *ordinate(input, input->paths.at[path].first, is_z);
        if (!isnan(value))
            return value;
    }
    return is_z ? 0 : NAN;
}

/// Steps along a path, where a ring goes round and round.
static Index point_after(Path path, Index point)
{
    return point == path_last(path) ? path.first : point + 1;
}

/// Fills the gap after a point that has the ordinate, and returns the next point that has it.
static Index bridge_gap(Geometry *out, Path path, Index from, bool is_z)
{
    const Point *points = out->points.at;
    double whole = 0, way = 0;
    Index to = from;
    do {
        whole += point_distance(points[to], points[point_after(path, to)]);
        to = point_after(path, to);
    } while (isnan(*ordinate(out, to, is_z)));
    double first = *ordinate(out, from, is_z), last = *ordinate(out, to, is_z);
    for (Index before = from, i = point_after(path, from); i != to; before = i, i = point_after(path, i)) {
        way += point_distance(points[before], points[i]);
        bool is_loose_end = path.role == ROLE_LINE && to <= from;
        *ordinate(out, i, is_z) =
            is_loose_end ? (i > from ? first : last) : first + (last - first) * (way / whole);
    }
    return to;
}

static void fill_gaps(const LabelledMap *labelled, const Lineage *lineage, Geometry *out, bool is_z)
{
    Path path = LAST(out->paths);
    Index known = path.first;
    while (known <= path_last(path) && isnan(*ordinate(out, known, is_z)))
        known++;
    if (known > path_last(path)) {
        double value = inherited(labelled->input, lineage, is_z);
        for (Index i = path.first; i <= path_last(path); i++)
            *ordinate(out, i, is_z) = value;
        return;
    }
    for (Index from = known; (from = bridge_gap(out, path, from, is_z)) != known;)
        continue;
}

void lineage_fill_gaps(const LabelledMap *labelled, const Lineage *lineage, Geometry *out)
{
    Path path = LAST(out->paths);
    bool is_ring = role_dimension(path.role) == 2;
    if (is_ring)
        out->ordinates.at[path_last(path)] = out->ordinates.at[path.first];
    if (out->has_z)
        fill_gaps(labelled, lineage, out, true);
    if (out->has_m)
        fill_gaps(labelled, lineage, out, false);
    if (is_ring)
        out->ordinates.at[path_last(path)] = out->ordinates.at[path.first];
}
