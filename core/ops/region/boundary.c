#include "ops/region/boundary.h"

#include "curve/trace.h"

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

static bool continues(const Region *region, Run before, Run after)
{
    return before.stretch.track == after.stretch.track && before.stretch.to == after.stretch.from &&
           (before.stretch.from < before.stretch.to) == (after.stretch.from < after.stretch.to) &&
           is_plain(region, before.end);
}

static Status add_loop(Task *task, const Region *region, List halves, bool is_shell, Boundary *boundary)
{
    const Map *map = &region->arrangement.map;
    Index first = boundary->runs.count;
    for (Index i = 0; i < halves.count; i++) {
        Index half = halves.at[i];
        Run run = {.start = map_origin(map, half), .end = map_target(map, half)};
        TRY(trace_edge(task, map_curve(map, half_edge(half)), &run.stretch));
        run.stretch = half % 2 ? stretch_reversed(run.stretch) : run.stretch;
        boundary->extent = box_join(boundary->extent, stretch_box(run.stretch));
        boundary->tolerance = greater(boundary->tolerance, run.stretch.track->tolerance);
        if (i > 0 && continues(region, LAST(boundary->runs), run)) {
            LAST(boundary->runs).stretch.to = run.stretch.to;
            LAST(boundary->runs).end = run.end;
        } else {
            TRY(PUSH(&task->arena, boundary->runs, run));
        }
    }
    Run *opening = &boundary->runs.at[first], closing = LAST(boundary->runs);
    if (boundary->runs.count > first + 1 && continues(region, closing, *opening)) {
        opening->stretch.from = closing.stretch.from;
        opening->start = closing.start;
        boundary->runs.count--;
    }
    return PUSH(&task->arena, boundary->loops, (Ring){first, boundary->runs.count - first, is_shell});
}

Status region_boundary(Task *task, const Region *region, Boundary *boundary)
{
    const Map *map = &region->arrangement.map;
    *boundary = (Boundary){.extent = EMPTY_BOX};
    Indices faces = {0};
    for (Index face = 0; face < map_face_count(map); face++)
        if (is_enclosed(region, face))
            TRY(PUSH(&task->arena, faces, face));
    Outline outline;
    TRY(outline_init(task, map, &outline));
    TRY(outline_trace(task, &outline, list_of(faces)));
    for (Index i = 0; i < outline.rings.count; i++) {
        Ring ring = outline.rings.at[i];
        TRY(add_loop(task, region, (List){outline.halves.at + ring.first, ring.count}, ring.is_shell,
                     boundary));
    }
    return STATUS_OK;
}

Status boundary_fit(Task *task, const Region *region, const Boundary *boundary, Fidelity fit, Drawing *out)
{
    const Point *vertices = region->arrangement.map.vertices.at;
    for (Index i = 0; i < boundary->loops.count; i++) {
        Ring loop = boundary->loops.at[i];
        const Run *runs = boundary->runs.at + loop.first;
        TRY(drawing_begin_path(&task->arena, out, loop.is_shell ? ROLE_SHELL : ROLE_HOLE));
        TRY(drawing_add_point(&task->arena, out, vertices[runs[0].start], false));
        for (Index j = 0; j < loop.count; j++)
            TRY(fit_stretch(task, fit, runs[j].stretch, vertices[runs[j].end], out));
    }
    return STATUS_OK;
}
