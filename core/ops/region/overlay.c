// Overlays and transformations of regions (Trac, chapters 4 and 5).
//
// Each region's boundary goes into one network in a colour of its own, so the sweep intersects it only
// with the others. Winding numbers then say which regions each cell is in. The network is in the
// coordinates of the first region's map, from a local origin.
//
// Trac sweeps a moved region again, with place holders that carry its topology over. Here a move leaves the
// map as it is, and changes its placement. That gives the same guarantee: each vertex, edge and cell stays.
#include "builders/local.h"
#include "builders/sweep/arrange.h"
#include "map/cover.h"
#include "map/invariants.h"
#include "ops/region/boundary.h"
#include "ops/select.h"

typedef struct {
    Task *task;
    const Region *const *operands;
    Index count;
    Changes *changes; ///< If these are wanted, the one operand is intersected with itself.

    Network network;
    Boundary *boundaries;
    Isometry frame; ///< Takes the network's coordinates to the user's.
} RegionOverlay;

static Status find_boundaries(RegionOverlay *overlay)
{
    TRY(ALLOC(&overlay->network.arena, overlay->boundaries, overlay->count));
    // They are only working memory, so they are made in the network's arena.
    Status status = STATUS_OK;
    arena_swap(&overlay->task->arena, &overlay->network.arena);
    for (Index i = 0; i < overlay->count && status == STATUS_OK; i++)
        status = region_boundary(overlay->task, overlay->operands[i], &overlay->boundaries[i]);
    arena_swap(&overlay->task->arena, &overlay->network.arena);
    return status;
}

/// Takes an operand's map into the network.
static Isometry way_in(const RegionOverlay *overlay, Index operand)
{
    return isometry_within(overlay->operands[operand]->placement, overlay->frame);
}

/// Chooses the frame, and a resolution that suits all boundaries both there and where they are placed.
static void choose_frame(RegionOverlay *overlay)
{
    Box extent = EMPTY_BOX;
    overlay->frame = overlay->operands[0]->placement;
    for (Index i = 0; i < overlay->count; i++)
        extent = box_join(extent, isometry_box(way_in(overlay, i), overlay->boundaries[i].extent));
    double resolution = FAR_RESOLUTION_SHARE * box_magnitude(isometry_box(overlay->frame, extent));
    overlay->frame.shift = isometry_apply(overlay->frame, local_origin(extent));
    for (Index i = 0; i < overlay->count; i++) {
        Isometry way = way_in(overlay, i);
        const Boundary *boundary = &overlay->boundaries[i];
        double needed = resolution_for(box_magnitude(isometry_box(way, boundary->extent)),
                                       greater(boundary->tolerance, MOVE_ACCURACY * point_norm(way.shift)));
        resolution = greater(resolution, greater(needed, overlay->operands[i]->arrangement.resolution));
    }
    overlay->network.resolution = greater(overlay->network.resolution, resolution);
}

static Status report(RegionOverlay *overlay, int kind, Index node)
{
    if (!overlay->changes)
        return STATUS_OK;
    Change change = {kind, isometry_apply(overlay->frame, overlay->network.nodes.at[node])};
    return PUSH(&overlay->task->arena, *overlay->changes, change);
}

/// Where a vertex of an operand has gone.
typedef struct {
    Index node;
    bool has_merged; ///< With a node that was there. This is cleared when it is reported.
} MovedVertex;

static Status place_vertices(RegionOverlay *overlay, Index operand, MovedVertex **fates)
{
    const Map *map = &overlay->operands[operand]->arrangement.map;
    const Boundary *boundary = &overlay->boundaries[operand];
    Isometry way = way_in(overlay, operand);
    TRY(ALLOC_NONE(&overlay->network.arena, *fates, map->vertices.count));
    for (Index i = 0; i < boundary->edges.count; i++) {
        Index vertex = boundary->edges.at[i].start, known = overlay->network.nodes.count;
        MovedVertex *fate = &(*fates)[vertex];
        if (fate->node != NONE)
            continue;
        TRY(network_node(&overlay->network, isometry_apply(way, map->vertices.at[vertex]), &fate->node));
        fate->has_merged = fate->node < known;
    }
    return STATUS_OK;
}

static Status add_operand(RegionOverlay *overlay, Index operand)
{
    Network *network = &overlay->network;
    const Boundary *boundary = &overlay->boundaries[operand];
    MovedVertex *fates;
    TrackCopies copies = {0};
    Isometry way = way_in(overlay, operand);
    TRY(place_vertices(overlay, operand, &fates));
    for (Index i = 0; i < boundary->edges.count; i++) {
        BoundaryEdge edge = boundary->edges.at[i];
        MovedVertex *start = &fates[edge.start], *end = &fates[edge.end];
        Index before = network->segments.count;
        TRY(track_copies_get(&overlay->task->arena, &copies, way, &edge.stretch.track));
        TRY(network_add(network, edge.stretch, start->node, end->node, operand,
                        overlay->changes ? NONE : operand));
        if (network->segments.count == before) {
            (end->has_merged ? end : start)->has_merged = false;
            TRY(report(overlay, CHANGE_VEV, start->node));
        }
    }
    for (Index i = 0; i < boundary->edges.count; i++) {
        MovedVertex *fate = &fates[boundary->edges.at[i].start];
        TRY(fate->has_merged ? report(overlay, CHANGE_VFV, fate->node) : STATUS_OK);
        fate->has_merged = false;
    }
    return STATUS_OK;
}

