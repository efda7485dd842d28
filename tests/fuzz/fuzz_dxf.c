// Any file is refused with a message, or reads to geometry that the engine takes and that is written
// as a drawing which reads again.
#include "fuzz.h"

#include "dxf/fitting.h"
#include "dxf/write.h"

/// Larger drawings only repeat what smaller ones try.
enum { MAX_STROKES = 200 };

/// Returns the trails of a drawing in segments and arcs, having shown each to the engine.
static Figure fit_trails(Fitting *fitting)
{
    const Figure *drawn = &fitting->drawing->figure;
    Figure all = {0}, one = {0};
    Buffer bytes = {0};
    for (size_t i = 0; i < drawn->trails.count; i++) {
        Trail trail = drawn->trails.at[i];
        figure_clear(&one);
        figure_begin_trail(&one, trail.role == TRAIL_HOLE ? TRAIL_SHELL : trail.role);
        FUZZ_CHECK(fitting_add_trail(fitting, trail, &one));
        Wkb wkb = figure_write_wkb(&one, true, &bytes);
        size_t arcs;
        FUZZ_CHECK(vesica_count_arcs(fuzz_context(), wkb.bytes, wkb.size, &arcs) != VESICA_BAD_INPUT);
        figure_copy_trail(&all, &one, 0, one.trails.at->role);
    }
    figure_free(&one);
    buffer_free(&bytes);
    return all;
}

static void write_again(const DxfDrawing *drawing, Buffer *text)
{
    Fitting fitting = {drawing, .resolution = 0};
    for (size_t i = 0; i < drawing->curves.count; i++) {
        fitting.max_error =
            fmax(fitting.max_error, extent_size(freeform_extent(drawing->curves.at[i])) / 1000);
        fitting.resolution = fmax(fitting.resolution, freeform_resolution(drawing->curves.at[i]));
    }
    Figure fitted = fit_trails(&fitting), restored = {0};
    fittings_restore((Fittings){{&fitting}}, &fitted, &restored);
    write_opening(text, &(Contents){.next_handle = FIRST_FREE_HANDLE});
    write_entities(&(EntityWriter){text, FIRST_FREE_HANDLE, "0", &(Buffer){0}, false}, &restored);
    write_closing(text);
    figure_free(&fitted);
    figure_free(&restored);
    fitting_free(&fitting);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Job job;
    job_init(&job, tool_named("convert"), (Host){0});
    DxfDrawing drawing = {.tags = {.job = &job, .path = "fuzz.dxf"}}, again = drawing;
    Buffer text = {0};
    bool is_read = dxf_read(&drawing, data, size, NULL);
    FUZZ_CHECK(is_read != job_failed(&job));
    if (is_read && drawing.figure.strokes.count <= MAX_STROKES) {
        write_again(&drawing, &text);
        FUZZ_CHECK(dxf_read(&again, text.at, text.size, NULL) || strstr(job.error.at, "past the limit"));
    }
    buffer_free(&text);
    dxf_drawing_free(&drawing);
    dxf_drawing_free(&again);
    job_free(&job);
    return 0;
}
