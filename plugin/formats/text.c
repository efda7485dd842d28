#include "formats/text.h"

#include "formats/wkt/number.h"

#include <stdarg.h>
#include <stdio.h>

void text_add(Text *text, const void *bytes, size_t size)
{
    if (text->status == STATUS_OK)
        text->status = RESERVE(text->arena, text->bytes, size + 1);
    if (text->status != STATUS_OK)
        return;
    memcpy(text->bytes.at + text->bytes.count, bytes, size);
    text->bytes.count += (Index)size;
    text->bytes.at[text->bytes.count] = '\0';
}

void text_put(Text *text, const char *string)
{
    text_add(text, string, strlen(string));
}

/// Adds a number as `printf` wrote it, with a point for whatever the locale's decimal mark is.
static void put_with_point(Text *text, const char *number)
{
    static const char PLAIN[] = " +-0123456789aefin";
    size_t whole = strspn(number, PLAIN), mark = strcspn(number + whole, PLAIN);
    text_add(text, number, whole);
    text_add(text, ".", mark > 0);
    text_put(text, number + whole + mark);
}

static void put_converted(Text *text, const char *conversion, va_list *arguments)
{
    char digits[400], letter = conversion[strlen(conversion) - 1];
    if (letter == 's' || letter == '%') {
        text_put(text, letter == 's' ? va_arg(*arguments, const char *) : "%");
    } else if (letter == 'f' || letter == 'g') {
        (void)snprintf(digits, sizeof digits, conversion, va_arg(*arguments, double));
        put_with_point(text, digits);
    } else if (strchr(conversion, 'l')) {
        long long number = va_arg(*arguments, long long);
        text_add(text, digits, (size_t)snprintf(digits, sizeof digits, conversion, number));
    } else {
        text_add(text, digits, (size_t)snprintf(digits, sizeof digits, conversion, va_arg(*arguments, int)));
    }
}

void text_print(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *next; (next = strchr(format, '%'));) {
        char conversion[16] = "";
        size_t length = 2 + strcspn(next + 1, "dfgsuxX%");
        text_add(text, format, (size_t)(next - format));
        put_converted(text, memcpy(conversion, next, length), &arguments);
        format = next + length;
    }
    va_end(arguments);
    text_put(text, format);
}

void text_put_number(Text *text, double number)
{
    char digits[WKT_NUMBER_SIZE];
    text_add(text, digits, wkt_number_write(number, digits));
}

void text_append(Text *text, const Text *more)
{
    text_add(text, text_string(more), more->bytes.count);
    text->status = text->status == STATUS_OK ? more->status : text->status;
}

Status string_keep(Arena *arena, const char *string, const char **copy)
{
    char *room;
    TRY(ALLOC(arena, room, strlen(string) + 1));
    *copy = memcpy(room, string, strlen(string) + 1);
    return STATUS_OK;
}

static int folded(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

int compare_names(const char *a, const char *b)
{
    while (*a && folded(*a) == folded(*b))
        a++, b++;
    return folded(*a) - folded(*b);
}

size_t utf8_length(const char *string)
{
    size_t length = 1;
    while (length < 4 && (string[0] & 0x80) && (string[length] & 0xc0) == 0x80)
        length++;
    return length;
}

// Table 3-7 of the Unicode Standard.
bool utf8_starts_well(const char *string)
{
    unsigned char lead = (unsigned char)string[0], next = (unsigned char)string[1];
    size_t length = lead < 0x80   ? 1
                    : lead < 0xc2 ? 0
                    : lead < 0xe0 ? 2
                    : lead < 0xf0 ? 3
                    : lead < 0xf5 ? 4
                                  : 0;
    bool is_overlong = (lead == 0xe0 && next < 0xa0) || (lead == 0xf0 && next < 0x90);
    bool is_no_character = (lead == 0xed && next >= 0xa0) || (lead == 0xf4 && next >= 0x90);
    return utf8_length(string) == length && !is_overlong && !is_no_character;
}
