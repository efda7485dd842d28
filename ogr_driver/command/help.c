#include "command/help.h"

#include "tools/geom/geom.h"

#include <string.h>

enum { WIDTH = 100, NAME_WIDTH = 20, OPTION_WIDTH = 30 };

bool help_lists(const Tool *tool, OptionId option)
{
    return tool_takes(tool, option) && !tool_has_operand(tool, option);
}

void help_add_usage(Buffer *text, const Tool *tool)
{
    buffer_print(text, "vesica %s%s", tool->name, tool->run ? "" : " OPERATION [A [B]]");
    for (int i = 0; i < MAX_OPERANDS && tool->operands[i] != OPTION_NONE; i++) {
        bool is_optional = tool->operands[i] == OPTION_OUTPUT && tool->output_is_optional;
        buffer_print(text, is_optional ? " [%s]" : " %s", OPTIONS[tool->operands[i]].placeholder);
    }
    for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++)
        if (help_lists(tool, id) && OPTIONS[id].required)
            buffer_print(text, " --%s %s", OPTIONS[id].name, OPTIONS[id].placeholder);
    buffer_print(text, " [OPTIONS]");
}

void help_add_option(Buffer *text, OptionId option)
{
    const char *aliases = OPTIONS[option].aliases;
    if (aliases && strcspn(aliases, " ") == 1)
        buffer_print(text, "-%c, ", aliases[0]);
    buffer_print(text, "--%s", OPTIONS[option].name);
    if (OPTIONS[option].placeholder)
        buffer_print(text, " %s", OPTIONS[option].placeholder);
}

/// Prints `text` from `column` on, and breaks it into lines that begin at `indent`.
static void print_wrapped(FILE *out, const char *text, int column, int indent)
{
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > WIDTH)
            column = fprintf(out, "\n%*s", indent, "") - 1;
        column += fprintf(out, "%s%.*s", column > indent ? " " : "", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', out);
}

static void print_row(FILE *out, const char *label, const char *text, int indent)
{
    int column = fprintf(out, "  %s", label);
    if (column + 2 > indent)
        fprintf(out, "\n%*s", indent, "");
    else
        fprintf(out, "%*s", indent - column, "");
    print_wrapped(out, text, indent, indent);
}

static void print_examples(FILE *out, const Tool *tool, int most)
{
    for (int i = 0; i < most && tool->examples[i]; i++)
        fprintf(out, "  vesica %s %s\n", tool->name, tool->examples[i]);
}

void help_overview(FILE *out)
{
    fputs("Vesica: " TAGLINE ".\n\n"
          "Usage: vesica TOOL INPUT [METHOD] OUTPUT [OPTIONS]\n"
          "       vesica TOOL --help\n"
          "       vesica --version\n\nTools:\n",
          out);
    for (const Tool *tool = TOOLS; tool->name; tool++)
        print_row(out, tool->name, tool->help, NAME_WIDTH);

    fputs("\nOptions of the overlays, most of which the other tools share:\n", out);
    Buffer label = {0};
    for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++)
        if (help_lists(tool_named("intersection"), id))
            buffer_print(&label, "--%s ", OPTIONS[id].name);
    fputs("  ", out);
    print_wrapped(out, buffer_text(&label), 2, 2);
    buffer_free(&label);

    fputs("\nExamples:\n", out);
    print_examples(out, tool_named("intersection"), 2);
    print_examples(out, tool_named("dissolve"), 1);
    print_examples(out, tool_named("check"), 1);
    print_examples(out, tool_named("geom"), 1);
    fputs("\nThe exit status is 0 on success, 1 on failure, and 2 on wrong usage.\n", out);
}

void help_tool(FILE *out, const Tool *tool)
{
    Buffer label = {0};
    help_add_usage(&label, tool);
    fprintf(out, "Usage: %s\n\n%s.\n", label.at, tool->help);
    if (tool->details)
        print_wrapped(out, tool->details, 0, 0);

    if (!tool->run)
        fputs("\nOperations:\n", out);
    for (const GeomOperation *operation = GEOM_OPERATIONS; !tool->run && operation->name; operation++) {
        buffer_clear(&label);
        buffer_print(&label, "%s %s", operation->name, operation->operands);
        print_row(out, label.at, operation->help, OPTION_WIDTH);
    }

    fputs("\nOptions:\n", out);
    for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++) {
        if (!help_lists(tool, id))
            continue;
        buffer_clear(&label);
        help_add_option(&label, id);
        print_row(out, label.at, OPTIONS[id].help, OPTION_WIDTH);
    }
    fputs("\nExamples:\n", out);
    print_examples(out, tool, MAX_EXAMPLES);
    buffer_free(&label);
}
