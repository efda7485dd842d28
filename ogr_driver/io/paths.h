// Questions about file names.
#ifndef VESICA_IO_PATHS_H
#define VESICA_IO_PATHS_H

#include <gdal.h>
#include <stdbool.h>

/// Whether `path` ends in a dot and one of the space-separated `endings`, in any letter case.
/// A final ".gz" does not count.
bool path_has_ending(const char *path, const char *endings);

/// The file's name without folders and endings, as "roads" for "a/roads.shp.zip". Free it with `CPLFree`.
char *path_stem(const char *path);

/// The driver that a name such as GeoJSON:roads.txt begins with, or NULL.
GDALDriverH path_prefix_driver(const char *path);

/// What follows that prefix, or else all of `path`.
const char *path_without_prefix(const char *path);

/// Whether it names a file of this machine, and not a virtual file of GDAL's, a URL or a database.
bool path_is_local(const char *path);

/// Whether GDAL's file functions find it.
bool path_exists(const char *path);

#endif
