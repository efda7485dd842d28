// Buffers, their passes and offset curves.
#include "layers.h"

#include <funcapi.h>
#include <utils/memutils.h>

static const char *const JOINS[] = {"round", "mitre", "bevel", NULL};
static const char *const CAPS[] = {"round", "flat", "square", NULL};
static const char *const SIDES[] = {"both", "left", "right", NULL};

typedef struct {
    Wkb geometry;
    double distance, mitre_limit;
    vesica_join join;
    vesica_cap cap;
    vesica_side side;
} BufferArguments;

/// The join, the cap, the mitre limit and the side start at the argument `first`.
static BufferArguments read_buffer(Call *call, int first)
{
    FunctionCallInfo fcinfo = call->fcinfo;
    call_read_precision(call);
    return (BufferArguments){.geometry = call_read(call, PG_GETARG_DATUM(0)),
                             .distance = PG_GETARG_FLOAT8(1),
                             .join = call_choose(call, "join", PG_GETARG_DATUM(first), JOINS),
                             .cap = call_choose(call, "cap", PG_GETARG_DATUM(first + 1), CAPS),
                             .mitre_limit = PG_GETARG_FLOAT8(first + 2),
                             .side = call_choose(call, "side", PG_GETARG_DATUM(first + 3), SIDES)};
}

static Datum make_buffer(Call *call, BufferArguments given, double multiple)
{
    return call_return(call, vesica_buffer_side(call->context, given.geometry.bytes, given.geometry.size,
                                                multiple * given.distance, given.side, given.join, given.cap,
                                                given.mitre_limit, &call->wkb, &call->size));
}

SQL_FUNCTION(sql_buffer)
{
    Call *call = call_begin(fcinfo);
    return make_buffer(call, read_buffer(call, 2), 1);
}

SQL_FUNCTION(sql_buffer_passes)
{
    Call *call = call_begin(fcinfo);
    InitMaterializedSRF(fcinfo, 0);
    const ReturnSetInfo *rows = (ReturnSetInfo *)fcinfo->resultinfo;
    BufferArguments given = read_buffer(call, 3);
    if (PG_GETARG_INT64(2) < 1)
        call_refuse(call, ERRCODE_INVALID_PARAMETER_VALUE, "the number of passes must be at least 1");
    int64 passes = given.distance != 0 ? PG_GETARG_INT64(2) : 1;
    MemoryContext scratch = memory_new(), before = MemoryContextSwitchTo(scratch);
    for (int64 pass = 1; pass <= passes; pass++) {
        Datum buffer = make_buffer(call, given, (double)pass);
        if (call_is_empty(call, call_read(call, buffer)))
            break;
        tuplestore_putvalues(rows->setResult, rows->setDesc, (Datum[]){Int64GetDatum(pass), buffer},
                             (bool[]){false, false});
        MemoryContextReset(scratch);
    }
    MemoryContextSwitchTo(before);
    MemoryContextDelete(scratch);
    return 0;
}

SQL_FUNCTION(sql_offset)
{
    Call *call = call_begin(fcinfo);
    Wkb a = call_read(call, PG_GETARG_DATUM(0));
    vesica_join join = call_choose(call, "join", PG_GETARG_DATUM(2), JOINS);
    call_read_precision(call);
    return call_return(call, vesica_offset(call->context, a.bytes, a.size, PG_GETARG_FLOAT8(1), join,
                                           PG_GETARG_FLOAT8(3), &call->wkb, &call->size));
}
