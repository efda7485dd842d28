#include "tools/statistics.h"

#include <cpl_conv.h>
#include <math.h>

// Choosing ---------------------------------------------------------------------------------------

static bool find_field(Statistic *statistic, Source *source, const char *name)
{
    if (statistic->kind != OPTION_FIRST)
        return number_field_find(&statistic->from, source, name, statistic->kind);
    int index = source_find_field(source, name, OPTION_FIRST);
    if (index >= 0)
        statistic->from =
            (NumberField){source, OPTION_FIRST, index, OGR_FD_GetFieldDefn(source->fields, index)};
    return index >= 0;
}

bool statistics_choose(Statistics *statistics, Source *source)
{
    static const OptionId KINDS[] = {OPTION_SUM, OPTION_MEAN, OPTION_MIN, OPTION_MAX, OPTION_FIRST};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        for (char **name = job_list(source->job, KINDS[i]); name && *name; name++) {
            Statistic statistic = {.kind = KINDS[i]};
            if (!find_field(&statistic, source, *name))
                return false;
            statistics->at = CPLRealloc(statistics->at, ((size_t)statistics->count + 1) * sizeof statistic);
            statistics->at[statistics->count++] = statistic;
        }
    }
    return true;
}

/// A value that is picked keeps its field's type, unless it is a number that was read from text.
static int add_field(const Statistic *statistic, Result *result)
{
    OGRFieldDefnH from = statistic->from.definition;
    OptionId kind = statistic->kind;
    bool is_picked = kind == OPTION_FIRST ||
                     ((kind == OPTION_MIN || kind == OPTION_MAX) && OGR_Fld_GetType(from) != OFTString);
    Buffer name = {0};
    buffer_print(&name, "%s_%s", OPTIONS[kind].name, OGR_Fld_GetNameRef(from));
    OGRFieldType type = statistic->is_whole && kind != OPTION_MEAN ? OFTInteger64 : OFTReal;
    int field = is_picked ? result_add_copy(result, from, name.at) : result_add_field(result, name.at, type);
    buffer_free(&name);
    return field;
}

bool statistics_describe(Statistics *statistics, Result *result)
{
    bool counts = job_has(result->job, OPTION_COUNT_FEATURES);
    statistics->count_field = counts ? result_add_field(result, "count", OFTInteger64) : -1;
    for (int i = 0; i < statistics->count; i++) {
        Statistic *statistic = &statistics->at[i];
        if (statistic->kind != OPTION_FIRST && !number_field_survey(&statistic->from, &statistic->is_whole))
            return false;
        statistic->field = add_field(statistic, result);
    }
    return true;
}

void statistics_free(Statistics *statistics)
{
    CPLFree(statistics->at);
}

// Summing up -------------------------------------------------------------------------------------

typedef struct {
    int64_t count;
    Number least, greatest;
    int64_t whole, carries; ///< The sum of whole numbers is exactly whole + carries × 2^64.
    double real, rounding;  ///< That of others is real + rounding, by Neumaier's summation.
} Tally;

static bool is_less(Number a, Number b)
{
    return a.is_whole && b.is_whole ? a.whole < b.whole : a.real < b.real;
}

static void tally_add(Tally *tally, Number number)
{
    if (tally->count == 0 || is_less(number, tally->least))
        tally->least = number;
    if (tally->count == 0 || is_less(tally->greatest, number))
        tally->greatest = number;
    tally->count++;
    if (__builtin_add_overflow(tally->whole, number.whole, &tally->whole))
        tally->carries += number.whole < 0 ? -1 : 1;
    double a = tally->real, b = number.real;
    tally->real = a + b;
    tally->rounding += fabs(a) >= fabs(b) ? (a - tally->real) + b : (b - tally->real) + a;
}

/// The sum is whole only if 64 bits hold it.
static Number tally_sum(const Tally *tally, bool is_whole)
{
    if (!is_whole)
        return (Number){.real = tally->real + tally->rounding};
    return (Number){.is_whole = tally->carries == 0,
                    .whole = tally->whole,
                    .real = (double)tally->whole + (double)tally->carries * 0x1p64};
}

static bool fill_number(const Statistic *statistic, Result *result, const int64_t *features, size_t count)
{
    Tally tally = {0};
    for (size_t i = 0; i < count; i++) {
        Number number;
        if (!number_field_read(&statistic->from, features[i], &number))
            return false;
        if (!number.is_null)
            tally_add(&tally, number);
    }
    if (tally.count == 0)
        return true;
    OptionId kind = statistic->kind;
    Number answer = kind == OPTION_MIN   ? tally.least
                    : kind == OPTION_MAX ? tally.greatest
                                         : tally_sum(&tally, statistic->is_whole);
    bool is_whole = statistic->is_whole && kind != OPTION_MEAN;
    if (is_whole ? !answer.is_whole : !isfinite(answer.real))
        return job_fail(result->job,
                        "%s: the sum of %s in the group of feature %lld does not fit into 64 bits",
                        job_spelling(result->job, kind), OGR_Fld_GetNameRef(statistic->from.definition),
                        (long long)source_id(statistic->from.source, *features));
    if (is_whole)
        OGR_F_SetFieldInteger64(result->feature, statistic->field, answer.whole);
    else
        OGR_F_SetFieldDouble(result->feature, statistic->field,
                             answer.real / (kind == OPTION_MEAN ? (double)tally.count : 1));
    return true;
}

static bool fill_first(const Statistic *statistic, Result *result, const int64_t *features, size_t count)
{
    Value value = {0};
    for (size_t i = 0; i < count && !value.bytes; i++) {
        Record record;
        if (!source_fetch(statistic->from.source, features[i], &record))
            return false;
        value = record_value(&record, statistic->from.index);
    }
    value_set(value, result->feature, statistic->field, OGR_Fld_GetType(statistic->from.definition));
    return true;
}

bool statistics_fill(const Statistics *statistics, Result *result, const int64_t *features, size_t count)
{
    if (statistics->count_field >= 0)
        OGR_F_SetFieldInteger64(result->feature, statistics->count_field, (int64_t)count);
    for (int i = 0; i < statistics->count; i++) {
        const Statistic *statistic = &statistics->at[i];
        if (!(statistic->kind == OPTION_FIRST ? fill_first : fill_number)(statistic, result, features, count))
            return false;
    }
    return true;
}
