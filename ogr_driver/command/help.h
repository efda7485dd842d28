// The command's help, man page and completion, all printed from the table of tools.
#ifndef VESICA_COMMAND_HELP_H
#define VESICA_COMMAND_HELP_H

#include "job/buffer.h"
#include "job/table.h"

#include <stdio.h>

#define TAGLINE "exact overlays and Booleans on curved geometry"

void help_overview(FILE *out);
void help_tool(FILE *out, const Tool *tool);
void help_man_page(FILE *out);
void help_bash_completion(FILE *out);
void help_zsh_completion(FILE *out);

/// Adds "vesica TOOL OPERANDS [OPTIONS]".
void help_add_usage(Buffer *text, const Tool *tool);

/// Adds "-f, --of FORMAT".
void help_add_option(Buffer *text, OptionId option);

/// Whether the tool has the option, other than as an operand.
bool help_lists(const Tool *tool, OptionId option);

#endif
