// The roots that wait for the sweep line, in a binary heap.
#ifndef VESICA_SWEEP_ROOT_QUEUE_H
#define VESICA_SWEEP_ROOT_QUEUE_H

#include "base/arena.h"

typedef struct {
    double x;
    Index couple; ///< The two segments whose next root it is.
} RootEvent;

/// The leftmost event is first.
typedef ARRAY(RootEvent) RootQueue;

static inline Status root_queue_push(Arena *arena, RootQueue *queue, RootEvent event)
{
    TRY(RESERVE(arena, *queue, 1));
    Index hole = queue->count++;
    for (; hole > 0 && event.x < queue->at[(hole - 1) / 2].x; hole = (hole - 1) / 2)
        queue->at[hole] = queue->at[(hole - 1) / 2];
    queue->at[hole] = event;
    return STATUS_OK;
}

static inline RootEvent root_queue_pop(RootQueue *queue)
{
    RootEvent first = queue->at[0], moved = queue->at[--queue->count];
    Index hole = 0;
    for (Index child = 1; child < queue->count; hole = child, child = 2 * hole + 1) {
        child += child + 1 < queue->count && queue->at[child + 1].x < queue->at[child].x;
        if (moved.x <= queue->at[child].x)
            break;
        queue->at[hole] = queue->at[child];
    }
    queue->at[hole] = moved;
    return first;
}

#endif
