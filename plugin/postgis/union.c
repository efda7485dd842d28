// The aggregate union.
//
// PostgreSQL may keep very many groups at once, and spills them by the memory that it knows of. So the rows
// of a group wait in that memory, and move to a layer, which keeps to the budget, only once they are many.
#include "layers.h"

#include <nodes/pg_list.h>
#include <utils/memutils.h>

enum { MOST_WAITING_BYTES = 1 << 20 };

typedef struct {
    List *waiting; ///< Of `Row`. It is empty once there is a layer.
    size_t waiting_bytes;
    vesica_layer *layer;
    System system;
    double tolerance, grid; ///< Those of the first row.
} Group;

typedef struct {
    size_t size;
    unsigned char wkb[];
} Row;

static Call *union_begin(FunctionCallInfo fcinfo)
{
    Call *call = call_begin(fcinfo);
    call->name = "vesica_union";
    return call;
}

static vesica_layer *layer_of_waiting(Call *call, const Group *group, MemoryContext memory)
{
    vesica_layer *layer = layer_new(call, memory);
    for (int i = 0; i < list_length(group->waiting); i++) {
        const Row *row = list_nth(group->waiting, i);
        call_check(call, vesica_layer_add(call->context, layer, row->wkb, row->size));
    }
    return layer;
}

static void add_row(Call *call, Group *group, Wkb wkb, MemoryContext memory)
{
    if (!group->layer && group->waiting_bytes + wkb.size > MOST_WAITING_BYTES) {
        group->layer = layer_of_waiting(call, group, memory);
        list_free_deep(group->waiting);
        group->waiting = NIL;
    }
    if (group->layer) {
        call_check(call, vesica_layer_add(call->context, group->layer, wkb.bytes, wkb.size));
        return;
    }
    MemoryContext before = MemoryContextSwitchTo(memory);
    Row *row = palloc(sizeof *row + wkb.size);
    row->size = wkb.size;
    memcpy(row->wkb, wkb.bytes, wkb.size);
    group->waiting = lappend(group->waiting, row);
    group->waiting_bytes += wkb.size;
    MemoryContextSwitchTo(before);
}

static Group *group_new(FunctionCallInfo fcinfo, MemoryContext memory)
{
    Group *group = MemoryContextAllocZero(memory, sizeof *group);
    if (PG_NARGS() > 2) {
        group->tolerance = PG_ARGISNULL(2) ? 0 : PG_GETARG_FLOAT8(2);
        group->grid = PG_ARGISNULL(3) ? 0 : PG_GETARG_FLOAT8(3);
    }
    return group;
}

SQL_FUNCTION(sql_union_step)
{
    MemoryContext memory;
    if (!AggCheckCallContext(fcinfo, &memory))
        elog(ERROR, "a step of vesica_union was called outside of the aggregate");
    if (PG_ARGISNULL(1)) {
        fcinfo->isnull = PG_ARGISNULL(0);
        return PG_GETARG_DATUM(0);
    }
    Call *call = union_begin(fcinfo);
    Group *group = PG_ARGISNULL(0) ? group_new(fcinfo, memory) : (Group *)PG_GETARG_POINTER(0);
    call->system = group->system;
    add_row(call, group, call_read(call, PG_GETARG_DATUM(1)), memory);
    group->system = call->system;
    PG_RETURN_POINTER(group);
}

typedef struct {
    MemoryContext memory;
    Datum geometry; ///< 0 while there is none.
} Result;

static void keep_result(void *user, Datum geometry, const int64_t *parents)
{
    (void)parents;
    Result *result = user;
    result->geometry = geometry_copy(geometry, result->memory);
}

/// It leaves the group as it is, since a window may go on adding to it.
SQL_FUNCTION(sql_union_final)
{
    static const char NOTHING[] = "GEOMETRYCOLLECTION EMPTY";
    const Group *group = (const Group *)PG_GETARG_POINTER(0);
    Call *call = union_begin(fcinfo);
    call->system = group->system;
    call_check(call, vesica_context_set_tolerance(call->context, group->tolerance));
    call_check(call, vesica_context_set_grid(call->context, group->grid));
    MemoryContext layer_memory = memory_new();
    const vesica_layer *layer = group->layer ? group->layer : layer_of_waiting(call, group, layer_memory);
    Result result = {.memory = CurrentMemoryContext};
    Receiver receiver = {call, memory_new(), keep_result, &result};
    call_check(call, vesica_layer_dissolve(call->context, layer, NULL, receive_piece, &receiver));
    MemoryContextDelete(receiver.scratch);
    MemoryContextDelete(layer_memory);
    return result.geometry ? result.geometry : call_parse(call, NOTHING, strlen(NOTHING));
}
