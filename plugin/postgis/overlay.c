// vesica_overlay: two queries become layers, and the pieces of their overlay become rows.
#include "layers.h"

#include <access/xact.h>
#include <catalog/pg_type.h>
#include <executor/spi.h>
#include <funcapi.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>

enum { ID_COLUMN = 1, GEOMETRY_COLUMN = 2, ROWS_PER_FETCH = 64 };

/// The rows of a query.
typedef struct {
    const char *name, *query;
    vesica_layer *layer;
    int64 *ids; ///< One for each feature.
    int64 capacity;
} Source;

typedef struct {
    Source input, method;
    ReturnSetInfo *rows;
} Overlay;

// Reading --------------------------------------------------------------------------------------

/// Returns the type of the ids.
static Oid check_columns(const Call *call, const Source *source, TupleDesc columns)
{
    if (columns->natts != 2 || getBaseType(SPI_gettypeid(columns, GEOMETRY_COLUMN)) != call->geometry.type)
        call_refuse(call, ERRCODE_DATATYPE_MISMATCH,
                    "the %s query must give two columns, an id and then a geometry", source->name);
    Oid type = getBaseType(SPI_gettypeid(columns, ID_COLUMN));
    if (type != INT2OID && type != INT4OID && type != INT8OID)
        call_refuse(call, ERRCODE_DATATYPE_MISMATCH,
                    "the ids of the %s query must be integers, not %s: cast them, or use row_number()",
                    source->name, format_type_be(type));
    return type;
}

static void add_id(const Call *call, Source *source, NullableDatum id, Oid type)
{
    if (id.isnull)
        call_refuse(call, ERRCODE_NULL_VALUE_NOT_ALLOWED,
                    "an id of the %s query is NULL, which in the result stands for no feature", source->name);
    int64 count = vesica_layer_count(source->layer);
    if (count == source->capacity) {
        source->capacity *= 2;
        source->ids = repalloc_huge(source->ids, (size_t)source->capacity * sizeof *source->ids);
    }
    source->ids[count] = type == INT2OID   ? DatumGetInt16(id.value)
                         : type == INT4OID ? DatumGetInt32(id.value)
                                           : DatumGetInt64(id.value);
}

static NullableDatum fetched(uint64 row, int column)
{
    NullableDatum datum;
    datum.value = SPI_getbinval(SPI_tuptable->vals[row], SPI_tuptable->tupdesc, column, &datum.isnull);
    return datum;
}

static void read_rows(Call *call, Source *source)
{
    SPI_connect();
    SPIParseOpenOptions options = {.cursorOptions = CURSOR_OPT_NO_SCROLL, .read_only = true};
    Portal cursor = SPI_cursor_parse_open(NULL, source->query, &options);
    Oid id_type = check_columns(call, source, cursor->tupDesc);
    MemoryContext scratch = memory_new();
    do {
        SPI_cursor_fetch(cursor, true, ROWS_PER_FETCH);
        for (uint64 row = 0; row < SPI_processed; row++) {
            add_id(call, source, fetched(row, ID_COLUMN), id_type);
            layer_add(call, source->layer, fetched(row, GEOMETRY_COLUMN), scratch);
        }
        SPI_freetuptable(SPI_tuptable);
    } while (SPI_processed == ROWS_PER_FETCH);
    SPI_cursor_close(cursor);
    SPI_finish();
}

/// A read-only cursor may still call a function that writes, which a read-only transaction refuses.
static void read_rows_without_writing(Call *call, Source *source)
{
    bool was_read_only = XactReadOnly;
    XactReadOnly = true;
    PG_TRY();
    {
        read_rows(call, source);
    }
    PG_FINALLY();
    {
        XactReadOnly = was_read_only;
    }
    PG_END_TRY();
}

static Source read_source(Call *call, const char *name, Datum query)
{
    Source source = {name, TextDatumGetCString(query), layer_new(call, CurrentMemoryContext),
                     palloc(ROWS_PER_FETCH * sizeof *source.ids), ROWS_PER_FETCH};
    read_rows_without_writing(call, &source);
    return source;
}

// Writing --------------------------------------------------------------------------------------

static Datum id_of(const Source *source, int64_t feature)
{
    return Int64GetDatum(feature < 0 ? 0 : source->ids[feature]);
}

static void add_row(void *user, Datum geometry, const int64_t *parents)
{
    const Overlay *overlay = user;
    Datum values[] = {id_of(&overlay->input, parents[0]), id_of(&overlay->method, parents[1]), geometry};
    bool nulls[] = {parents[0] < 0, parents[1] < 0, false};
    tuplestore_putvalues(overlay->rows->setResult, overlay->rows->setDesc, values, nulls);
}

static vesica_overlay_op read_operation(const Call *call, Datum argument)
{
    static const char *const OPERATIONS[] = {"intersection", "union", "sym_difference", "identity",
                                             "update",       "clip",  "erase",          NULL};
    // The command's spelling, and that of the function for two geometries.
    const char *name = TextDatumGetCString(argument);
    if (pg_strcasecmp(name, "sym-difference") == 0 || pg_strcasecmp(name, "symdifference") == 0)
        return VESICA_OVERLAY_SYM_DIFFERENCE;
    return call_choose(call, "operation", argument, OPERATIONS);
}

SQL_FUNCTION(sql_overlay)
{
    Call *call = call_begin(fcinfo);
    InitMaterializedSRF(fcinfo, 0);
    vesica_overlay_op op = read_operation(call, PG_GETARG_DATUM(0));
    call_check(call, vesica_context_set_tolerance(call->context, PG_GETARG_FLOAT8(3)));
    call_check(call, vesica_context_set_grid(call->context, PG_GETARG_FLOAT8(4)));
    vesica_context_set_keep_lower_dimensions(call->context, PG_GETARG_BOOL(5));
    call_check(call, vesica_context_set_minimum_area(call->context, PG_GETARG_FLOAT8(6)));

    MemoryContext memory = memory_new(), before = MemoryContextSwitchTo(memory);
    Overlay overlay = {.rows = (ReturnSetInfo *)fcinfo->resultinfo};
    overlay.input = read_source(call, "input", PG_GETARG_DATUM(1));
    overlay.method = read_source(call, "method", PG_GETARG_DATUM(2));
    Receiver receiver = {call, memory_new(), add_row, &overlay};
    call_check(call, vesica_layer_overlay(call->context, op, overlay.input.layer, overlay.method.layer,
                                          receive_piece, &receiver));
    MemoryContextSwitchTo(before);
    MemoryContextDelete(memory);
    return 0;
}
