// Overlays and transformations of regions (Trac, chapters 4 and 5).
//
// Each region's boundary goes into one network in a colour of its own, so the sweep intersects it only
// with the others. A transformation is the overlay of one moved region, in which nothing is intersected
// at all. Winding numbers then say which regions each cell is in.
#include "builders/sweep/arrange.h"
#include "map/cover.h"
#include "number/angle.h"
#include "ops/region/boundary.h"

typedef struct {
    Task *task;
    const Region *const *operands;
    Index count;
    Isometry isometry;
    Changes *changes; ///< NULL unless they are wanted.

    Network network;
    Boundary *boundaries;
    Table copy_of; ///< For the address of each track that has been copied, its place in `copies`.
    ARRAY(const Track *) copies;
} Overlay;

/// Finds the boundaries, and a resolution that suits them all where they are moved to.
static Status find_boundaries(Overlay *overlay)
{
    TRY(ALLOC(&overlay->network.arena, overlay->boundaries, overlay->count));
    // They are only working memory, so they are made in the network's arena.
    Status status = STATUS_OK;
    arena_swap(&overlay->task->arena, &overlay->network.arena);
    for (Index i = 0; i < overlay->count && status == STATUS_OK; i++)
        status = region_boundary(overlay->task, overlay->operands[i], &overlay->boundaries[i]);
    arena_swap(&overlay->task->arena, &overlay->network.arena);
    TRY(status);

    Point shift = overlay->isometry.shift;
    for (Index i = 0; i < overlay->count; i++) {
        double magnitude =
            box_magnitude(overlay->boundaries[i].extent) + greater(fabs(shift.x), fabs(shift.y));
        if (magnitude > MAX_MAGNITUDE)
            return FAIL(overlay->task, STATUS_LIMIT, "a region's coordinates may reach %g at most",
                        MAX_MAGNITUDE);
        double needed = greater(resolution_for(magnitude, overlay->boundaries[i].tolerance),
                                overlay->operands[i]->resolution);
        overlay->network.resolution = greater(overlay->network.resolution, needed);
    }
    return STATUS_OK;
}

/// Replaces a track by the result's own copy, which is moved.
static Status own_track(Overlay *overlay, const Track **track)
{
    Index copy = table_get(&overlay->copy_of, (uintptr_t)*track);
    if (copy == NONE) {
        Track *moved;
        copy = overlay->copies.count;
        TRY(track_move(&overlay->task->arena, *track, overlay->isometry, &moved));
        TRY(PUSH(&overlay->network.arena, overlay->copies, moved));
        TRY(table_put(&overlay->network.arena, &overlay->copy_of, (uintptr_t)*track, copy));
    }
    *track = overlay->copies.at[copy];
    return STATUS_OK;
}

static Status report(Overlay *overlay, int kind, Index node)
{
    if (!overlay->changes)
        return STATUS_OK;
    return PUSH(&overlay->task->arena, *overlay->changes, (Change){kind, overlay->network.nodes.at[node]});
}

/// Where a vertex of an operand has gone.
typedef struct {
    Index node;
    bool has_merged; ///< With a node that was there. This is cleared when it is reported.
} Fate;

static Status place_vertices(Overlay *overlay, Index operand, Fate **fates)
{
    const Map *map = &overlay->operands[operand]->arrangement.map;
    const Boundary *boundary = &overlay->boundaries[operand];
    TRY(ALLOC_NONE(&overlay->network.arena, *fates, map->vertices.count));
    for (Index i = 0; i < boundary->edges.count; i++) {
        Index vertex = boundary->edges.at[i].start, known = overlay->network.nodes.count;
        Fate *fate = &(*fates)[vertex];
        if (fate->node != NONE)
            continue;
        TRY(network_node(&overlay->network, isometry_apply(overlay->isometry, map->vertices.at[vertex]),
                         &fate->node));
        fate->has_merged = fate->node < known;
    }
    return STATUS_OK;
}

static Status add_operand(Overlay *overlay, Index operand)
{
    Network *network = &overlay->network;
    const Boundary *boundary = &overlay->boundaries[operand];
    Fate *fates;
    TRY(place_vertices(overlay, operand, &fates));
    for (Index i = 0; i < boundary->edges.count; i++) {
        BoundaryEdge edge = boundary->edges.at[i];
        Fate *start = &fates[edge.start], *end = &fates[edge.end];
        Index before = network->segments.count;
        TRY(own_track(overlay, &edge.stretch.track));
        TRY(network_add(network, edge.stretch, start->node, end->node, operand, operand));
        if (network->segments.count == before) {
            (end->has_merged ? end : start)->has_merged = false;
            TRY(report(overlay, CHANGE_VEV, start->node));
        }
    }
    for (Index i = 0; i < boundary->edges.count; i++) {
        Fate *fate = &fates[boundary->edges.at[i].start];
        TRY(fate->has_merged ? report(overlay, CHANGE_VFV, fate->node) : STATUS_OK);
        fate->has_merged = false;
    }
    return STATUS_OK;
}

