// The one model of geometry: features made of paths, and paths made of points.
//
// A segment is one straight or circular step of a path, and is named by the index of its first point.
// Every format reads and writes this model. A map's labels refer to it, and operations extract it again.
#ifndef VESICA_GEOMETRY_GEOMETRY_H
#define VESICA_GEOMETRY_GEOMETRY_H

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

/// Says that a segment runs along a stretch of a segment of the input.
typedef struct {
    Index segment;
    Index layer, feature;
    Index ordinal; ///< That of the input segment, among all those of its feature.
    double from,
        to; ///< Shares of the input segment's length. `from` is the greater if the two run opposite ways.
} Provenance;

typedef ARRAY(Provenance) Provenances;

typedef struct Parametric Parametric;

/// Says that a segment is a stretch of an ellipse or a spline, and not the straight line between its ends.
typedef struct {
    Index segment;
    const Parametric *curve;
    double from, to;
} ParametricStretch;

/// A zeroed geometry is empty. Paths are in the order of their features.
typedef struct {
    ARRAY(Point) points;
    ARRAY(bool) is_through;     ///< For each point: whether it is the through point of an arc.
    Indices path_of;            ///< For each point.
    ARRAY(Ordinates) ordinates; ///< For each point, if `has_z` or `has_m`.
    ARRAY(Path) paths;
    Provenances provenance; ///< In the order of their segments. Empty unless it is being traced.
    /// In the order of their segments. Only drawings have these: the engine gets arcs that are fitted to
    /// them.
    ARRAY(ParametricStretch) parametrics;
    Index feature_count;
    bool has_z, has_m;
} Geometry;

#define NO_ORDINATES ((Ordinates){NAN, NAN})

/// A geometry of one point, for reading. It needs no arena, and lasts until the end of the block.
#define GEOMETRY_OF_POINT(point)                                                                             \
    ((Geometry){.points = {point, 1, 1},                                                                     \
                .is_through = {&(bool){false}, 1, 1},                                                        \
                .path_of = {&(Index){0}, 1, 1},                                                              \
                .paths = {&(Path){.count = 1, .role = ROLE_POINT}, 1, 1},                                    \
                .feature_count = 1})

static inline int role_dimension(Role role)
{
    return role == ROLE_HOLE ? 2 : (int)role;
}

static inline bool geometry_has_ordinates(const Geometry *geometry)
{
    return geometry->has_z || geometry->has_m;
}

static inline Ordinates geometry_ordinates(const Geometry *geometry, Index point)
{
    return geometry_has_ordinates(geometry) ? geometry->ordinates.at[point] : NO_ORDINATES;
}

/// The point at which a segment ends, and the next one starts.
static inline Index segment_end(const Geometry *geometry, Index segment)
{
    return segment + 1 + geometry->is_through.at[segment + 1];
}

/// The last point of a path. Its segments are those that start before it.
static inline Index path_last(Path path)
{
    return path.first + path.count - 1;
}

static inline const Path *segment_path(const Geometry *geometry, Index segment)
{
    return &geometry->paths.at[geometry->path_of.at[segment]];
}

/// The path after a point, a line, or a shell and its holes.
static inline Index geometry_end_of_part(const Geometry *geometry, Index first)
{
    Index end = first + 1;
    while (end < geometry->paths.count && geometry->paths.at[end].role == ROLE_HOLE)
        end++;
    return end;
}

/// Starts the next feature, which the paths added from now on belong to.
static inline void geometry_begin_feature(Geometry *geometry)
{
    geometry->feature_count++;
}

/// Starts a path of the current feature. A hole belongs to the last shell.
Status geometry_begin_path(Arena *arena, Geometry *geometry, Role role);

/// Gives a geometry Z, M or both from now on. The points that it has get none.
Status geometry_gain_ordinates(Arena *arena, Geometry *geometry, bool z, bool m);

/// Makes room for `extra` more points.
Status geometry_reserve(Arena *arena, Geometry *geometry, size_t extra);

/// Extends the current path by a point that there is room for.
static inline void geometry_put(Geometry *geometry, Point point, bool is_through, Ordinates ordinates)
{
    geometry->points.at[geometry->points.count++] = point;
    geometry->is_through.at[geometry->is_through.count++] = is_through;
    geometry->path_of.at[geometry->path_of.count++] = geometry->paths.count - 1;
    if (geometry_has_ordinates(geometry))
        geometry->ordinates.at[geometry->ordinates.count++] = ordinates;
    LAST(geometry->paths).count++;
}

/// Extends the current path by straight segments to `count` points that the caller has put after its last,
/// where there is room. Their Z and M, if the geometry has those, are left to the caller too.
void geometry_adopt_straight(Geometry *geometry, Index count);

/// Extends the current path by a point without Z or M.
Status geometry_add_point(Arena *arena, Geometry *geometry, Point point, bool is_through);

/// Adds a copy of one path of `from` to the current feature.
Status geometry_copy_path(Arena *arena, Geometry *geometry, const Geometry *from, Index path);

/// The provenance of the segments from `first` up to `end`.
Provenances provenances_between(Provenances all, Index first, Index end);

/// Gives the segments of `geometry` from `to` on the provenance that `from` has from `first` up to `end`.
Status geometry_copy_provenance(Arena *arena, Geometry *geometry, Index to, const Geometry *from, Index first,
                                Index end);

/// Drops the paths from `count` on, which have no provenance.
void geometry_truncate(Geometry *geometry, Index count);

/// Empties a geometry and keeps its memory.
void geometry_clear(Geometry *geometry);

/// Empties a geometry, and starts its one feature.
static inline void geometry_restart(Geometry *geometry)
{
    geometry_clear(geometry);
    geometry_begin_feature(geometry);
}

/// The first path of this feature or a later one, or else the number of paths.
Index geometry_first_path(const Geometry *geometry, Index feature);

/// The curve of a segment. An arc is described in `storage`.
static inline Curve segment_curve(Scratch *scratch, const Geometry *geometry, Index segment, Arc *storage)
{
    const Point *points = geometry->points.at + segment;
    return geometry->is_through.at[segment + 1]
               ? arc_through(scratch, points[0], points[1], points[2], storage)
               : line_between(points[0], points[1]);
}

static inline Box segment_box(Scratch *scratch, const Geometry *geometry, Index segment)
{
    if (!geometry->is_through.at[segment + 1])
        return box_of(geometry->points.at[segment], geometry->points.at[segment + 1]);
    Curve curve = segment_curve(scratch, geometry, segment, &(Arc){0});
    return curve_ops(curve)->box(curve);
}

bool geometry_has_holes(const Geometry *geometry);

/// Whether any two points of a path differ in x or y.
bool path_has_length(const Geometry *geometry, Path path);

/// A box around a path, with the bulges of its arcs.
Box path_box(Scratch *scratch, const Geometry *geometry, Path path);

Box geometry_box(Scratch *scratch, const Geometry *geometry);

#endif
