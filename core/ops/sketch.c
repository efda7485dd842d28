// From cells to paths.
#include "ops/sketch.h"

Status sketcher_init(Task *task, const Chart *chart, Sketcher *sketcher)
{
    *sketcher = (Sketcher){.task = task, .chart = chart};
    return outline_init(task, &chart->map, &sketcher->outline);
}

typedef struct {
    Sketcher *sketcher;
    const Lineage *lineage;
    Drawing *out;
} Pen;

static inline void put(Pen pen, Station station)
{
    const Chart *chart = pen.sketcher->chart;
    Ordinates ordinates = drawing_has_ordinates(chart->input)
                              ? lineage_ordinates(pen.sketcher->task->scratch, chart, pen.lineage, station)
                              : NO_ORDINATES;
    drawing_put(pen.out, station.point, station.vertex == NONE, ordinates);
}

static Status begin_path(Pen pen, Role role, size_t most_points)
{
    Arena *arena = &pen.sketcher->task->arena;
    const Drawing *input = pen.sketcher->chart->input;
    TRY(drawing_gain_ordinates(arena, pen.out, input->has_z, input->has_m));
    TRY(drawing_begin_path(arena, pen.out, role));
    return drawing_reserve(arena, pen.out, most_points);
}

static void end_path(Pen pen)
{
    if (drawing_has_ordinates(pen.sketcher->chart->input))
        lineage_fill_gaps(pen.sketcher->chart, pen.lineage, pen.out);
}

static bool is_skipped(const Sketcher *sketcher, Index vertex)
{
    return sketcher->joins.is_skipped && sketcher->joins.is_skipped[vertex];
}

/// Puts back the points that a straight half-edge passes over, if it is a chord. `room` more will follow.
static Status put_left_out(Pen pen, Index half, size_t room)
{
    const Chart *chart = pen.sketcher->chart;
    Index term = lists_get(chart->map.labels, half_edge(half)).at[0], span = term_span(term);
    Index first = chart->abridgement->sources.at[span], last = chart->abridgement->sources.at[span + 1];
    TRY(drawing_reserve(&pen.sketcher->task->arena, pen.out, last - first + room));
    const Point *points = chart->abridgement->whole->points.at;
    Point *to = pen.out->points.at + pen.out->points.count;
    bool is_against = term_half(term, half_edge(half)) != half;
    for (Index i = 1; i < last - first; i++)
        *to++ = points[is_against ? last - i : first + i];
    drawing_adopt_straight(pen.out, last - first - 1);
    return STATUS_OK;
}

/// `spans`, unless NULL, gives the span that each half-edge follows.
static Status draw_path(Pen pen, Role role, List halves, const Index *spans)
{
    const Map *map = &pen.sketcher->chart->map;
    Joins joins = pen.sketcher->joins;
    TRY(begin_path(pen, role, 2 * (size_t)halves.count + 1));
    Index i = 0;
    while (is_skipped(pen.sketcher, map_origin(map, halves.at[i])))
        i++;
    Index vertex = map_origin(map, halves.at[i]);
    put(pen,
        (Station){map->vertices.at[vertex], vertex, half_edge(halves.at[i]), spans ? spans[i] : NONE, false});
    for (Index left = halves.count; left--; i = i + 1 < halves.count ? i + 1 : 0) {
        Index edge = half_edge(halves.at[i]), span = spans ? spans[i] : NONE;
        vertex = map_target(map, halves.at[i]);
        if (left && is_skipped(pen.sketcher, vertex))
            continue;
        const Shape *shape = joins.shapes ? joins.shapes[edge] : map->edges.at[edge].shape;
        if (shape != &LINE)
            put(pen, (Station){((const Arc *)shape)->through, NONE, edge, span, false});
        else if (pen.sketcher->chart->abridgement)
            TRY(put_left_out(pen, halves.at[i], 2 * (size_t)left));
        put(pen, (Station){map->vertices.at[vertex], vertex, edge, span, true});
    }
    end_path(pen);
    return STATUS_OK;
}

static Status draw_polygons(Pen pen, List faces)
{
    Outline *outline = &pen.sketcher->outline;
    TRY(outline_trace(pen.sketcher->task, outline, faces));
    for (Index i = 0; i < outline->rings.count; i++) {
        Ring ring = outline->rings.at[i];
        TRY(draw_path(pen, ring.is_shell ? ROLE_SHELL : ROLE_HOLE,
                      (List){outline->halves.at + ring.first, ring.count}, NULL));
    }
    return STATUS_OK;
}

static Status draw_lines(Pen pen, List edges)
{
    Strokes *strokes = &pen.sketcher->strokes;
    TRY(strokes_trace(pen.sketcher->task, pen.sketcher->chart, pen.lineage, edges, strokes));
    for (Index i = 0, first = 0; i < strokes->ends.count; first = strokes->ends.at[i++])
        TRY(draw_path(pen, ROLE_LINE, strokes_line(strokes, i), strokes->spans.at + first));
    return STATUS_OK;
}

static bool vertex_precedes(void *user, Index a, Index b)
{
    const Point *points = user;
    return point_precedes(points[a], points[b]);
}

static Status draw_points(Pen pen, List vertices)
{
    Arena *arena = &pen.sketcher->task->arena;
    Point *points = pen.sketcher->chart->map.vertices.at;
    Indices *order = &pen.sketcher->points;
    order->count = 0;
    for (Index i = 0; i < vertices.count; i++)
        TRY(PUSH(arena, *order, vertices.at[i]));
    TRY(indices_sort(arena, order->at, order->count, vertex_precedes, points));
    for (Index i = 0; i < order->count; i++) {
        TRY(begin_path(pen, ROLE_POINT, 1));
        put(pen, (Station){points[order->at[i]], order->at[i], NONE, NONE, false});
        end_path(pen);
    }
    return STATUS_OK;
}

Status sketch_piece(Sketcher *sketcher, Piece piece, const Lineage *lineage, Drawing *out)
{
    Pen pen = {sketcher, lineage, out};
    if (piece.cells[2].count)
        TRY(draw_polygons(pen, piece.cells[2]));
    if (piece.cells[1].count)
        TRY(draw_lines(pen, piece.cells[1]));
    return piece.cells[0].count ? draw_points(pen, piece.cells[0]) : STATUS_OK;
}

Status sketch_faces(Sketcher *sketcher, List faces, Drawing *out)
{
    return draw_polygons((Pen){sketcher, &ANY_LINEAGE, out}, faces);
}

Status sketch_line(Sketcher *sketcher, List halves, Drawing *out)
{
    return draw_path((Pen){sketcher, &ANY_LINEAGE, out}, ROLE_LINE, halves, NULL);
}