static Status arrange_operands(Overlay *overlay, Region *result)
{
    TRY(find_boundaries(overlay));
    double inherited = 0;
    for (Index i = 0; i < overlay->count; i++) {
        TRY(add_operand(overlay, i));
        inherited = greater(inherited, overlay->operands[i]->arrangement.map.error_bound);
    }
    TRY(network_arrange(overlay->task, &overlay->network, &result->arrangement));
    result->resolution = overlay->network.resolution;
    result->arrangement.map.error_bound = greater(result->arrangement.map.error_bound, inherited);
    // A pinch is a new vertex on an edge, which is then joined to the node across a face.
    for (Index i = 0; i < overlay->network.pinches.count; i++)
        TRY(report(overlay, CHANGE_VFV, overlay->network.pinches.at[i]));
    return STATUS_OK;
}

/// Lists for each face the operands whose boundaries wind around it.
static Status cover_faces(Task *task, const Map *map, Index count, Lists *covers)
{
    Geometry loops = {0};
    for (Index i = 0; i < count; i++) {
        geometry_begin_feature(&loops);
        TRY(geometry_begin_path(&task->arena, &loops, ROLE_SHELL));
        TRY(geometry_add_point(&task->arena, &loops, (Point){0, 0}, false));
    }
    return map_cover_faces(task, map, &loops, covers);
}

static Status select_cells(const Overlay *overlay, Boolean op, Region *result)
{
    const Map *map = &result->arrangement.map;
    Lists covers;
    TRY(cover_faces(overlay->task, map, overlay->count, &covers));
    TRY(ALLOC(&overlay->task->arena, result->is_inside, map_face_count(map)));
    Index unbounded = 0;
    for (Index i = 0; i < overlay->count; i++)
        unbounded += !region_is_bounded(overlay->operands[i]);
    for (Index face = 0; face < map_face_count(map); face++) {
        List around = lists_get(covers, face);
        bool in_first = (around.count && around.at[0] == 0) == region_is_bounded(overlay->operands[0]);
        Index others = unbounded - in_first;
        for (Index i = 0; i < around.count; i++)
            others += region_is_bounded(overlay->operands[around.at[i]]) ? 1 : -1;
        bool in_others = op == BOOLEAN_INTERSECTION     ? others == overlay->count - 1
                         : op == BOOLEAN_SYM_DIFFERENCE ? others % 2
                                                        : others > 0;
        result->is_inside[face] = boolean_holds(op, in_first, in_others);
    }
    return STATUS_OK;
}

static Status run_overlay(Overlay overlay, Boolean op, Region *result)
{
    Status status = arrange_operands(&overlay, result);
    arena_free(&overlay.network.arena);
    return status == STATUS_OK ? select_cells(&overlay, op, result) : status;
}

Status region_boolean(Task *task, Boolean op, const Region *const *operands, Index count, Region *result)
{
    return run_overlay((Overlay){.task = task, .operands = operands, .count = count, .isometry = IDENTITY},
                       op, result);
}

Status region_complement(Task *task, const Region *region, Region *result)
{
    TRY(region_boolean(task, BOOLEAN_UNION, &region, 1, result));
    for (Index face = 0; face < map_face_count(&result->arrangement.map); face++)
        result->is_inside[face] = !result->is_inside[face];
    return STATUS_OK;
}

Point turn_of_degrees(double degrees)
{
    double lap = fmod(degrees, 360), quarters = round(lap / 90);
    Point turn = angle_direction((lap - 90 * quarters) * (PI / 180));
    for (int i = ((int)quarters + 4) % 4; i > 0; i--)
        turn = point_left(turn);
    return turn;
}

Status region_transform(Task *task, const Region *region, Point turn, Point shift, Changes *changes,
                        Region *result)
{
    Overlay overlay = {
        .task = task, .operands = &region, .count = 1, .isometry = {turn, shift}, .changes = changes};
    return run_overlay(overlay, BOOLEAN_UNION, result);
}
