// In each round, every group that is too small joins its best neighbour, as in Borůvka's algorithm. So two
// large parts never meet in one group, and the number of small groups at least halves.
#include "ops/coverage/slivers.h"

#include "geometry/measure.h"
#include "number/hash.h"

static Index hash_of(Point start, Point end)
{
    return (Index)scramble(point_hash(start) + 3 * point_hash(end));
}

static Status add_sliver(Slivers *slivers, const Geometry *geometry, Index first, Index end)
{
    Geometry *all = &slivers->geometry;
    LAST(slivers->parts).sliver = all->feature_count;
    geometry_begin_feature(all);
    TRY(PUSH(slivers->arena, slivers->part_of, slivers->parts.count - 1));
    for (Index path = first; path < end; path++) {
        TRY(geometry_copy_path(slivers->arena, all, geometry, path));
        for (Index segment = LAST(all->paths).first; segment + 1 < all->points.count;
             segment = segment_end(all, segment))
            TRY(PUSH(slivers->arena, slivers->table,
                     pair_of(hash_of(all->points.at[segment], all->points.at[segment_end(all, segment)]),
                             segment)));
    }
    return STATUS_OK;
}

Status slivers_collect(Scratch *scratch, Slivers *slivers, Index piece, const Geometry *geometry)
{
    for (Index first = 0, end; first < geometry->paths.count; first = end) {
        end = geometry_end_of_part(geometry, first);
        if (geometry->paths.at[first].role != ROLE_SHELL)
            continue;
        double area = rough_area(scratch, geometry, first, end);
        TRY(PUSH(slivers->arena, slivers->parts, (Part){area, piece, NONE, piece}));
        if (area < slivers->minimum_area)
            TRY(add_sliver(slivers, geometry, first, end));
    }
    return STATUS_OK;
}

static bool is_reverse(const Geometry *a, Index segment, const Geometry *b, Index other)
{
    Index steps = segment_end(a, segment) - segment;
    bool is_same = segment_end(b, other) - other == steps;
    for (Index i = 0; i <= steps && is_same; i++)
        is_same = point_equal(a->points.at[segment + i], b->points.at[other + steps - i]);
    return is_same;
}

static Status look_up(Scratch *scratch, Slivers *slivers, const Geometry *geometry, Index segment, Index part)
{
    Pairs table = slivers->table;
    Index hash = hash_of(geometry->points.at[segment_end(geometry, segment)], geometry->points.at[segment]);
    for (Index i = pairs_lower_bound(table, pair_of(hash, 0));
         i < table.count && pair_high(table.at[i]) == hash; i++) {
        Index other = pair_low(table.at[i]);
        if (!is_reverse(geometry, segment, &slivers->geometry, other))
            continue;
        Curve curve = segment_curve(scratch, geometry, segment, &(Arc){0});
        Index sliver = slivers->part_of.at[segment_path(&slivers->geometry, other)->feature];
        TRY(PUSH(slivers->arena, slivers->seams, (Seam){sliver, part, curve_ops(curve)->length(curve)}));
    }
    return STATUS_OK;
}

Status slivers_find_seams(Scratch *scratch, Slivers *slivers, const Geometry *geometry)
{
    if (!slivers->visited)
        TRY(pairs_sort(slivers->arena, slivers->table));
    for (const Path *path = geometry->paths.at; path < geometry->paths.at + geometry->paths.count; path++) {
        slivers->visited += path->role == ROLE_SHELL;
        for (Index segment = path->first; segment < path_last(*path) && role_dimension(path->role) == 2;
             segment = segment_end(geometry, segment))
            TRY(look_up(scratch, slivers, geometry, segment, slivers->visited - 1));
    }
    return STATUS_OK;
}

/// Parts that have merged. A root stands for its group.
typedef struct {
    Slivers *slivers;
    AffinityFn affinity;
    const void *user;
    Index *forest;
    double *areas; ///< For each root. The heir of its part is that of the group.
    Indices order; ///< The seams of the small groups.
    Pairs choices; ///< Each small group with the one that it joins.
} Groups;

