// The functions of one or two geometries, but for buffers and predicates.
#include "call.h"

#include <utils/builtins.h>

// New geometries -------------------------------------------------------------------------------

static Datum boolean(FunctionCallInfo fcinfo, vesica_boolean_op op)
{
    Call *call = call_begin(fcinfo);
    Wkb a = call_read(call, PG_GETARG_DATUM(0)), b = call_read(call, PG_GETARG_DATUM(1));
    call_read_precision(call);
    return call_return(
        call, vesica_boolean(call->context, op, a.bytes, a.size, b.bytes, b.size, &call->wkb, &call->size));
}

SQL_FUNCTION(sql_intersection)
{
    return boolean(fcinfo, VESICA_INTERSECTION);
}

SQL_FUNCTION(sql_union)
{
    return boolean(fcinfo, VESICA_UNION);
}

SQL_FUNCTION(sql_difference)
{
    return boolean(fcinfo, VESICA_DIFFERENCE);
}

SQL_FUNCTION(sql_sym_difference)
{
    return boolean(fcinfo, VESICA_SYM_DIFFERENCE);
}

SQL_FUNCTION(sql_make_valid)
{
    static const char *const METHODS[] = {"winding", "structure", "linework", NULL};
    Call *call = call_begin(fcinfo);
    Wkb a = call_read(call, PG_GETARG_DATUM(0));
    vesica_repair_method method = call_choose(call, "method", PG_GETARG_DATUM(1), METHODS);
    call_check(call, vesica_context_set_repair_method(call->context, method));
    call_read_precision(call);
    return call_return(call, vesica_make_valid(call->context, a.bytes, a.size, &call->wkb, &call->size));
}

// Questions ------------------------------------------------------------------------------------

/// NULL for a valid geometry.
static const char *first_fault(FunctionCallInfo fcinfo)
{
    Call *call = call_begin(fcinfo);
    Wkb a = call_read(call, PG_GETARG_DATUM(0));
    int valid;
    const char *reason;
    call_check(call, vesica_is_valid(call->context, a.bytes, a.size, &valid, &reason, NULL));
    return valid ? NULL : reason;
}

SQL_FUNCTION(sql_is_valid)
{
    PG_RETURN_BOOL(!first_fault(fcinfo));
}

SQL_FUNCTION(sql_invalid_reason)
{
    const char *reason = first_fault(fcinfo);
    if (!reason)
        PG_RETURN_NULL();
    PG_RETURN_TEXT_P(cstring_to_text(reason));
}

SQL_FUNCTION(sql_relate)
{
    Call *call = call_begin(fcinfo);
    Wkb a = call_read(call, PG_GETARG_DATUM(0)), b = call_read(call, PG_GETARG_DATUM(1));
    char matrix[10];
    call_check(call, vesica_relate(call->context, a.bytes, a.size, b.bytes, b.size, matrix));
    PG_RETURN_TEXT_P(cstring_to_text(matrix));
}

static Datum measure(FunctionCallInfo fcinfo,
                     vesica_status (*of)(vesica_context *, const void *, size_t, double *))
{
    Call *call = call_begin(fcinfo);
    Wkb a = call_read(call, PG_GETARG_DATUM(0));
    double value;
    call_check(call, of(call->context, a.bytes, a.size, &value));
    PG_RETURN_FLOAT8(value);
}

SQL_FUNCTION(sql_area)
{
    return measure(fcinfo, vesica_area);
}

SQL_FUNCTION(sql_length)
{
    return measure(fcinfo, vesica_length);
}

// Text -----------------------------------------------------------------------------------------

SQL_FUNCTION(sql_as_text)
{
    Call *call = call_begin(fcinfo);
    Wkb a = call_read(call, PG_GETARG_DATUM(0));
    char *wkt = NULL;
    vesica_status status = vesica_to_wkt(call->context, a.bytes, a.size, &wkt);
    owner_take(call->result, wkt);
    call_check(call, status);
    text *result = cstring_to_text(wkt);
    owner_take(call->result, NULL);
    PG_RETURN_TEXT_P(result);
}

/// The library passes over a prefix such as `SRID=2056;`.
static System system_of_text(const Call *call, const char *wkt)
{
    static const char SPACE[] = " \t\r\n", PREFIX[] = "SRID";
    wkt += strspn(wkt, SPACE);
    if (pg_strncasecmp(wkt, PREFIX, strlen(PREFIX)) != 0 || !(wkt = strchr(wkt, '=')))
        return (System){0};
    long long srid = strtoll(wkt + 1, NULL, 10);
    if (srid != (int32)srid)
        call_refuse(call, ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE, "the SRID is out of range");
    return (System){true, (int32)srid};
}

SQL_FUNCTION(sql_from_text)
{
    Call *call = call_begin(fcinfo);
    const char *wkt = TextDatumGetCString(PG_GETARG_DATUM(0));
    call_join_system(call, system_of_text(call, wkt));
    call_join_system(call, (System){PG_GETARG_INT32(1) != 0, PG_GETARG_INT32(1)});
    return call_parse(call, wkt, strlen(wkt));
}

SQL_FUNCTION(sql_version)
{
    (void)fcinfo;
    PG_RETURN_TEXT_P(cstring_to_text(vesica_version()));
}
