// Rounding here moves a cell's side by far less than the disks' margin.
#include "ops/bedrock.h"

#include <string.h>

enum { CELLS_PER_RADIUS = 3, MOST_CELLS_PER_DISK = 64 };

static bool ring_encloses(Scratch *scratch, const Drawing *drawing, Path ring, Point point, double *distance)
{
    int winding = 0;
    for (Index span = ring.first; span < path_last(ring); span = span_end(drawing, span)) {
        Curve curve = span_curve(scratch, drawing, span, &(Arc){0});
        Passage passages[2];
        *distance = lesser(*distance, arc_distance(curve, point));
        for (int i = curve_ops(curve)->passages(scratch, curve, point.x, passages); i-- > 0;)
            if (curve_ops(curve)->compare_to_point(scratch, passages[i], point) > 0)
                winding += passages[i].rightward ? 1 : -1;
    }
    return winding != 0;
}

Disk disk_inside(Scratch *scratch, const Drawing *drawing, Index shell, Box box, double margin)
{
    // At the very centre of a circle, no point of it is the nearest.
    Disk disk = {box_middle(box), (box.xmax - box.xmin) / 2};
    disk.centre.x += disk.radius / 256;
    for (Index path = shell, end = drawing_end_of_part(drawing, shell); path < end; path++)
        if (ring_encloses(scratch, drawing, drawing->paths.at[path], disk.centre, &disk.radius) !=
            (path == shell))
            return (Disk){disk.centre, 0};
    disk.radius -= margin;
    return disk;
}

static Point corner(const Bedrock *bedrock, Index column, Index row)
{
    return (Point){bedrock->origin.x + column * bedrock->cell, bedrock->origin.y + row * bedrock->cell};
}

static Point in_cells(const Bedrock *bedrock, Point point)
{
    return (Point){(point.x - bedrock->origin.x) / bedrock->cell,
                   (point.y - bedrock->origin.y) / bedrock->cell};
}

static void fill_disk(Bedrock *bedrock, Disk disk)
{
    Point centre = in_cells(bedrock, disk.centre);
    double radius = disk.radius / bedrock->cell;
    for (Index row = (Index)ceil(centre.y - radius); row + 1 <= centre.y + radius; row++) {
        double rise = greater(centre.y - row, row + 1 - centre.y);
        double half = sqrt(greater((radius - rise) * (radius + rise), 0));
        double first = ceil(centre.x - half), end = floor(centre.x + half);
        if (first < end)
            memset(bedrock->is_solid + (size_t)row * bedrock->columns + (size_t)first, true,
                   (size_t)(end - first));
    }
}

Status bedrock_lay(Arena *arena, const Disk *disks, Index count, Bedrock *bedrock)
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
    *bedrock = (Bedrock){{extent.xmin, extent.ymin}, cell, 0, 0, NULL};
    if (!(cell > 0x1p-40 * box_magnitude(extent) && columns * rows <= (double)MOST_CELLS_PER_DISK * count))
        return STATUS_OK;
    bedrock->columns = (Index)columns;
    bedrock->rows = (Index)rows;
    TRY(ALLOC_ZERO(arena, bedrock->is_solid, (size_t)(columns * rows)));
    for (const Disk *disk = disks; disk < disks + count; disk++)
        if (disk->radius > 0)
            fill_disk(bedrock, *disk);
    return STATUS_OK;
}

bool bedrock_buries(const Bedrock *bedrock, Box box)
{
    box = box_pad(box, bedrock->cell / 16); // far more than rounding, since cells are that large
    Point low = in_cells(bedrock, (Point){box.xmin, box.ymin}),
          high = in_cells(bedrock, (Point){box.xmax, box.ymax});
    if (!(low.x >= 0 && low.y >= 0 && high.x < bedrock->columns && high.y < bedrock->rows))
        return false;
    for (size_t row = (size_t)low.y; row <= (size_t)high.y; row++)
        if (memchr(bedrock->is_solid + row * bedrock->columns + (size_t)low.x, false,
                   (size_t)high.x - (size_t)low.x + 1))
            return false;
    return true;
}

Status bedrock_draw(Arena *arena, const Bedrock *bedrock, Drawing *drawing)
{
    for (Index row = 0; row < bedrock->rows; row++) {
        const bool *is_solid = bedrock->is_solid + (size_t)row * bedrock->columns;
        for (Index first = 0, end; first < bedrock->columns; first = end + 1) {
            for (end = first; end < bedrock->columns && is_solid[end];)
                end++;
            if (end > first)
                TRY(drawing_begin_path(arena, drawing, ROLE_SHELL));
            for (int i = 0; i < 5 && end > first; i++)
                TRY(drawing_add_point(
                    arena, drawing, corner(bedrock, i == 1 || i == 2 ? end : first, row + (i == 2 || i == 3)),
                    false));
        }
    }
    return STATUS_OK;
}
