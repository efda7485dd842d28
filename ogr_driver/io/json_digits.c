#include "io/json_digits.h"

#include "job/buffer.h"

#include <cpl_conv.h>
#include <stdio.h>
#include <unistd.h>

/// A number of up to this many characters has no digit to spare.
enum { SHORT_NUMBER = 16 };

/// Never writes more than `number` has, so the writer stays behind the reader.
static void put_number(const Buffer *number, Buffer *trimmed, FILE *out)
{
    buffer_clear(trimmed);
    if (number->size > SHORT_NUMBER && strchr(number->at, '.')) {
        buffer_add_number(trimmed, CPLAtof(number->at));
        if (!strpbrk(trimmed->at, ".e"))
            buffer_add(trimmed, ".0", 2);
    }
    const Buffer *shorter = trimmed->size > 0 && trimmed->size < number->size ? trimmed : number;
    fwrite(shorter->at, 1, shorter->size, out);
}

static void copy_trimming(FILE *in, FILE *out)
{
    Buffer number = {0}, trimmed = {0};
    bool in_string = false, is_escaped = false;
    for (int c; (c = getc_unlocked(in)) != EOF;) {
        bool is_digit = c >= '0' && c <= '9';
        if (!in_string && (is_digit || c == '-' || (number.size > 0 && strchr(".eE+", c)))) {
            buffer_add(&number, &(char){(char)c}, 1);
            continue;
        }
        if (number.size > 0)
            put_number(&number, &trimmed, out);
        buffer_clear(&number);
        putc_unlocked(c, out);
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
    }
    buffer_free(&number);
    buffer_free(&trimmed);
}

bool json_trim_digits(const char *path)
{
    FILE *in = fopen(path, "rb"), *out = in ? fopen(path, "r+b") : NULL;
    if (out)
        copy_trimming(in, out);
    bool done =
        out && !ferror(in) && !ferror(out) && fflush(out) == 0 && ftruncate(fileno(out), ftello(out)) == 0;
    if (in)
        fclose(in);
    return (!out || fclose(out) == 0) && done;
}
