// Any text is refused at a column, or reads to curves or to a region. Those of low degree are arranged
// too, and must satisfy Euler's formula and fill their box.
#include "abi/arrangement.h"
#include "algebraic/formulas/expression.h"
#include "fuzz.h"

#include <math.h>
#include <string.h>

enum { MOST_CURVES = 4, MOST_DEGREE = 4, MOST_BITS = 64 };
static const double BOX[] = {-2, -2, 2, 2};

static bool is_quick(Polynomial f)
{
    for (int i = 0; i < TERM_COUNT(f.degree); i++)
        if (mpz_sizeinbase(f.terms + i, 2) > MOST_BITS)
            return false;
    return f.degree <= MOST_DEGREE;
}

static void arrange(vesica_context *context, const vesica_curves *curves)
{
    for (Index i = 0; i < curves->input_curves.count; i++)
        if (i == MOST_CURVES || !is_quick(curves->input_curves.at[i].zeros.polynomial))
            return;
    vesica_arrangement *made;
    vesica_status status = vesica_arrange(context, curves, BOX, NULL, &made);
    if (status != VESICA_OK) {
        FUZZ_CHECK(strstr(vesica_context_error(context), "branch") || status == VESICA_UNSUPPORTED);
        FUZZ_CHECK(status != VESICA_NOT_CERTIFIED);
        return;
    }
    int64_t faces = vesica_arrangement_count(made, VESICA_COUNT_FACES);
    FUZZ_CHECK(vesica_arrangement_count(made, VESICA_COUNT_VERTICES) -
                   vesica_arrangement_count(made, VESICA_COUNT_EDGES) + faces ==
               vesica_arrangement_count(made, VESICA_COUNT_COMPONENTS));
    double total = 0, area = 0;
    for (int64_t face = 0; face < faces; face++) {
        vesica_arrangement_face(context, made, face, &area, NULL);
        total += fabs(area);
    }
    FUZZ_CHECK(fabs(total - 16) < 1e-9 && vesica_arrangement_error_bound(made) < 1e-9);
    vesica_arrangement_free(made);
}

static void read_curves(vesica_context *context, const char *text, size_t size)
{
    vesica_curves *curves;
    FUZZ_CHECK(vesica_curves_new(context, &curves) == VESICA_OK);
    if (vesica_curves_add_text(context, curves, text, size) == VESICA_OK)
        arrange(context, curves);
    else
        FUZZ_CHECK(strstr(vesica_context_error(context), "column") && vesica_curves_count(curves) == 0);
    vesica_curves_free(curves);
}

static void read_region(vesica_context *context, const char *text, size_t size)
{
    Expression expression;
    bool is_read = parse_expression(&context->task, text, size, &expression) == STATUS_OK;
    FUZZ_CHECK(is_read || strstr(vesica_context_error(context), "column"));
    for (Index i = 0; is_read && i < expression.polynomials.count; i++)
        is_read = i < MOST_CURVES && is_quick(expression.polynomials.at[i]);
    vesica_region *region = NULL;
    if (is_read &&
        vesica_region_from_expression(context, text, size, BOX, NULL, &region) != VESICA_UNSUPPORTED) {
        unsigned char *wkb = NULL;
        size_t wkb_size;
        double area;
        FUZZ_CHECK(vesica_region_to_wkb(context, region, 1e-4, &wkb, &wkb_size) == VESICA_OK);
        FUZZ_CHECK(vesica_area(context, wkb, wkb_size, &area) == VESICA_OK);
        FUZZ_CHECK(fabs(area - vesica_region_area(region)) < 1e-2);
        vesica_free(wkb);
    }
    vesica_region_free(region);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_region(fuzz_context(), (const char *)data, size);
    read_curves(fuzz_context(), (const char *)data, size);
    return 0;
}
