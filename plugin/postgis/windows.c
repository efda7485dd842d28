// The window functions. At a partition's first row they work on all of it, and then each row takes its piece.
#include "layers.h"

#include <utils/memutils.h>
#include <windowapi.h>

enum { MOST_ARGUMENTS = 5 };

/// Calls the library with the arguments of the partition's first row.
typedef vesica_status (*Tool)(Call *call, const vesica_layer *layer, const Datum *arguments,
                              Receiver *receiver);

typedef struct {
    bool is_done;
    Datum *pieces; ///< For each row, or 0 if it has none. The array is NULL if an argument is.
} Partition;

static void keep_piece(void *user, Datum geometry, const int64_t *parents)
{
    Partition *partition = user;
    partition->pieces[parents[0]] = geometry_copy(geometry, GetMemoryChunkContext(partition->pieces));
}

static bool read_arguments(FunctionCallInfo fcinfo, Datum arguments[MOST_ARGUMENTS])
{
    bool is_null = false;
    for (int i = 1; i < PG_NARGS() && !is_null; i++)
        arguments[i] = WinGetFuncArgCurrent(PG_WINDOW_OBJECT(), i, &is_null);
    return !is_null;
}

static vesica_layer *read_partition(Call *call, WindowObject window, int64 count, MemoryContext scratch)
{
    if (count > PG_INT32_MAX)
        call_refuse(call, ERRCODE_PROGRAM_LIMIT_EXCEEDED, "a partition has too many rows: use PARTITION BY");
    vesica_layer *layer = layer_new(call, CurrentMemoryContext);
    for (int row = 0; row < count; row++) {
        NullableDatum geometry;
        geometry.value =
            WinGetFuncArgInPartition(window, 0, row, WINDOW_SEEK_HEAD, false, &geometry.isnull, NULL);
        layer_add(call, layer, geometry, scratch);
    }
    return layer;
}

static void work_on_partition(FunctionCallInfo fcinfo, Tool tool, Partition *partition)
{
    Call *call = call_begin(fcinfo);
    int64 count = WinGetPartitionRowCount(PG_WINDOW_OBJECT());
    MemoryContext memory = memory_new(), before = MemoryContextSwitchTo(memory);
    Receiver receiver = {call, memory_new(), keep_piece, partition};
    const vesica_layer *layer = read_partition(call, PG_WINDOW_OBJECT(), count, receiver.scratch);
    Datum arguments[MOST_ARGUMENTS]; // They may point into a row, which lasts only until the next is read.
    if (read_arguments(fcinfo, arguments)) {
        partition->pieces =
            MemoryContextAllocExtended(GetMemoryChunkContext(partition), (size_t)count * sizeof(Datum),
                                       MCXT_ALLOC_HUGE | MCXT_ALLOC_ZERO);
        call_check(call, tool(call, layer, arguments, &receiver));
    }
    MemoryContextSwitchTo(before);
    MemoryContextDelete(memory);
    partition->is_done = true;
}

/// NULL and empty geometries stay as they are, and one of which nothing is left is an empty polygon.
static Datum without_piece(FunctionCallInfo fcinfo)
{
    static const char NOTHING[] = "POLYGON EMPTY";
    Datum geometry = WinGetFuncArgCurrent(PG_WINDOW_OBJECT(), 0, &fcinfo->isnull);
    if (fcinfo->isnull)
        return 0;
    Call *call = call_begin(fcinfo);
    Wkb wkb = call_read(call, geometry);
    return call_is_empty(call, wkb) ? call_write(call, wkb) : call_parse(call, NOTHING, strlen(NOTHING));
}

static Datum piece_of_row(FunctionCallInfo fcinfo, Tool tool)
{
    Partition *partition = WinGetPartitionLocalMemory(PG_WINDOW_OBJECT(), sizeof *partition);
    if (!partition->is_done)
        work_on_partition(fcinfo, tool, partition);
    if (!partition->pieces)
        PG_RETURN_NULL();
    Datum piece = partition->pieces[WinGetCurrentPosition(PG_WINDOW_OBJECT())];
    return piece ? geometry_copy(piece, CurrentMemoryContext) : without_piece(fcinfo);
}

// The tools ------------------------------------------------------------------------------------

static vesica_status clean(Call *call, const vesica_layer *layer, const Datum *arguments, Receiver *receiver)
{
    static const char *const STRATEGIES[] = {"MERGE_LONGEST_BORDER", "MERGE_MAX_AREA", "MERGE_MIN_AREA",
                                             "MERGE_MIN_INDEX", NULL};
    double gap_width = DatumGetFloat8(arguments[1]), snapping = DatumGetFloat8(arguments[2]);
    vesica_merge_strategy strategy = call_choose(call, "strategy", arguments[3], STRATEGIES);
    call_check(call, vesica_context_set_grid(call->context, DatumGetFloat8(arguments[4])));
    return vesica_layer_clean(call->context, layer,
                              snapping < 0 ? vesica_layer_snapping_distance(layer) : snapping, gap_width,
                              strategy, NULL, receive_piece, NULL, receiver);
}

static vesica_status simplify(Call *call, const vesica_layer *layer, const Datum *arguments,
                              Receiver *receiver)
{
    bool simplifies_boundary = DatumGetBool(arguments[2]), has_arcs = DatumGetBool(arguments[3]);
    call_check(call, vesica_context_set_grid(call->context, DatumGetFloat8(arguments[4])));
    return vesica_layer_simplify(call->context, layer, DatumGetFloat8(arguments[1]), !has_arcs,
                                 !simplifies_boundary, receive_piece, receiver);
}

static vesica_status fit_arcs(Call *call, const vesica_layer *layer, const Datum *arguments,
                              Receiver *receiver)
{
    call_check(call, vesica_context_set_grid(call->context, DatumGetFloat8(arguments[4])));
    return vesica_layer_fit_arcs(call->context, layer, DatumGetFloat8(arguments[1]),
                                 DatumGetInt32(arguments[2]), DatumGetFloat8(arguments[3]), receive_piece,
                                 receiver);
}

SQL_FUNCTION(sql_coverage_clean)
{
    return piece_of_row(fcinfo, clean);
}

SQL_FUNCTION(sql_coverage_simplify)
{
    return piece_of_row(fcinfo, simplify);
}

SQL_FUNCTION(sql_fit_arcs)
{
    return piece_of_row(fcinfo, fit_arcs);
}
