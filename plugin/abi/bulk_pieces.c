// Pieces that are kept in memory, as a column and its parents.
#include "context/context.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 256 };

/// Growing memory. Unlike an array in an arena, it may pass 2 GiB.
typedef struct {
    unsigned char *at;
    size_t size, capacity;
} Buffer;

/// Rows of items. It has one offset more than it has rows.
typedef struct {
    Buffer items, offsets;
} Ragged;

struct vesica_pieces {
    Ragged wkb, parents;
    Buffer passes;
    Status status;
};

static Status buffer_reserve(Buffer *buffer, size_t extra)
{
    if (buffer->at && extra <= buffer->capacity - buffer->size)
        return STATUS_OK;
    if (extra > SIZE_MAX / 4 - buffer->size)
        return STATUS_NO_MEMORY;
    size_t capacity = 2 * (buffer->size + extra) + FIRST_CAPACITY;
    unsigned char *at = realloc(buffer->at, capacity);
    if (!at)
        return STATUS_NO_MEMORY;
    *buffer = (Buffer){at, buffer->size, capacity};
    return STATUS_OK;
}

static void buffer_append(Buffer *buffer, const void *bytes, size_t size)
{
    if (size)
        memcpy(buffer->at + buffer->size, bytes, size);
    buffer->size += size;
}

static Status ragged_reserve(Ragged *ragged, size_t size)
{
    TRY(buffer_reserve(&ragged->items, size));
    return buffer_reserve(&ragged->offsets, sizeof(int64_t));
}

static void ragged_append(Ragged *ragged, const void *items, size_t count, size_t item_size)
{
    buffer_append(&ragged->items, items, count * item_size);
    int64_t end = (int64_t)(ragged->items.size / item_size);
    buffer_append(&ragged->offsets, &end, sizeof end);
}

static const void *ragged_show(const Ragged *ragged, const int64_t **offsets)
{
    if (offsets)
        *offsets = ragged ? (const void *)ragged->offsets.at : NULL;
    return ragged ? ragged->items.at : NULL;
}

/// Appends a row to both columns or to neither.
static Status append(vesica_pieces *pieces, const void *wkb, size_t size, const int64_t *parents,
                     size_t count)
{
    TRY(ragged_reserve(&pieces->wkb, size));
    TRY(ragged_reserve(&pieces->parents, count * sizeof *parents));
    TRY(buffer_reserve(&pieces->passes, sizeof(int64_t)));
    ragged_append(&pieces->wkb, wkb, size, 1);
    ragged_append(&pieces->parents, parents, count, sizeof *parents);
    return STATUS_OK;
}

static Status new_pieces(vesica_context *context, vesica_pieces **pieces)
{
    REQUIRE(context, pieces);
    if (!(*pieces = malloc(sizeof **pieces)))
        return STATUS_NO_MEMORY;
    **pieces = (vesica_pieces){0};
    Status status = append(*pieces, NULL, 0, NULL, 0); // The offsets at which the first row starts.
    if (status != STATUS_OK) {
        vesica_pieces_free(*pieces);
        *pieces = NULL;
    }
    return status;
}

vesica_status vesica_pieces_new(vesica_context *context, vesica_pieces **pieces)
{
    return CALL(context, new_pieces(context, pieces));
}

void vesica_pieces_free(vesica_pieces *pieces)
{
    if (!pieces)
        return;
    free(pieces->wkb.items.at);
    free(pieces->wkb.offsets.at);
    free(pieces->parents.items.at);
    free(pieces->parents.offsets.at);
    free(pieces->passes.at);
    free(pieces);
}

int vesica_pieces_add_pass(void *pieces, const unsigned char *wkb, size_t size, const int64_t *parents,
                           size_t parent_count, int64_t pass)
{
    vesica_pieces *kept = pieces;
    if (!kept || kept->status != STATUS_OK)
        return 1;
    kept->status = append(kept, wkb, wkb ? size : 0, parents, parents ? parent_count : 0);
    if (kept->status == STATUS_OK)
        buffer_append(&kept->passes, &pass, sizeof pass);
    return kept->status != STATUS_OK;
}

int vesica_pieces_add(void *pieces, const unsigned char *wkb, size_t size, const int64_t *parents,
                      size_t parent_count)
{
    return vesica_pieces_add_pass(pieces, wkb, size, parents, parent_count, 0);
}

int vesica_pieces_add_pair(void *pieces, int64_t input, int64_t method)
{
    return vesica_pieces_add(pieces, NULL, 0, (int64_t[]){input, method}, 2);
}

vesica_status vesica_pieces_status(const vesica_pieces *pieces)
{
    return pieces ? (vesica_status)pieces->status : VESICA_BAD_ARGUMENT;
}

int64_t vesica_pieces_count(const vesica_pieces *pieces)
{
    return pieces ? (int64_t)(pieces->passes.size / sizeof(int64_t)) : 0;
}

const unsigned char *vesica_pieces_wkb(const vesica_pieces *pieces, const int64_t **offsets)
{
    return ragged_show(pieces ? &pieces->wkb : NULL, offsets);
}

const int64_t *vesica_pieces_passes(const vesica_pieces *pieces)
{
    return pieces ? (const void *)pieces->passes.at : NULL;
}

const int64_t *vesica_pieces_parents(const vesica_pieces *pieces, const int64_t **offsets)
{
    return ragged_show(pieces ? &pieces->parents : NULL, offsets);
}
