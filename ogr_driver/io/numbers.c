#include "io/numbers.h"

#include <cpl_conv.h>
#include <errno.h>
#include <math.h>

static const Number NO_NUMBER = {.is_null = true, .real = NAN};

bool number_field_find(NumberField *field, Source *source, const char *name, OptionId option)
{
    int index = source_find_field(source, name, option);
    if (index < 0)
        return false;
    *field = (NumberField){source, option, index, OGR_FD_GetFieldDefn(source->fields, index)};
    OGRFieldType type = OGR_Fld_GetType(field->definition);
    return type == OFTInteger || type == OFTInteger64 || type == OFTReal || type == OFTString ||
           job_fail(source->job, "%s needs a numeric field, and %s of %s has the type %s",
                    job_spelling(source->job, option), name, source->name, OGR_GetFieldTypeName(type));
}

static Number whole_number(int64_t whole)
{
    return (Number){.is_whole = true, .whole = whole, .real = (double)whole};
}

static bool is_blank(const char *text)
{
    return text[strspn(text, " ")] == '\0';
}

static bool parse(const char *text, Number *number)
{
    if (is_blank(text))
        return true;
    char *end;
    errno = 0;
    *number = whole_number(strtoll(text, &end, 10));
    if (errno != 0 || !is_blank(end))
        *number = (Number){.real = CPLStrtod(text, &end)};
    return is_blank(end) && isfinite(number->real);
}

static bool reject(const NumberField *field, int64_t id, const char *text)
{
    Job *job = field->source->job;
    return job_fail(job,
                    "%s needs a numeric field: feature %lld of %s has the %s '%.60s', which is not a number "
                    "with a decimal point",
                    job_spelling(job, field->option), (long long)id, field->source->name,
                    OGR_Fld_GetNameRef(field->definition), text);
}

bool number_field_read(const NumberField *field, int64_t feature, Number *number)
{
    Record record;
    *number = NO_NUMBER;
    if (!source_fetch(field->source, feature, &record))
        return false;
    Value value = record_value(&record, field->index);
    OGRFieldType type = OGR_Fld_GetType(field->definition);
    if (!value.bytes)
        return true;
    if (type == OFTString)
        return parse(value.bytes, number) || reject(field, record.id, value.bytes);
    OGRField raw = value_raw(value);
    if (type != OFTReal)
        *number = whole_number(type == OFTInteger ? raw.Integer : raw.Integer64);
    else if (!isnan(raw.Real))
        *number = (Number){.real = raw.Real};
    return !isinf(number->real) || reject(field, record.id, "infinity");
}

bool number_field_read_all(const NumberField *field, double *reals, size_t stride)
{
    for (int64_t i = 0; i < field->source->count; i++) {
        Number number;
        if (!number_field_read(field, i, &number))
            return false;
        reals[(size_t)i * stride] = number.real;
    }
    return true;
}

bool number_field_survey(const NumberField *field, bool *is_whole)
{
    *is_whole = OGR_Fld_GetType(field->definition) != OFTReal;
    for (int64_t i = 0; i < field->source->count; i++) {
        Number number;
        if (!number_field_read(field, i, &number))
            return false;
        *is_whole &= number.is_null || number.is_whole;
    }
    return true;
}
