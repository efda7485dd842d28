// Any file is refused with a message, or reads to features that the engine takes, and that are written as a
// drawing which reads again.
#include "fuzz.h"

#include "formats/drawing/drawing.h"

/// Larger drawings only repeat what smaller ones try.
enum { MAX_POINTS = 200, MAX_CONTROLS = 40 };

/// A fit so coarse that it takes few arcs, or 0 for a drawing that is too large.
static double coarse_error(const vesica_drawing *drawing)
{
    double error = 1e-3;
    size_t controls = 0;
    for (Index i = 0; i < drawing->curves.count; i++) {
        error = fmax(error, box_size(drawing->curves.at[i]->box) / 1000);
        controls += 1 + drawing->curves.at[i]->spline.count;
    }
    return drawing->geometry.points.count <= MAX_POINTS && controls <= MAX_CONTROLS ? error : 0;
}

static void write_again(vesica_context *context, const vesica_drawing *drawing, vesica_dxf *dxf)
{
    FUZZ_CHECK(vesica_dxf_set_origin(context, dxf, 0, drawing) == VESICA_OK);
    for (int64_t i = 0; i < vesica_drawing_count(drawing); i++) {
        const unsigned char *wkb;
        size_t size, count;
        FUZZ_CHECK(vesica_drawing_feature(context, drawing, i, &wkb, &size, NULL) == VESICA_OK);
        vesica_status status = vesica_count_segments(context, wkb, size, &count);
        FUZZ_CHECK(status != VESICA_BAD_INPUT);
        if (status != VESICA_OK)
            continue;
        double *rows = calloc(count + 1, VESICA_PROVENANCE_COLUMNS * sizeof *rows);
        for (size_t k = 0; k < count; k++)
            memcpy(rows + k * VESICA_PROVENANCE_COLUMNS, (double[]){(double)k, 0, (double)i, (double)k, 0, 1},
                   VESICA_PROVENANCE_COLUMNS * sizeof *rows);
        FUZZ_CHECK(vesica_dxf_add(context, dxf, wkb, size, rows, count) == VESICA_OK);
        free(rows);
    }
    unsigned char *text;
    size_t size;
    vesica_drawing *again;
    FUZZ_CHECK(vesica_dxf_write(context, dxf, &text, &size) == VESICA_OK);
    FUZZ_CHECK(vesica_drawing_read_dxf(context, text, size, NULL, NULL, 0, &again) == VESICA_OK ||
               strstr(vesica_context_error(context), "past the limit"));
    vesica_drawing_free(again);
    vesica_free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vesica_context *context = fuzz_context();
    vesica_drawing *drawing;
    vesica_dxf *dxf;
    bool is_read = vesica_drawing_read_dxf(context, size ? data : (const uint8_t *)"", size, NULL, NULL, 0,
                                           &drawing) == VESICA_OK;
    FUZZ_CHECK(is_read == !*vesica_context_error(context));
    if (is_read && coarse_error(drawing) > 0 &&
        vesica_drawings_fit(context, &drawing, 1, coarse_error(drawing), 1) == VESICA_OK) {
        FUZZ_CHECK(vesica_dxf_new(context, 0, 0, &dxf) == VESICA_OK);
        write_again(context, drawing, dxf);
        vesica_dxf_free(dxf);
    }
    vesica_drawing_free(drawing);
    return 0;
}
