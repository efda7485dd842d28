// Building a chart, and finding what covers its edges and vertices.
#include "ops/chart.h"

#include "map/cover.h"

Status chart_build(Task *task, const Drawing *input, Precision precision, Chart *chart)
{
    *chart = (Chart){.input = input, .has_only_areas = true};
    for (Index path = 0; path < input->paths.count; path++)
        chart->has_only_areas &= role_dimension(input->paths.at[path].role) == 2;
    TRY(normalize(task, input, precision, &chart->map));
    return map_cover_faces(task, &chart->map, input, &chart->covers);
}

Status chart_build_abridged(Task *task, const Drawing *input, Precision precision, Chart *chart)
{
    if (precision.grid > 0 || precision.flattening > 0 || !is_worth_abridging(input))
        return chart_build(task, input, precision, chart);
    if (precision.magnitude == 0)
        precision.magnitude = box_magnitude(drawing_box(task->scratch, input));
    Abridgement *abridgement;
    TRY(ALLOC(&task->arena, abridgement, 1));
    TRY(abridge(task, input, precision.magnitude, precision_reach(precision), abridgement));
    TRY(chart_build(task, &abridgement->drawing, precision, chart));
    chart->abridgement = abridgement;
    return chart->map.error_bound <= precision_reach(precision) ? STATUS_OK
                                                                : chart_build(task, input, precision, chart);
}

Pairs chart_marks(const Chart *chart, Index vertex)
{
    Pairs marks = chart->map.marks;
    Index first = pairs_lower_bound(marks, pair_of(vertex, 0)), end = first;
    while (end < marks.count && pair_high(marks.at[end]) == vertex)
        end++;
    return end > first ? (Pairs){marks.at + first, end - first, 0} : (Pairs){0};
}

static Status add_face(Arena *arena, const Chart *chart, Index face, Cover *cover)
{
    List features = lists_get(chart->covers, face);
    TRY(RESERVE(arena, *cover, features.count));
    for (Index i = 0; i < features.count; i++)
        cover->at[cover->count++] = pair_of(features.at[i], 2);
    return STATUS_OK;
}

/// Adds the face of a half-edge, and the lines along it.
static Status add_half(Arena *arena, const Chart *chart, Index half, Cover *cover)
{
    List terms = lists_get(chart->map.labels, half_edge(half));
    for (Index i = 0; i < terms.count && !chart->has_only_areas; i++)
        if (chart_term_path(chart, terms.at[i])->role == ROLE_LINE)
            TRY(PUSH(arena, *cover, pair_of(chart_term_path(chart, terms.at[i])->feature, 1)));
    return add_face(arena, chart, chart->map.face[half], cover);
}

static Status add_vertex(Arena *arena, const Chart *chart, Index vertex, Cover *cover)
{
    List spokes = lists_get(chart->map.spokes, vertex);
    Pairs marks = chart_marks(chart, vertex);
    for (Index i = 0; i < marks.count; i++)
        TRY(PUSH(arena, *cover, pair_of(span_path(chart->input, pair_low(marks.at[i]))->feature, 0)));
    for (Index i = 0; i < spokes.count; i++)
        TRY(add_half(arena, chart, spokes.at[i], cover));
    return spokes.count ? STATUS_OK : add_face(arena, chart, map_island_face(&chart->map, vertex), cover);
}

Status chart_cover(Arena *arena, const Chart *chart, Cell cell, Cover *cover)
{
    cover->count = 0;
    if (cell.dimension == 2)
        return add_face(arena, chart, cell.index, cover);
    if (cell.dimension == 1) {
        TRY(add_half(arena, chart, 2 * cell.index, cover));
        TRY(add_face(arena, chart, chart->map.face[2 * cell.index + 1], cover));
    } else {
        TRY(add_vertex(arena, chart, cell.index, cover));
    }
    TRY(pairs_sort(arena, *cover));
    Index kept = 0;
    for (Index i = 0; i < cover->count; i++)
        if (i + 1 == cover->count || pair_high(cover->at[i + 1]) != pair_high(cover->at[i]))
            cover->at[kept++] = cover->at[i];
    cover->count = kept;
    return STATUS_OK;
}
