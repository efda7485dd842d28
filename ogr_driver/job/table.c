#include "job/table.h"

#include <stdio.h>
#include <string.h>

static int folded(char c)
{
    if (c == '_')
        return '-';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/// Whether `name` is one of the space-separated `words`.
static bool is_among(const char *name, const char *words)
{
    while (words && *words) {
        size_t length = strcspn(words, " "), same = 0;
        while (same < length && folded(name[same]) == words[same])
            same++;
        if (same == length && name[same] == '\0')
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

const Tool *tool_named(const char *name)
{
    for (const Tool *tool = TOOLS; tool->name; tool++)
        if (is_among(name, tool->name))
            return tool;
    return NULL;
}

bool tool_has_operand(const Tool *tool, OptionId option)
{
    for (int i = 0; i < MAX_OPERANDS; i++)
        if (tool->operands[i] == option)
            return true;
    return false;
}

bool tool_takes(const Tool *tool, OptionId option)
{
    return option != OPTION_NONE &&
           ((tool->groups & OPTIONS[option].group) || tool_has_operand(tool, option));
}

OptionId tool_option_named(const Tool *tool, const char *name)
{
    for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++)
        if (tool_takes(tool, id) && (is_among(name, OPTIONS[id].name) || is_among(name, OPTIONS[id].aliases)))
            return id;
    return OPTION_NONE;
}

bool any_tool_takes(const char *name)
{
    for (const Tool *tool = TOOLS; tool->name; tool++)
        if (tool_option_named(tool, name) != OPTION_NONE)
            return true;
    return false;
}

void option_spell(OptionId option, bool in_capitals, char spelling[MAX_SPELLING])
{
    snprintf(spelling, MAX_SPELLING, "%s%s", in_capitals ? "" : "--", OPTIONS[option].name);
    for (char *c = spelling; in_capitals && *c; c++)
        *c = (char)(*c == '-' ? '_' : *c - 'a' + 'A');
}

int option_arity(OptionId option)
{
    if (OPTIONS[option].kind != VALUE_NUMBER)
        return OPTIONS[option].kind != VALUE_NONE;
    int words = 1;
    for (const char *c = OPTIONS[option].placeholder; *c; c++)
        words += *c == ' ';
    return words;
}
