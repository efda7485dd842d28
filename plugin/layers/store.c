// The temporary file has no name, so it goes when the process does, however that ends.
#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64
#include "layers/store.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WRITE_BUFFER_SIZE = 1 << 16 };

typedef struct Spill {
    FILE *file;
    pthread_mutex_t lock;
    uint64_t size;
    bool is_writing; ///< Whether the file's position is at its end, after a write that may still be buffered.
    char buffer[WRITE_BUFFER_SIZE];
    int error; ///< The first `errno`. A failed write may have lost earlier ones, so it is final.
} Spill;

static FILE *open_temporary_file(void)
{
#ifdef _WIN32
    char *name = _tempnam(NULL, "vesica");
    FILE *file = name ? fopen(name, "w+bD") : NULL; // D deletes it when it is closed.
    free(name);
    return file;
#else
    char name[4096];
    const char *folder = getenv("TMPDIR");
    (void)snprintf(name, sizeof name, "%s/vesica-XXXXXX", folder && *folder ? folder : "/tmp");
    int descriptor = mkstemp(name);
    if (descriptor < 0)
        return NULL;
    unlink(name);
    FILE *file = fdopen(descriptor, "w+b");
    if (!file)
        close(descriptor);
    return file;
#endif
}

static Status fail_on_file(Task *task, int error)
{
    return FAIL(
        task, STATUS_IO,
        "the temporary file of a large layer failed (%s): make room, set TMPDIR to another folder, or "
        "allow more memory",
        strerror(error));
}

static Status open_spill(Task *task, Store *store)
{
    Spill *spill;
    TRY(ALLOC_ZERO(&store->arena, spill, 1));
    if (!(spill->file = open_temporary_file()))
        return fail_on_file(task, errno);
#ifndef _WIN32 // There each read would fill the buffer.
    (void)setvbuf(spill->file, spill->buffer, _IOFBF, sizeof spill->buffer);
#endif
    pthread_mutex_init(&spill->lock, NULL);
    store->spill = spill;
    return STATUS_OK;
}

/// Blocks grow with the store, so that most of a large one lies in huge pages: features are read by place,
/// and not in their order. A large feature has a block of its own, so that little of one stays unused.
static Status take_room(Store *store, Index size, uint64_t budget, unsigned char **room)
{
    enum { LARGEST_BLOCK = 32 << 20, FEWEST_IN_BLOCK = 8 };
    if (size >= store->room_size) {
        uint64_t left = budget - store->in_memory;
        size_t block_size = store->in_memory < LARGEST_BLOCK ? store->in_memory : LARGEST_BLOCK;
        block_size = block_size < left ? block_size : left;
        if (size >= block_size / FEWEST_IN_BLOCK)
            return ALLOC(&store->arena, *room, size);
        unsigned char *block;
        TRY(ALLOC(&store->arena, block, block_size));
        store->room = block;
        store->room_size = block_size;
    }
    *room = store->room;
    store->room += size;
    store->room_size -= size;
    return STATUS_OK;
}

Status store_put(Task *task, Store *store, const void *bytes, Index size, uint64_t budget, Stored *stored)
{
    if (store->in_memory + size <= budget) {
        unsigned char *copy;
        TRY(take_room(store, size, budget, &copy));
        *stored = (Stored){memcpy(copy, bytes, size), 0, size};
        store->in_memory += size;
        return STATUS_OK;
    }
    if (!store->spill)
        TRY(open_spill(task, store));
    Spill *spill = store->spill;
    if (!spill->error && ((!spill->is_writing && fseeko(spill->file, 0, SEEK_END) != 0) ||
                          fwrite(bytes, 1, size, spill->file) != size))
        spill->error = errno ? errno : EIO;
    spill->is_writing = true;
    *stored = (Stored){NULL, spill->size, size};
    spill->size += size;
    return spill->error ? fail_on_file(task, spill->error) : STATUS_OK;
}

#ifdef _WIN32

/// Returns 0 or an error number.
static int read_at(Spill *spill, Stored stored, unsigned char *bytes)
{
    pthread_mutex_lock(&spill->lock);
    bool is_read = fseeko(spill->file, (off_t)stored.offset, SEEK_SET) == 0 &&
                   fread(bytes, 1, stored.size, spill->file) == stored.size;
    pthread_mutex_unlock(&spill->lock);
    return is_read ? 0 : errno ? errno : EIO;
}

#else // Threads read side by side, and no more than they need.

static int read_at(Spill *spill, Stored stored, unsigned char *bytes)
{
    for (size_t done = 0; done < stored.size;) {
        ssize_t count =
            pread(fileno(spill->file), bytes + done, stored.size - done, (off_t)(stored.offset + done));
        if (count == 0 || (count < 0 && errno != EINTR))
            return count == 0 ? EIO : errno;
        done += count > 0 ? (size_t)count : 0;
    }
    return 0;
}

#endif

Status store_get(Task *task, const Store *store, Stored stored, Bytes *buffer, const unsigned char **bytes)
{
    if ((*bytes = stored.memory))
        return STATUS_OK;
    buffer->count = 0;
    TRY(RESERVE(&task->arena, *buffer, stored.size));
    *bytes = buffer->at;
    Spill *spill = store->spill;
    pthread_mutex_lock(&spill->lock);
    if (!spill->error && spill->is_writing && fflush(spill->file) != 0)
        spill->error = errno ? errno : EIO;
    spill->is_writing = false;
    int error = spill->error;
    pthread_mutex_unlock(&spill->lock);
    error = error ? error : read_at(spill, stored, buffer->at);
    return error ? fail_on_file(task, error) : STATUS_OK;
}

void store_free(Store *store)
{
    if (store->spill) {
        (void)fclose(store->spill->file);
        pthread_mutex_destroy(&store->spill->lock);
    }
    arena_free(&store->arena);
}
