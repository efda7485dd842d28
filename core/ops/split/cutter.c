// The faces of a feature are joined across every edge that is no blade. A blade cuts where that leaves its
// two sides apart, so one that ends inside does not, and several that cross an area together do.
#include "ops/split/cutter.h"

#include <string.h>

Status cutter_init(Task *task, const LabelledMap *labelled, Index first_method, Cutter *cutter)
{
    *cutter = (Cutter){.task = task, .labelled = labelled, .first_method = first_method};
    TRY(ALLOC_NONE(&task->arena, cutter->forest, map_face_count(&labelled->map)));
    return ALLOC(&task->arena, cutter->corners, map_face_count(&labelled->map));
}

static bool covers(const LabelledMap *labelled, Index feature, Index half)
{
    List cover = lists_get(labelled->covers, labelled->map.face[half]);
    Index place = keys_lower_bound(cover.at, sizeof *cover.at, cover.count, feature);
    return place < cover.count && cover.at[place] == feature;
}

/// A ring is a blade only where it bounds its feature, which a spike does not.
static bool is_blade_term(const Cutter *cutter, Index edge, Index term)
{
    const LabelledMap *labelled = cutter->labelled;
    const Path *path = labelled_map_term_path(labelled, term);
    return path->feature >= cutter->first_method &&
           (path->role == ROLE_LINE ||
            covers(labelled, path->feature, 2 * edge) != covers(labelled, path->feature, 2 * edge + 1));
}

static bool is_blade(const Cutter *cutter, Index edge)
{
    List terms = lists_get(cutter->labelled->map.labels, edge);
    for (Index i = 0; i < terms.count; i++)
        if (is_blade_term(cutter, edge, terms.at[i]))
            return true;
    return false;
}

// Areas ----------------------------------------------------------------------------------------

static Status join_neighbours(Cutter *cutter, Index face)
{
    Arena *arena = &cutter->task->arena;
    const Map *map = &cutter->labelled->map;
    List cycles = lists_get(map->cycles, face);
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do {
            Index beyond = map->face[half_twin(half)];
            if (cutter->forest[beyond] == NONE)
                TRY(PUSH(arena, cutter->edges, half_edge(half)));
            else if (face < beyond && is_blade(cutter, half_edge(half)))
                TRY(PUSH(arena, cutter->inner, half_edge(half)));
            else if (face < beyond)
                forest_join(cutter->forest, face, beyond);
        } while ((half = map->next[half]) != cycles.at[i]);
    }
    return STATUS_OK;
}

/// The root of the polygon on the left of a half-edge, or NONE outside the feature.
static Index polygon_of(const Cutter *cutter, Index half)
{
    Index face = cutter->labelled->map.face[half];
    return cutter->forest[face] == NONE ? NONE : forest_root(cutter->forest, face);
}

static bool is_junction(const Cutter *cutter, Index vertex)
{
    List spokes = lists_get(cutter->labelled->map.spokes, vertex);
    Index borders = 0;
    for (Index i = 0; i < spokes.count && borders <= 2; i++)
        borders += polygon_of(cutter, spokes.at[i]) != polygon_of(cutter, half_twin(spokes.at[i]));
    return borders > 2;
}

static Status keep_cuts(Cutter *cutter)
{
    Arena *arena = &cutter->task->arena;
    for (Index i = 0; i < cutter->inner.count; i++) {
        Index edge = cutter->inner.at[i];
        if (polygon_of(cutter, 2 * edge) == polygon_of(cutter, 2 * edge + 1))
            continue;
        cutter->is_cut = true;
        TRY(PUSH(arena, cutter->edges, edge));
        for (int end = 0; end < 2; end++)
            if (is_junction(cutter, cutter->labelled->map.edges.at[edge].ends[end]))
                TRY(PUSH(arena, cutter->nodes, cutter->labelled->map.edges.at[edge].ends[end]));
    }
    return STATUS_OK;
}

static bool half_precedes(const Map *map, Index a, Index b)
{
    Index first = map_origin(map, a), second = map_origin(map, b);
    return first == second ? map->rank[a] < map->rank[b]
                           : point_precedes(map->vertices.at[first], map->vertices.at[second]);
}

static bool face_precedes(void *user, Index a, Index b)
{
    const Cutter *cutter = user;
    return half_precedes(&cutter->labelled->map, cutter->corners[forest_root(cutter->forest, a)],
                         cutter->corners[forest_root(cutter->forest, b)]);
}

