// Small allocations are cut from chunks. A large one is a block of its own, so it can grow in place
// and be released early. Either way it is preceded by its size, which tells the two apart.
#define _DEFAULT_SOURCE
#include "base/arena.h"

#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

struct Block {
    Block *previous, *next;
    size_t padding;
    size_t size;
};

enum { ALIGNMENT = 16, CHUNK_SIZE = 120 * 1024 };

// With a block for every allocation, the sanitizer sees each overrun and a test can fail each one.
#ifdef VESICA_SANITIZED
enum { LARGE = 0 };
#else
enum { LARGE = 24 * 1024 };
#endif

static size_t size_of(const void *items)
{
    return ((const size_t *)items)[-1];
}

static bool is_large(size_t size)
{
    return size + 1 > LARGE;
}

void advise_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    enum { PAGE = 4096, HUGE_PAGE = 2 << 20 };
    size_t before = (uintptr_t)memory % PAGE;
    if (size >= 2 * HUGE_PAGE) // Advice on only a part of a mapping would split it, so that it cannot grow.
        (void)madvise((char *)memory - before, before + size, MADV_HUGEPAGE);
#else
    (void)memory;
    (void)size;
#endif
}

static void *link_block(Arena *arena, Block *block, size_t size)
{
    advise_huge_pages(block, sizeof *block + size);
    *block = (Block){.next = arena->blocks, .size = size};
    if (block->next)
        block->next->previous = block;
    arena->blocks = block;
    return block + 1;
}

static void unlink_block(Arena *arena, const Block *block)
{
    *(block->previous ? &block->previous->next : &arena->blocks) = block->next;
    if (block->next)
        block->next->previous = block->previous;
}

static void *new_block(Arena *arena, size_t size)
{
    Block *block = malloc(sizeof *block + size);
    return block ? link_block(arena, block, size) : NULL;
}

static void *cut_from_chunk(Arena *arena, size_t size)
{
    size_t taken = ALIGNMENT + (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (taken > arena->left) {
        char *chunk = new_block(arena, CHUNK_SIZE);
        if (!chunk)
            return NULL;
        if (!arena->first)
            arena->first = arena->blocks;
        arena->next = chunk;
        arena->left = CHUNK_SIZE;
    }
    void *items = arena->next + ALIGNMENT;
    ((size_t *)items)[-1] = size;
    arena->next += taken;
    arena->left -= taken;
    return items;
}

static bool multiply(size_t count, size_t size, size_t *bytes)
{
    return !__builtin_mul_overflow(count, size, bytes) && *bytes <= PTRDIFF_MAX / 2;
}

void *arena_alloc(Arena *arena, size_t count, size_t size)
{
    size_t bytes;
    if (!multiply(count, size, &bytes))
        return NULL;
    return is_large(bytes) ? new_block(arena, bytes) : cut_from_chunk(arena, bytes);
}

void *arena_alloc_filled(Arena *arena, size_t count, size_t size, int byte)
{
    void *items = arena_alloc(arena, count, size);
    return items ? memset(items, byte, count * size) : NULL;
}

void arena_release(Arena *arena, void *items)
{
    if (!items || !is_large(size_of(items)))
        return;
    Block *block = (Block *)items - 1;
    unlink_block(arena, block);
    free(block);
}

void arena_release_all(Arena *arena, void *const *allocations, size_t count)
{
    for (size_t i = 0; i < count; i++)
        arena_release(arena, allocations[i]);
}

static void *resize(Arena *arena, void *items, size_t bytes)
{
    if (!items || !is_large(size_of(items))) {
        void *moved = arena_alloc(arena, bytes, 1);
        return moved && items ? memcpy(moved, items, size_of(items)) : moved;
    }
    Block *block = (Block *)items - 1;
    unlink_block(arena, block);
    Block *moved = realloc(block, sizeof *block + bytes);
    if (moved)
        return link_block(arena, moved, bytes);
    link_block(arena, block, block->size);
    return NULL;
}

Status arena_grow(Arena *arena, void *items, Index *capacity, size_t wanted, size_t size)
{
    size_t count = 2 * (size_t)*capacity + (size <= sizeof(double) ? 64 : 16);
    if (count < wanted || count > MAX_COUNT)
        count = wanted;
    size_t bytes;
    if (count > MAX_COUNT || !multiply(count, size, &bytes))
        return STATUS_NO_MEMORY;
    void *old;
    memcpy(&old, items, sizeof old);
    void *grown = resize(arena, old, bytes);
    if (!grown)
        return STATUS_NO_MEMORY;
    memcpy(items, &grown, sizeof grown);
    *capacity = (Index)count;
    return STATUS_OK;
}

Status bytes_append(Arena *arena, Bytes *bytes, const void *more, size_t size)
{
    TRY(RESERVE(arena, *bytes, size));
    if (size)
        memcpy(bytes->at + bytes->count, more, size);
    bytes->count += (Index)size;
    return STATUS_OK;
}

void arena_reset(Arena *arena)
{
    Block *kept = arena->first;
    if (kept)
        unlink_block(arena, kept);
    arena_free(arena);
    if (kept) {
        arena->next = link_block(arena, kept, CHUNK_SIZE);
        arena->left = CHUNK_SIZE;
        arena->first = kept;
    }
}

void arena_free(Arena *arena)
{
    for (Block *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    *arena = (Arena){0};
}
