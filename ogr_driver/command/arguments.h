// Turns a command line into the settings of a job.
#ifndef VESICA_COMMAND_ARGUMENTS_H
#define VESICA_COMMAND_ARGUMENTS_H

#include "job/job.h"

/// Whether --help or -h is among the `count` words.
bool arguments_ask_for_help(char **words, int count);

/// Sets the options that `words` give, and the operands of the job's tool. If the tool declares none,
/// its operands are moved to the front of `words`, and `count` becomes their number.
bool arguments_parse(Job *job, char **words, int *count);

#endif
