// What the command shows while a job runs, and when it ends.
#ifndef VESICA_COMMAND_TERMINAL_H
#define VESICA_COMMAND_TERMINAL_H

#include "job/job.h"

/// Prints "vesica: LABEL MESSAGE" on standard error, clear of the progress bar.
void terminal_complain(const char *label, const char *message);

void terminal_warn(const char *message);

/// Gives the job a progress bar and a place for its findings, as its options and the terminal allow.
void terminal_attach(Job *job);

/// Removes the progress bar, and prints the summary of a job that ended well, or the error of one
/// that did not.
void terminal_conclude(Job *job, bool succeeded);

#endif
