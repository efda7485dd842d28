// Each method is a question about the map in which every ring is an area of its own.
#include "ops/repair.h"

#include "ops/extract.h"

/// The rings of a run of paths, and their map. Feature `i` is the `i`th ring.
typedef struct {
    Geometry geometry;
    Indices paths, shells; ///< For each ring: its path in the input, and the ring that is its shell.
    LabelledMap labelled;
} Rings;

/// A copy of a ring that is a polygon of its own.
static Status copy_as_shell(Arena *arena, Geometry *to, const Geometry *from, Index path)
{
    Path original = from->paths.at[path];
    Geometry view = *from;
    original.role = ROLE_SHELL;
    view.paths.at = &original;
    return geometry_copy_path(arena, to, &view, 0);
}

static Status map_rings(Task *task, const Geometry *from, Index first, Index end, Rings *rings)
{
    *rings = (Rings){0};
    for (Index path = first; path < end; path++) {
        Role role = from->paths.at[path].role;
        if (role_dimension(role) < 2)
            continue;
        Index shell = role == ROLE_SHELL ? rings->paths.count : LAST(rings->shells);
        TRY(PUSH(&task->arena, rings->shells, shell));
        TRY(PUSH(&task->arena, rings->paths, path));
        geometry_begin_feature(&rings->geometry);
        TRY(copy_as_shell(&task->arena, &rings->geometry, from, path));
    }
    return labelled_map_build(task, &rings->geometry, (Precision){0}, &rings->labelled);
}

/// Finds for each ring whether it shares a cell of the given dimension with its shell.
static Status find_rings_at_shells(Arena *arena, const Rings *rings, int dimension, bool **meets)
{
    const Map *map = &rings->labelled.map;
    Cover cover = {0};
    TRY(ALLOC_ZERO(arena, *meets, rings->paths.count));
    for (Index cell = 0; cell < (dimension ? map_face_count(map) : map->vertices.count); cell++) {
        TRY(labelled_map_cover(arena, &rings->labelled, (Cell){dimension, cell}, &cover));
        for (Index i = 0, shell = NONE; i < cover.count; i++) { // A shell comes before its holes.
            Index ring = pair_high(cover.at[i]);
            shell = rings->shells.at[ring] == ring ? ring : shell;
            (*meets)[ring] |= rings->shells.at[ring] == shell;
        }
    }
    return STATUS_OK;
}

// Winding ----------------------------------------------------------------------------------------

/// Whether the rings around a face include a shell without any of its holes.
static bool is_in_polygon(const Rings *rings, List around)
{
    for (Index i = 0; i < around.count; i++)
        if (rings->shells.at[around.at[i]] == around.at[i] &&
            (i + 1 == around.count || rings->shells.at[around.at[i + 1]] != around.at[i]))
            return true;
    return false;
}

Status repair_measure_loss(Task *task, const Geometry *geometry, Loss *loss)
{
    if (!geometry_has_holes(geometry))
        return STATUS_OK;
    Rings rings;
    bool *overlaps_shell, *is_counted;
    TRY(map_rings(task, geometry, 0, geometry->paths.count, &rings));
    TRY(find_rings_at_shells(&task->arena, &rings, 2, &overlaps_shell));
    TRY(ALLOC_ZERO(&task->arena, is_counted, rings.paths.count));
    for (Index face = 0; face < map_face_count(&rings.labelled.map); face++) {
        List around = lists_get(rings.labelled.covers, face);
        if (is_in_polygon(&rings, around))
            continue;
        bool is_lost = false;
        for (Index i = 0; i < around.count; i++) {
            Index ring = around.at[i];
            if (overlaps_shell[ring])
                continue;
            Point place = rings.geometry.points.at[rings.geometry.paths.at[ring].first];
            *loss = loss_add(*loss, (Loss){!is_counted[ring], 0, place});
            is_lost = is_counted[ring] = true;
        }
        loss->area += is_lost ? map_face_area(&rings.labelled.map, face) : 0;
    }
    return STATUS_OK;
}

// Structure --------------------------------------------------------------------------------------

static bool encloses_anything(const Rings *rings, Index ring)
{
    Lists covers = rings->labelled.covers;
    for (Index i = 0; i < covers.first[covers.count]; i++)
        if (covers.items[i] == ring)
            return true;
    return false;
}

