// Building a labelled map, and finding what covers its edges and vertices.
#include "ops/labelled_map.h"

#include "base/shortcuts.h"
#include "builders/preconditions.h"
#include "map/cover.h"
#include "number/double_double.h"

Status labelled_map_build(Task *task, const Geometry *input, Precision precision, LabelledMap *labelled)
{
    return labelled_map_build_traced(task, input, precision, NULL, labelled);
}

Status labelled_map_build_traced(Task *task, const Geometry *input, Precision precision,
                                 Dependence *dependence, LabelledMap *labelled)
{
    *labelled = (LabelledMap){.input = input, .has_only_areas = true, .flattening = precision.flattening};
    for (Index path = 0; path < input->paths.count; path++)
        labelled->has_only_areas &= role_dimension(input->paths.at[path].role) == 2;
    VERIFY(task, geometry_check_polygons(task, input));
    TRY(normalize_traced(task, input, precision, dependence, &labelled->map));
    return map_cover_faces(task, &labelled->map, input, &labelled->covers);
}

Status labelled_map_build_collapsed(Task *task, const Geometry *input, Precision precision,
                                    LabelledMap *labelled)
{
    if (precision.grid > 0 || precision.flattening > 0 || !shortcut_is_on(task, SHORTCUT_COLLAPSE) ||
        !is_worth_collapsing(input))
        return labelled_map_build(task, input, precision, labelled);
    if (precision.magnitude == 0)
        precision.magnitude = box_magnitude(geometry_box(task->scratch, input));
    CollapsedChains *collapsed;
    TRY(ALLOC(&task->arena, collapsed, 1));
    TRY(collapse_chains(task, input, precision.magnitude, precision_reach(precision), collapsed));
    TRY(labelled_map_build(task, &collapsed->geometry, precision, labelled));
    if (collapsed->geometry.points.count == input->points.count)
        return STATUS_OK;
    labelled->collapsed = collapsed;
    shortcut_note(task, SHORTCUT_COLLAPSE, true);
    return labelled->map.error_bound <= precision_reach(precision)
               ? STATUS_OK
               : labelled_map_build(task, input, precision, labelled);
}

Pairs labelled_map_marks(const LabelledMap *labelled, Index vertex)
{
    Pairs marks = labelled->map.marks;
    Index first = pairs_lower_bound(marks, pair_of(vertex, 0)), end = first;
    while (end < marks.count && pair_high(marks.at[end]) == vertex)
        end++;
    return end > first ? (Pairs){marks.at + first, end - first, 0} : (Pairs){0};
}

static Status add_face(Arena *arena, const LabelledMap *labelled, Index face, Cover *cover)
{
    List features = lists_get(labelled->covers, face);
    TRY(RESERVE(arena, *cover, features.count));
    for (Index i = 0; i < features.count; i++)
        cover->at[cover->count++] = pair_of(features.at[i], 2);
    return STATUS_OK;
}

/// Adds the face of a half-edge, and the lines along it.
static Status add_half(Arena *arena, const LabelledMap *labelled, Index half, Cover *cover)
{
    List terms = lists_get(labelled->map.labels, half_edge(half));
    for (Index i = 0; i < terms.count && !labelled->has_only_areas; i++)
        if (labelled_map_term_path(labelled, terms.at[i])->role == ROLE_LINE)
            TRY(PUSH(arena, *cover, pair_of(labelled_map_term_path(labelled, terms.at[i])->feature, 1)));
    return add_face(arena, labelled, labelled->map.face[half], cover);
}

static Status add_vertex(Arena *arena, const LabelledMap *labelled, Index vertex, Cover *cover)
{
    List spokes = lists_get(labelled->map.spokes, vertex);
    Pairs marks = labelled_map_marks(labelled, vertex);
    for (Index i = 0; i < marks.count; i++)
        TRY(PUSH(arena, *cover, pair_of(segment_path(labelled->input, pair_low(marks.at[i]))->feature, 0)));
    for (Index i = 0; i < spokes.count; i++)
        TRY(add_half(arena, labelled, spokes.at[i], cover));
    return spokes.count ? STATUS_OK
                        : add_face(arena, labelled, map_isolated_face(&labelled->map, vertex), cover);
}

Status labelled_map_cover(Arena *arena, const LabelledMap *labelled, Cell cell, Cover *cover)
{
    cover->count = 0;
    if (cell.dimension == 2)
        return add_face(arena, labelled, cell.index, cover);
    if (cell.dimension == 1) {
        TRY(add_half(arena, labelled, 2 * cell.index, cover));
        TRY(add_face(arena, labelled, labelled->map.face[2 * cell.index + 1], cover));
    } else {
        TRY(add_vertex(arena, labelled, cell.index, cover));
    }
    TRY(pairs_sort(arena, *cover));
    Index kept = 0;
    for (Index i = 0; i < cover->count; i++)
        if (i + 1 == cover->count || pair_high(cover->at[i + 1]) != pair_high(cover->at[i]))
            cover->at[kept++] = cover->at[i];
    cover->count = kept;
    return STATUS_OK;
}

double labelled_map_area(const LabelledMap *labelled)
{
    DoubleDouble area = {0, 0};
    for (Index face = 0; face < map_face_count(&labelled->map); face++)
        if (lists_get(labelled->covers, face).count)
            area = dd_add(area, (DoubleDouble){map_face_area(&labelled->map, face), 0});
    return area.high;
}
