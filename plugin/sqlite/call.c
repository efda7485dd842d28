#include "call.h"

#include <stdarg.h>
#include <string.h>

/// A function on one connection, which runs one call at a time.
typedef struct {
    const Function *function;
    vesica_context *context; ///< Made at the first call.
} Binding;

bool refuse(Call *call, const char *format, ...)
{
    char message[1024];
    size_t used = strlen(sqlite3_snprintf(sizeof message, message, "%s: ", call->function->name));
    va_list arguments;
    va_start(arguments, format);
    sqlite3_vsnprintf((int)(sizeof message - used), message + used, format, arguments);
    va_end(arguments);
    if (call->sql) {
        sqlite3_result_error(call->sql, message, -1);
    } else {
        sqlite3_free(*call->error);
        *call->error = sqlite3_mprintf("%s", message);
    }
    return false;
}

bool succeeded(Call *call, vesica_status status)
{
    if (status == VESICA_NO_MEMORY && call->sql)
        sqlite3_result_error_nomem(call->sql);
    else if (status != VESICA_OK)
        refuse(call, "%s", vesica_context_error(call->context));
    for (size_t i = 0; status == VESICA_OK && vesica_context_warning(call->context, i); i++)
        sqlite3_log(SQLITE_WARNING, "%s: %s", call->function->name, vesica_context_warning(call->context, i));
    return status == VESICA_OK;
}

bool read_geometry(Call *call, int argument, Blob *blob)
{
    const char *fault = blob_read(call->arguments[argument], blob);
    if (fault)
        return refuse(call, "argument %d %s", argument + 1, fault);
    if (!wrapping_join(&call->wrapping, blob->wrapping))
        return refuse(call, "the geometries have different coordinate systems, %d and %d: reproject one",
                      (int)call->wrapping.srs_id, (int)blob->wrapping.srs_id);
    return true;
}

bool read_number(Call *call, int argument, double *number)
{
    int type = sqlite3_value_numeric_type(call->arguments[argument]);
    *number = sqlite3_value_double(call->arguments[argument]);
    return type == SQLITE_INTEGER || type == SQLITE_FLOAT ||
           refuse(call, "argument %d must be a number", argument + 1);
}

bool read_choice(Call *call, int argument, const char *const names[3], int *choice)
{
    if (argument >= call->count)
        return true;
    const char *text = (const char *)sqlite3_value_text(call->arguments[argument]);
    for (*choice = 0; *choice < 3; ++*choice)
        if (sqlite3_stricmp(sqlite3_stricmp(text, "miter") == 0 ? "mitre" : text, names[*choice]) == 0)
            return true;
    return refuse(call, "argument %d must be '%s', '%s' or '%s'", argument + 1, names[0], names[1], names[2]);
}

bool call_begin(Call *call, sqlite3_context *sql, int count, sqlite3_value **arguments)
{
    Binding *binding = sqlite3_user_data(sql);
    if (!binding->context)
        binding->context = vesica_context_new();
    *call = (Call){sql, binding->function, binding->context, count, .arguments = arguments};
    for (int i = 0; i < count; i++)
        if (sqlite3_value_type(arguments[i]) == SQLITE_NULL)
            return false;
    return succeeded(call, call->context ? VESICA_OK : VESICA_NO_MEMORY);
}

static void call_scalar(sqlite3_context *sql, int count, sqlite3_value **arguments)
{
    Call call;
    if (!call_begin(&call, sql, count, arguments))
        return;
    for (int i = 0; i < call.function->geometries; i++)
        if (!read_geometry(&call, i, i == 0 ? &call.a : &call.b))
            return;
    call.function->answer(&call);
    if (call.wkb)
        succeeded(&call, blob_return(sql, call.context, (Blob){call.wkb, call.size, call.wrapping}));
    vesica_free(call.wkb);
}

static void unbind(void *binding)
{
    vesica_context_free(((Binding *)binding)->context);
    sqlite3_free(binding);
}

static int bind(sqlite3 *db, const Function *function, int count)
{
    Binding *binding = sqlite3_malloc(sizeof *binding);
    if (!binding)
        return SQLITE_NOMEM;
    *binding = (Binding){.function = function};
    return sqlite3_create_function_v2(
        db, function->name, count, SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS, binding,
        function->answer ? call_scalar : NULL, function->step, function->final, unbind);
}

/// Whether a statement can call the function already.
static bool is_defined(sqlite3 *db, const Function *function)
{
    char query[128];
    sqlite3_snprintf(sizeof query, query, "SELECT %s(%s)", function->name,
                     function->fewest == 1 ? "0" : "0, 0");
    sqlite3_stmt *statement = NULL;
    bool is_known = sqlite3_prepare_v2(db, query, -1, &statement, NULL) == SQLITE_OK;
    sqlite3_finalize(statement);
    return is_known;
}

int define_functions(sqlite3 *db, const Function *functions, char **error)
{
    for (const Function *function = functions; function->name; function++) {
        if (function->gives_way && is_defined(db, function))
            continue;
        for (int count = function->fewest; count <= function->most; count++) {
            int status = bind(db, function, count);
            if (status != SQLITE_OK) {
                *error = sqlite3_mprintf("cannot define %s: %s", function->name, sqlite3_errstr(status));
                return status;
            }
        }
    }
    return SQLITE_OK;
}
