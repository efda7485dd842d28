#include "command/help.h"
#include "tools/geom/geom.h"

static void print_tool_names(FILE *out)
{
    for (const Tool *tool = TOOLS; tool->name; tool++)
        fprintf(out, "%s ", tool->name);
}

static void print_operation_names(FILE *out)
{
    for (const GeomOperation *operation = GEOM_OPERATIONS; operation->name; operation++)
        fprintf(out, "%s ", operation->name);
}

/// Prints the cases of a shell's `case "$tool $previous $word"`, each of which sets `offers`.
static void print_cases(FILE *out)
{
    for (const Tool *tool = TOOLS; tool->name; tool++) {
        for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++) {
            if (!help_lists(tool, id) || OPTIONS[id].kind != VALUE_CHOICE)
                continue;
            fprintf(out, "    \"%s --%s \"*) offers='", tool->name, OPTIONS[id].name);
            for (const char *c = OPTIONS[id].placeholder; *c; c++)
                fputc(*c == '|' ? ' ' : *c, out);
            fputs("' ;;\n", out);
        }
        fprintf(out, "    \"%s \"*\" -\"*) offers='", tool->name);
        for (OptionId id = OPTION_NONE; id < OPTION_COUNT; id++)
            if (help_lists(tool, id))
                fprintf(out, "--%s ", OPTIONS[id].name);
        fputs("--help' ;;\n", out);
    }
    fputs("    \"geom geom \"*) offers='", out);
    print_operation_names(out);
    fputs("' ;;\n    \" \"*) offers='", out);
    print_tool_names(out);
    fputs("--help --version' ;;\n", out);
}

void help_bash_completion(FILE *out)
{
    fputs("# Completion of vesica, for bash. Where it offers nothing, bash completes file names.\n"
          "_vesica() {\n"
          "    local word=${COMP_WORDS[COMP_CWORD]} tool= offers=\n"
          "    ((COMP_CWORD > 1)) && tool=${COMP_WORDS[1]}\n"
          "    case \"$tool ${COMP_WORDS[COMP_CWORD - 1]} $word\" in\n",
          out);
    print_cases(out);
    fputs("    esac\n"
          "    COMPREPLY=($(compgen -W \"$offers\" -- \"$word\"))\n"
          "}\n"
          "complete -o default -F _vesica vesica\n",
          out);
}

void help_zsh_completion(FILE *out)
{
    fputs("#compdef vesica\n"
          "local tool= offers=\n"
          "((CURRENT > 2)) && tool=$words[2]\n"
          "case \"$tool $words[CURRENT-1] $words[CURRENT]\" in\n",
          out);
    print_cases(out);
    fputs("esac\nif [[ -n $offers ]]; then compadd -- ${=offers}; else _files; fi\n", out);
}
