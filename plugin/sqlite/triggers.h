// The functions that the triggers of a GeoPackage call, for hosts that have none, such as the sqlite3 shell.
#ifndef VESICA_SQLITE_TRIGGERS_H
#define VESICA_SQLITE_TRIGGERS_H

#include "call.h"

extern const Function TRIGGER_FUNCTIONS[];

#endif
