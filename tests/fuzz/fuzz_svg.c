// Any file is refused with a message, or reads to features that the engine takes, and that are written as SVG
// that reads again.
#include "drawings.h"

static void add_feature(vesica_context *context, const vesica_drawing *drawing, int64_t index,
                        vesica_svg *svg)
{
    const unsigned char *wkb;
    size_t size, count;
    FUZZ_CHECK(vesica_drawing_feature(context, drawing, index, &wkb, &size, NULL) == VESICA_OK);
    vesica_status status = vesica_count_segments(context, wkb, size, &count);
    FUZZ_CHECK(status != VESICA_BAD_INPUT);
    if (status != VESICA_OK)
        return;
    const char *field, *text;
    double number;
    for (int i = 0; (field = vesica_drawing_field(drawing, i, NULL)); i++) {
        vesica_value_type type = vesica_drawing_value(drawing, index, i, &text, &number);
        if (type != VESICA_VALUE_NULL)
            FUZZ_CHECK(vesica_svg_add_value(context, svg, field, type, text, number) == VESICA_OK);
    }
    double *rows = own_provenance(index, count);
    FUZZ_CHECK(vesica_svg_add(context, svg, wkb, size, rows, count) == VESICA_OK);
    free(rows);
}

static void write_again(vesica_context *context, const vesica_drawing *drawing, bool outlines)
{
    vesica_svg *svg;
    vesica_drawing *again = NULL;
    unsigned char *text;
    size_t size;
    FUZZ_CHECK(vesica_svg_new(context, vesica_drawing_unit(drawing), outlines, &svg) == VESICA_OK);
    FUZZ_CHECK(vesica_svg_set_origin(context, svg, 0, drawing) == VESICA_OK);
    for (int64_t i = 0; i < vesica_drawing_count(drawing); i++)
        add_feature(context, drawing, i, svg);
    FUZZ_CHECK(vesica_svg_write(context, svg, &text, &size) == VESICA_OK);
    FUZZ_CHECK(vesica_drawing_read_svg(context, text, size, NULL, NULL, 0, &again) == VESICA_OK ||
               strstr(vesica_context_error(context), "limit of 1e60"));
    vesica_drawing_free(again);
    vesica_free(text);
    vesica_svg_free(svg);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vesica_context *context = fuzz_context();
    vesica_drawing *drawing;
    bool nests = size % 2, outlines = size / 2 % 2, skips_damaged = size / 4 % 2;
    bool is_read = vesica_drawing_read_svg(context, size ? data : (const uint8_t *)"", size, NULL, NULL,
                                           skips_damaged, &drawing) == VESICA_OK;
    FUZZ_CHECK(is_read == !*vesica_context_error(context));
    if (is_read && coarse_error(drawing) > 0 &&
        vesica_drawings_fit(context, &drawing, 1, coarse_error(drawing), nests) == VESICA_OK)
        write_again(context, drawing, outlines);
    vesica_drawing_free(drawing);
    return 0;
}
