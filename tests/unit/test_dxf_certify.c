// A valid polygon is valid as it is read from DXF, and within the bound that the writer gives.
#include "support/geometry.h"
#include "support/harness.h"

#include <math.h>
#include <string.h>

typedef struct {
    double area, error_bound;
    int64_t count, invalid;
} ReadBack;

static ReadBack through_dxf(Wkb wkb)
{
    vesica_context *context = vesica_context_new();
    vesica_dxf *dxf;
    vesica_drawing *drawing;
    unsigned char *bytes;
    size_t size;
    CU_ASSERT_FATAL(!vesica_dxf_new(context, 0, 0, &dxf));
    CU_ASSERT_FATAL(!vesica_dxf_add(context, dxf, wkb.at, wkb.size, NULL, 0));
    CU_ASSERT_FATAL(!vesica_dxf_write(context, dxf, &bytes, &size));
    ReadBack read = {.error_bound = vesica_context_error_bound(context)};
    CU_ASSERT_FATAL(!vesica_drawing_read_dxf(context, bytes, size, NULL, NULL, 0, &drawing));
    CU_ASSERT_FATAL(!vesica_drawings_fit(context, &drawing, 1, 0, 0));
    for (; read.count < vesica_drawing_count(drawing); read.count++) {
        CU_ASSERT_FATAL(!vesica_drawing_feature(context, drawing, read.count, &wkb.at, &wkb.size, NULL));
        read.invalid += strcmp(verdict_on(wkb), "valid") != 0;
        read.area += area_of(wkb);
    }
    vesica_drawing_free(drawing);
    vesica_free(bytes);
    vesica_dxf_free(dxf);
    vesica_context_free(context);
    return read;
}

/// Each of these has sides that touch, at points whose coordinates are whole.
static const char *const TOUCHING[] = {
    "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 -5,3 -4,5 0),(5 0,5 -5,0 -5)))",
    "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(3 -4,5 0,4 3),(4 3,7 -1,3 -4)))",
    "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,6 2,10 10),(10 10,5 5),CIRCULARSTRING(5 5,3 1,0 0)))",
    "CURVEPOLYGON(CIRCULARSTRING(3 4,-3 -4,3 4),(4 3,0 1,1 0,4 3))",
    "CURVEPOLYGON((-1 7,7 1,7 -9,-9 -9,-9 7,-1 7),CIRCULARSTRING(3 4,-3 -4,3 4))",
    // A vertex on the inside of an arc, where no easing helps.
    "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(-25 60,-65 0,16 -63),(16 -63,-25 60)),(-56 -33,-30 0,-30 "
    "-9,-56 -33))",
    "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(-33 56,-65 0,39 -52),(39 -52,-33 56)),(-60 25,-30 -9,-30 "
    "0,-60 25))",
};

static void sides_that_touch_do_not_cross_once_read(void)
{
    for (size_t i = 0; i < sizeof TOUCHING / sizeof *TOUCHING; i++) {
        Wkb given = wkb_of(TOUCHING[i]);
        ASSERT_TEXT(verdict_on(given), "valid");
        ReadBack read = through_dxf(given);
        CU_ASSERT(read.count == 1 && read.invalid == 0);
        CU_ASSERT(read.error_bound > 0 && read.error_bound < 1e-10);
        CU_ASSERT(fabs(read.area - area_of(given)) <= 400 * read.error_bound);
    }
}

static void straight_sides_are_written_exactly(void)
{
    ReadBack read = through_dxf(wkb_of("POLYGON((0 0,4 0,4 4,0 0))"));
    CU_ASSERT(read.area == 8 && read.error_bound == 0);
}

static void an_invalid_polygon_is_written_as_it_is(void)
{
    ReadBack read =
        through_dxf(wkb_of("CURVEPOLYGON(COMPOUNDCURVE((0 0,4 4,4 0,0 4),CIRCULARSTRING(0 4,-1 2,0 0)))"));
    CU_ASSERT(read.count == 1 && read.invalid == 1);
}

const Test TESTS[] = {
    TEST(sides_that_touch_do_not_cross_once_read),
    TEST(straight_sides_are_written_exactly),
    TEST(an_invalid_polygon_is_written_as_it_is),
    END_OF_TESTS,
};
