#include "ops/buffer/rim.h"

#include "ops/buffer/wound.h"

/// The offsets that run along a half-edge.
typedef struct {
    int count;
    Index least_rank;
} Along;

static void gather_offsets(const Map *map, const Index *ranks, Index edge, Along along[2])
{
    List terms = lists_get(map->labels, edge);
    along[0] = along[1] = (Along){0, NONE};
    for (Index i = 0; i < terms.count; i++) {
        Index rank = ranks[term_segment(terms.at[i])];
        Along *own = &along[term_half(terms.at[i], edge) % 2];
        own->count += rank != NONE;
        own->least_rank = rank < own->least_rank ? rank : own->least_rank;
    }
}

Status rim_find(Task *task, const Geometry *raw, Precision precision, Rim *rim, double *error)
{
    const Map *map = &rim->map;
    Index *ranks;
    int *windings;
    *rim = (Rim){0};
    TRY(normalize(task, raw, precision, &rim->map));
    *error += map->error_bound;
    TRY(wound_count(&task->arena, map, raw, 0, &windings));
    TRY(ALLOC_NONE(&task->arena, ranks, raw->points.count));
    for (Index i = 0; i < raw->provenance.count; i++)
        ranks[raw->provenance.at[i].segment] = raw->provenance.at[i].ordinal;
    for (Index edge = 0; edge < map->edges.count; edge++) {
        Along along[2];
        gather_offsets(map, ranks, edge, along);
        int left[2] = {windings[map->face[2 * edge]], windings[map->face[2 * edge + 1]]};
        bool is_seam = left[0] == along[0].count && left[1] == along[1].count;
        for (Index way = 0; way < 2; way++)
            if (left[way] > 0 && (left[!way] <= 0 || is_seam))
                TRY(PUSH(&task->arena, rim->edges, (RimEdge){2 * edge + way, along[way].least_rank}));
    }
    return STATUS_OK;
}

Status rim_draw_half(Arena *arena, const Map *map, Index half, Geometry *out)
{
    const Arc *arc = curve_arc(map_curve(map, half_edge(half)));
    if (LAST(out->paths).count == 0)
        TRY(geometry_add_point(arena, out, map->vertices.at[map_origin(map, half)], false));
    if (arc)
        TRY(geometry_add_point(arena, out, arc->through, true));
    return geometry_add_point(arena, out, map->vertices.at[map_target(map, half)], false);
}

Status rim_extract(Task *task, const Geometry *raw, Precision precision, Geometry *out, double *error)
{
    Rim rim;
    TRY(rim_find(task, raw, precision, &rim, error));
    for (Index i = 0, reached = NONE; i < rim.edges.count; i++) {
        RimEdge edge = rim.edges.at[i];
        bool goes_on = map_origin(&rim.map, edge.half) == reached;
        if (!goes_on)
            TRY(geometry_begin_path(&task->arena, out, ROLE_LINE));
        TRY(PUSH(&task->arena, out->provenance,
                 (Provenance){out->points.count - goes_on, .ordinal = edge.rank}));
        TRY(rim_draw_half(&task->arena, &rim.map, edge.half, out));
        reached = map_target(&rim.map, edge.half);
    }
    return STATUS_OK;
}
