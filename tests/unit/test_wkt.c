// WKT to WKB and back.
#include "formats/wkb/wkb.h"
#include "formats/wkt/number.h"
#include "support/harness.h"

#include "vesica.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// Reads and writes `text`, and expects that status, and that text or part of the message.
static void expect(const char *text, vesica_status status, const char *expected)
{
    vesica_context *context = vesica_context_new();
    unsigned char *wkb;
    size_t size;
    char *written = NULL;
    CU_ASSERT_EQUAL(vesica_from_wkt(context, text, strlen(text), &wkb, &size), status);
    if (wkb)
        CU_ASSERT_EQUAL(vesica_to_wkt(context, wkb, size, &written), VESICA_OK);
    const char *got = written ? written : vesica_context_error(context);
    bool right = status == VESICA_OK ? strcmp(got, expected) == 0 : strstr(got, expected) != NULL;
    if (!right)
        printf("\n%s\n  gave %s\n  not  %s\n", text, got, expected);
    CU_ASSERT(right);
    vesica_free(written);
    vesica_free(wkb);
    vesica_context_free(context);
}

static void every_type_comes_back_as_written(void)
{
    static const char *const CASES[] = {
        "POINT (1 -2.5)",
        "POINT ZM EMPTY",
        "POINT M (1 2 NaN)",
        "LINESTRING Z (0 0 1, 1 1 2)",
        "POLYGON ((0 0, 1 0, 0 1, 0 0), EMPTY)",
        "MULTIPOINT ((1 2), EMPTY)",
        "MULTILINESTRING M (EMPTY, (0 0 5, 1 1 6))",
        "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), EMPTY)",
        "GEOMETRYCOLLECTION (GEOMETRYCOLLECTION EMPTY, POINT EMPTY, LINESTRING (0 0, 1 1))",
        "GEOMETRYCOLLECTION ZM (POINT (1 2), POINT Z (1 2 3), POINT M (1 2 3))",
        "CIRCULARSTRING (0 0, 1 1, 2 0)",
        "COMPOUNDCURVE ZM (CIRCULARSTRING ZM (0 0 1 2, 1 1 1 2, 2 0 1 2), (2 0 1 2, 0 0 1 2))",
        "CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0), (2 0, 0 0)), (1 0, 1 1, 2 1, 1 0))",
        "MULTICURVE ((0 0, 1 1), CIRCULARSTRING EMPTY)",
        "MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0)), ((0 0, 1 0, 0 1, 0 0)))",
        "POLYHEDRALSURFACE Z (((0 0 0, 1 0 0, 0 1 0, 0 0 0)))",
        "TIN (((0 0, 1 0, 0 1, 0 0)))",
        "TRIANGLE ((0 0, 1 0, 0 1, 0 0))",
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect(CASES[i], VESICA_OK, CASES[i]);
}

static void other_spellings_read_the_same(void)
{
    static const char *const CASES[][2] = {
        {"\xef\xbb\xbf srid = 2056 ; point(+1. .5E1)\r\n", "POINT (1 5)"},
        {"Point\t(1\xc2\xa0 2)", "POINT (1 2)"},
        {"POINTM(1 2 3)", "POINT M (1 2 3)"},
        {"pointzm(1 2 3 4)", "POINT ZM (1 2 3 4)"},
        {"POINT (1 2 3 4)", "POINT ZM (1 2 3 4)"},
        {"MULTIPOINT (empty, 1 2 3)", "MULTIPOINT Z (EMPTY, (1 2 3))"},
        {"LINEARRING (0 0, 1 1)", "LINESTRING (0 0, 1 1)"},
        {"MULTICURVE M (LINESTRING (0 0 1, 1 1 1))", "MULTICURVE M ((0 0 1, 1 1 1))"},
        {"MULTICURVE (EMPTY, LINESTRING M (0 0 1, 1 1 1))", "MULTICURVE M (EMPTY, (0 0 1, 1 1 1))"},
        {"GEOMETRYCOLLECTIONM(POINT(1 2 3))", "GEOMETRYCOLLECTION M (POINT M (1 2 3))"},
        {"GEOMETRYCOLLECTION(POINT(1 2),POINT(1 2 3))",
         "GEOMETRYCOLLECTION Z (POINT (1 2), POINT Z (1 2 3))"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect(CASES[i][0], VESICA_OK, CASES[i][1]);
}

static void errors_point_at_the_place(void)
{
    static const char *const CASES[][2] = {
        {"", "a geometry type, such as POLYGON, at column 1, but ends there"},
        {"POLYGONE ((0 0))", "at column 1, but has 'POLYGONE'"},
        {"POINT (1,5 2,5)", "a number for y at column 9, but has ','"},
        {"POINT (1.2.3 4)", "a number for x at column 8, but has '1.2.3'"},
        {"POINT (1e 4)", "has '1e'"},
        {"POINT (0x10 4)", "has '0x10'"},
        {"POINT Z (1 2)", "a number for Z at column 13"},
        {"POINT (nan 2)", "not NaN, at column 8"},
        {"POINT (1 -Inf)", "not infinity, at column 10"},
        {"POINT (1 1e999)", "not infinity, at column 10"},
        {"POINT (1 2) POINT", "needs to end at column 13"},
        {"POINT (1 \xe2\x88\x92 2)", "at column 10, but has the byte 0xE2"},
        {"LINESTRING (0 0,\n 1 1 1)", "',' or ')' at line 2, column 6"},
        {"POLYGON ((0 0, 1 0, 0 1, 0 0)", "',' or ')' at column 30, but ends there"},
        {"MULTIPOINT (LINESTRING EMPTY)", "can hold at column 13"},
        {"MULTICURVE Z (LINESTRING M EMPTY)", "the Z and M of the enclosing geometry at column 15"},
        {"SRID=4326 POINT (1 2)", "'SRID=4326;' at column 11"},
        {"\xff\xfeP", "not UTF-16"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect(CASES[i][0], VESICA_BAD_INPUT, CASES[i][1]);
}

static void nesting_has_a_limit(void)
{
    for (int depth = MAX_NESTING; depth <= MAX_NESTING + 1; depth++) {
        char text[2048];
        int length = 0;
        for (int i = 0; i <= 2 * depth; i++) {
            const char *word = i < depth ? "GEOMETRYCOLLECTION (" : i == depth ? "POINT (1 2)" : ")";
            length += snprintf(text + length, sizeof text - (size_t)length, "%s", word);
        }
        expect(text, depth > MAX_NESTING ? VESICA_LIMIT : VESICA_OK, depth > MAX_NESTING ? "limit" : text);
    }
}

static void extended_big_endian_wkb_is_written_unless_cut_short(void)
{
    const unsigned char wkb[33] = {0, 0xa0, 0, 0, 1, 0, 0, 8, 8, 0x3f, 0xf0, [17] = 0x40, [25] = 0xc0, 0x08};
    vesica_context *context = vesica_context_new();
    char *text;
    for (size_t size = 0; size < sizeof wkb; size++)
        CU_ASSERT(vesica_to_wkt(context, wkb, size, &text) == VESICA_BAD_INPUT && !text);
    CU_ASSERT_EQUAL_FATAL(vesica_to_wkt(context, wkb, sizeof wkb, &text), VESICA_OK);
    CU_ASSERT_STRING_EQUAL(text, "POINT Z (1 2 -3)");
    vesica_free(text);
    vesica_context_free(context);
}

static void numbers_take_the_fewest_digits(void)
{
    static const struct {
        double value;
        const char *text;
    } CASES[] = {
        {0, "0"},
        {-0.0, "-0"},
        {0.1, "0.1"},
        {0.1 + 0.2, "0.30000000000000004"},
        {2600000, "2600000"},
        {2587123.456, "2587123.456"},
        {1e-6, "0.000001"},
        {1.5e-7, "1.5e-7"},
        {1e23, "1e23"},
        {0x1p-44, "5.684341886080802e-14"},
        {0x1p-1074, "5e-324"},
        {-0x1.fffffffffffffp1023, "-1.7976931348623157e308"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char text[WKT_NUMBER_SIZE];
        CU_ASSERT_EQUAL(wkt_number_write(CASES[i].value, text), strlen(CASES[i].text));
        CU_ASSERT_STRING_EQUAL(text, CASES[i].text);
    }
}

static void random_numbers_read_back(void)
{
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        int range = i % 2 ? 1023 : 40;
        double value = ldexp(test_random(&seed, -1, 1), (int)test_random(&seed, -range - 50, range)),
               read = 0;
        char text[WKT_NUMBER_SIZE];
        size_t length = wkt_number_write(value, text);
        CU_ASSERT(wkt_number_read(text, text + length, &read) == text + length);
        CU_ASSERT(read == value && strtod(text, NULL) == value);
    }
}

static void a_far_digit_breaks_a_tie(void)
{
    char text[1100];
    (void)snprintf(text, sizeof text, "POINT (9007199254740993.%0500d 9007199254740993.%0500d)", 0, 1);
    expect(text, VESICA_OK, "POINT (9007199254740992 9007199254740994)");
    (void)snprintf(text, sizeof text, "POINT (9007199254740993.%01000d 1e-99999999999999999999)", 1);
    expect(text, VESICA_OK, "POINT (9007199254740994 0)");
}

/// ctest provides the locale where `localedef` can make it.
static void a_decimal_comma_changes_nothing(void)
{
    if (!setlocale(LC_ALL, "de_DE.UTF-8")) {
        printf("\nSKIPPED [1] the locale de_DE.UTF-8 is missing\n");
        return;
    }
    CU_ASSERT_STRING_EQUAL(localeconv()->decimal_point, ",");
    expect("POINT (1.5 0.30000000000000004)", VESICA_OK, "POINT (1.5 0.30000000000000004)");
    (void)setlocale(LC_ALL, "C");
}

const Test TESTS[] = {
    TEST(every_type_comes_back_as_written),
    TEST(other_spellings_read_the_same),
    TEST(errors_point_at_the_place),
    TEST(nesting_has_a_limit),
    TEST(extended_big_endian_wkb_is_written_unless_cut_short),
    TEST(numbers_take_the_fewest_digits),
    TEST(random_numbers_read_back),
    TEST(a_far_digit_breaks_a_tie),
    TEST(a_decimal_comma_changes_nothing),
    END_OF_TESTS,
};
