// The geometry of strokes, and figures made of them.
#include "figure/figure.h"

Stroke stroke_bulging(Xyz start, Xyz end, double bulge)
{
    Xyz chord = xyz_sub(end, start);
    Xyz through = xyz_add(start, xyz_mix(chord, 0.5, xy_left(chord), -bulge / 2));
    return bulge == 0 ? stroke_line(start, end) : stroke_arc(start, through, end);
}

// The path through the three points turns by half the arc's angle, and the bulge is the tangent of
// half of that. Each form of that tangent is free of cancellation on its side of a semicircle.
double stroke_bulge(Stroke stroke)
{
    if (stroke.kind != STROKE_ARC)
        return 0;
    Xyz in = xyz_sub(stroke.through, stroke.start), out = xyz_sub(stroke.end, stroke.through);
    double sine = xy_cross(in, out), cosine = xy_dot(in, out), length = hypot(sine, cosine);
    if (sine == 0)
        return 0;
    return cosine >= 0 ? sine / (length + cosine) : (length - cosine) / sine;
}

Xyz stroke_centre(Stroke arc)
{
    if (stroke_is_circle(arc))
        return xyz_mix(arc.start, 0.5, arc.through, 0.5);
    double bulge = stroke_bulge(arc);
    Xyz chord = xyz_sub(arc.end, arc.start);
    return xyz_add(arc.start, xyz_mix(chord, 0.5, xy_left(chord), (1 / bulge - bulge) / 4));
}

void stroke_halve(Stroke arc, Stroke halves[2])
{
    Xyz middle = arc.through;
    double half_bulge = 1;
    if (!stroke_is_circle(arc)) {
        double bulge = stroke_bulge(arc);
        middle = bulge == 0 ? middle : stroke_bulging(arc.start, arc.end, bulge).through;
        half_bulge = bulge / (1 + hypot(1, bulge));
    }
    halves[0] = stroke_bulging(arc.start, middle, half_bulge);
    halves[1] = stroke_bulging(middle, arc.end, half_bulge);
}

// With the start as origin, the circle of curvature k and unit normal n is k q.q / 2 = n.q. That
// form needs no centre, so it serves for flat arcs and for segments.
double stroke_offset(Stroke stroke, Xyz point)
{
    Xyz chord = xyz_sub(stroke.end, stroke.start), step = xyz_sub(point, stroke.start);
    double bulge = stroke_bulge(stroke), scale = (1 + bulge * bulge) * xy_norm(chord);
    Xyz normal = xyz_mix(xy_left(chord), (1 - bulge * bulge) / scale, chord, 2 * bulge / scale);
    double curvature = 4 * bulge / scale, twice = curvature * xy_dot(step, step) - 2 * xy_dot(normal, step);
    return fabs(twice) / (1 + sqrt(fmax(0, 1 + curvature * twice)));
}

Extent stroke_extent(Stroke stroke)
{
    Extent extent = extent_with(extent_around(stroke.start, 0), stroke.end);
    double bulge = stroke_bulge(stroke);
    if (bulge == 0 && !stroke_is_circle(stroke))
        return extent;
    Xyz centre = stroke_centre(stroke), chord = xyz_sub(stroke.end, stroke.start);
    double radius = xy_distance(centre, stroke.start);
    for (int quarter = 0; quarter < 4; quarter++) {
        Xyz extreme = xyz_mix(centre, 1, xy_heading(90.0 * quarter), radius);
        if (xy_cross(chord, xyz_sub(extreme, stroke.start)) * bulge <= 0)
            extent = extent_with(extent, extreme);
    }
    return extent;
}

Stroke stroke_reversed(Stroke stroke)
{
    Stroke reversed = stroke;
    reversed.start = stroke.end;
    reversed.end = stroke.start;
    if (stroke.kind == STROKE_FREEFORM) {
        reversed.from = stroke.to;
        reversed.to = stroke.from;
    }
    return reversed;
}

void figure_begin_trail(Figure *figure, TrailRole role)
{
    APPEND(figure->trails, (Trail){role, figure->strokes.count, 0});
}

void figure_add(Figure *figure, Stroke stroke)
{
    APPEND(figure->strokes, stroke);
    BACK(figure->trails).count++;
}

void figure_copy_trail(Figure *figure, const Figure *from, size_t trail, TrailRole role)
{
    figure_begin_trail(figure, role);
    for (size_t i = 0; i < from->trails.at[trail].count; i++)
        figure_add(figure, trail_strokes(from, from->trails.at[trail])[i]);
}

size_t figure_part_size(const Figure *figure, size_t first)
{
    size_t next = first + 1;
    while (next < figure->trails.count && figure->trails.at[next].role == TRAIL_HOLE)
        next++;
    return next - first;
}

void figure_rescale(Figure *figure, double from, double to)
{
    for (size_t i = 0; i < figure->strokes.count; i++) {
        Stroke *stroke = &figure->strokes.at[i];
        xyz_rescale(&stroke->start, from, to);
        xyz_rescale(&stroke->end, from, to);
        if (stroke->kind == STROKE_ARC)
            xyz_rescale(&stroke->through, from, to);
    }
}

void figure_clear(Figure *figure)
{
    figure->strokes.count = figure->trails.count = 0;
}

void figure_free(Figure *figure)
{
    CPLFree(figure->strokes.at);
    CPLFree(figure->trails.at);
    *figure = (Figure){0};
}
