// On the globe, a path that runs past a side is laid down once for each turn that it reaches, and then all
// are cut to the globe. A ring that goes right around is closed along the pole that it encloses.
#include "ops/reproject.h"

#include "ops/overlay.h"

typedef struct {
    Task *task;
    Mapping mapping;
    const Geometry *input;
    ImagePoints *images; ///< For each path.
} Reprojection;

/// Twice the signed area of the polygon of a ring's points, through points included.
static double rough_signed_area(const Geometry *geometry, Path ring)
{
    const Point *points = geometry->points.at;
    double area = 0;
    for (Index i = ring.first; i < path_last(ring); i++)
        area += point_cross(point_sub(points[i], points[ring.first]),
                            point_sub(points[i + 1], points[ring.first]));
    return area;
}

/// An anticlockwise ring that goes east has the north pole inside. A whole circle has no polygon, and is
/// anticlockwise.
static Status close_along_pole(const Reprojection *reprojection, Path ring, ImagePoints *image)
{
    ImagePoint start = image->at[0], end = LAST(*image);
    if (role_dimension(ring.role) < 2 || start.turns == end.turns)
        return STATUS_OK;
    Box globe = reprojection->mapping.globe;
    bool is_north = (rough_signed_area(reprojection->input, ring) >= 0) == (end.turns > start.turns);
    ImagePoint corners[] = {end, start, start};
    corners[0].point.y = corners[1].point.y = is_north ? globe.ymax : globe.ymin;
    for (int i = 0; i < 3; i++)
        TRY(PUSH(&reprojection->task->arena, *image, corners[i]));
    return STATUS_OK;
}

static Status lay_down(const Reprojection *reprojection, Index path, int turns, Geometry *out)
{
    ImagePoints image = reprojection->images[path];
    TRY(geometry_begin_path(&reprojection->task->arena, out, reprojection->input->paths.at[path].role));
    TRY(geometry_reserve(&reprojection->task->arena, out, image.count));
    for (Index i = 0; i < image.count; i++)
        geometry_put(out, image_point_shifted(image.at[i], mapping_period(reprojection->mapping), turns),
                     image.at[i].is_through, image.at[i].ordinates);
    return STATUS_OK;
}

/// The least and the most turns by which a path can be shifted and still reach into the globe.
typedef struct {
    int least, most;
} Turns;

static Turns turns_of(const Reprojection *reprojection, Index path)
{
    Box globe = reprojection->mapping.globe;
    double period = mapping_period(reprojection->mapping), west = INFINITY, east = -INFINITY;
    if (period == 0)
        return (Turns){0, 0};
    for (Index i = 0; i < reprojection->images[path].count; i++) {
        west = lesser(west, image_point_shifted(reprojection->images[path].at[i], period, 0).x);
        east = greater(east, image_point_shifted(reprojection->images[path].at[i], period, 0).x);
    }
    if (west >= globe.xmin && east <= globe.xmax)
        return (Turns){0, 0};
    const double farthest = 8;
    double least = greater(floor((globe.xmin - east) / period) + 1, -farthest),
           most = lesser(ceil((globe.xmax - west) / period) - 1, farthest);
    return (Turns){(int)lesser(least, farthest), (int)lesser(greater(least, most), farthest)};
}

/// Lays down a point, a line, or a shell with its holes. Says whether any of it needs cutting.
static Status lay_down_part(const Reprojection *reprojection, Index first, Geometry *out, bool *sticks_out)
{
    Turns shell = turns_of(reprojection, first);
    Index end = geometry_end_of_part(reprojection->input, first);
    for (int turns = shell.least; turns <= shell.most; turns++) {
        TRY(lay_down(reprojection, first, turns, out));
        for (Index hole = first + 1; hole < end; hole++)
            for (Turns own = turns_of(reprojection, hole); own.least <= own.most; own.least++)
                TRY(lay_down(reprojection, hole, own.least, out));
    }
    *sticks_out |= shell.least < shell.most;
    return STATUS_OK;
}

static Status cut_to_globe(Task *task, Box globe, Geometry *laid, Geometry *out)
{
    const Point corners[] = {{globe.xmin, globe.ymin},
                             {globe.xmax, globe.ymin},
                             {globe.xmax, globe.ymax},
                             {globe.xmin, globe.ymax}};
    geometry_begin_feature(laid);
    TRY(geometry_begin_path(&task->arena, laid, ROLE_SHELL));
    for (int i = 0; i <= 4; i++)
        TRY(geometry_add_point(&task->arena, laid, corners[i % 4], false));
    LabelledMap labelled;
    PieceConsumer consumer = consumer_into_geometry(out);
    TRY(labelled_map_build(task, laid, (Precision){0}, &labelled));
    return overlay_layers(task, &labelled, (Overlay){KEEP_COVERED_INPUT, 1, false}, &consumer);
}

Status reproject(Task *task, Mapping mapping, const Geometry *geometry, Geometry *out, double *error)
{
    Reprojection reprojection = {task, mapping, geometry, NULL};
    TRY(ALLOC_ZERO(&task->arena, reprojection.images, geometry->paths.count));
    for (Index path = 0; path < geometry->paths.count; path++) {
        TRY(image_of_path(task, mapping, geometry, geometry->paths.at[path], &reprojection.images[path],
                          error));
        TRY(close_along_pole(&reprojection, geometry->paths.at[path], &reprojection.images[path]));
    }
    Geometry laid = {.feature_count = 1, .has_z = geometry->has_z, .has_m = geometry->has_m};
    bool sticks_out = false;
    for (Index path = 0; path < geometry->paths.count; path = geometry_end_of_part(geometry, path))
        TRY(lay_down_part(&reprojection, path, &laid, &sticks_out));
    if (sticks_out)
        return cut_to_globe(task, mapping.globe, &laid, out);
    TRY(geometry_gain_ordinates(&task->arena, out, laid.has_z, laid.has_m));
    for (Index path = 0; path < laid.paths.count; path++)
        TRY(geometry_copy_path(&task->arena, out, &laid, path));
    return STATUS_OK;
}
