// The named predicates. An operand that comes again is prepared: the outer one of a join, or a large one of
// the inner table, whose box meets very many others.
#include "call.h"

#include <access/detoast.h>
#include <utils/datum.h>

/// So many geometries are remembered by where their table stores them apart, each of at most this size.
enum { STORED_SLOTS = 127, MOST_STORED_BYTES = 1 << 19 };

typedef struct {
    struct varlena *last; ///< As it was passed, which for a large geometry is a pointer into its table.
    Owner *prepared;      ///< Its thing is NULL until `last` comes again.
    System system;
} Operand;

typedef struct {
    Operand arguments[2], stored[STORED_SLOTS];
} Operands;

static void release_prepared(void *prepared)
{
    vesica_prepared_free(prepared);
}

static Operand *slot_for(Call *call, int argument, Datum geometry)
{
    MemoryContext memory = call->fcinfo->flinfo->fn_mcxt;
    if (!call->kept)
        call->kept = MemoryContextAllocZero(memory, sizeof(Operands));
    Operands *operands = call->kept;
    Operand *operand = &operands->arguments[argument];
    if (VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(geometry))) {
        struct varatt_external place;
        VARATT_EXTERNAL_GET_POINTER(place, DatumGetPointer(geometry));
        if (place.va_rawsize <= MOST_STORED_BYTES)
            operand = &operands->stored[place.va_valueid % STORED_SLOTS];
    }
    if (!operand->prepared)
        operand->prepared = owner_new(memory, release_prepared);
    return operand;
}

/// Whether an operand has the value that it had before. If not, it remembers the new one.
static bool comes_again(Call *call, Operand *operand, Datum geometry)
{
    struct varlena *value = (struct varlena *)DatumGetPointer(geometry);
    if (VARATT_IS_EXTERNAL_NON_EXPANDED(value) && !VARATT_IS_EXTERNAL_ONDISK(value))
        value = PG_DETOAST_DATUM(geometry); // It points into memory, which may have changed.
    if (operand->last && datumIsEqual(PointerGetDatum(operand->last), PointerGetDatum(value), false, -1))
        return true;
    struct varlena *copy = MemoryContextAlloc(call->fcinfo->flinfo->fn_mcxt, VARSIZE_ANY(value));
    if (operand->last)
        pfree(operand->last);
    operand->last = memcpy(copy, value, VARSIZE_ANY(value));
    owner_take(operand->prepared, NULL);
    return false;
}

static const vesica_prepared *prepare(Call *call, Operand *operand, Datum geometry)
{
    if (!operand->prepared->thing) {
        Wkb wkb = call_read(call, geometry);
        vesica_prepared *prepared;
        vesica_status status = vesica_prepared_new(call->context, wkb.bytes, wkb.size, &prepared);
        owner_take(operand->prepared, prepared);
        operand->system = call->system;
        call_check(call, status);
    }
    call_join_system(call, operand->system);
    return operand->prepared->thing;
}

/// `converse` says the same as `op` with the operands exchanged.
static Datum ask(FunctionCallInfo fcinfo, vesica_predicate_op op, vesica_predicate_op converse)
{
    Call *call = call_begin(fcinfo);
    int holds, larger = toast_raw_datum_size(PG_GETARG_DATUM(1)) > toast_raw_datum_size(PG_GETARG_DATUM(0));
    for (int turn = 0; turn < 2; turn++) {
        int i = turn == 0 ? larger : 1 - larger;
        Operand *operand = slot_for(call, i, PG_GETARG_DATUM(i));
        if (!comes_again(call, operand, PG_GETARG_DATUM(i)))
            continue;
        const vesica_prepared *prepared = prepare(call, operand, PG_GETARG_DATUM(i));
        Wkb other = call_read(call, PG_GETARG_DATUM(1 - i));
        call_check(call, vesica_prepared_predicate(call->context, i == 0 ? op : converse, prepared,
                                                   other.bytes, other.size, &holds));
        PG_RETURN_BOOL(holds);
    }
    Wkb a = call_read(call, PG_GETARG_DATUM(0)), b = call_read(call, PG_GETARG_DATUM(1));
    call_check(call, vesica_predicate(call->context, op, a.bytes, a.size, b.bytes, b.size, &holds));
    PG_RETURN_BOOL(holds);
}

#define PREDICATE(name, op, converse)                                                                        \
    SQL_FUNCTION(name)                                                                                       \
    {                                                                                                        \
        return ask(fcinfo, op, converse);                                                                    \
    }

PREDICATE(sql_intersects, VESICA_INTERSECTS, VESICA_INTERSECTS)
PREDICATE(sql_disjoint, VESICA_DISJOINT, VESICA_DISJOINT)
PREDICATE(sql_contains, VESICA_CONTAINS, VESICA_WITHIN)
PREDICATE(sql_within, VESICA_WITHIN, VESICA_CONTAINS)
PREDICATE(sql_covers, VESICA_COVERS, VESICA_COVERED_BY)
PREDICATE(sql_covered_by, VESICA_COVERED_BY, VESICA_COVERS)
PREDICATE(sql_touches, VESICA_TOUCHES, VESICA_TOUCHES)
PREDICATE(sql_crosses, VESICA_CROSSES, VESICA_CROSSES)
PREDICATE(sql_overlaps, VESICA_OVERLAPS, VESICA_OVERLAPS)
PREDICATE(sql_equals, VESICA_EQUALS, VESICA_EQUALS)
