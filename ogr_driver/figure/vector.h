// Growing arrays. Like the rest of GDAL, they take their memory from `CPLRealloc`.
#ifndef VESICA_FIGURE_VECTOR_H
#define VESICA_FIGURE_VECTOR_H

#include <cpl_conv.h>

/// A zeroed vector is empty. Its owner frees `at` with `CPLFree`.
#define VECTOR(type)                                                                                         \
    struct {                                                                                                 \
        type *at; /* NOLINT(bugprone-macro-parentheses): a type */                                           \
        size_t count, capacity;                                                                              \
    }

/// Returns `items`, with room for one more after the first `count`.
static inline void *vector_with_room(void *items, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity)
        return items;
    *capacity = count + count / 2 + 8;
    return CPLRealloc(items, *capacity * size);
}

/// Appends a value, which must not read the vector.
#define APPEND(vector, ...)                                                                                  \
    ((vector).at = vector_with_room((vector).at, (vector).count, &(vector).capacity, sizeof *(vector).at),   \
     (void)((vector).at[(vector).count++] = (__VA_ARGS__)))

#define BACK(vector) ((vector).at[(vector).count - 1])

#endif
