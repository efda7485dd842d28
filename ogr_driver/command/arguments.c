#include "command/arguments.h"

#include <cpl_conv.h>
#include <cpl_string.h>

bool arguments_ask_for_help(char **words, int count)
{
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0)
            return true;
    return false;
}

/// A word with one dash may also be a negative number, or an expression such as "-x^2 < y".
static bool is_option(const char *word)
{
    static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_";
    if (word[0] != '-' || word[1] == '\0')
        return false;
    return word[1] == '-' || word[strspn(word, LETTERS)] == '\0';
}

static bool reject_option(Job *job, const char *word, const char *name)
{
    if (any_tool_takes(name))
        return job_misuse(job, "%s does not take %s", job->tool->name, word);
    return job_misuse(job, "there is no option %s", word);
}

static bool set_from_words(Job *job, OptionId option, char **words, int count)
{
    Buffer value = {0};
    for (int i = 0; i < count; i++)
        buffer_print(&value, i > 0 ? " %s" : "%s", words[i]);
    bool set = job_set(job, option, count > 0 ? buffer_text(&value) : NULL);
    buffer_free(&value);
    return set;
}

/// GDAL's own way to set a configuration option: --config KEY=VALUE, or --config KEY VALUE.
static int parse_config(Job *job, char **words, int count)
{
    char *value = count > 1 ? strchr(words[1], '=') : NULL;
    if (!value && count < 3)
        return job_misuse(job, "--config needs KEY=VALUE");
    if (value)
        *value++ = '\0';
    CPLSetConfigOption(words[1], value ? value : words[2]);
    return value ? 2 : 3;
}

/// Takes the option that begins `words`. Returns how many words it had, or 0 after a failure.
static int parse_option(Job *job, char **words, int count)
{
    if (strcmp(words[0], "--config") == 0)
        return parse_config(job, words, count);
    char *value = strchr(words[0], '=');
    if (value)
        *value++ = '\0';
    const char *name = words[0] + strspn(words[0], "-");
    OptionId option = tool_option_named(job->tool, name);
    if (option == OPTION_NONE)
        return reject_option(job, words[0], name);
    if (value)
        return job_set(job, option, value);

    // GDAL gives several numbers as one word, with commas.
    int arity = option_arity(option);
    if (arity > 1 && count > 1 && strchr(words[1], ',') && words[1][strlen(words[1]) - 1] != ',')
        arity = 1;
    for (int i = 1; i <= arity; i++)
        if (i == count || STARTS_WITH(words[i], "--"))
            return job_misuse(job, "%s needs %s", words[0], OPTIONS[option].placeholder);
    return set_from_words(job, option, words + 1, arity) ? 1 + arity : 0;
}

/// Fills, in order, those operands that were not given by name.
static bool set_operands(Job *job, char **words, int count)
{
    int used = 0;
    bool skips_method =
        job_has_literal_method(job) && count < 3 - job_has(job, OPTION_INPUT) - job_has(job, OPTION_OUTPUT);
    for (int i = 0; i < MAX_OPERANDS && used < count; i++) {
        OptionId operand = job->tool->operands[i];
        bool is_given = job_has(job, operand) || (operand == OPTION_METHOD && skips_method);
        if (operand != OPTION_NONE && !is_given && !job_set(job, operand, words[used++]))
            return false;
    }
    return used == count ||
           job_misuse(job, "'%s' is one operand too many for %s", words[used], job->tool->name);
}

bool arguments_parse(Job *job, char **words, int *count)
{
    int operands = 0;
    bool options_ended = false;
    for (int next = 0, taken; next < *count; next += taken) {
        taken = 1;
        if (options_ended || !is_option(words[next]))
            words[operands++] = words[next];
        else if (strcmp(words[next], "--") == 0)
            options_ended = true;
        else
            taken = parse_option(job, words + next, *count - next);
        if (taken == 0)
            return false;
    }
    *count = operands;
    return job->tool->operands[0] == OPTION_NONE || set_operands(job, words, operands);
}
