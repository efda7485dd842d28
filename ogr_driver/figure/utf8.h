// Steps through text that should be UTF-8.
#ifndef VESICA_FIGURE_UTF8_H
#define VESICA_FIGURE_UTF8_H

#include <stddef.h>

/// The length of the first character of a text that is not empty, whether or not it is well formed.
static inline size_t utf8_length(const char *text)
{
    size_t length = 1;
    while (length < 4 && (text[0] & 0x80) && (text[length] & 0xc0) == 0x80)
        length++;
    return length;
}

static inline size_t utf8_count(const char *text)
{
    size_t count = 0;
    for (; *text; text += utf8_length(text))
        count++;
    return count;
}

#endif
