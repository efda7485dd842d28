#include "ops/region/boundary.h"

#include "algebraic/trace.h"

static bool is_enclosed(const Region *region, Index face)
{
    return region->is_inside[face] != region->is_inside[OUTER_FACE];
}

/// Whether the boundary passes a vertex only once.
static bool is_plain(const Region *region, Index vertex)
{
    const Map *map = &region->arrangement.map;
    List spokes = lists_get(map->spokes, vertex);
    Index count = 0;
    for (Index i = 0; i < spokes.count; i++)
        count += is_enclosed(region, map->face[spokes.at[i]]) !=
                 is_enclosed(region, map->face[half_twin(spokes.at[i])]);
    return count == 2;
}

static bool continues(const Region *region, BoundaryEdge before, BoundaryEdge after)
{
    return before.stretch.track == after.stretch.track && before.stretch.to == after.stretch.from &&
           (before.stretch.from < before.stretch.to) == (after.stretch.from < after.stretch.to) &&
           is_plain(region, before.end);
}

static Status add_loop(Task *task, const Region *region, List halves, bool is_shell, Boundary *boundary)
{
    const Map *map = &region->arrangement.map;
    Index first = boundary->edges.count;
    for (Index i = 0; i < halves.count; i++) {
        Index half = halves.at[i];
        BoundaryEdge edge = {.start = map_origin(map, half), .end = map_target(map, half)};
        TRY(trace_edge(task, map_curve(map, half_edge(half)), &edge.stretch));
        edge.stretch = half % 2 ? stretch_reversed(edge.stretch) : edge.stretch;
        boundary->extent = box_join(boundary->extent, stretch_box(edge.stretch));
        boundary->tolerance = greater(boundary->tolerance, edge.stretch.track->tolerance);
        if (i > 0 && continues(region, LAST(boundary->edges), edge)) {
            LAST(boundary->edges).stretch.to = edge.stretch.to;
            LAST(boundary->edges).end = edge.end;
        } else {
            TRY(PUSH(&task->arena, boundary->edges, edge));
        }
    }
    BoundaryEdge *opening = &boundary->edges.at[first], closing = LAST(boundary->edges);
    if (boundary->edges.count > first + 1 && continues(region, closing, *opening)) {
        opening->stretch.from = closing.stretch.from;
        opening->start = closing.start;
        boundary->edges.count--;
    }
    return PUSH(&task->arena, boundary->loops, (Ring){first, boundary->edges.count - first, is_shell});
}

Status region_boundary(Task *task, const Region *region, Boundary *boundary)
{
    const Map *map = &region->arrangement.map;
    *boundary = (Boundary){.extent = EMPTY_BOX};
    Indices faces = {0};
    for (Index face = 0; face < map_face_count(map); face++)
        if (is_enclosed(region, face))
            TRY(PUSH(&task->arena, faces, face));
    RingBuilder ring_builder;
    TRY(ring_builder_init(task, map, &ring_builder));
    TRY(ring_builder_trace(task, &ring_builder, list_of(faces)));
    for (Index i = 0; i < ring_builder.rings.count; i++) {
        Ring ring = ring_builder.rings.at[i];
        TRY(add_loop(task, region, (List){ring_builder.halves.at + ring.first, ring.count}, ring.is_shell,
                     boundary));
    }
    return STATUS_OK;
}

Status track_copies_get(Arena *arena, TrackCopies *copies, Isometry isometry, const Track **track)
{
    Index copy = table_get(&copies->index, (uintptr_t)*track);
    if (copy == NONE) {
        Track *moved;
        copy = copies->tracks.count;
        TRY(track_move(arena, *track, isometry, &moved));
        TRY(PUSH(arena, copies->tracks, moved));
        TRY(table_put(arena, &copies->index, (uintptr_t)*track, copy));
    }
    *track = copies->tracks.at[copy];
    return STATUS_OK;
}

Point region_vertex(const Region *region, Index vertex)
{
    return isometry_apply(region->placement, region->arrangement.map.vertices.at[vertex]);
}

Status boundary_fit(Task *task, const Region *region, const Boundary *boundary, Fidelity fit, Geometry *out)
{
    TrackCopies copies = {0};
    for (Index i = 0; i < boundary->loops.count; i++) {
        Ring loop = boundary->loops.at[i];
        const BoundaryEdge *edges = boundary->edges.at + loop.first;
        TRY(geometry_begin_path(&task->arena, out, loop.is_shell ? ROLE_SHELL : ROLE_HOLE));
        TRY(geometry_add_point(&task->arena, out, region_vertex(region, edges[0].start), false));
        for (Index j = 0; j < loop.count; j++) {
            Stretch stretch = edges[j].stretch;
            TRY(track_copies_get(&task->arena, &copies, region->placement, &stretch.track));
            TRY(fit_stretch(task, fit, stretch, region_vertex(region, edges[j].end), out));
        }
    }
    return STATUS_OK;
}
