// Growing and measuring geometries.
#include "geometry/geometry.h"

#include "base/lists.h"
#include <string.h>

Status geometry_begin_path(Arena *arena, Geometry *geometry, Role role)
{
    Index shell = role == ROLE_HOLE ? LAST(geometry->paths).shell : geometry->paths.count;
    return PUSH(arena, geometry->paths,
                (Path){geometry->points.count, 0, geometry->feature_count - 1, shell, role});
}

Status geometry_reserve(Arena *arena, Geometry *geometry, size_t extra)
{
    TRY(RESERVE(arena, geometry->points, extra));
    TRY(RESERVE(arena, geometry->is_through, extra));
    TRY(RESERVE(arena, geometry->path_of, extra));
    return geometry_has_ordinates(geometry) ? RESERVE(arena, geometry->ordinates, extra) : STATUS_OK;
}

Status geometry_gain_ordinates(Arena *arena, Geometry *geometry, bool z, bool m)
{
    geometry->has_z |= z;
    geometry->has_m |= m;
    while (geometry_has_ordinates(geometry) && geometry->ordinates.count < geometry->points.count)
        TRY(PUSH(arena, geometry->ordinates, NO_ORDINATES));
    return STATUS_OK;
}

void geometry_adopt_straight(Geometry *geometry, Index count)
{
    Index first = geometry->points.count, path = geometry->paths.count - 1;
    Index *path_of = geometry->path_of.at + first;
    for (Index i = 0; i < count; i++)
        path_of[i] = path;
    memset(geometry->is_through.at + first, false, count);
    geometry->points.count = geometry->is_through.count = geometry->path_of.count = first + count;
    geometry->paths.at[path].count += count;
}

Status geometry_add_point(Arena *arena, Geometry *geometry, Point point, bool is_through)
{
    TRY(geometry_reserve(arena, geometry, 1));
    geometry_put(geometry, point, is_through, NO_ORDINATES);
    return STATUS_OK;
}

Status geometry_copy_path(Arena *arena, Geometry *geometry, const Geometry *from, Index path)
{
    Path copied = from->paths.at[path];
    TRY(geometry_gain_ordinates(arena, geometry, from->has_z, from->has_m));
    TRY(geometry_begin_path(arena, geometry, copied.role));
    TRY(geometry_reserve(arena, geometry, copied.count));
    TRY(geometry_copy_provenance(arena, geometry, geometry->points.count, from, copied.first,
                                 path_last(copied)));
    for (Index i = copied.first; i < copied.first + copied.count; i++)
        geometry_put(geometry, from->points.at[i], from->is_through.at[i], geometry_ordinates(from, i));
    return STATUS_OK;
}

static Index first_provenance(Provenances all, Index segment)
{
    Index low = 0;
    for (Index high = all.count; low < high;) {
        Index middle = low + (high - low) / 2;
        if (all.at[middle].segment < segment)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Provenances provenances_between(Provenances all, Index first, Index end)
{
    Index low = first_provenance(all, first), high = first_provenance(all, end);
    return low < high ? (Provenances){all.at + low, high - low, 0} : (Provenances){0};
}

Status geometry_copy_provenance(Arena *arena, Geometry *geometry, Index to, const Geometry *from, Index first,
                                Index end)
{
    Provenances copied = provenances_between(from->provenance, first, end);
    for (Index i = 0; i < copied.count; i++) {
        TRY(PUSH(arena, geometry->provenance, copied.at[i]));
        LAST(geometry->provenance).segment += to - first;
    }
    return STATUS_OK;
}

void geometry_truncate(Geometry *geometry, Index count)
{
    Index points = count < geometry->paths.count ? geometry->paths.at[count].first : geometry->points.count;
    geometry->paths.count = count;
    geometry->points.count = geometry->is_through.count = geometry->path_of.count = points;
    geometry->ordinates.count = geometry_has_ordinates(geometry) ? points : 0;
    while (geometry->parametrics.count && LAST(geometry->parametrics).segment >= points)
        geometry->parametrics.count--;
}

void geometry_clear(Geometry *geometry)
{
    geometry_truncate(geometry, 0);
    geometry->provenance.count = geometry->feature_count = 0;
    geometry->has_z = geometry->has_m = false;
}

Index geometry_first_path(const Geometry *geometry, Index feature)
{
    return LOWER_BOUND(geometry->paths, feature, feature);
}

bool geometry_has_holes(const Geometry *geometry)
{
    for (Index path = 0; path < geometry->paths.count; path++)
        if (geometry->paths.at[path].role == ROLE_HOLE)
            return true;
    return false;
}

bool path_has_length(const Geometry *geometry, Path path)
{
    for (Index i = path.first + 1; i <= path_last(path); i++)
        if (!point_equal(geometry->points.at[i], geometry->points.at[path.first]))
            return true;
    return false;
}

Box path_box(Scratch *scratch, const Geometry *geometry, Path path)
{
    Box box = EMPTY_BOX;
    const Point *points = geometry->points.at + path.first;
    for (Index i = 0; i < path.count; i++)
        box = box_join(box, (Box){points[i].x, points[i].y, points[i].x, points[i].y});
    const bool *flags = geometry->is_through.at, *end = flags + path.first + path.count;
    for (const bool *flag = flags + path.first; (flag = memchr(flag, true, (size_t)(end - flag))); flag++)
        box = box_join(box, segment_box(scratch, geometry, (Index)(flag - flags) - 1));
    return box;
}

Box geometry_box(Scratch *scratch, const Geometry *geometry)
{
    Box box = EMPTY_BOX;
    for (Index path = 0; path < geometry->paths.count; path++)
        box = box_join(box, path_box(scratch, geometry, geometry->paths.at[path]));
    return box;
}
