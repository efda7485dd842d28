#include "io/paths.h"

#include <cpl_conv.h>
#include <cpl_string.h>

static bool ends_with(const char *path, size_t length, const char *ending, size_t size)
{
    return length > size && path[length - size - 1] == '.' && EQUALN(path + length - size, ending, size);
}

bool path_has_ending(const char *path, const char *endings)
{
    size_t length = strlen(path);
    if (ends_with(path, length, "gz", 2))
        length -= 3;
    while (endings && *endings) {
        size_t size = strcspn(endings, " ");
        if (ends_with(path, length, endings, size))
            return true;
        endings += size + (endings[size] == ' ');
    }
    return false;
}

char *path_stem(const char *path)
{
    const char *ending = CPLGetExtension(path);
    bool is_packed = EQUAL(ending, "zip") || EQUAL(ending, "gz");
    const char *stem = CPLGetBasename(path);
    return CPLStrdup(is_packed ? CPLGetBasename(stem) : stem);
}

bool path_is_local(const char *path)
{
    size_t letters = strspn(path, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
    bool has_prefix = letters > 1 && path[letters] == ':';
    return !has_prefix && !STARTS_WITH(path, "/vsi") && !strstr(path, "://") && path[0] != '<' &&
           path[0] != '{';
}

bool path_exists(const char *path)
{
    VSIStatBufL status;
    return VSIStatExL(path, &status, VSI_STAT_EXISTS_FLAG) == 0;
}
