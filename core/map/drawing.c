// Growing and measuring drawings.
#include "map/drawing.h"

#include <string.h>

Status drawing_begin_path(Arena *arena, Drawing *drawing, Role role)
{
    Index shell = role == ROLE_HOLE ? LAST(drawing->paths).shell : drawing->paths.count;
    return PUSH(arena, drawing->paths,
                (Path){drawing->points.count, 0, drawing->feature_count - 1, shell, role});
}

Status drawing_reserve(Arena *arena, Drawing *drawing, size_t extra)
{
    TRY(RESERVE(arena, drawing->points, extra));
    TRY(RESERVE(arena, drawing->is_through, extra));
    TRY(RESERVE(arena, drawing->path_of, extra));
    return drawing_has_ordinates(drawing) ? RESERVE(arena, drawing->ordinates, extra) : STATUS_OK;
}

Status drawing_gain_ordinates(Arena *arena, Drawing *drawing, bool z, bool m)
{
    drawing->has_z |= z;
    drawing->has_m |= m;
    while (drawing_has_ordinates(drawing) && drawing->ordinates.count < drawing->points.count)
        TRY(PUSH(arena, drawing->ordinates, NO_ORDINATES));
    return STATUS_OK;
}

void drawing_adopt_straight(Drawing *drawing, Index count)
{
    Index first = drawing->points.count, path = drawing->paths.count - 1;
    Index *path_of = drawing->path_of.at + first;
    for (Index i = 0; i < count; i++)
        path_of[i] = path;
    memset(drawing->is_through.at + first, false, count);
    drawing->points.count = drawing->is_through.count = drawing->path_of.count = first + count;
    drawing->paths.at[path].count += count;
}

Status drawing_add_point(Arena *arena, Drawing *drawing, Point point, bool is_through)
{
    TRY(drawing_reserve(arena, drawing, 1));
    drawing_put(drawing, point, is_through, NO_ORDINATES);
    return STATUS_OK;
}

Status drawing_copy_path(Arena *arena, Drawing *drawing, const Drawing *from, Index path)
{
    Path copied = from->paths.at[path];
    TRY(drawing_gain_ordinates(arena, drawing, from->has_z, from->has_m));
    TRY(drawing_begin_path(arena, drawing, copied.role));
    TRY(drawing_reserve(arena, drawing, copied.count));
    for (Index i = copied.first; i < copied.first + copied.count; i++)
        drawing_put(drawing, from->points.at[i], from->is_through.at[i], drawing_ordinates(from, i));
    return STATUS_OK;
}

void drawing_clear(Drawing *drawing)
{
    drawing->points.count = drawing->is_through.count = drawing->path_of.count = 0;
    drawing->ordinates.count = drawing->paths.count = drawing->feature_count = 0;
    drawing->has_z = drawing->has_m = false;
}

Index drawing_first_path(const Drawing *drawing, Index feature)
{
    Index low = 0;
    for (Index high = drawing->paths.count; low < high;) {
        Index middle = low + (high - low) / 2;
        if (drawing->paths.at[middle].feature < feature)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Box path_box(Scratch *scratch, const Drawing *drawing, Path path)
{
    Box box = EMPTY_BOX;
    const Point *points = drawing->points.at + path.first;
    for (Index i = 0; i < path.count; i++)
        box = box_join(box, (Box){points[i].x, points[i].y, points[i].x, points[i].y});
    const bool *flags = drawing->is_through.at, *end = flags + path.first + path.count;
    for (const bool *flag = flags + path.first; (flag = memchr(flag, true, (size_t)(end - flag))); flag++)
        box = box_join(box, span_box(scratch, drawing, (Index)(flag - flags) - 1));
    return box;
}

Box drawing_box(Scratch *scratch, const Drawing *drawing)
{
    Box box = EMPTY_BOX;
    for (Index path = 0; path < drawing->paths.count; path++)
        box = box_join(box, path_box(scratch, drawing, drawing->paths.at[path]));
    return box;
}
