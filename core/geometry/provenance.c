#include "geometry/provenance.h"

/// Steps through the segments of some paths. `walk_on` goes to the first one too.
typedef struct {
    const Geometry *geometry;
    Index path, segment, ordinal;
} Walk;

static Walk walk_from(const Geometry *geometry, Index path)
{
    return (Walk){geometry, path, NONE, NONE};
}

static bool walk_on(Walk *walk)
{
    for (; walk->path < walk->geometry->paths.count; walk->path++, walk->segment = NONE) {
        Path path = walk->geometry->paths.at[walk->path];
        walk->segment = walk->segment == NONE ? path.first : segment_end(walk->geometry, walk->segment);
        if (walk->segment < path_last(path)) {
            walk->ordinal++;
            return true;
        }
    }
    return false;
}

Status provenance_begin(Arena *arena, Geometry *geometry, Index first_path, Index layer, Index feature)
{
    for (Walk walk = walk_from(geometry, first_path); walk_on(&walk);)
        TRY(PUSH(arena, geometry->provenance,
                 (Provenance){walk.segment, layer, feature, walk.ordinal, 0, 1}));
    return STATUS_OK;
}

Status provenance_import(Arena *arena, Geometry *geometry, Index first_path, Provenances by_ordinal)
{
    Index next = 0;
    for (Walk walk = walk_from(geometry, first_path); next < by_ordinal.count && walk_on(&walk);) {
        for (; next < by_ordinal.count && by_ordinal.at[next].segment == walk.ordinal; next++) {
            TRY(PUSH(arena, geometry->provenance, by_ordinal.at[next]));
            LAST(geometry->provenance).segment = walk.segment;
        }
    }
    return STATUS_OK;
}

Status provenance_export(Arena *arena, const Geometry *geometry, Provenances *by_ordinal)
{
    Provenances all = geometry->provenance;
    by_ordinal->count = 0;
    TRY(RESERVE(arena, *by_ordinal, all.count));
    for (Walk walk = walk_from(geometry, 0); by_ordinal->count < all.count && walk_on(&walk);) {
        for (Index i = by_ordinal->count; i < all.count && all.at[i].segment == walk.segment; i++) {
            by_ordinal->at[by_ordinal->count++] = all.at[i];
            by_ordinal->at[i].segment = walk.ordinal;
        }
    }
    return STATUS_OK;
}

double provenance_share(Provenance stretch, double share)
{
    return share == 1 ? stretch.to : stretch.from + share * (stretch.to - stretch.from);
}

Status provenance_follow(Task *task, const Geometry *input, Index segment, Point from, Point to,
                         bool is_against, Geometry *out)
{
    Provenances known = provenances_between(input->provenance, segment, segment + 1);
    if (!known.count)
        return STATUS_OK;
    Curve curve = segment_curve(task->scratch, input, segment, &(Arc){0});
    double low = 0, high = 1;
    if (!curve_is_line(curve) || !curve_is_closed(curve)) {
        low = point_equal(from, curve.start) ? 0
              : point_equal(from, curve.end) ? 1
                                             : curve_ops(curve)->share_of(curve, from);
        high = point_equal(to, curve.end)     ? 1
               : point_equal(to, curve.start) ? 0
                                              : curve_ops(curve)->share_of(curve, to);
    }
    // A vertex that has moved may lie on the wrong side of the point at which a circle starts and ends.
    if (curve_is_closed(curve) && low >= high && 1 - low < high)
        low = 0;
    else if (curve_is_closed(curve) && low >= high)
        high = 1;

    Provenance step = *known.at, *last = out->provenance.count ? &LAST(out->provenance) : NULL;
    step.segment = out->points.count - 1;
    step.from = provenance_share(*known.at, is_against ? high : low);
    step.to = provenance_share(*known.at, is_against ? low : high);
    bool goes_on = last && last->segment == step.segment && last->layer == step.layer &&
                   last->feature == step.feature && last->ordinal == step.ordinal && last->to == step.from;
    if (goes_on)
        last->to = step.to;
    return goes_on ? STATUS_OK : PUSH(&task->arena, out->provenance, step);
}
