// Any file is refused with a message, or reads to features that the engine takes, and that are written as a
// drawing which reads again.
#include "drawings.h"

static void add_values(vesica_context *context, const vesica_drawing *drawing, int64_t feature,
                       vesica_dxf *dxf)
{
    const char *name, *text = NULL;
    for (int field = 0; (name = vesica_drawing_field(drawing, field, NULL)); field++) {
        double number = 0;
        vesica_value_type type = vesica_drawing_value(drawing, feature, field, &text, &number);
        FUZZ_CHECK(vesica_dxf_add_value(context, dxf, name, type, text, number) == VESICA_OK);
    }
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
        double *rows = own_provenance(i, count);
        add_values(context, drawing, i, dxf);
        FUZZ_CHECK(vesica_dxf_add(context, dxf, wkb, size, rows, count) == VESICA_OK);
        free(rows);
    }
    unsigned char *text;
    size_t size;
    vesica_drawing *again;
    if (vesica_dxf_write(context, dxf, &text, &size) != VESICA_OK) {
        // Ordering outlines takes a map, and so coordinates that the engine accepts.
        FUZZ_CHECK(strstr(vesica_context_error(context), "and the limits are"));
        return;
    }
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
    enum { PLAIN, OUTLINES, R12, FORMS } form = size % FORMS;
    bool is_read = vesica_drawing_read_dxf_with(context, size ? data : (const uint8_t *)"", size, NULL, NULL,
                                                form == PLAIN ? 0 : VESICA_DXF_WIDTHS | VESICA_DXF_KEEP_OTHER,
                                                &drawing) == VESICA_OK;
    FUZZ_CHECK(is_read == !*vesica_context_error(context));
    if (is_read && coarse_error(drawing) > 0 &&
        vesica_drawings_fit(context, &drawing, 1, coarse_error(drawing), 1) == VESICA_OK) {
        FUZZ_CHECK(vesica_dxf_new(context, 0, 0, &dxf) == VESICA_OK);
        FUZZ_CHECK(vesica_dxf_set_outlines(context, dxf, form == OUTLINES) == VESICA_OK);
        FUZZ_CHECK(vesica_dxf_set_version(context, dxf, form == R12 ? "R12" : "R2010") == VESICA_OK);
        FUZZ_CHECK(form == PLAIN || vesica_dxf_add_other(context, dxf, drawing) == VESICA_OK);
        write_again(context, drawing, dxf);
        vesica_dxf_free(dxf);
    }
    vesica_drawing_free(drawing);
    return 0;
}
