// Text that formats build and look at, the same in any locale.
#ifndef VESICA_FORMATS_TEXT_H
#define VESICA_FORMATS_TEXT_H

#include "base/arena.h"

#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/// Set its arena, and zero the rest. After a failure it takes nothing more, so its status is asked only once.
typedef struct {
    Arena *arena;
    Bytes bytes; ///< A terminator follows them.
    Status status;
} Text;

void text_add(Text *text, const void *bytes, size_t size);
void text_put(Text *text, const char *string);

/// Takes the conversions of `printf` for `int`, `long long`, `double` and text, without `*`.
void text_print(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/// Adds a finite number, in the fewest digits that read back to it.
void text_put_number(Text *text, double number);

/// Adds another text, and its failure.
void text_append(Text *text, const Text *more);

static inline const char *text_string(const Text *text)
{
    return text->bytes.count ? (const char *)text->bytes.at : "";
}

static inline void text_clear(Text *text)
{
    text->bytes.count = 0;
}

/// Makes a copy of a string in `arena`.
Status string_keep(Arena *arena, const char *string, const char **copy);

/// Orders names as `strcmp` does, but ignores the case of ASCII letters.
int compare_names(const char *a, const char *b);

static inline bool same_name(const char *a, const char *b)
{
    return compare_names(a, b) == 0;
}

static inline bool starts_with(const char *string, const char *start)
{
    return strncmp(string, start, strlen(start)) == 0;
}

/// The length of the first character of a string that is not empty, whether or not it is well formed.
size_t utf8_length(const char *string);

/// Whether the first character of such a string is well formed.
bool utf8_starts_well(const char *string);

#endif