/// A pinch is a new vertex on an edge, which is then joined to the node across a face. A vertex that is no
/// node is a place where two edges have come to touch.
static Status report_joins(RegionOverlay *overlay, const Map *map)
{
    Network *network = &overlay->network;
    for (Index i = 0; i < network->pinches.count; i++)
        TRY(report(overlay, CHANGE_VFV, network->pinches.at[i]));
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        Index node, known = network->nodes.count;
        TRY(network_node(network, map->vertices.at[vertex], &node));
        TRY(node < known ? STATUS_OK : report(overlay, CHANGE_VFV, node));
    }
    return STATUS_OK;
}

static Status arrange_operands(RegionOverlay *overlay, Region *result)
{
    TRY(find_boundaries(overlay));
    choose_frame(overlay);
    double inherited = 0;
    for (Index i = 0; i < overlay->count; i++) {
        TRY(add_operand(overlay, i));
        inherited = greater(inherited, overlay->operands[i]->arrangement.map.error_bound);
    }
    TRY(network_arrange(overlay->task, &overlay->network, &result->arrangement));
    VERIFY(overlay->task, map_check(overlay->task, &result->arrangement.map));
    VERIFY(overlay->task, map_check_windings(overlay->task, &result->arrangement.map, NULL));
    result->placement = overlay->frame;
    result->arrangement.map.error_bound = greater(result->arrangement.map.error_bound, inherited);
    return overlay->changes ? report_joins(overlay, &result->arrangement.map) : STATUS_OK;
}

/// A Boolean of the first operand with all the others.
typedef struct {
    Boolean op;
    const Region *const *operands;
    Index count, unbounded_count;
} RegionBoolean;

/// `cover` has the operands whose boundaries wind around the face. It is inside those of them that are
/// bounded, and inside the unbounded operands that are not among them.
static Status ask(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    (void)dimension;
    const RegionBoolean *boolean = user;
    bool in_first = (cover.count && pair_high(cover.at[0]) == 0) == region_is_bounded(boolean->operands[0]);
    Index others = boolean->unbounded_count - in_first;
    for (Index i = 0; i < cover.count; i++)
        others += region_is_bounded(boolean->operands[pair_high(cover.at[i])]) ? 1 : -1;
    bool in_others = boolean->op == BOOLEAN_INTERSECTION     ? others == boolean->count - 1
                     : boolean->op == BOOLEAN_SYM_DIFFERENCE ? others % 2
                                                             : others > 0;
    return boolean_holds(boolean->op, in_first, in_others) ? PUSH(arena, *keys, 0) : STATUS_OK;
}

static Status select_faces(Task *task, RegionBoolean boolean, const Map *map, bool *is_inside)
{
    LabelledMap labelled = {.map = *map, .has_only_areas = true};
    Selection selection;
    for (Index i = 0; i < boolean.count; i++)
        boolean.unbounded_count += !region_is_bounded(boolean.operands[i]);
    TRY(map_cover_faces_by_loops(task, map, boolean.count, &labelled.covers));
    TRY(select_pieces(task, &labelled, (Rule){ask, &boolean, false}, &selection));
    List faces = selection.count ? selection.at[0].cells[2] : (List){0};
    for (Index i = 0; i < faces.count; i++)
        is_inside[faces.at[i]] = true;
    return STATUS_OK;
}

static Status run_overlay(RegionOverlay overlay, Boolean op, Region *result)
{
    Status status = STATUS_NOT_CERTIFIED;
    Index known = overlay.changes ? overlay.changes->count : 0;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && status == STATUS_NOT_CERTIFIED; attempt++) {
        overlay.network = (Network){.resolution = COARSENING * overlay.network.resolution};
        *result = (Region){0};
        if (overlay.changes)
            overlay.changes->count = known;
        status = arrange_operands(&overlay, result);
        arena_free(&overlay.network.arena);
    }
    TRY(status);
    const Map *map = &result->arrangement.map;
    TRY(ALLOC_ZERO(&overlay.task->arena, result->is_inside, map_face_count(map)));
    Task helper = task_helper(overlay.task);
    RegionBoolean boolean = {op, overlay.operands, overlay.count, 0};
    return task_dismiss(overlay.task, &helper, select_faces(&helper, boolean, map, result->is_inside));
}

Status region_boolean(Task *task, Boolean op, const Region *const *operands, Index count, Region *result)
{
    return run_overlay((RegionOverlay){.task = task, .operands = operands, .count = count}, op, result);
}

Status region_complement(Task *task, const Region *region, Region *result)
{
    TRY(region_boolean(task, BOOLEAN_UNION, &region, 1, result));
    for (Index face = 0; face < map_face_count(&result->arrangement.map); face++)
        result->is_inside[face] = !result->is_inside[face];
    return STATUS_OK;
}

Status region_transform(Task *task, const Region *region, Point turn, Point shift, Changes *changes,
                        Region *result)
{
    *result = *region;
    result->placement = isometry_then(region->placement, (Isometry){turn, shift});
    Box box = region_map_box(region);
    double magnitude = box_magnitude(isometry_box(result->placement, box));
    if (!(magnitude <= MAX_MAGNITUDE))
        return FAIL(task, STATUS_LIMIT, "a region's coordinates may reach %g at most", MAX_MAGNITUDE);
    if (FAR_RESOLUTION_SHARE * magnitude <=
        greater(region->arrangement.resolution, resolution_for(box_magnitude(box), 0)))
        return STATUS_OK;

    // Doubles are coarser here than the map is. An overlay with itself finds what they cannot hold.
    Region coarser = {0};
    Index known = changes->count;
    const Region *moved = result;
    TRY(run_overlay((RegionOverlay){.task = task, .operands = &moved, .count = 1, .changes = changes},
                    BOOLEAN_UNION, &coarser));
    if (changes->count > known)
        *result = coarser;
    return STATUS_OK;
}
