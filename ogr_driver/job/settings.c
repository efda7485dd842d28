// Checks the values of options, and hands them to tools.
#include "job/job.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <limits.h>
#include <math.h>
#include <ogr_core.h>

#define MAX_INTEGER 0x1p53

/// Reads exactly `count` finite numbers, with any of `separators` between them.
static bool read_numbers(const char *text, const char *separators, int count, double *numbers)
{
    for (int i = 0; i < count; i++) {
        char *end = NULL;
        numbers[i] = CPLStrtod(text, &end);
        size_t gap = i + 1 < count ? strspn(end, separators) : 0;
        if (end == text || !isfinite(numbers[i]) || (i + 1 < count && gap == 0))
            return false;
        text = end + gap;
    }
    return *text == '\0';
}

static bool is_whole(double number, double least, double most)
{
    return number >= least && number <= most && number == floor(number);
}

static bool read_size(const char *text, double *bytes)
{
    static const char UNITS[] = "KMGTkmgt";
    char *end = NULL;
    *bytes = CPLStrtod(text, &end);
    end += strspn(end, " ");
    const char *unit = *end ? strchr(UNITS, *end) : NULL;
    if (unit) {
        *bytes = ldexp(*bytes, 10 * (int)((unit - UNITS) % 4 + 1));
        end += end[1] == 'i' ? 2 : 1;
    }
    return (*end == '\0' || EQUAL(end, "B")) && *bytes >= 1 && *bytes <= MAX_INTEGER;
}

static bool read_choice(const char *text, const char *choices, double *position)
{
    char **words = CSLTokenizeString2(choices, "|", 0);
    *position = CSLFindString((CSLConstList)words, text);
    CSLDestroy(words);
    return *position >= 0;
}

static bool read_geometry_type(const char *text, double *code)
{
    static const char *const NAMES[] = {
        "GEOMETRY",        "POINT",        "LINESTRING",         "POLYGON",        "MULTIPOINT",
        "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "CIRCULARSTRING", "COMPOUNDCURVE",
        "CURVEPOLYGON",    "MULTICURVE",   "MULTISURFACE",
    };
    for (size_t type = 0; type < COUNT_OF(NAMES); type++) {
        if (!STARTS_WITH_CI(text, NAMES[type]) || type == wkbCircularString)
            continue;
        const char *rest = text + strlen(NAMES[type]);
        rest += *rest == ' ';
        bool z = EQUAL(rest, "Z") || EQUAL(rest, "ZM") || EQUAL(rest, "25D");
        bool m = EQUAL(rest, "M") || EQUAL(rest, "ZM");
        *code = OGR_GT_SetModifier((OGRwkbGeometryType)type, z, m);
        if (z || m || *rest == '\0')
            return true;
    }
    return false;
}

/// Returns NULL if `value` suits the option, or else what would.
static const char *read_value(OptionId option, const char *value, double *numbers)
{
    switch (OPTIONS[option].kind) {
    case VALUE_NONE:
        return !value || read_choice(value, "YES|NO|TRUE|FALSE|ON|OFF|1|0", numbers) ? NULL : "YES or NO";
    case VALUE_TEXT:
        return NULL;
    case VALUE_PATH:
    case VALUE_NAME:
    case VALUE_NAMES:
        return value[strspn(value, ", ")] ? NULL : "a name";
    case VALUE_PAIR:
        return strchr(value, '=') && *value != '=' ? NULL : "KEY=VALUE";
    case VALUE_CHOICE:
        return read_choice(value, OPTIONS[option].placeholder, numbers) ? NULL : OPTIONS[option].placeholder;
    case VALUE_NUMBER:
        if (read_numbers(value, ", ", option_arity(option), numbers))
            return NULL;
        return option_arity(option) > 1 ? OPTIONS[option].placeholder : "a number, such as 2.5";
    case VALUE_NONNEGATIVE:
        return read_numbers(value, "", 1, numbers) && *numbers >= 0 ? NULL : "0 or more, such as 0.001";
    case VALUE_POSITIVE:
        return read_numbers(value, "", 1, numbers) && *numbers > 0 ? NULL : "more than 0, such as 0.001";
    case VALUE_INTEGER:
        return read_numbers(value, "", 1, numbers) && is_whole(*numbers, 0, MAX_INTEGER) ? NULL
                                                                                         : "a whole number";
    case VALUE_SIZE:
        return read_size(value, numbers) ? NULL : "a size, such as 500M or 2G";
    case VALUE_SHARE:
        return read_numbers(value, "/", 2, numbers) && is_whole(numbers[1], 1, INT_MAX) &&
                       is_whole(numbers[0], 1, numbers[1])
                   ? NULL
                   : "K/N with K from 1 to N, such as 2/4";
    case VALUE_GEOMETRY_TYPE:
        return read_geometry_type(value, numbers) ? NULL : "a type such as MULTISURFACE, POLYGON or GEOMETRY";
    }
    return NULL;
}

static char **add_names(char **list, const char *names)
{
    char **given =
        CSLTokenizeString2(names, ",", CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES | CSLT_STRIPENDSPACES);
    list = CSLInsertStrings(list, -1, (CSLConstList)given);
    CSLDestroy(given);
    return list;
}

bool job_set(Job *job, OptionId option, const char *value)
{
    Setting *setting = &job->settings[option];
    ValueKind kind = OPTIONS[option].kind;
    const char *wanted = read_value(option, value, setting->numbers);
    if (wanted)
        return job_misuse(job, "%s must be %s, not '%s'", setting->spelling, wanted, value);

    if (kind == VALUE_NAMES) {
        setting->texts = add_names(setting->texts, value);
    } else if (kind == VALUE_NONE) {
        if (!value || CPLTestBool(value))
            setting->texts = CSLAddString(setting->texts, "YES");
    } else if (setting->texts && kind != VALUE_PAIR) {
        return job_misuse(job, "%s is given twice, as '%s' and '%s'", setting->spelling, *setting->texts,
                          value);
    } else {
        setting->texts = CSLAddString(setting->texts, value);
    }
    return true;
}

void job_unset(Job *job, OptionId option)
{
    CSLDestroy(job->settings[option].texts);
    job->settings[option].texts = NULL;
}

bool job_has(const Job *job, OptionId option)
{
    return job->settings[option].texts != NULL;
}

const char *job_text(const Job *job, OptionId option, const char *otherwise)
{
    return job_has(job, option) ? *job->settings[option].texts : otherwise;
}

double job_number(const Job *job, OptionId option, double otherwise)
{
    return job_has(job, option) ? *job->settings[option].numbers : otherwise;
}

const double *job_numbers(const Job *job, OptionId option)
{
    return job->settings[option].numbers;
}

char **job_list(const Job *job, OptionId option)
{
    return job->settings[option].texts;
}

int job_choice(const Job *job, OptionId option)
{
    return (int)job_number(job, option, 0);
}

const char *job_spelling(const Job *job, OptionId option)
{
    return job->settings[option].spelling;
}
