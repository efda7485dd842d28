// The SQL functions of mod_vesica.
#include "buffers.h"
#include "predicates.h"
#include "triggers.h"

#include <string.h>

SQLITE_EXTENSION_INIT1

// Scalar functions -----------------------------------------------------------------------------

static void boolean(Call *call)
{
    succeeded(call, vesica_boolean(call->context, call->function->variant, call->a.wkb, call->a.size,
                                   call->b.wkb, call->b.size, &call->wkb, &call->size));
}

static void make_valid(Call *call)
{
    static const char *const METHODS[] = {"winding", "structure", "linework"};
    int method = VESICA_REPAIR_WINDING;
    if (read_choice(call, 1, METHODS, &method) &&
        succeeded(call, vesica_context_set_repair_method(call->context, method)))
        succeeded(call, vesica_make_valid(call->context, call->a.wkb, call->a.size, &call->wkb, &call->size));
}

static void is_valid(Call *call)
{
    int valid;
    if (succeeded(call, vesica_is_valid(call->context, call->a.wkb, call->a.size, &valid, NULL, NULL)))
        sqlite3_result_int(call->sql, valid);
}

static void invalid_reason(Call *call)
{
    int valid;
    const char *reason;
    if (succeeded(call, vesica_is_valid(call->context, call->a.wkb, call->a.size, &valid, &reason, NULL)) &&
        !valid)
        sqlite3_result_text(call->sql, reason, -1, SQLITE_STATIC);
}

static void relate(Call *call)
{
    char matrix[10];
    if (succeeded(call,
                  vesica_relate(call->context, call->a.wkb, call->a.size, call->b.wkb, call->b.size, matrix)))
        sqlite3_result_text(call->sql, matrix, -1, SQLITE_TRANSIENT);
}

static void area(Call *call)
{
    double value;
    if (succeeded(call, vesica_area(call->context, call->a.wkb, call->a.size, &value)))
        sqlite3_result_double(call->sql, value);
}

static void length(Call *call)
{
    double value;
    if (succeeded(call, vesica_length(call->context, call->a.wkb, call->a.size, &value)))
        sqlite3_result_double(call->sql, value);
}

static void as_text(Call *call)
{
    char *text;
    if (succeeded(call, vesica_to_wkt(call->context, call->a.wkb, call->a.size, &text)))
        sqlite3_result_text(call->sql, text, -1, vesica_free);
}

static void from_text(Call *call)
{
    if (call->count > 1) {
        sqlite3_value *srs_id = call->arguments[1];
        if (sqlite3_value_numeric_type(srs_id) != SQLITE_INTEGER ||
            sqlite3_value_int(srs_id) != sqlite3_value_int64(srs_id)) {
            refuse(call, "argument 2 must be an srs_id, such as 4326");
            return;
        }
        call->wrapping = (Wrapping){true, sqlite3_value_int(srs_id)};
    }
    const char *text = (const char *)sqlite3_value_text(call->arguments[0]);
    size_t size = (size_t)sqlite3_value_bytes(call->arguments[0]);
    succeeded(call, vesica_from_wkt(call->context, text ? text : "", size, &call->wkb, &call->size));
}

// The aggregate union --------------------------------------------------------------------------

typedef struct {
    vesica_layer *layer;
    Wrapping wrapping;
    bool failed;
} Gathered;

static bool gather(Call *call, Gathered *gathered)
{
    call->wrapping = gathered->wrapping;
    if (!read_geometry(call, 0, &call->a))
        return false;
    gathered->wrapping = call->wrapping;
    return (gathered->layer || succeeded(call, vesica_layer_new(call->context, &gathered->layer))) &&
           succeeded(call, vesica_layer_add(call->context, gathered->layer, call->a.wkb, call->a.size));
}

static void union_step(sqlite3_context *sql, int count, sqlite3_value **arguments)
{
    Call call;
    if (!call_begin(&call, sql, count, arguments))
        return;
    Gathered *gathered = sqlite3_aggregate_context(sql, sizeof *gathered);
    if (gathered)
        gathered->failed = !gather(&call, gathered);
    else
        sqlite3_result_error_nomem(sql);
}

