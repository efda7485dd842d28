// Drawings are read, worked on and written by the library alone.
#include "support/drawings.h"
#include "support/geometry.h"
#include "support/harness.h"
#include "support/layers.h"

#include <locale.h>
#include <math.h>
#include <string.h>

#define PI 3.14159265358979323846

/// The spline's loop encloses 3/20 of the product of its two legs.
#define PLATE_AREA (800 - 4 * PI - 8 * PI - 0.15 * 15 * 15)

static vesica_drawing *fitted(vesica_context *context, const char *text, double max_error)
{
    vesica_drawing *drawing;
    CU_ASSERT_FATAL(!vesica_drawing_read_dxf(context, text, strlen(text), "plate.dxf", NULL, 0, &drawing));
    CU_ASSERT_FATAL(!vesica_drawings_fit(context, &drawing, 1, max_error, 1));
    return drawing;
}

static Wkb feature_of(vesica_context *context, const vesica_drawing *drawing, int64_t index)
{
    Wkb wkb;
    CU_ASSERT_FATAL(!vesica_drawing_feature(context, drawing, index, &wkb.at, &wkb.size, NULL));
    return wkb_keep(wkb.at, wkb.size);
}

static double area_in(vesica_context *context, const char *text)
{
    vesica_drawing *drawing = fitted(context, text, 1e-6);
    double area = 0;
    for (int64_t i = 0; i < vesica_drawing_count(drawing); i++) {
        ASSERT_TEXT(verdict_on(feature_of(context, drawing, i)), "valid");
        area += area_of(feature_of(context, drawing, i));
    }
    vesica_drawing_free(drawing);
    return area;
}

static const char *as_text(vesica_status status, unsigned char **bytes, const size_t *size)
{
    CU_ASSERT_FATAL(status == VESICA_OK);
    const char *text = text_of("%.*s", (int)*size, (const char *)*bytes);
    vesica_free(*bytes);
    return text;
}

static int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void a_drawing_has_its_unit_fields_and_nested_area(void)
{
    vesica_context *context = vesica_context_new();
    vesica_drawing *drawing = fitted(context, PLATE_DXF, 1e-6);
    CU_ASSERT(vesica_context_error_bound(context) == 1e-6 && vesica_drawing_count(drawing) == 1);
    CU_ASSERT_DOUBLE_EQUAL(area_of(feature_of(context, drawing, 0)), PLATE_AREA, 5e-5);
    ASSERT_TEXT(vesica_unit_symbol(vesica_drawing_unit(drawing)), "mm");
    ASSERT_TEXT(vesica_drawing_skipped(drawing, 0, NULL), "TEXT");

    const char *text;
    double number;
    CU_ASSERT(vesica_drawing_value(drawing, 0, 0, &text, &number) == VESICA_VALUE_TEXT &&
              texts_agree(text, "Façade"));
    ASSERT_TEXT(vesica_drawing_field(drawing, 4, NULL), "thickness");
    CU_ASSERT(vesica_drawing_value(drawing, 0, 4, &text, &number) == VESICA_VALUE_REAL && number == 1.5);
    CU_ASSERT(vesica_drawings_fit(context, &drawing, 1, 0, 0) == VESICA_BAD_ARGUMENT);
    vesica_drawing_free(drawing);
    vesica_context_free(context);
}

static void a_buffer_is_written_as_a_drawing_and_a_picture_in_any_locale(void)
{
    (void)setlocale(LC_ALL, "de_DE.UTF-8");
    vesica_context *context = vesica_context_new();
    vesica_drawing *drawing = fitted(context, PLATE_DXF, 1e-6);
    Drafter drafter = {context, vesica_context_new(), .status = VESICA_OK};
    vesica_layer *layer;
    CU_ASSERT_FATAL(!layer_of_drawing(context, drawing, &layer) &&
                    !vesica_dxf_new(context, 0.001, 0, &drafter.dxf) &&
                    !vesica_picture_new(context, "<kerf>", VESICA_PICTURE_BUFFER, NULL, &drafter.picture));
    CU_ASSERT(!vesica_layer_buffer(context, layer, &(double){0.25}, 1, 0, 0, 0, 0, draw_piece, &drafter));
    unsigned char *bytes;
    size_t size;
    const char *dxf = as_text(vesica_dxf_write(context, drafter.dxf, &bytes, &size), &bytes, &size);
    const char *svg = as_text(vesica_picture_write(context, drafter.picture, &bytes, &size), &bytes, &size);
    (void)setlocale(LC_ALL, "C");

    Wkb plate = feature_of(context, drawing, 0);
    CU_ASSERT(!vesica_buffer(context, plate.at, plate.size, 0.25, 0, 0, 0, &bytes, &size));
    CU_ASSERT_DOUBLE_EQUAL(area_in(context, dxf), area_of(wkb_adopt(bytes, size)), 1e-7);
    CU_ASSERT(strstr(svg, "&#60;kerf&#62;") && strstr(svg, "stroke-width=\"1.20\"") &&
              occurrences(svg, "evenodd") == 1);
    vesica_picture_free(drafter.picture);
    vesica_dxf_free(drafter.dxf);
    vesica_layer_free(layer);
    vesica_drawing_free(drawing);
    vesica_context_free(drafter.context);
    vesica_context_free(context);
}

