#include "io/paths.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <unistd.h>

enum { MAX_PREFIX = 64 };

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

/// Copies what stands before a colon, as in PG:dbname=survey, unless a file has that very name.
static bool read_prefix(const char *path, char prefix[MAX_PREFIX])
{
    size_t length = strcspn(path, ":/");
    if (length < 2 || length >= MAX_PREFIX || path[length] != ':' || access(path, F_OK) == 0)
        return false;
    CPLStrlcpy(prefix, path, length + 1);
    return true;
}

GDALDriverH path_prefix_driver(const char *path)
{
    char prefix[MAX_PREFIX];
    return read_prefix(path, prefix) ? GDALGetDriverByName(prefix) : NULL;
}

const char *path_without_prefix(const char *path)
{
    return path_prefix_driver(path) ? strchr(path, ':') + 1 : path;
}

bool path_is_local(const char *path)
{
    char prefix[MAX_PREFIX];
    bool has_prefix = read_prefix(path, prefix) &&
                      (!prefix[strspn(prefix, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_")] || GDALGetDriverByName(prefix));
    return !has_prefix && !STARTS_WITH(path, "/vsi") && !strstr(path, "://") && path[0] != '<' &&
           path[0] != '{';
}

bool path_exists(const char *path)
{
    VSIStatBufL status;
    return VSIStatExL(path, &status, VSI_STAT_EXISTS_FLAG) == 0;
}