static int keep_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    (void)parents, (void)count;
    Call *call = user;
    call->wkb = sqlite3_malloc64(size);
    call->size = size;
    if (call->wkb)
        memcpy(call->wkb, wkb, size);
    return !call->wkb;
}

static void union_final(sqlite3_context *sql)
{
    static const unsigned char EMPTY_COLLECTION[9] = {1, 7};
    Gathered *gathered = sqlite3_aggregate_context(sql, 0);
    if (!gathered)
        return;
    Call call;
    if (!gathered->failed && call_begin(&call, sql, 0, NULL)) {
        vesica_status status = vesica_layer_dissolve(call.context, gathered->layer, NULL, keep_piece, &call);
        Blob result = call.wkb ? (Blob){call.wkb, call.size, gathered->wrapping}
                               : (Blob){EMPTY_COLLECTION, sizeof EMPTY_COLLECTION, gathered->wrapping};
        if (succeeded(&call, status == VESICA_CANCELLED ? VESICA_NO_MEMORY : status))
            succeeded(&call, blob_return(sql, call.context, result));
        sqlite3_free(call.wkb);
    }
    vesica_layer_free(gathered->layer);
}

// Loading --------------------------------------------------------------------------------------

static const Function FUNCTIONS[] = {
    {"Vesica_Intersection", 2, 2, 2, boolean, .variant = VESICA_INTERSECTION},
    {"Vesica_Union", 2, 2, 2, boolean, .variant = VESICA_UNION},
    {"Vesica_Difference", 2, 2, 2, boolean, .variant = VESICA_DIFFERENCE},
    {"Vesica_SymDifference", 2, 2, 2, boolean, .variant = VESICA_SYM_DIFFERENCE},
    {"Vesica_Union", 1, 1, 1, .step = union_step, .final = union_final},
    {"Vesica_MakeValid", 1, 1, 2, .answer = make_valid},
    {"Vesica_Buffer", 1, 2, 6, .answer = answer_buffer},
    {"Vesica_Offset", 1, 2, 4, .answer = answer_offset},
    {"Vesica_IsValid", 1, 1, 1, .answer = is_valid},
    {"Vesica_InvalidReason", 1, 1, 1, .answer = invalid_reason},
    {"Vesica_Relate", 2, 2, 2, .answer = relate},
    {"Vesica_Intersects", 2, 2, 2, answer_predicate, .variant = VESICA_INTERSECTS},
    {"Vesica_Disjoint", 2, 2, 2, answer_predicate, .variant = VESICA_DISJOINT},
    {"Vesica_Contains", 2, 2, 2, answer_predicate, .variant = VESICA_CONTAINS},
    {"Vesica_Within", 2, 2, 2, answer_predicate, .variant = VESICA_WITHIN},
    {"Vesica_Covers", 2, 2, 2, answer_predicate, .variant = VESICA_COVERS},
    {"Vesica_CoveredBy", 2, 2, 2, answer_predicate, .variant = VESICA_COVERED_BY},
    {"Vesica_Touches", 2, 2, 2, answer_predicate, .variant = VESICA_TOUCHES},
    {"Vesica_Crosses", 2, 2, 2, answer_predicate, .variant = VESICA_CROSSES},
    {"Vesica_Overlaps", 2, 2, 2, answer_predicate, .variant = VESICA_OVERLAPS},
    {"Vesica_Equals", 2, 2, 2, answer_predicate, .variant = VESICA_EQUALS},
    {"Vesica_Area", 1, 1, 1, .answer = area},
    {"Vesica_Length", 1, 1, 1, .answer = length},
    {"Vesica_AsText", 1, 1, 1, .answer = as_text},
    {"Vesica_FromText", 0, 1, 2, .answer = from_text},
    {0},
};

/// SQLite derives this name from that of the file.
VESICA_API int sqlite3_modvesica_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

int sqlite3_modvesica_init(sqlite3 *db, char **error, const sqlite3_api_routines *api)
{
    SQLITE_EXTENSION_INIT2(api);
    int status = define_functions(db, FUNCTIONS, error);
    if (status == SQLITE_OK)
        status = define_buffer_passes(db);
    return status == SQLITE_OK ? define_functions(db, TRIGGER_FUNCTIONS, error) : status;
}