/// Redraws one polygon. As in GEOS, a shell without area takes its holes with it.
static Status redraw_structure(Task *task, const Geometry *from, Index first, Index end, Geometry *to)
{
    if (end == first + 1)
        return geometry_copy_path(&task->arena, to, from, first);
    Rings rings;
    bool *meets_shell;
    TRY(map_rings(task, from, first, end, &rings));
    if (!encloses_anything(&rings, 0))
        return STATUS_OK;
    TRY(find_rings_at_shells(&task->arena, &rings, 0, &meets_shell));
    for (Index path = first; path < end; path++)
        if (meets_shell[path - first])
            TRY(geometry_copy_path(&task->arena, to, from, path));
    for (Index path = first; path < end; path++)
        if (!meets_shell[path - first])
            TRY(copy_as_shell(&task->arena, to, from, path));
    return STATUS_OK;
}

// Linework ---------------------------------------------------------------------------------------

/// Lists the faces that are an odd number of edges away from the outside, by the shortest way. An edge counts
/// once, however many rings run along it.
static Status find_odd_faces(Arena *arena, const Map *map, Indices *odd)
{
    Index *depth;
    Indices queue = {0};
    TRY(ALLOC_NONE(arena, depth, map_face_count(map)));
    TRY(PUSH(arena, queue, OUTER_FACE));
    depth[OUTER_FACE] = 0;
    for (Index next = 0; next < queue.count; next++) {
        Index face = queue.at[next];
        List cycles = lists_get(map->cycles, face);
        if (depth[face] % 2)
            TRY(PUSH(arena, *odd, face));
        for (Index i = 0; i < cycles.count; i++) {
            Index half = cycles.at[i];
            do {
                Index beyond = map->face[half_twin(half)];
                if (depth[beyond] == NONE) {
                    depth[beyond] = depth[face] + 1;
                    TRY(PUSH(arena, queue, beyond));
                }
            } while ((half = map->next[half]) != cycles.at[i]);
        }
    }
    return indices_sort_unique(arena, odd);
}

/// Draws all the rings among some paths as one area, or else as what they have collapsed to.
static Status redraw_linework(Task *task, const Geometry *from, Index first, Index end, Geometry *to,
                              double *error_bound)
{
    Rings rings;
    Extractor extractor;
    Indices faces = {0};
    Index *edges;
    TRY(map_rings(task, from, first, end, &rings));
    const Map *map = &rings.labelled.map;
    *error_bound = greater(*error_bound, map->error_bound);
    if (!map->edges.count) {
        for (Index ring = 0; ring < rings.paths.count; ring++) {
            Index point = rings.geometry.paths.at[ring].first;
            TRY(geometry_begin_path(&task->arena, to, ROLE_POINT));
            TRY(geometry_reserve(&task->arena, to, 1));
            geometry_put(to, rings.geometry.points.at[point], false,
                         geometry_ordinates(&rings.geometry, point));
        }
        return STATUS_OK;
    }
    TRY(extractor_init(task, &rings.labelled, &extractor));
    TRY(find_odd_faces(&task->arena, map, &faces));
    if (faces.count)
        return extract_faces(&extractor, list_of(faces), to);
    TRY(indices_count_up(&task->arena, map->edges.count, &edges));
    return extract_piece(&extractor, (Piece){.cells[1] = {edges, map->edges.count}}, &ANY_LINEAGE, to);
}

static Status redraw_feature(Task *task, const Geometry *from, Index first, Index end, RepairMethod method,
                             Geometry *to, double *error_bound)
{
    if (method == REPAIR_LINEWORK && from->paths.at[first].role == ROLE_SHELL)
        return redraw_linework(task, from, first, end, to, error_bound);
    for (Index path = first, next; path < end; path = next) {
        Path part = from->paths.at[path];
        next = geometry_end_of_part(from, path);
        if (method == REPAIR_STRUCTURE && part.role == ROLE_SHELL)
            TRY(redraw_structure(task, from, path, next, to));
        else if (method != REPAIR_STRUCTURE || part.role == ROLE_POINT || path_has_length(from, part))
            for (Index copied = path; copied < next; copied++)
                TRY(geometry_copy_path(&task->arena, to, from, copied));
    }
    return STATUS_OK;
}

Status repair_redraw(Task *task, const Geometry *from, RepairMethod method, Geometry *to, double *error_bound)
{
    TRY(geometry_gain_ordinates(&task->arena, to, from->has_z, from->has_m));
    for (Index first = 0, end; first < from->paths.count; first = end) {
        end = geometry_first_path(from, from->paths.at[first].feature + 1);
        TRY(redraw_feature(task, from, first, end, method, to, error_bound));
    }
    return STATUS_OK;
}
