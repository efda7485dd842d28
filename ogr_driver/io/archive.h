// Finds the data in zipped and gzipped files.
#ifndef VESICA_IO_ARCHIVE_H
#define VESICA_IO_ARCHIVE_H

#include "io/source.h"

/// If the source's path is an archive, points it at the member to read. Among several members, the
/// chosen layer picks one by its name.
bool archive_enter(Source *source);

#endif
