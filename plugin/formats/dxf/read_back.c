#include "formats/dxf/read_back.h"

#include "formats/drawing/mend.h"
#include "formats/dxf/pen.h"
#include "formats/dxf/write.h"
#include "geometry/validity/ease.h"

static Status write_and_read(Task *task, const Geometry *polygon, vesica_drawing *drawing)
{
    Text text = {.arena = &task->arena}, no_data = text;
    EntityWriter writer = {.text = &text, .scrap = &task->arena, .layer = "0", .data = &no_data};
    TRY(write_entities(&writer, polygon));
    Tags tags = {task, .name = drawing->name};
    TRY(tags_parse(&tags, text.bytes.at, text.bytes.count));
    Entry entry = {tags.list.at, tags.list.at + tags.list.count};
    Pen pen = {task, drawing, .frame = WORLD};
    if (entry_is(entry, "HATCH"))
        pen_hatch(&pen, entry);
    else
        pen_entity(&pen, entry, (Entry){0});
    if (pen.fault || pen.is_edge_on)
        geometry_truncate(&drawing->geometry, 0);
    return pen.status;
}

/// Makes the first path of a drawing a shell, and the others its holes.
static Status fit_rings(Task *task, vesica_drawing *drawing, Geometry *read, Faults *faults)
{
    Fitting fitting = {.drawing = drawing};
    *read = (Geometry){.feature_count = 1, .has_z = true};
    for (Index path = 0; path < drawing->geometry.paths.count; path++) {
        TRY(fitting_add_path(task, &fitting, path, read));
        LAST(read->paths).role = path ? ROLE_HOLE : ROLE_SHELL;
        LAST(read->paths).shell = 0;
    }
    bool is_valid = false;
    TRY(drawing->curves.count ? fitting_ease(task, &fitting, read, &is_valid) : STATUS_OK);
    if (drawing->curves.count &&
        !is_valid) // The ends of edges come from angles, so no reader has them exactly.
        TRY(fitting_repair_slivers(task, &fitting, read, ease_least_depth(task->scratch, read), &is_valid));
    read->provenance.count = faults->count = 0;
    return is_valid ? STATUS_OK : validity_check(task, read, read->points.count, faults);
}

static Status read_back(Task *task, const Geometry *polygon, vesica_drawing *drawing, Geometry *read,
                        Faults *faults)
{
    TRY(write_and_read(task, polygon, drawing));
    const Geometry *drawn = &drawing->geometry;
    if (drawn->paths.count != polygon->paths.count || drawn->paths.at->role != ROLE_SHELL)
        return PUSH(&task->arena, *faults, (Fault){"too few points", *polygon->points.at});
    TRY(fit_rings(task, drawing, read, faults));
    if (!faults->count || !drawing->curves.count)
        return STATUS_OK;
    // Only curves that touch need the sweep, which is slow.
    Status status = drawings_find_cuts(task, &drawing, 1);
    if (status != STATUS_OK)
        return status == STATUS_NO_MEMORY || status == STATUS_CANCELLED ? status : STATUS_OK;
    return fit_rings(task, drawing, read, faults);
}

Status dxf_read_back(Task *task, const Geometry *polygon, Geometry *read, Faults *faults)
{
    vesica_drawing drawing = {.name = "the output", .geometry = {.feature_count = 1, .has_z = true}};
    *read = (Geometry){.feature_count = 1};
    *faults = (Faults){0};
    Status status = read_back(task, polygon, &drawing, read, faults);
    arena_free(&drawing.arena);
    return status;
}
