// Host geometry in flat form: features made of paths, and paths made of points.
//
// A span is one segment or arc of a path, and is named by the index of its first point. A drawing
// is what the main path reads, what a map's labels refer to, and what operations write.
#ifndef VESICA_MAP_DRAWING_H
#define VESICA_MAP_DRAWING_H

#include "curve/arc.h"

/// A polygon is a shell followed by its holes. A ring repeats its first point at its end.
typedef enum { ROLE_POINT, ROLE_LINE, ROLE_SHELL, ROLE_HOLE } Role;

typedef struct {
    Index first, count; ///< Its points.
    Index feature;
    Index shell; ///< For a ring, the path of its polygon's shell.
    Role role;
} Path;

/// What a point carries beside x and y. NaN stands for none.
typedef struct {
    double z, m;
} Ordinates;

/// A zeroed drawing is empty. Paths are in the order of their features.
typedef struct {
    ARRAY(Point) points;
    ARRAY(bool) is_through;     ///< For each point: whether it is the through point of an arc.
    Indices path_of;            ///< For each point.
    ARRAY(Ordinates) ordinates; ///< For each point, if `has_z` or `has_m`.
    ARRAY(Path) paths;
    Index feature_count;
    bool has_z, has_m;
} Drawing;

#define NO_ORDINATES ((Ordinates){NAN, NAN})

static inline int role_dimension(Role role)
{
    return role == ROLE_HOLE ? 2 : (int)role;
}

static inline bool drawing_has_ordinates(const Drawing *drawing)
{
    return drawing->has_z || drawing->has_m;
}

static inline Ordinates drawing_ordinates(const Drawing *drawing, Index point)
{
    return drawing_has_ordinates(drawing) ? drawing->ordinates.at[point] : NO_ORDINATES;
}

/// The point at which a span ends, and the next one starts.
static inline Index span_end(const Drawing *drawing, Index span)
{
    return span + 1 + drawing->is_through.at[span + 1];
}

/// The last point of a path. Its spans are those that start before it.
static inline Index path_last(Path path)
{
    return path.first + path.count - 1;
}

static inline const Path *span_path(const Drawing *drawing, Index span)
{
    return &drawing->paths.at[drawing->path_of.at[span]];
}

/// The path after a point, a line, or a shell and its holes.
static inline Index drawing_end_of_part(const Drawing *drawing, Index first)
{
    Index end = first + 1;
    while (end < drawing->paths.count && drawing->paths.at[end].role == ROLE_HOLE)
        end++;
    return end;
}

/// Starts the next feature, which the paths added from now on belong to.
static inline void drawing_begin_feature(Drawing *drawing)
{
    drawing->feature_count++;
}

/// Starts a path of the current feature. A hole belongs to the last shell.
Status drawing_begin_path(Arena *arena, Drawing *drawing, Role role);

/// Gives a drawing Z, M or both from now on. The points that it has get none.
Status drawing_gain_ordinates(Arena *arena, Drawing *drawing, bool z, bool m);

/// Makes room for `extra` more points.
Status drawing_reserve(Arena *arena, Drawing *drawing, size_t extra);

/// Extends the current path by a point that there is room for.
static inline void drawing_put(Drawing *drawing, Point point, bool is_through, Ordinates ordinates)
{
    drawing->points.at[drawing->points.count++] = point;
    drawing->is_through.at[drawing->is_through.count++] = is_through;
    drawing->path_of.at[drawing->path_of.count++] = drawing->paths.count - 1;
    if (drawing_has_ordinates(drawing))
        drawing->ordinates.at[drawing->ordinates.count++] = ordinates;
    LAST(drawing->paths).count++;
}

/// Extends the current path by straight spans to `count` points that the caller has put after its last, where
/// there is room. The drawing has no Z or M.
void drawing_adopt_straight(Drawing *drawing, Index count);

/// Extends the current path by a point without Z or M.
Status drawing_add_point(Arena *arena, Drawing *drawing, Point point, bool is_through);

/// Adds a copy of one path of `from` to the current feature.
Status drawing_copy_path(Arena *arena, Drawing *drawing, const Drawing *from, Index path);

/// Empties a drawing and keeps its memory.
void drawing_clear(Drawing *drawing);

/// Empties a drawing, and starts its one feature.
static inline void drawing_restart(Drawing *drawing)
{
    drawing_clear(drawing);
    drawing_begin_feature(drawing);
}

/// The first path of this feature or a later one, or else the number of paths.
Index drawing_first_path(const Drawing *drawing, Index feature);

/// The curve of a span. An arc is described in `storage`.
static inline Curve span_curve(Scratch *scratch, const Drawing *drawing, Index span, Arc *storage)
{
    const Point *points = drawing->points.at + span;
    return drawing->is_through.at[span + 1] ? arc_through(scratch, points[0], points[1], points[2], storage)
                                            : line_between(points[0], points[1]);
}

static inline Box span_box(Scratch *scratch, const Drawing *drawing, Index span)
{
    if (!drawing->is_through.at[span + 1])
        return box_of(drawing->points.at[span], drawing->points.at[span + 1]);
    Curve curve = span_curve(scratch, drawing, span, &(Arc){0});
    return curve_ops(curve)->box(curve);
}

/// A box around a path, with the bulges of its arcs.
Box path_box(Scratch *scratch, const Drawing *drawing, Path path);

Box drawing_box(Scratch *scratch, const Drawing *drawing);

#endif
