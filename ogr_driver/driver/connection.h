// Runs the tool that a VESICA: name and its open options stand for.
#ifndef VESICA_DRIVER_CONNECTION_H
#define VESICA_DRIVER_CONNECTION_H

#include "driver/outcome.h"

#define NAME_PREFIX "VESICA:"

/// `name` reads VESICA:TOOL or VESICA:TOOL:ANYTHING. Warnings and a failure go to `CPLError`, and after
/// a failure this returns NULL.
Outcome *connection_open(const char *name, const char *const *open_options);

/// The XML that describes the open options. Free it with `CPLFree`.
char *open_options_xml(void);

#endif
