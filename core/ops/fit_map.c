#include "ops/fit_map.h"

#include "algebraic/trace.h"
#include "map/ring_builder.h"

Status fit_edge(Task *task, Fidelity fit, const Map *map, Index edge, Geometry *out)
{
    Curve curve = map_curve(map, edge);
    TRY(geometry_begin_path(&task->arena, out, ROLE_LINE));
    TRY(geometry_add_point(&task->arena, out, curve.start, false));
    const Arc *arc = curve_arc(curve);
    if (curve_is_line(curve) || (arc && !fit.is_straight)) {
        TRY(arc ? geometry_add_point(&task->arena, out, arc->through, true) : STATUS_OK);
        return geometry_add_point(&task->arena, out, curve.end, false);
    }
    Stretch stretch;
    TRY(trace_edge(task, curve, &stretch));
    return fit_stretch(task, fit, stretch, curve.end, out);
}

/// Adds a ring along half-edges, each of whose edges is the path of the same index in `edges`.
static Status copy_ring(Arena *arena, const Geometry *edges, List halves, Role role, Geometry *out)
{
    TRY(geometry_begin_path(arena, out, role));
    for (Index i = 0; i < halves.count; i++) {
        Path path = edges->paths.at[half_edge(halves.at[i])];
        for (Index j = i > 0; j < path.count; j++) {
            Index point = halves.at[i] % 2 ? path_last(path) - j : path.first + j;
            TRY(geometry_add_point(arena, out, edges->points.at[point], edges->is_through.at[point]));
        }
    }
    return STATUS_OK;
}

Status fit_faces(Task *task, Fidelity fit, const Map *map, Geometry *out)
{
    Geometry edges = {.feature_count = 1};
    for (Index edge = 0; edge < map->edges.count; edge++)
        TRY(fit_edge(task, fit, map, edge, &edges));
    RingBuilder ring_builder;
    TRY(ring_builder_init(task, map, &ring_builder));
    for (Index face = OUTER_FACE + 1; face < map_face_count(map); face++) {
        geometry_begin_feature(out);
        TRY(ring_builder_trace(task, &ring_builder, (List){&face, 1}));
        for (const Ring *ring = ring_builder.rings.at;
             ring < ring_builder.rings.at + ring_builder.rings.count; ring++)
            TRY(copy_ring(&task->arena, &edges, (List){ring_builder.halves.at + ring->first, ring->count},
                          ring->is_shell ? ROLE_SHELL : ROLE_HOLE, out));
    }
    return STATUS_OK;
}
