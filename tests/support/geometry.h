// Geometry as tests write it: WKT in, WKT out. All of it lasts until the end of the test.
#ifndef VESICA_TESTS_GEOMETRY_H
#define VESICA_TESTS_GEOMETRY_H

#include "support/harness.h"
#include "vesica.h"

typedef struct {
    const unsigned char *at; ///< NULL for a call that failed.
    size_t size;
} Wkb;

/// A copy in the test's memory.
Wkb wkb_keep(const void *bytes, size_t size);

/// Takes over the result of a call.
Wkb wkb_adopt(unsigned char *bytes, size_t size);

/// Fails the test if the text cannot be read.
Wkb wkb_of(const char *wkt);

const char *wkt_of(Wkb wkb);

bool wkb_equal(Wkb a, Wkb b);

/// A NULL context stands for one with the default options.
Wkb boolean_of(vesica_context *context, vesica_boolean_op op, Wkb a, Wkb b);
Wkb union_of(vesica_context *context, Wkb a);
Wkb valid_form_of(vesica_context *context, Wkb a);
double area_of(Wkb a);
double length_of(Wkb a);
size_t arc_count_of(Wkb a);

/// Why a geometry is invalid, or "valid".
const char *verdict_on(Wkb a);

/// Asserts that two texts are equal, and prints both if they are not.
#define ASSERT_TEXT(found, expected) CU_ASSERT(texts_agree(found, expected))
bool texts_agree(const char *found, const char *expected);

/// Formats a text.
const char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

/// How many cases a seeded test makes: `usual`, times `$VESICA_EFFORT` if that is set.
int test_effort(int usual);

#endif
