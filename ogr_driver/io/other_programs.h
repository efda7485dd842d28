// What other programs do to a file.
#ifndef VESICA_IO_OTHER_PROGRAMS_H
#define VESICA_IO_OTHER_PROGRAMS_H

#include <stdbool.h>

/// Whether a program has the file open for writing, or any file in a folder, as far as the system tells.
bool file_is_open_for_writing(const char *path);

/// A text of `CPLSPrintf` that changes whenever the file does, or any file in a folder.
const char *file_stamp(const char *path);

#endif
