#include "curve/source.h"

#include <stdio.h>

const char *source_name(const Source *source, char name[SOURCE_NAME_SIZE])
{
    unsigned long number = source->line ? source->line : source->curve;
    (void)snprintf(name, SOURCE_NAME_SIZE, "%s %lu", source->line ? "line" : "curve", number);
    return name;
}
