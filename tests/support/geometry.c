// Thin wrappers of the ABI.
#include "support/geometry.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static vesica_context *plain;

static void free_plain_context(void)
{
    vesica_context_free(plain);
}

static vesica_context *plain_context(void)
{
    if (!plain && (!(plain = vesica_context_new()) || atexit(free_plain_context) != 0))
        abort();
    return plain;
}

Wkb wkb_keep(const void *bytes, size_t size)
{
    void *copy = arena_alloc(&test_task()->arena, size, 1);
    if (!copy)
        abort();
    return (Wkb){memcpy(copy, bytes, size), size};
}

Wkb wkb_adopt(unsigned char *bytes, size_t size)
{
    Wkb kept = bytes ? wkb_keep(bytes, size) : (Wkb){0};
    vesica_free(bytes);
    return kept;
}

Wkb wkb_of(const char *wkt)
{
    unsigned char *bytes;
    size_t size;
    if (vesica_from_wkt(plain_context(), wkt, strlen(wkt), &bytes, &size) != VESICA_OK) {
        printf("\n%s: %s\n", wkt, vesica_context_error(plain));
        CU_FAIL("unreadable WKT");
    }
    return wkb_adopt(bytes, size);
}

const char *wkt_of(Wkb wkb)
{
    char *text;
    if (vesica_to_wkt(plain_context(), wkb.at, wkb.size, &text) != VESICA_OK)
        return "no geometry";
    return (const char *)wkb_adopt((unsigned char *)text, strlen(text) + 1).at;
}

bool wkb_equal(Wkb a, Wkb b)
{
    return a.at && b.at && a.size == b.size && memcmp(a.at, b.at, a.size) == 0;
}

Wkb boolean_of(vesica_context *context, vesica_boolean_op op, Wkb a, Wkb b)
{
    unsigned char *bytes;
    size_t size;
    (void)vesica_boolean(context ? context : plain_context(), op, a.at, a.size, b.at, b.size, &bytes, &size);
    return wkb_adopt(bytes, size);
}

Wkb union_of(vesica_context *context, Wkb a)
{
    unsigned char *bytes;
    size_t size;
    (void)vesica_unary_union(context ? context : plain_context(), a.at, a.size, &bytes, &size);
    return wkb_adopt(bytes, size);
}

Wkb valid_form_of(vesica_context *context, Wkb a)
{
    unsigned char *bytes;
    size_t size;
    (void)vesica_make_valid(context ? context : plain_context(), a.at, a.size, &bytes, &size);
    return wkb_adopt(bytes, size);
}

double area_of(Wkb a)
{
    double area;
    return vesica_area(plain_context(), a.at, a.size, &area) == VESICA_OK ? area : NAN;
}

double length_of(Wkb a)
{
    double length;
    return vesica_length(plain_context(), a.at, a.size, &length) == VESICA_OK ? length : NAN;
}

size_t arc_count_of(Wkb a)
{
    size_t count;
    return vesica_count_arcs(plain_context(), a.at, a.size, &count) == VESICA_OK ? count : SIZE_MAX;
}

const char *verdict_on(Wkb a)
{
    int valid;
    const char *reason;
    if (vesica_is_valid(plain_context(), a.at, a.size, &valid, &reason, NULL) != VESICA_OK)
        return "no geometry";
    return valid ? "valid" : reason;
}

bool texts_agree(const char *found, const char *expected)
{
    bool agree = strcmp(found, expected) == 0;
    if (!agree)
        printf("\n     found: %s\n  expected: %s\n", found, expected);
    return agree;
}

const char *text_of(const char *format, ...)
{
    va_list values, again;
    va_start(values, format);
    va_copy(again, values);
    size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
    char *text = arena_alloc(&test_task()->arena, size, 1);
    if (!text)
        abort();
    (void)vsnprintf(text, size, format, again);
    va_end(again);
    va_end(values);
    return text;
}

int test_effort(int usual)
{
    const char *effort = getenv("VESICA_EFFORT");
    return effort ? usual * (int)strtol(effort, NULL, 10) : usual;
}