static bool seam_precedes(void *user, Index a, Index b)
{
    const Seam *seams = user;
    return pair_of(seams[a].sliver, seams[a].neighbour) < pair_of(seams[b].sliver, seams[b].neighbour);
}

/// Makes the seams name roots, and lists those between a small group and another.
static Status order_seams(Groups *groups)
{
    Slivers *slivers = groups->slivers;
    groups->order.count = 0;
    for (Index i = 0; i < slivers->seams.count; i++) {
        Seam *seam = &slivers->seams.at[i];
        seam->sliver = forest_root(groups->forest, seam->sliver);
        seam->neighbour = forest_root(groups->forest, seam->neighbour);
        if (seam->sliver != seam->neighbour && groups->areas[seam->sliver] < slivers->minimum_area)
            TRY(PUSH(slivers->arena, groups->order, i));
    }
    return indices_sort(slivers->arena, groups->order.at, groups->order.count, seam_precedes,
                        slivers->seams.at);
}

static Status choose_neighbours(Groups *groups)
{
    const Slivers *slivers = groups->slivers;
    const Seam *seams = slivers->seams.at;
    groups->choices.count = 0;
    if (!groups->order.count)
        return STATUS_OK;
    const Index *next = groups->order.at, *end = next + groups->order.count;
    while (next < end) {
        Seam best = {seams[*next].sliver, NONE, 0};
        Affinity strongest = AFFINITY_WEAK;
        while (next < end && seams[*next].sliver == best.sliver) {
            Seam sum = {best.sliver, seams[*next].neighbour, 0};
            for (; next < end && seams[*next].sliver == sum.sliver && seams[*next].neighbour == sum.neighbour;
                 next++)
                sum.length += seams[*next].length;
            Affinity affinity = groups->affinity(groups->user, slivers->parts.at[sum.sliver].heir,
                                                 slivers->parts.at[sum.neighbour].heir);
            if (affinity > strongest || (affinity == strongest && sum.length > best.length)) {
                strongest = affinity;
                best = sum;
            }
        }
        if (best.neighbour != NONE)
            TRY(PUSH(slivers->arena, groups->choices, pair_of(best.sliver, best.neighbour)));
    }
    return STATUS_OK;
}

static bool choice_precedes(void *user, Index a, Index b)
{
    const Groups *groups = user;
    return groups->areas[pair_high(groups->choices.at[a])] < groups->areas[pair_high(groups->choices.at[b])];
}

/// The smallest go first, so that of two that choose each other the larger stays.
static Status merge_groups(Groups *groups)
{
    Index *order;
    TRY(indices_count_up(groups->slivers->arena, groups->choices.count, &order));
    TRY(indices_sort(groups->slivers->arena, order, groups->choices.count, choice_precedes, groups));
    for (Index i = 0; i < groups->choices.count; i++) {
        Index small = pair_high(groups->choices.at[order[i]]);
        Index root = forest_root(groups->forest, pair_low(groups->choices.at[order[i]]));
        if (root == small || groups->areas[small] >= groups->slivers->minimum_area)
            continue;
        groups->forest[small] = root;
        groups->areas[root] += groups->areas[small];
    }
    return STATUS_OK;
}

Status slivers_find_heirs(Slivers *slivers, AffinityFn affinity, const void *user)
{
    Groups groups = {slivers, affinity, .user = user};
    TRY(forest_new(slivers->arena, slivers->parts.count, &groups.forest));
    TRY(ALLOC(slivers->arena, groups.areas, slivers->parts.count));
    for (Index part = 0; part < slivers->parts.count; part++)
        groups.areas[part] = slivers->parts.at[part].area;
    do {
        TRY(order_seams(&groups));
        TRY(choose_neighbours(&groups));
        TRY(merge_groups(&groups));
    } while (groups.choices.count);
    for (Index part = 0; part < slivers->parts.count; part++)
        slivers->parts.at[part].heir = slivers->parts.at[forest_root(groups.forest, part)].piece;
    return STATUS_OK;
}
