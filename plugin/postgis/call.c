// Loading the extension, its settings, and the way of errors between the library and PostgreSQL.
#include "call.h"

#include <lib/stringinfo.h>
#include <limits.h>
#include <miscadmin.h>
#include <storage/ipc.h>
#include <utils/builtins.h>
#include <utils/guc.h>
#include <utils/lsyscache.h>

PG_MODULE_MAGIC;

// Settings -------------------------------------------------------------------------------------

enum { KILOBYTE = 1024, LEAST_KILOBYTES = 1 << 10, DEFAULT_KILOBYTES = 1 << 20, MOST_THREADS = 1024 };

static int memory_kilobytes = DEFAULT_KILOBYTES, threads = 1;

#if PG_VERSION_NUM < 160000
void _PG_init(void);
#endif

void _PG_init(void)
{
    DefineCustomIntVariable("vesica.memory", "The memory budget of each call on a whole layer.",
                            "Larger layers are worked in batches, and wait in a temporary file.",
                            &memory_kilobytes, DEFAULT_KILOBYTES, LEAST_KILOBYTES, MAX_KILOBYTES, PGC_USERSET,
                            GUC_UNIT_KB, NULL, NULL, NULL);
    DefineCustomIntVariable("vesica.threads", "How many threads each call on a whole layer may use.",
                            "0 is one for each core.", &threads, 1, 0, MOST_THREADS, PGC_USERSET, 0, NULL,
                            NULL, NULL);
    MarkGUCPrefixReserved("vesica");
}

// Owners ---------------------------------------------------------------------------------------

void owner_take(Owner *owner, void *thing)
{
    if (owner->thing)
        owner->release(owner->thing);
    owner->thing = thing;
}

static void dismiss_owner(void *owner)
{
    // A fatal error ends the process from within a callback, while the library's threads may be at work.
    if (!proc_exit_inprogress)
        owner_take(owner, NULL);
}

Owner *owner_new(MemoryContext memory, void (*release)(void *thing))
{
    Owner *owner = MemoryContextAlloc(memory, sizeof *owner);
    *owner = (Owner){.callback = {.func = dismiss_owner, .arg = owner}, .release = release};
    MemoryContextRegisterResetCallback(memory, &owner->callback);
    return owner;
}

// Errors ---------------------------------------------------------------------------------------

static const char *name_of(const Call *call)
{
    return call->name ? call->name : get_func_name(call->fcinfo->flinfo->fn_oid);
}

void call_refuse(const Call *call, int code, const char *format, ...)
{
    char message[1024];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(message, sizeof message, format, values);
    va_end(values);
    const char *name = name_of(call);
    ereport(ERROR, errcode(code), errmsg("%s: %s", name, message));
}

static int code_of(vesica_status status)
{
    switch (status) {
    case VESICA_NO_MEMORY:
        return ERRCODE_OUT_OF_MEMORY;
    case VESICA_BAD_ARGUMENT:
        return ERRCODE_INVALID_PARAMETER_VALUE;
    case VESICA_LIMIT:
        return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case VESICA_CANCELLED:
        return ERRCODE_QUERY_CANCELED;
    case VESICA_UNSUPPORTED:
        return ERRCODE_FEATURE_NOT_SUPPORTED;
    case VESICA_IO:
        return ERRCODE_IO_ERROR;
    default:
        return ERRCODE_DATA_EXCEPTION;
    }
}

void call_check(Call *call, vesica_status status)
{
    if (call->has_caught) {
        call->has_caught = false;
        PG_RE_THROW();
    }
    CHECK_FOR_INTERRUPTS();
    if (status != VESICA_OK)
        call_refuse(call, code_of(status), "%s", vesica_context_error(call->context));
    for (size_t i = 0; vesica_context_warning(call->context, i); i++) {
        const char *name = name_of(call);
        ereport(WARNING, errmsg("%s: %s", name, vesica_context_warning(call->context, i)));
    }
}

/// The error stays on PostgreSQL's stack of errors, since a copy could run out of memory. Nothing of
/// PostgreSQL's runs until `call_check` throws it again.
bool call_shielded(Call *call, void (*work)(void *user), void *user)
{
    if (call->has_caught || ProcDiePending)
        return true;
    PG_TRY();
    {
        work(user);
    }
    PG_CATCH();
    {
        call->has_caught = true;
    }
    PG_END_TRY();
    return call->has_caught;
}

static void serve_interrupts(void *user)
{
    (void)user;
    CHECK_FOR_INTERRUPTS();
}

static int hear_progress(void *call, double done)
{
    (void)done;
    return INTERRUPTS_PENDING_CONDITION() && call_shielded(call, serve_interrupts, NULL);
}

// Calls ----------------------------------------------------------------------------------------

static void release_context(void *context)
{
    vesica_context_free(context);
}

static Call *call_new(FunctionCallInfo fcinfo)
{
    MemoryContext memory = fcinfo->flinfo->fn_mcxt;
    Call *call = MemoryContextAlloc(memory, sizeof *call);
    *call = (Call){.fcinfo = fcinfo, .result = owner_new(memory, vesica_free)};
    geometry_type_find(&call->geometry, memory);
    Owner *owner = owner_new(memory, release_context);
    owner_take(owner, call->context = vesica_context_new());
    if (!call->context)
        call_refuse(call, ERRCODE_OUT_OF_MEMORY, "out of memory");
    vesica_context_set_progress(call->context, hear_progress, call);
    return call;
}

Call *call_begin(FunctionCallInfo fcinfo)
{
    if (!fcinfo->flinfo->fn_extra)
        fcinfo->flinfo->fn_extra = call_new(fcinfo);
    Call *call = fcinfo->flinfo->fn_extra;
    call->fcinfo = fcinfo;
    call->system = (System){0};
    call_check(call, vesica_context_set_memory(call->context, (uint64_t)memory_kilobytes * KILOBYTE));
    call_check(call, vesica_context_set_threads(call->context, threads));
    return call;
}

void call_read_precision(Call *call)
{
    FunctionCallInfo fcinfo = call->fcinfo;
    call_check(call, vesica_context_set_tolerance(call->context, PG_GETARG_FLOAT8(PG_NARGS() - 2)));
    call_check(call, vesica_context_set_grid(call->context, PG_GETARG_FLOAT8(PG_NARGS() - 1)));
}

int call_choose(const Call *call, const char *name, Datum argument, const char *const names[])
{
    const char *given = TextDatumGetCString(argument);
    const char *word = pg_strcasecmp(given, "miter") == 0 ? "mitre" : given;
    for (int i = 0; names[i]; i++)
        if (pg_strcasecmp(word, names[i]) == 0)
            return i;
    StringInfoData choices;
    initStringInfo(&choices);
    for (int i = 0; names[i]; i++)
        appendStringInfo(&choices, "%s'%s'", i == 0 ? "" : names[i + 1] ? ", " : " or ", names[i]);
    call_refuse(call, ERRCODE_INVALID_PARAMETER_VALUE, "the %s must be %s", name, choices.data);
}
