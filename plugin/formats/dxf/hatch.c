// Reads the boundary loops of a HATCH.
#include "formats/dxf/codes.h"
#include "formats/dxf/pen.h"

enum { LOOP = 92, EDGE = 72, STYLE = 75 };

/// Edges whose ends are nearer than this share of their loop's size were meant to meet.
#define GAP_SHARE 1e-6

/// Rounding a centre, a radius and the neighbour's end parts two ends by under this many last decimals.
enum { ROUNDINGS = 4 };

/// An ellipse is fitted between its neighbours if that moves it by no more than this many times the gap
/// that rounding may leave.
enum { MAX_PINNING = 16 };

/// How far ahead to look for the next edge of a loop whose edges are out of order.
enum { LOOKAHEAD = 256 };

/// The parameter of the point that lies at an angle from an ellipse's major axis.
static double parameter_at(double angle, double ratio)
{
    Xyz heading = xy_heading(angle);
    return xy_degrees((Xyz){heading.x * ratio, heading.y, 0});
}

// A clockwise edge measures its angles clockwise too.
static void draw_round_edge(Pen *pen, Entry edge, bool is_ellipse)
{
    double size = fabs(entry_number(edge, 40, 1)), ratio = is_ellipse ? size : 1;
    Xyz major = is_ellipse ? entry_point(edge, 11, WORLD.x) : (Xyz){.x = size};
    Xyz minor = xyz_scale(xy_left(major), entry_integer(edge, 73, 1) ? ratio : -ratio);
    double from = entry_number(edge, 50, 0), to = entry_number(edge, 51, 360),
           angle = angle_between(from, to);
    from = is_ellipse ? parameter_at(from, ratio) : from;
    if (is_ellipse && angle > 0 && angle < 360)
        angle = fmod(parameter_at(to, ratio) - from + 360, 360);
    pen_ellipse(pen, entry_point(edge, 10, WORLD.origin), major, minor, from, angle);
}

static void draw_edge(Pen *pen, Entry edge)
{
    int type = entry_integer(edge, EDGE, 0);
    if (type == LINE_EDGE)
        pen_line(pen, entry_point(edge, 10, WORLD.origin), entry_point(edge, 11, WORLD.origin));
    else if (type == ARC_EDGE || type == ELLIPSE_EDGE)
        draw_round_edge(pen, edge, type == ELLIPSE_EDGE);
    else if (type == SPLINE_EDGE)
        pen_spline(pen, edge, true);
    else
        pen->fault = "an edge is not a line, an arc, an ellipse or a spline";
}

static double gap_to(Xyz point, Segment segment)
{
    return fmin(xy_distance(point, segment.start), xy_distance(point, segment.end));
}

/// Orders and turns edges so that each starts where the last one ends, as nearly as they allow.
static void chain(Segment *edges, size_t count, double near)
{
    if (count > 1 && gap_to(edges[0].end, edges[1]) > near && gap_to(edges[0].start, edges[1]) <= near)
        edges[0] = segment_reversed(edges[0]);
    for (size_t i = 1; i < count; i++) {
        Xyz end = edges[i - 1].end;
        size_t next = i;
        while (next < count && next < i + LOOKAHEAD && gap_to(end, edges[next]) > near)
            next++;
        bool meets = next < count && next < i + LOOKAHEAD;
        Segment edge = edges[meets ? next : i];
        edges[meets ? next : i] = edges[i];
        bool is_backwards = meets && xy_distance(end, edge.end) < xy_distance(end, edge.start);
        edges[i] = is_backwards ? segment_reversed(edge) : edge;
    }
}

/// Whether an end of a segment can move by `gap` without changing its course.
static bool can_give(Segment segment, double gap)
{
    const double margin = 16;
    return segment.kind == SEGMENT_PARAMETRIC || xy_distance(segment.start, segment.end) > margin * gap;
}

