// Buffers, their passes and offset curves in SQL.
#ifndef VESICA_SQLITE_BUFFERS_H
#define VESICA_SQLITE_BUFFERS_H

#include "call.h"

void answer_buffer(Call *call);
void answer_offset(Call *call);

/// Defines the table-valued function Vesica_BufferPasses. Returns a status of SQLite's.
int define_buffer_passes(sqlite3 *db);

#endif
