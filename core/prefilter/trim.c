// Trimming with Cohen and Sutherland's outcodes.
#include "prefilter/trim.h"

/// A bit for each side of the window that the whole box is beyond.
static inline unsigned outcode(Box box, Box window)
{
    return (box.xmax < window.xmin) | (box.xmin > window.xmax) << 1 | (box.ymax < window.ymin) << 2 |
           (box.ymin > window.ymax) << 3;
}

Status trim_find_run_boxes(Task *task, const Geometry *geometry, const Box **run_boxes)
{
    Box *boxes;
    TRY(ALLOC(&task->arena, boxes, trim_run_count(geometry)));
    for (Index i = 0; i < trim_run_count(geometry); i++)
        boxes[i] = EMPTY_BOX;
    for (const Path *path = geometry->paths.at; path < geometry->paths.at + geometry->paths.count; path++)
        for (Index at = path->first; at < path_last(*path); at = segment_end(geometry, at))
            boxes[at / TRIM_RUN] = box_join(boxes[at / TRIM_RUN], segment_box(task->scratch, geometry, at));
    *run_boxes = boxes;
    return STATUS_OK;
}

/// The first segment from this one on that is not in a run of which all lies beyond one of some sides. The
/// sides that the passed runs are not beyond are dropped.
static Index pass_runs(const Geometry *from, Path path, Index segment, const Box *run_boxes, Box window,
                       unsigned *sides)
{
    for (unsigned left;
         segment < path_last(path) && (left = *sides & outcode(run_boxes[segment / TRIM_RUN], window));) {
        *sides = left;
        segment = (segment / TRIM_RUN + 1) * TRIM_RUN;
    }
    return segment < path_last(path) ? segment + from->is_through.at[segment] : path_last(path);
}

Status trim_path(Task *task, const Geometry *from, Path path, Box window, const Box *run_boxes, Geometry *to)
{
    TRY(geometry_begin_path(&task->arena, to, path.role));
    unsigned run = 0; // The sides that all segments since the last kept point are beyond.
    for (Index segment = path.first; segment < path_last(path); segment = segment_end(from, segment)) {
        if (run_boxes &&
            (segment = pass_runs(from, path, segment, run_boxes, window, &run)) == path_last(path))
            break;
        unsigned code = outcode(segment_box(task->scratch, from, segment), window);
        if (run &= code)
            continue;
        run = code;
        TRY(geometry_reserve(&task->arena, to, 2));
        TRY(geometry_copy_provenance(&task->arena, to, to->points.count, from, segment, segment + !code));
        geometry_put(to, from->points.at[segment], false, geometry_ordinates(from, segment));
        if (!code && from->is_through.at[segment + 1])
            geometry_put(to, from->points.at[segment + 1], true, geometry_ordinates(from, segment + 1));
    }
    TRY(geometry_reserve(&task->arena, to, 1));
    geometry_put(to, from->points.at[path_last(path)], false, geometry_ordinates(from, path_last(path)));
    return STATUS_OK;
}

Status trim_to_window(Task *task, const Geometry *from, Box window, Geometry *to)
{
    TRY(geometry_gain_ordinates(&task->arena, to, from->has_z, from->has_m));
    for (Index path = 0; path < from->paths.count; path++)
        TRY(trim_path(task, from, from->paths.at[path], window, NULL, to));
    return STATUS_OK;
}
