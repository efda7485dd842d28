// Rounding here moves a cell's side by far less than the disks' margin.
#include "prefilter/interior_mask.h"

#include <string.h>

enum { CELLS_PER_RADIUS = 3, MOST_CELLS_PER_DISK = 64 };

static bool ring_encloses(Scratch *scratch, const Geometry *geometry, Path ring, Point point,
                          double *distance)
{
    int winding = 0;
    for (Index segment = ring.first; segment < path_last(ring); segment = segment_end(geometry, segment)) {
        Curve curve = segment_curve(scratch, geometry, segment, &(Arc){0});
        Passage passages[2];
        *distance = lesser(*distance, arc_distance(curve, point));
        for (int i = curve_ops(curve)->passages(scratch, curve, point.x, passages); i-- > 0;)
            if (curve_ops(curve)->compare_to_point(scratch, passages[i], point) > 0)
                winding += passages[i].rightward ? 1 : -1;
    }
    return winding != 0;
}

Disk disk_inside(Scratch *scratch, const Geometry *geometry, Index shell, Box box, double margin)
{
    // At the very centre of a circle, no point of it is the nearest.
    Disk disk = {box_middle(box), (box.xmax - box.xmin) / 2};
    disk.centre.x += disk.radius / 256;
    for (Index path = shell, end = geometry_end_of_part(geometry, shell); path < end; path++)
        if (ring_encloses(scratch, geometry, geometry->paths.at[path], disk.centre, &disk.radius) !=
            (path == shell))
            return (Disk){disk.centre, 0};
    disk.radius -= margin;
    return disk;
}

static Point corner(const InteriorMask *mask, Index column, Index row)
{
    return (Point){mask->origin.x + column * mask->cell, mask->origin.y + row * mask->cell};
}

static Point in_cells(const InteriorMask *mask, Point point)
{
    return (Point){(point.x - mask->origin.x) / mask->cell, (point.y - mask->origin.y) / mask->cell};
}

static void fill_disk(InteriorMask *mask, Disk disk)
{
    Point centre = in_cells(mask, disk.centre);
    double radius = disk.radius / mask->cell;
    for (Index row = (Index)ceil(centre.y - radius); row + 1 <= centre.y + radius; row++) {
        double rise = greater(centre.y - row, row + 1 - centre.y);
        double half = sqrt(greater((radius - rise) * (radius + rise), 0));
        double first = ceil(centre.x - half), end = floor(centre.x + half);
        if (first < end)
            memset(mask->is_solid + (size_t)row * mask->columns + (size_t)first, true, (size_t)(end - first));
    }
}

Status interior_mask_build(Arena *arena, const Disk *disks, Index count, InteriorMask *mask)
{
    Box extent = EMPTY_BOX;
    double radii = 0;
    for (const Disk *disk = disks; disk < disks + count; disk++) {
        if (disk->radius > 0) {
            extent = box_join(extent, box_pad(box_of(disk->centre, disk->centre), disk->radius));
            radii += disk->radius;
        }
    }
    double cell = radii / count / CELLS_PER_RADIUS;
    extent = box_pad(extent, cell);
    double columns = ceil((extent.xmax - extent.xmin) / cell),
           rows = ceil((extent.ymax - extent.ymin) / cell);
    *mask = (InteriorMask){{extent.xmin, extent.ymin}, cell, 0, 0, NULL};
    if (!(cell > 0x1p-40 * box_magnitude(extent) && columns * rows <= (double)MOST_CELLS_PER_DISK * count))
        return STATUS_OK;
    mask->columns = (Index)columns;
    mask->rows = (Index)rows;
    TRY(ALLOC_ZERO(arena, mask->is_solid, (size_t)(columns * rows)));
    for (const Disk *disk = disks; disk < disks + count; disk++)
        if (disk->radius > 0)
            fill_disk(mask, *disk);
    return STATUS_OK;
}

bool interior_mask_covers(const InteriorMask *mask, Box box)
{
    box = box_pad(box, mask->cell / 16); // far more than rounding, since cells are that large
    Point low = in_cells(mask, (Point){box.xmin, box.ymin}),
          high = in_cells(mask, (Point){box.xmax, box.ymax});
    if (!(low.x >= 0 && low.y >= 0 && high.x < mask->columns && high.y < mask->rows))
        return false;
    for (size_t row = (size_t)low.y; row <= (size_t)high.y; row++)
        if (memchr(mask->is_solid + row * mask->columns + (size_t)low.x, false,
                   (size_t)high.x - (size_t)low.x + 1))
            return false;
    return true;
}

Status interior_mask_draw(Arena *arena, const InteriorMask *mask, Geometry *geometry)
{
    for (Index row = 0; row < mask->rows; row++) {
        const bool *is_solid = mask->is_solid + (size_t)row * mask->columns;
        for (Index first = 0, end; first < mask->columns; first = end + 1) {
            for (end = first; end < mask->columns && is_solid[end];)
                end++;
            if (end > first)
                TRY(geometry_begin_path(arena, geometry, ROLE_SHELL));
            for (int i = 0; i < 5 && end > first; i++)
                TRY(geometry_add_point(arena, geometry,
                                       corner(mask, i == 1 || i == 2 ? end : first, row + (i == 2 || i == 3)),
                                       false));
        }
    }
    return STATUS_OK;
}
