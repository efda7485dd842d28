// Any bytes are refused with a message, or read the same way by every call that takes WKB.
#include "fuzz.h"

#include <string.h>

/// What the library wrote must be valid.
static void check_result(vesica_context *context, const unsigned char *wkb, size_t size)
{
    int valid = 0;
    FUZZ_CHECK(vesica_is_valid(context, wkb, size, &valid, NULL, NULL) == VESICA_OK && valid);
}

static void check_text(vesica_context *context, const uint8_t *data, size_t size, size_t arcs)
{
    char *text;
    unsigned char *wkb;
    size_t wkb_size, arcs_again;
    if (vesica_to_wkt(context, data, size, &text) != VESICA_OK) { // Only WKB can mix dimensions.
        FUZZ_CHECK(strstr(vesica_context_error(context), "differ in having Z or M"));
        return;
    }
    FUZZ_CHECK(vesica_from_wkt(context, text, strlen(text), &wkb, &wkb_size) == VESICA_OK);
    FUZZ_CHECK(vesica_count_arcs(context, wkb, wkb_size, &arcs_again) == VESICA_OK && arcs_again == arcs);
    vesica_free(wkb);
    vesica_free(text);
}

/// Whatever a repair takes, broken or not, comes out valid.
static void check_repair(vesica_context *context, const uint8_t *data, size_t size)
{
    unsigned char *wkb;
    size_t wkb_size;
    FUZZ_CHECK(vesica_context_set_repair_method(context, (vesica_repair_method)(size % 3)) == VESICA_OK);
    if (vesica_make_valid(context, data, size, &wkb, &wkb_size) == VESICA_OK)
        check_result(context, wkb, wkb_size);
    vesica_free(wkb);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vesica_context *context = fuzz_context();
    size_t arcs, wkb_size;
    unsigned char *wkb;
    char *text;
    check_repair(context, data, size);
    if (vesica_count_arcs(context, data, size, &arcs) != VESICA_OK) {
        FUZZ_CHECK(*vesica_context_error(context));
        FUZZ_CHECK(vesica_unary_union(context, data, size, &wkb, &wkb_size) != VESICA_OK && !wkb);
        if (vesica_to_wkt(context, data, size, &text) == VESICA_OK) // It also writes what has no meaning.
            vesica_free(text);
        return 0;
    }
    check_text(context, data, size, arcs);
    if (vesica_unary_union(context, data, size, &wkb, &wkb_size) == VESICA_OK)
        check_result(context, wkb, wkb_size);
    else
        FUZZ_CHECK(*vesica_context_error(context));
    vesica_free(wkb);
    return 0;
}
