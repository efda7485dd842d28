// Trimming with Cohen and Sutherland's outcodes.
#include "ops/trim.h"

/// A bit for each side of the window that the whole span is beyond.
static inline unsigned outcode(Scratch *scratch, const Drawing *drawing, Index span, Box window)
{
    Box box = span_box(scratch, drawing, span);
    return (box.xmax < window.xmin) | (box.xmin > window.xmax) << 1 | (box.ymax < window.ymin) << 2 |
           (box.ymin > window.ymax) << 3;
}

static Status trim_path(Task *task, const Drawing *from, Path path, Box window, Drawing *to)
{
    TRY(drawing_begin_path(&task->arena, to, path.role));
    TRY(drawing_reserve(&task->arena, to, path.count));
    unsigned run = 0; // The sides that all spans since the last kept point are beyond.
    for (Index span = path.first; span < path_last(path); span = span_end(from, span)) {
        unsigned code = outcode(task->scratch, from, span, window);
        if (run &= code)
            continue;
        run = code;
        drawing_put(to, from->points.at[span], false, drawing_ordinates(from, span));
        if (!code && from->is_through.at[span + 1])
            drawing_put(to, from->points.at[span + 1], true, drawing_ordinates(from, span + 1));
    }
    drawing_put(to, from->points.at[path_last(path)], false, drawing_ordinates(from, path_last(path)));
    return STATUS_OK;
}

Status trim_to_window(Task *task, const Drawing *from, Box window, Drawing *to)
{
    TRY(drawing_gain_ordinates(&task->arena, to, from->has_z, from->has_m));
    for (Index path = 0; path < from->paths.count; path++)
        TRY(trim_path(task, from, from->paths.at[path], window, to));
    return STATUS_OK;
}
