// The simplest consumer.
#include "ops/consumer.h"

static Status copy_piece(void *user, Task *task, const Geometry *piece, List parents, const char *remark)
{
    (void)parents;
    (void)remark;
    for (Index path = 0; path < piece->paths.count; path++)
        TRY(geometry_copy_path(&task->arena, user, piece, path));
    return STATUS_OK;
}

PieceConsumer consumer_into_geometry(Geometry *out)
{
    return (PieceConsumer){copy_piece, out, NULL};
}
