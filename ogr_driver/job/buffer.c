#include "job/buffer.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <string.h>

void buffer_grow(Buffer *buffer, size_t size)
{
    buffer->capacity = buffer->size + buffer->size / 2 + size + 64;
    buffer->at = CPLRealloc(buffer->at, buffer->capacity);
}

void buffer_vprint(Buffer *buffer, const char *format, va_list arguments)
{
    char *text = NULL;
    CPLVASPrintf(&text, format, arguments);
    buffer_add(buffer, text, strlen(text));
    CPLFree(text);
}

void buffer_print(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprint(buffer, format, arguments);
    va_end(arguments);
}

void buffer_add_number(Buffer *buffer, double value)
{
    static const char *const FORMATS[] = {"%.15g", "%.16g", "%.17g"};
    char text[32];
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        CPLsnprintf(text, sizeof text, FORMATS[i], value);
        if (CPLAtof(text) == value)
            break;
    }
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_json(Buffer *buffer, const char *text)
{
    int is_utf8 = CPLIsUTF8(text, -1);
    buffer_add(buffer, "\"", 1);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c == '"' || *c == '\\')
            buffer_print(buffer, "\\%c", *c);
        else if (*c < ' ')
            buffer_print(buffer, "\\u%04x", *c);
        else
            buffer_add(buffer, *c < 0x80 || is_utf8 ? (const char *)c : "?", 1);
    }
    buffer_add(buffer, "\"", 1);
}

void buffer_add_comma(Buffer *buffer)
{
    if (buffer->size > 0)
        buffer_add(buffer, ", ", 2);
}

const char *buffer_text(const Buffer *buffer)
{
    return buffer->size > 0 ? buffer->at : "";
}

void buffer_clear(Buffer *buffer)
{
    buffer->size = 0;
}

void buffer_free(Buffer *buffer)
{
    CPLFree(buffer->at);
    *buffer = (Buffer){0};
}
