// The simplest sink.
#include "ops/sink.h"

static Status copy_piece(void *user, Task *task, const Drawing *piece, List parents, const char *remark)
{
    (void)parents;
    (void)remark;
    for (Index path = 0; path < piece->paths.count; path++)
        TRY(drawing_copy_path(&task->arena, user, piece, path));
    return STATUS_OK;
}

Sink sink_into_drawing(Drawing *out)
{
    return (Sink){copy_piece, out, NULL};
}