static Status list_polygons(Cutter *cutter)
{
    Arena *arena = &cutter->task->arena;
    Indices faces = cutter->faces;
    for (Index i = 0; i < 2 * cutter->edges.count; i++) {
        Index half = 2 * cutter->edges.at[i / 2] + i % 2, polygon = polygon_of(cutter, half);
        if (polygon != NONE && (cutter->corners[polygon] == NONE ||
                                half_precedes(&cutter->labelled->map, half, cutter->corners[polygon])))
            cutter->corners[polygon] = half;
    }
    TRY(indices_sort(arena, faces.at, faces.count, face_precedes, cutter));
    for (Index end = 1; end <= faces.count; end++)
        if (end == faces.count || face_precedes(cutter, faces.at[end - 1], faces.at[end]))
            TRY(PUSH(arena, cutter->polygon_ends, end));
    return STATUS_OK;
}

static Status cut_area(Cutter *cutter, List faces)
{
    for (Index i = 0; i < faces.count; i++) {
        cutter->forest[faces.at[i]] = faces.at[i];
        cutter->corners[faces.at[i]] = NONE;
        TRY(PUSH(&cutter->task->arena, cutter->faces, faces.at[i]));
    }
    for (Index i = 0; i < faces.count; i++)
        TRY(join_neighbours(cutter, faces.at[i]));
    TRY(keep_cuts(cutter));
    TRY(list_polygons(cutter));
    for (Index i = 0; i < faces.count; i++)
        cutter->forest[faces.at[i]] = NONE;
    return STATUS_OK;
}

// Lines ----------------------------------------------------------------------------------------

/// A line without length is a point too.
static bool has_point_blade(const Cutter *cutter, Index vertex)
{
    const Geometry *input = cutter->labelled->input;
    Pairs marks = labelled_map_marks(cutter->labelled, vertex);
    for (Index i = 0; i < marks.count; i++) {
        Path path = *segment_path(input, pair_low(marks.at[i]));
        if (path.feature >= cutter->first_method && role_dimension(path.role) < 2 &&
            !path_has_length(input, path))
            return true;
    }
    return false;
}

static Status list_blades(Cutter *cutter, Index edge, Indices *features)
{
    List terms = lists_get(cutter->labelled->map.labels, edge);
    features->count = 0;
    for (Index i = 0; i < terms.count; i++)
        if (is_blade_term(cutter, edge, terms.at[i]))
            TRY(PUSH(&cutter->task->arena, *features,
                     labelled_map_term_path(cutter->labelled, terms.at[i])->feature));
    return features->count > 1 ? indices_sort_unique(&cutter->task->arena, features) : STATUS_OK;
}

/// A line is cut wherever a blade meets it, except where the blade only goes on along it.
static Status is_cut_between(Cutter *cutter, Index in, Index out, bool *is_cut)
{
    Index vertex = map_origin(&cutter->labelled->map, out);
    List spokes = lists_get(cutter->labelled->map.spokes, vertex);
    Indices *along = cutter->along;
    TRY(list_blades(cutter, half_edge(in), &along[0]));
    TRY(list_blades(cutter, half_edge(out), &along[1]));
    *is_cut = along[0].count != along[1].count ||
              (along[0].count && memcmp(along[0].at, along[1].at, along[0].count * sizeof(Index)) != 0) ||
              has_point_blade(cutter, vertex);
    for (Index i = 0; i < spokes.count && !*is_cut; i++)
        *is_cut =
            spokes.at[i] != half_twin(in) && spokes.at[i] != out && is_blade(cutter, half_edge(spokes.at[i]));
    return STATUS_OK;
}

static Status cut_lines(Cutter *cutter, Index feature, List edges)
{
    Arena *arena = &cutter->task->arena;
    Lineage lineage = lineage_of_split(feature);
    for (Index i = 0; i < edges.count; i++)
        TRY(PUSH(arena, cutter->edges, edges.at[i]));
    TRY(line_builder_trace(cutter->task, cutter->labelled, &lineage, edges, &cutter->lines));
    const Index *halves = cutter->lines.halves.at;
    for (Index line = 0, end = 1; line < cutter->lines.ends.count; end++) {
        bool is_last = end == cutter->lines.ends.at[line], is_cut = false;
        if (!is_last)
            TRY(is_cut_between(cutter, halves[end - 1], halves[end], &is_cut));
        if (is_cut)
            TRY(PUSH(arena, cutter->nodes, map_origin(&cutter->labelled->map, halves[end])));
        if (is_cut || is_last)
            TRY(PUSH(arena, cutter->stretch_ends, end));
        cutter->is_cut |= is_cut;
        line += is_last;
    }
    return STATUS_OK;
}

Status cutter_cut(Cutter *cutter, Piece whole)
{
    cutter->is_cut = false;
    cutter->nodes.count = cutter->edges.count = cutter->inner.count = 0;
    cutter->faces.count = cutter->polygon_ends.count = cutter->stretch_ends.count = 0;
    if (whole.cells[2].count)
        TRY(cut_area(cutter, whole.cells[2]));
    return whole.cells[1].count ? cut_lines(cutter, pair_high(whole.key), whole.cells[1]) : STATUS_OK;
}