/// The strip leaves the lower half of the ellipse and of the circle, and cuts the spline's loop.
static const char *clipped(vesica_context *context, double tolerance)
{
    vesica_drawing *drawing = fitted(context, PLATE_DXF, 1e-6);
    vesica_layer *layer,
        *strip = layer_of(
            context,
            "POLYGON((2600000 1200000,2600040 1200000,2600040 1200010,2600000 1200010,2600000 1200000))");
    Drafter drafter = {context, vesica_context_new(), .status = VESICA_OK};
    vesica_context_set_provenance(context, 1);
    CU_ASSERT_FATAL(!layer_of_drawing(context, drawing, &layer) &&
                    !vesica_dxf_new(context, 0, 0, &drafter.dxf) &&
                    !vesica_dxf_set_origin(context, drafter.dxf, 0, drawing) &&
                    !vesica_context_set_tolerance(context, tolerance));
    CU_ASSERT(!vesica_layer_overlay(context, VESICA_OVERLAY_CLIP, layer, strip, draw_piece, &drafter));
    CU_ASSERT(!vesica_context_set_tolerance(context, 0));
    unsigned char *bytes;
    size_t size;
    const char *dxf = as_text(vesica_dxf_write(context, drafter.dxf, &bytes, &size), &bytes, &size);
    vesica_dxf_free(drafter.dxf);
    vesica_layer_free(layer);
    vesica_layer_free(strip);
    vesica_drawing_free(drawing);
    vesica_context_free(drafter.context);
    return dxf;
}

static void provenance_brings_back_each_curve_as_one_stretch(void)
{
    vesica_context *context = vesica_context_new();
    for (int coarse = 0; coarse < 2; coarse++) { // That tolerance swallows whole fitted arcs.
        const char *dxf = clipped(context, coarse * 0.1);
        CU_ASSERT_EQUAL(occurrences(dxf, "\n 72\n3\n"), 1); // An elliptical edge of a hatch.
        CU_ASSERT_EQUAL(occurrences(dxf, "\n 72\n4\n"), 2); // A spline, on each side of its corner.
    }
    // The loop is x = 45 t (1 - t)^2, y = 45 t^2 (1 - t). It is above y = 5 between these parameters.
    const double from = 0.44909878511128675, to = 0.8440296287459853, steps = 100000;
    double above = 0;
    for (int i = 0; i < steps; i++) {
        double t = from + (to - from) * (i + 0.5) / steps;
        above -= (45 * t * t * (1 - t) - 5) * 45 * (1 - t) * (1 - 3 * t) * (to - from) / steps;
    }
    CU_ASSERT_DOUBLE_EQUAL(area_in(context, clipped(context, 0)), 400 - 6 * PI - (0.15 * 15 * 15 - above),
                           5e-5);
    vesica_context_free(context);
}

static void a_damaged_entity_is_named_or_skipped(void)
{
    const char *text = "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n40\n1,5\n0\nENDSEC\n";
    vesica_context *context = vesica_context_new();
    vesica_drawing *drawing;
    CU_ASSERT(vesica_drawing_read_dxf(context, text, strlen(text), "a.dxf", NULL, 0, &drawing) ==
              VESICA_BAD_INPUT);
    CU_ASSERT(!drawing && strstr(vesica_context_error(context), "a.dxf, line 8: cannot read this CIRCLE"));
    CU_ASSERT_FATAL(!vesica_drawing_read_dxf(context, text, strlen(text), "a.dxf", NULL, 1, &drawing));
    ASSERT_TEXT(vesica_drawing_skipped(drawing, 0, NULL), "unreadable");
    vesica_drawing_free(drawing);
    vesica_context_free(context);
}

static void a_file_for_a_cutter_has_styles_text_and_ordered_contours(void)
{
    vesica_context *context = vesica_context_new();
    vesica_drawing *drawing;
    vesica_dxf *dxf = NULL;
    unsigned char *bytes;
    size_t size;
    CU_ASSERT_FATAL(!vesica_drawing_read_dxf_with(context, STYLED_DXF, strlen(STYLED_DXF), NULL, NULL,
                                                  VESICA_DXF_WIDTHS | VESICA_DXF_KEEP_OTHER, &drawing));
    CU_ASSERT_FATAL(!vesica_drawings_fit(context, &drawing, 1, 0, 0) && !vesica_dxf_new(context, 0, 0, &dxf));
    CU_ASSERT(!vesica_drawing_skipped(drawing, 0, NULL) && !vesica_dxf_set_version(context, dxf, "R12"));
    CU_ASSERT(!vesica_dxf_add_other(context, dxf, drawing) && !copy_features(context, drawing, dxf));
    CU_ASSERT(vesica_dxf_add_other(context, dxf, drawing) == VESICA_BAD_ARGUMENT);
    CU_ASSERT(vesica_dxf_set_version(context, dxf, "R2010") == VESICA_BAD_ARGUMENT);
    const char *text = as_text(vesica_dxf_write(context, dxf, &bytes, &size), &bytes, &size);
    const char *line = strstr(text, "\nLINE\n  8\n0\n 62\n5\n"), *circle = strstr(text, "\nCIRCLE\n");
    CU_ASSERT(line && line < circle && circle < strstr(text, "\nPOLYLINE\n"));
    CU_ASSERT(strstr(text, "\nCUT\n") && strstr(text, " 49\n2\n 49\n-1\n") && strstr(text, "\nisocp\n"));
    CU_ASSERT(occurrences(text, "\noak\n") == 2 && occurrences(text, "\nup\n") == 1);
    CU_ASSERT_DOUBLE_EQUAL(area_in(context, text), 13 * PI, 1e-12);
    vesica_dxf_free(dxf);
    vesica_drawing_free(drawing);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(a_file_for_a_cutter_has_styles_text_and_ordered_contours),
    TEST(a_drawing_has_its_unit_fields_and_nested_area),
    TEST(a_buffer_is_written_as_a_drawing_and_a_picture_in_any_locale),
    TEST(provenance_brings_back_each_curve_as_one_stretch),
    TEST(a_damaged_entity_is_named_or_skipped),
    END_OF_TESTS,
};
