// Images of geometries follow their true curves, and formats get their lattices.
#include "support/geometry.h"
#include "support/harness.h"

#include <math.h>
#include <string.h>

#define PI 3.14159265358979323846

static const double GLOBE[] = {-180, -90, 180, 90};

static int stretch(void *user, double point[3])
{
    (void)user;
    point[0] = 2600000 + 3 * point[0];
    point[1] += 1200000;
    return 0;
}

/// x is an angle in degrees, and y a radius.
static int bend(void *user, double point[3])
{
    (void)user;
    double angle = point[0] * PI / 180, radius = point[1];
    point[0] = radius * cos(angle);
    point[1] = radius * sin(angle);
    return radius < 0;
}

/// The plane around the north pole, or with a user, the south pole, in degrees from it.
static int unbend(void *is_south, double point[3])
{
    double longitude = atan2(point[1], point[0]) * 180 / PI, latitude = 90 - hypot(point[0], point[1]);
    point[0] = is_south ? -longitude : longitude;
    point[1] = is_south ? -latitude : latitude;
    return 0;
}

static int wrap(void *user, double point[3])
{
    (void)user;
    point[0] = remainder(point[0], 360);
    return 0;
}

static Wkb image_of(const char *wkt, vesica_point_fn image, void *user, const double *globe,
                    vesica_status expected)
{
    vesica_context *context = vesica_context_new();
    Wkb given = wkb_of(wkt);
    unsigned char *bytes;
    size_t size;
    CU_ASSERT_EQUAL(vesica_reproject(context, given.at, given.size, image, user, 1e-4, globe, &bytes, &size),
                    expected);
    CU_ASSERT(vesica_context_error_bound(context) <= 1e-4);
    vesica_context_free(context);
    return wkb_adopt(bytes, size);
}

static void a_stretched_circle_is_an_ellipse_of_few_arcs(void)
{
    Wkb ellipse = image_of("CURVEPOLYGON(CIRCULARSTRING(-10 0,10 0,-10 0))", stretch, NULL, NULL, VESICA_OK);
    CU_ASSERT_DOUBLE_EQUAL(area_of(ellipse), 300 * PI, 1e-4 * length_of(ellipse));
    CU_ASSERT(arc_count_of(ellipse) > 8 && arc_count_of(ellipse) < 130); // Chords would be a thousand.
}

static void a_straight_edge_follows_its_image_and_stays_straight(void)
{
    Wkb sector = image_of("POLYGON Z((0 1 5,90 1 5,90 2 7,0 2 7,0 1 5))", bend, NULL, NULL, VESICA_OK);
    CU_ASSERT_DOUBLE_EQUAL(area_of(sector), 3 * PI / 4, 1e-4 * length_of(sector));
    CU_ASSERT(arc_count_of(sector) == 0 && strstr(wkt_of(sector), "POLYGON Z ((1 0 5, "));
}

static void a_shared_edge_has_one_image(void)
{
    Wkb a = image_of("CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 5,30 7,80 5),(80 5,40 2,0 5)))", bend, NULL,
                     NULL, VESICA_OK);
    Wkb b = image_of("CURVEPOLYGON(COMPOUNDCURVE((0 5,40 2,80 5),CIRCULARSTRING(80 5,30 7,0 5)))", bend, NULL,
                     NULL, VESICA_OK);
    CU_ASSERT(area_of(a) > 1);
    ASSERT_TEXT(wkt_of(boolean_of(NULL, VESICA_SYM_DIFFERENCE, a, b)), "POLYGON EMPTY");
}

