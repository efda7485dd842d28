// Release 12 of DXF, which is what many machine controllers read.
#ifndef VESICA_DXF_R12_H
#define VESICA_DXF_R12_H

#include "formats/dxf/tags.h"

/// What R12 could not hold.
typedef struct {
    bool unit, styles, names, text, entities;
} R12Losses;

/// Writes a file of this writer's again, with only what R12 has. Its geometry must be lines and arcs.
Status r12_transcribe(Task *task, const Text *file, Text *r12, R12Losses *losses);

/// The text of a loss, counted from 0 among those that happened. NULL follows the last.
const char *r12_warning(const R12Losses *losses, int index);

#endif
