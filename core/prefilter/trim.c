// Trimming with Cohen and Sutherland's outcodes.
#include "prefilter/trim.h"

/// A bit for each side of the window that the whole segment is beyond.
static inline unsigned outcode(Scratch *scratch, const Geometry *geometry, Index segment, Box window)
{
    Box box = segment_box(scratch, geometry, segment);
    return (box.xmax < window.xmin) | (box.xmin > window.xmax) << 1 | (box.ymax < window.ymin) << 2 |
           (box.ymin > window.ymax) << 3;
}

static Status trim_path(Task *task, const Geometry *from, Path path, Box window, Geometry *to)
{
    TRY(geometry_begin_path(&task->arena, to, path.role));
    TRY(geometry_reserve(&task->arena, to, path.count));
    unsigned run = 0; // The sides that all segments since the last kept point are beyond.
    for (Index segment = path.first; segment < path_last(path); segment = segment_end(from, segment)) {
        unsigned code = outcode(task->scratch, from, segment, window);
        if (run &= code)
            continue;
        run = code;
        TRY(geometry_copy_provenance(&task->arena, to, to->points.count, from, segment, segment + !code));
        geometry_put(to, from->points.at[segment], false, geometry_ordinates(from, segment));
        if (!code && from->is_through.at[segment + 1])
            geometry_put(to, from->points.at[segment + 1], true, geometry_ordinates(from, segment + 1));
    }
    geometry_put(to, from->points.at[path_last(path)], false, geometry_ordinates(from, path_last(path)));
    return STATUS_OK;
}

Status trim_to_window(Task *task, const Geometry *from, Box window, Geometry *to)
{
    TRY(geometry_gain_ordinates(&task->arena, to, from->has_z, from->has_m));
    for (Index path = 0; path < from->paths.count; path++)
        TRY(trim_path(task, from, from->paths.at[path], window, to));
    return STATUS_OK;
}