static void what_crosses_the_side_of_the_globe_is_cut_there(void)
{
    static const char *const CASES[][2] = {
        {"LINESTRING(170 0,190 20)", "MULTILINESTRING ((-180 10, -170 20), (170 0, 180 10))"},
        {"MULTIPOINT(181 1,180 2)", "MULTIPOINT ((-179 1), (180 2))"},
        {"POLYGON((-180 -90,180 -90,180 90,-180 90,-180 -90))",
         "POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(wkt_of(image_of(CASES[i][0], wrap, NULL, GLOBE, VESICA_OK)), CASES[i][1]);
    Wkb frame = image_of("POLYGON((170 0,190 0,190 9,170 9,170 0),(185 1,185 2,187 2,185 1))", wrap, NULL,
                         GLOBE, VESICA_OK);
    CU_ASSERT(area_of(frame) == 179 && texts_agree(verdict_on(frame), "valid"));
}

static void a_ring_around_a_pole_keeps_its_inside(void)
{
    // A square of side 2 has the mean distance 4 asinh(1) / π from its middle.
    const double square = 360 * 4 * asinh(1) / PI;
    const struct {
        const char *wkt;
        double area;
    } cases[] = {
        {"POLYGON((1 1,-1 1,-1 -1,1 -1,1 1))", square},
        {"POLYGON((1 1,1 -1,-1 -1,-1 1,1 1))", square},
        {"POLYGON((0 0,1 0,1 1,0 1,0 0))", square / 4},
        {"CURVEPOLYGON(CIRCULARSTRING(3 4,-3 -4,3 4),(1 1,-1 1,-1 -1,1 -1,1 1))", 360 * 5 - square},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        Wkb cap = image_of(cases[i / 2].wkt, unbend, i % 2 ? &i : NULL, GLOBE, VESICA_OK);
        CU_ASSERT_DOUBLE_EQUAL(area_of(cap), cases[i / 2].area, 0.05);
    }
}

static void a_missing_or_torn_image_is_refused(void)
{
    image_of("LINESTRING(0 1,0 -1)", bend, NULL, NULL, VESICA_UNSUPPORTED);
    image_of("LINESTRING(170 0,190 0)", wrap, NULL, NULL, VESICA_UNSUPPORTED);
    image_of("CIRCULARSTRING(170 0,175 5,190 0)", wrap, NULL, NULL, VESICA_UNSUPPORTED);
}

static void a_format_is_asked_for_a_lattice_that_holds_the_layer(void)
{
    const double swiss[] = {2580000, 1220000, 2590000, 1228000};
    char options[VESICA_FORMAT_OPTIONS_SIZE];
    CU_ASSERT(vesica_format_lattice("MapInfo File", swiss, 0, options) == 1e-5);
    ASSERT_TEXT(options, "BOUNDS=2575000,1214000,2595000,1234000\n");
    CU_ASSERT(vesica_format_lattice("MapInfo File", swiss, 0.05, options) == 0.001);
    CU_ASSERT(vesica_format_lattice("OpenFileGDB", swiss, 0, options) == 0x1p-22 &&
              strstr(options, "XYSCALE=4194304\n"));
    CU_ASSERT(vesica_format_lattice("OpenFileGDB", swiss, 0.001, options) == 1e-6 &&
              strstr(options, "XORIGIN=0\n"));
    CU_ASSERT(vesica_format_lattice("GPKG", swiss, 0, options) == 0 && !*options);
    CU_ASSERT(vesica_format_traits("libkml") == (VESICA_FORMAT_KNOWN | VESICA_FORMAT_DEGREES));
    CU_ASSERT(vesica_format_traits("Nonesuch") == 0);
}

const Test TESTS[] = {
    TEST(a_stretched_circle_is_an_ellipse_of_few_arcs),
    TEST(a_straight_edge_follows_its_image_and_stays_straight),
    TEST(a_shared_edge_has_one_image),
    TEST(what_crosses_the_side_of_the_globe_is_cut_there),
    TEST(a_ring_around_a_pole_keeps_its_inside),
    TEST(a_missing_or_torn_image_is_refused),
    TEST(a_format_is_asked_for_a_lattice_that_holds_the_layer),
    END_OF_TESTS,
};
