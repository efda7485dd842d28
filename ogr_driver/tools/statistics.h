// The fields that sum up each group of a dissolve. As in SQL, nulls are left out, and no values give null.
#ifndef VESICA_TOOLS_STATISTICS_H
#define VESICA_TOOLS_STATISTICS_H

#include "io/numbers.h"
#include "io/result.h"

typedef struct {
    OptionId kind;    ///< The option that asks for it.
    NumberField from; ///< For the first value, it may have any type.
    bool is_whole;
    int field; ///< In the result.
} Statistic;

/// Zeroed statistics are none.
typedef struct {
    Statistic *at;
    int count;
    int count_field; ///< Or -1.
} Statistics;

/// Finds the fields that the job's options name.
bool statistics_choose(Statistics *statistics, Source *source);

/// Checks the values, and adds the result's fields. The source must be loaded.
bool statistics_describe(Statistics *statistics, Result *result);

/// Gives the result's next piece the statistics of these features.
bool statistics_fill(const Statistics *statistics, Result *result, const int64_t *features, size_t count);

void statistics_free(Statistics *statistics);

#endif
