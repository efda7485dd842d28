// A growing run of bytes or text. Like the rest of GDAL, it takes its memory from `CPLRealloc`.
#ifndef VESICA_JOB_BUFFER_H
#define VESICA_JOB_BUFFER_H

#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/// A zeroed buffer is empty and ready. A terminator follows whatever was added last.
typedef struct {
    char *at;
    size_t size, capacity;
} Buffer;

/// Makes room for `size` more bytes and a terminator.
void buffer_grow(Buffer *buffer, size_t size);

/// Adds `size` bytes for the caller to fill, and returns them.
static inline void *buffer_extend(Buffer *buffer, size_t size)
{
    if (!buffer->at || buffer->size + size >= buffer->capacity)
        buffer_grow(buffer, size);
    char *room = buffer->at + buffer->size;
    buffer->size += size;
    room[size] = '\0';
    return room;
}

static inline void buffer_add(Buffer *buffer, const void *bytes, size_t size)
{
    if (size > 0)
        memcpy(buffer_extend(buffer, size), bytes, size);
}

/// Formats with a decimal point in any locale.
void buffer_print(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vprint(Buffer *buffer, const char *format, va_list arguments);

/// Adds a short decimal that reads back as `value`.
void buffer_add_number(Buffer *buffer, double value);

/// Adds `text` as a JSON string. Bytes that are not UTF-8 become question marks.
void buffer_add_json(Buffer *buffer, const char *text);

/// Adds ", " unless the buffer is empty.
void buffer_add_comma(Buffer *buffer);

/// The contents as text, which is never NULL.
const char *buffer_text(const Buffer *buffer);

void buffer_clear(Buffer *buffer);
void buffer_free(Buffer *buffer);

#endif
