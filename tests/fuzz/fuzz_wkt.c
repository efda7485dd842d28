// Any text is refused with a message, or reads to WKB whose WKT reads to the same bytes.
#include "fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vesica_context *context = fuzz_context();
    unsigned char *wkb, *again = NULL;
    size_t wkb_size, again_size;
    char *text = NULL;
    if (vesica_from_wkt(context, (const char *)data, size, &wkb, &wkb_size) == VESICA_OK) {
        FUZZ_CHECK(vesica_to_wkt(context, wkb, wkb_size, &text) == VESICA_OK);
        FUZZ_CHECK(vesica_from_wkt(context, text, strlen(text), &again, &again_size) == VESICA_OK);
        FUZZ_CHECK(again_size == wkb_size && memcmp(again, wkb, wkb_size) == 0);
    } else {
        FUZZ_CHECK(!wkb && *vesica_context_error(context));
    }
    vesica_free(again);
    vesica_free(text);
    vesica_free(wkb);
    return 0;
}
