// The sweep that places deeply nested rings must find the faults that rays do.
#include "base/shortcuts.h"
#include "context/context.h"
#include "support/layers.h"

#include <string.h>

typedef struct {
    uint64_t seed;
    const char *rings[400];
    int depths[400], count;
} Nest;

/// A diamond, a circle, or a half of each, which reaches `radius` from its centre.
static const char *ring_text(int kind, double x, double y, double radius)
{
    double left = x - radius, right = x + radius, top = y + radius, bottom = y - radius;
    const char *upper = text_of("%.17g %.17g,%.17g %.17g,%.17g %.17g", right, y, x, top, left, y);
    const char *lower = text_of("%.17g %.17g,%.17g %.17g", x, bottom, right, y);
    return kind == 0 ? text_of("(%s,%s)", upper, lower)
           : kind == 1
               ? text_of("CIRCULARSTRING(%.17g %.17g,%.17g %.17g,%.17g %.17g)", left, y, right, y, left, y)
               : text_of("COMPOUNDCURVE(CIRCULARSTRING(%s),(%.17g %.17g,%s))", upper, left, y, lower);
}

/// A ring with up to two nests in it. A circle may touch the circle around it.
static void add_nest(Nest *nest, int kind, double x, double radius, int depth)
{
    nest->depths[nest->count] = depth;
    nest->rings[nest->count++] = ring_text(kind, x, 0, radius);
    for (int side = -1; side <= 1 && depth < 6; side += 2) {
        int inner = (int)test_random(&nest->seed, 0, 4);
        bool touches = kind == 1 && inner == 1;
        if (inner < 3)
            add_nest(nest, inner, x + side * radius * (touches ? 0.75 : 0.375), radius / 4, depth + 1);
    }
}

/// Rings at an odd depth are holes of the last shell, which need not be the one around them. Some of all
/// rings swap their roles.
static const char *nested_rings(uint64_t seed)
{
    Nest nest = {.seed = seed};
    add_nest(&nest, (int)(seed % 3), 0, 4096, 0);
    const char *text = text_of("MULTISURFACE(CURVEPOLYGON(%s", nest.rings[0]);
    for (int i = 1; i < nest.count; i++) {
        bool is_hole = nest.depths[i] % 2 != (test_random(&nest.seed, 0, 1) < 0.2);
        text = text_of("%s%s%s", text, is_hole ? "," : "),CURVEPOLYGON(", nest.rings[i]);
    }
    return text_of("%s))", text);
}

static const char *faults_of(const char *wkt, Shortcuts *shortcuts)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, wkt);
    Harvest faults = {0};
    context->task.shortcuts = shortcuts;
    CU_ASSERT(!vesica_layer_check(context, layer, gather_fault, &faults));
    vesica_layer_free(layer);
    vesica_context_free(context);
    return harvest_text(faults);
}

static void the_sweep_finds_the_faults_that_rays_do(void)
{
    static const char *const REASONS[] = {"nested shells", "nested holes", "hole lies outside shell"};
    int seen[COUNT_OF(REASONS)] = {0};
    for (int seed = 0; seed < test_effort(60); seed++) {
        const char *wkt = nested_rings((uint64_t)seed);
        const char *expected = faults_of(wkt, &(Shortcuts){.is_off[SHORTCUT_PILES] = true});
        ASSERT_TEXT(faults_of(wkt, &(Shortcuts){.shuns_boxes = true}), expected);
        for (size_t i = 0; i < COUNT_OF(REASONS); i++)
            seen[i] += strstr(expected, REASONS[i]) != NULL;
    }
    CU_ASSERT(seen[0] > 5 && seen[1] > 5 && seen[2] > 5);
}

static void deep_nesting_is_swept_and_its_one_fault_found(void)
{
    for (int kind = 0; kind < 3; kind++) {
        Bytes text = {0};
        for (int radius = 800; radius > 2; radius -= 2) {
            const char *band = text_of("CURVEPOLYGON(%s,%s),", ring_text(kind, 0, 0, radius),
                                       ring_text(kind, 0, 0, radius - 1));
            CU_ASSERT(!bytes_append(&test_task()->arena, &text, band, strlen(band)));
        }
        const char *stray = "((3.25 0,3.5 0,3.5 0.125,3.25 0))";
        Shortcuts shortcuts = {0};
        ASSERT_TEXT(faults_of(text_of("MULTISURFACE(%.*s%s)", (int)text.count, (const char *)text.at, stray),
                              &shortcuts),
                    "0 nested shells: POINT (3.25 0)");
        CU_ASSERT(shortcuts.has_run[SHORTCUT_PILES]);
    }
}

static void a_ring_one_rounding_wide_is_left_to_rays(void)
{
    const char *wkt =
        "MULTIPOLYGON(((0 0,4 0,4 4,0 4,0 0)),((1 1,1.0000000000000002 1,1.0000000000000002 2,1 1)))";
    ASSERT_TEXT(faults_of(wkt, &(Shortcuts){.shuns_boxes = true}), "0 nested shells: POINT (1 1)");
}

const Test TESTS[] = {
    TEST(the_sweep_finds_the_faults_that_rays_do),
    TEST(deep_nesting_is_swept_and_its_one_fault_found),
    TEST(a_ring_one_rounding_wide_is_left_to_rays),
    END_OF_TESTS,
};
