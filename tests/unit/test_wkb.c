// The dialects of WKB, and the message for each way in which it can be wrong.
#include "formats/wkb/wkb.h"
#include "support/geometry.h"

#include <stdlib.h>
#include <string.h>

#define ZERO "0000000000000000"
#define ONE "000000000000f03f"

static Wkb from_hex(const char *hex)
{
    Wkb wkb = wkb_keep(hex, strlen(hex) / 2);
    for (size_t i = 0; i < wkb.size; i++)
        ((unsigned char *)wkb.at)[i] =
            (unsigned char)strtol((char[]){hex[2 * i], hex[2 * i + 1], 0}, NULL, 16);
    return wkb;
}

static void all_dialects_are_read(void)
{
    static const char *const CASES[][2] = {
        {"00000000013ff0000000000000" ZERO, "POINT (1 0)"},
        {"01e9030000" ONE ZERO ONE, "POINT Z (1 0 1)"},
        {"0101000080" ONE ZERO ONE, "POINT Z (1 0 1)"},
        {"0101000060"
         "08080000" ONE ZERO ONE,
         "POINT M (1 0 1)"},
        {"0000000004"
         "00000001"
         "0101000000" ONE ZERO,
         "POINT (1 0)"},
        {"0111000000"
         "01000000"
         "04000000" ZERO ZERO ONE ZERO ZERO ONE ZERO ZERO,
         "POLYGON ((0 0, 1 0, 0 1, 0 0))"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(wkt_of(union_of(NULL, from_hex(CASES[i][0]))), CASES[i][1]);
}

static void assert_refused(Wkb wkb, vesica_status status, const char *cause)
{
    vesica_context *context = vesica_context_new();
    unsigned char *result;
    size_t size;
    CU_ASSERT_EQUAL(vesica_unary_union(context, wkb.at, wkb.size, &result, &size), status);
    CU_ASSERT_PTR_NULL(result);
    ASSERT_TEXT(strstr(vesica_context_error(context), cause) ? cause : vesica_context_error(context), cause);
    vesica_context_free(context);
}

static void each_flaw_is_named(void)
{
    static const char *const CASES[][2] = {
        {"0201000000" ONE ZERO, "byte order"},
        {"0163000000", "unknown geometry type 99"},
        {"0102000000"
         "ffffff7f" ONE ZERO,
         "count is wrong"},
        {"0101000000" ONE ZERO "00", "trailing"},
        {"0101000000" ONE "000000000000f87f", "NaN"},
        {"0101000000" ONE "000000000000f07f", "infinity"},
        {"0103000000"
         "01000000"
         "03000000" ZERO ZERO ONE ZERO ONE ONE,
         "ring is open"},
        {"0108000000"
         "04000000" ZERO ZERO ONE ZERO ONE ONE ZERO ONE,
         "even number"},
        {"0106000000"
         "01000000"
         "0101000000" ONE ZERO,
         "a MULTIPOLYGON cannot hold a POINT"},
        {"0109000000"
         "02000000"
         "0102000000"
         "02000000" ZERO ZERO ONE ZERO "0102000000"
         "02000000" ONE ONE ZERO ONE,
         "gap"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(from_hex(CASES[i][0]), VESICA_BAD_INPUT, CASES[i][1]);
}

static void every_truncation_is_refused(void)
{
    Wkb whole = wkb_of("GEOMETRYCOLLECTION Z(POINT Z(1 2 3),MULTISURFACE Z(CURVEPOLYGON Z(COMPOUNDCURVE Z("
                       "CIRCULARSTRING Z(0 0 0,1 1 0,2 0 0),(2 0 0,0 0 0)))))");
    for (size_t size = 0; size < whole.size; size++)
        assert_refused(wkb_keep(whole.at, size), VESICA_BAD_INPUT, "truncated");
}

static void input_past_a_limit_is_refused(void)
{
    const char *nested = "0101000000" ONE ZERO;
    for (int depth = 0; depth < MAX_NESTING; depth++)
        nested = text_of("010700000001000000%s", nested);
    ASSERT_TEXT(wkt_of(union_of(NULL, from_hex(nested))), "POINT (1 0)");
    assert_refused(from_hex(text_of("010700000001000000%s", nested)), VESICA_LIMIT, "nested");
    assert_refused(wkb_of("POINT(1e61 0)"), VESICA_LIMIT, "limit");
    assert_refused(wkb_of("POINT(1e-61 0)"), VESICA_LIMIT, "limit");
    ASSERT_TEXT(wkt_of(union_of(NULL, wkb_of("LINESTRING(1e-300 0,1e60 0)"))),
                wkt_of(wkb_of("LINESTRING(1e-300 0,1e60 0)")));
}

const Test TESTS[] = {
    TEST(all_dialects_are_read),
    TEST(each_flaw_is_named),
    TEST(every_truncation_is_refused),
    TEST(input_past_a_limit_is_refused),
    END_OF_TESTS,
};
