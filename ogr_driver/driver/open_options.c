// Describes the table's options to GDAL.
#include "driver/connection.h"

#include <cpl_conv.h>
#include <cpl_string.h>

static const char *type_name(OptionId option)
{
    switch (OPTIONS[option].kind) {
    case VALUE_NONE:
        return "boolean";
    case VALUE_INTEGER:
        return "int";
    case VALUE_NONNEGATIVE:
    case VALUE_POSITIVE:
        return "float";
    default:
        return "string";
    }
}

/// Adds the option's help, its form if that is not obvious, and its tools unless nearly all take it.
static void describe(Buffer *text, OptionId option)
{
    Buffer takers = {0};
    int taking = 0, others = 0;
    for (const Tool *tool = TOOLS; tool->name; tool++) {
        if (tool->command_only)
            continue;
        if (tool_takes(tool, option))
            buffer_print(&takers, "%s%s", taking++ > 0 ? ", " : "", tool->name);
        else
            others++;
    }
    if (taking > 0) {
        buffer_print(text, "%s%s", text->size > 0 ? " " : "", OPTIONS[option].help);
        ValueKind kind = OPTIONS[option].kind;
        if (kind == VALUE_CHOICE || kind == VALUE_PAIR || kind == VALUE_NAMES || option_arity(option) > 1)
            buffer_print(text, " (%s)", OPTIONS[option].placeholder);
        buffer_print(text, taking > 3 * others ? "." : ". For %s.", takers.at);
    }
    buffer_free(&takers);
}

/// Options of different tools may share a name, and GDAL lists each name once.
static void add_option(Buffer *xml, OptionId first)
{
    Buffer text = {0};
    for (OptionId id = OPTION_NONE + 1; id < OPTION_COUNT; id++) {
        if (OPTIONS[id].command_only || strcmp(OPTIONS[id].name, OPTIONS[first].name) != 0)
            continue;
        if (id < first)
            return;
        describe(&text, id);
    }
    char name[MAX_SPELLING], *description = CPLEscapeString(buffer_text(&text), -1, CPLES_XML);
    option_spell(first, true, name);
    if (text.size > 0)
        buffer_print(xml, "<Option name=\"%s\" type=\"%s\" description=\"%s\"/>", name, type_name(first),
                     description);
    CPLFree(description);
    buffer_free(&text);
}

char *open_options_xml(void)
{
    Buffer xml = {0};
    buffer_print(&xml, "<OpenOptionList>");
    for (OptionId id = OPTION_NONE + 1; id < OPTION_COUNT; id++)
        if (!OPTIONS[id].command_only)
            add_option(&xml, id);
    buffer_print(&xml, "</OpenOptionList>");
    return xml.at;
}
