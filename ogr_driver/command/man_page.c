#include "command/help.h"
#include "tools/geom/geom.h"

/// Prints one line of text, so that roff takes none of it for markup.
static void print_line(FILE *out, const char *before, const char *text, const char *after)
{
    fprintf(out, "%s\\&", before);
    for (; *text; text++) {
        const char *escape = *text == '-' ? "\\-" : *text == '\\' ? "\\e" : *text == '\'' ? "\\(aq" : NULL;
        if (*text == '^')
            escape = "\\(ha";
        if (escape)
            fputs(escape, out);
        else
            fputc(*text, out);
    }
    fprintf(out, "%s\n", after);
}

static void print_item(FILE *out, Buffer *label, const char *help)
{
    print_line(out, ".TP\n\\fB", buffer_text(label), "\\fR");
    print_line(out, "", help, ".");
    buffer_clear(label);
}

static void print_tools(FILE *out, Buffer *label)
{
    fputs(".SH TOOLS\n", out);
    for (const Tool *tool = TOOLS; tool->name; tool++) {
        help_add_usage(label, tool);
        print_item(out, label, tool->help);
        if (tool->details)
            print_line(out, "", tool->details, "");
    }
    fputs(".SH OPERATIONS OF GEOM\n", out);
    for (const GeomOperation *operation = GEOM_OPERATIONS; operation->name; operation++) {
        buffer_print(label, "%s %s", operation->name, operation->operands);
        print_item(out, label, operation->help);
    }
}

/// Names the tools that take an option, or those that do not if they are fewer.
static void print_takers(FILE *out, OptionId option)
{
    Buffer names[2] = {{0}};
    for (const Tool *tool = TOOLS; tool->name; tool++) {
        Buffer *list = &names[help_lists(tool, option)];
        buffer_add_comma(list);
        buffer_print(list, "%s", tool->name);
    }
    bool most_do = names[1].size > names[0].size;
    if (names[0].size > 0)
        print_line(out, most_do ? "Not for " : "For ", buffer_text(&names[!most_do]), ".");
    buffer_free(&names[0]);
    buffer_free(&names[1]);
}

static void print_options(FILE *out, Buffer *label)
{
    fputs(".SH OPTIONS\n", out);
    for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++) {
        if (!OPTIONS[id].group)
            continue;
        help_add_option(label, id);
        print_item(out, label, OPTIONS[id].help);
        print_takers(out, id);
    }
    buffer_print(label, "--config KEY=VALUE");
    print_item(out, label, "Set a configuration option of GDAL's");
}

void help_man_page(FILE *out)
{
    fprintf(out,
            ".TH VESICA 1 \"\" \"Vesica %s\" \"User Commands\"\n"
            ".SH NAME\nvesica \\- " TAGLINE "\n"
            ".SH SYNOPSIS\n.B vesica\n.I TOOL INPUT\n.RI [ METHOD ]\n.I OUTPUT\n.RI [ OPTIONS ]\n"
            ".SH DESCRIPTION\n"
            "Vesica overlays, dissolves and repairs vector layers in any format of GDAL's.\n"
            "Circular arcs stay arcs, each result is exactly valid as written, and neighbours share their\n"
            "edges bit for bit.\nA run that fails or is killed leaves existing files as they were.\n",
            vesica_version());
    Buffer label = {0};
    print_tools(out, &label);
    print_options(out, &label);

    fputs(".SH EXIT STATUS\n0 on success, 1 on failure or if a check finds faults, and 2 on wrong usage.\n"
          ".SH EXAMPLES\n.nf\n",
          out);
    for (const Tool *tool = TOOLS; tool->name; tool++) {
        buffer_print(&label, "vesica %s %s", tool->name, tool->examples[0]);
        print_line(out, "", label.at, "");
        buffer_clear(&label);
    }
    fputs(".fi\n.SH SEE ALSO\n.BR ogr2ogr (1),\n.BR ogrinfo (1)\n", out);
    buffer_free(&label);
}
