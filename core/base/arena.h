// Memory that is freed all at once, and the growing arrays that live in it.
#ifndef VESICA_BASE_ARENA_H
#define VESICA_BASE_ARENA_H

#include "base/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// A position in one of the core's arrays.
typedef uint32_t Index;
#define NONE UINT32_MAX

/// The longest array. One bit of an index stays free for a direction.
#define MAX_COUNT ((size_t)INT32_MAX)

typedef struct Block Block;

/// A zeroed arena is empty and ready.
typedef struct {
    Block *blocks; ///< Everything that came from `malloc`.
    Block *first;  ///< The chunk that `arena_reset` keeps.
    char *next;    ///< The unused part of the current chunk.
    size_t left;
} Arena;

/// Returns `count * size` uninitialized bytes, or NULL.
void *arena_alloc(Arena *arena, size_t count, size_t size);

/// Like `arena_alloc`, with each byte set to `byte`.
void *arena_alloc_filled(Arena *arena, size_t count, size_t size, int byte);

/// Hands an allocation back early. Only large ones are worth it, and only those are reused.
void arena_release(Arena *arena, void *items);

/// `arena_release` for each of its other arguments.
#define RELEASE(arena, ...)                                                                                  \
    arena_release_all(arena, (void *const[]){__VA_ARGS__},                                                   \
                      sizeof((void *const[]){__VA_ARGS__}) / sizeof(void *))

void arena_release_all(Arena *arena, void *const *allocations, size_t count);

/// Frees everything but one chunk, so that the next small operation calls no `malloc`.
void arena_reset(Arena *arena);

void arena_free(Arena *arena);

/// Exchanges all memory, so that what is made in one arena can stay with the owner of the other.
static inline void arena_swap(Arena *a, Arena *b)
{
    Arena held = *a;
    *a = *b;
    *b = held;
}

/// For fresh memory from `malloc`. With small pages, a third of the time on a large map goes to page faults
/// and address translation.
void advise_huge_pages(void *memory, size_t size);

/// Makes room for `wanted` items in the array whose pointer is at `items`.
Status arena_grow(Arena *arena, void *items, Index *capacity, size_t wanted, size_t size);

/// Each of these points `items` at `count` items, and is a `Status`.
#define ALLOC(arena, items, count)                                                                           \
    (((items) = arena_alloc(arena, count, sizeof *(items))) ? STATUS_OK : STATUS_NO_MEMORY)
#define ALLOC_FILLED(arena, items, count, byte)                                                              \
    (((items) = arena_alloc_filled(arena, count, sizeof *(items), byte)) ? STATUS_OK : STATUS_NO_MEMORY)
#define ALLOC_ZERO(arena, items, count) ALLOC_FILLED(arena, items, count, 0)
#define ALLOC_NONE(arena, indices, count) ALLOC_FILLED(arena, indices, count, 0xff)

/// A growing array. A zeroed one is empty. It must always grow in the same arena.
#define ARRAY(type)                                                                                          \
    struct {                                                                                                 \
        type *at; /* NOLINT(bugprone-macro-parentheses): a type */                                           \
        Index count, capacity;                                                                               \
    }

/// Makes room for `extra` more items. A `Status`.
#define RESERVE(arena, array, extra)                                                                         \
    ((size_t)(array).count + (extra) <= (array).capacity                                                     \
         ? STATUS_OK                                                                                         \
         : arena_grow(arena, &(array).at, &(array).capacity, (size_t)(array).count + (extra),                \
                      sizeof *(array).at))

/// Appends a value, which must not read the array's count. A `Status`.
#define PUSH(arena, array, ...)                                                                              \
    (RESERVE(arena, array, 1) == STATUS_OK                                                                   \
         ? ((array).at[(array).count] = (__VA_ARGS__), (array).count++, STATUS_OK)                           \
         : STATUS_NO_MEMORY)

#define LAST(array) ((array).at[(array).count - 1])

typedef ARRAY(Index) Indices;
typedef ARRAY(unsigned char) Bytes;

Status bytes_append(Arena *arena, Bytes *bytes, const void *more, size_t size);

#endif