/// How far the ends of an edge may be from where they were drawn. Those of an arc come from its centre and
/// its angles, and those of an ellipse from its ratio too.
static int looseness(Segment edge)
{
    enum { OF_LINE, OF_SPLINE, OF_ARC, OF_ELLIPSE };
    if (edge.kind != SEGMENT_PARAMETRIC)
        return edge.kind == SEGMENT_ARC ? OF_ARC : OF_LINE;
    return parametric_is_ellipse(edge.curve) ? OF_ELLIPSE : OF_SPLINE;
}

/// Closes a small gap by moving the end that was computed, rather than one that the file gave.
static void meet(Segment *before, Segment *after, double near)
{
    double gap = xy_distance(before->end, after->start);
    if (gap > near)
        return;
    if (can_give(*before, gap) && (looseness(*before) > looseness(*after) || !can_give(*after, gap)))
        before->end = after->start;
    else if (can_give(*after, gap))
        after->start = before->end;
}

/// How wide a gap between edges may be, if rounding left it. A ratio or an angle errs by a share of the size.
static double widest_rounding_gap(const Pen *pen, double decimal)
{
    Box extent = EMPTY_BOX;
    for (Index i = 0; i < pen->segments.count; i++)
        extent = box_join(extent, segment_bounds(pen->task->scratch, pen->segments.at[i]));
    double scale = greater(xy_norm(pen->frame.x), xy_norm(pen->frame.y));
    return greater(GAP_SHARE, decimal) * box_size(extent) + ROUNDINGS * decimal * scale +
           resolution_in(extent);
}

/// Adds an edge. An ellipse goes where its ends have moved, so that it is written without a gap.
static void add_edge(Pen *pen, Segment edge, double near)
{
    Parametric pinned;
    if (edge.kind == SEGMENT_PARAMETRIC && parametric_is_ellipse(edge.curve) &&
        parametric_miss(edge) > resolution_in(edge.curve->box) &&
        ellipse_pin(edge, &pinned) <= MAX_PINNING * near)
        pen_parametric(pen, pinned, edge.from, edge.to, edge.start, edge.end);
    else
        pen_add(pen, edge);
}

/// Makes a ring of the path's edges, with a line across each gap that is wider than `near`.
static void join_edges(Pen *pen, double near)
{
    Segments edges = pen->segments;
    chain(edges.at, edges.count, near);
    for (Index i = 0; i < edges.count; i++)
        meet(&edges.at[i], &edges.at[(i + 1) % edges.count], near);
    pen->segments = (Segments){0};
    for (Index i = 0; i < edges.count; i++) {
        add_edge(pen, edges.at[i], near);
        if (!xy_equal(edges.at[i].end, edges.at[(i + 1) % edges.count].start))
            pen_add(pen, segment_line(edges.at[i].end, edges.at[(i + 1) % edges.count].start));
    }
}

Index pen_hatch(Pen *pen, Entry entry)
{
    Affine plane = WORLD;
    plane.origin.z = entry_number(entry_before(entry, LOOP), 30, 0);
    pen->frame = affine_within(affine_within(pen->frame, affine_of_entity(entry)), plane);
    int style = entry_integer(entry, STYLE, STYLE_NESTED);
    int always = style == STYLE_IGNORE ? LOOP_IS_EXTERNAL : LOOP_IS_EXTERNAL | LOOP_IS_OUTERMOST;
    Entry loops = entry_before(entry_before(entry, STYLE), 98);
    for (Entry loop; entry_next_group(&loops, LOOP, &loop);) {
        int flags = entry_integer(loop, LOOP, 0);
        if (flags & LOOP_IS_TEXT_BOX) // It only keeps the pattern clear of a label.
            continue;
        if (flags & LOOP_IS_POLYLINE) {
            pen_vertices(pen, loop, 0, true);
        } else {
            double decimal = last_decimal(loop, 10, 21); // That of its points.
            for (Entry edge; entry_next_group(&loop, EDGE, &edge);)
                draw_edge(pen, edge);
            join_edges(pen, widest_rounding_gap(pen, decimal));
        }
        pen_end_path(pen, ROLE_SHELL, flags & always);
    }
    return style == STYLE_IGNORE ? 1 : style == STYLE_OUTERMOST ? 2 : NONE;
}
