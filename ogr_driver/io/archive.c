#include "io/archive.h"

#include "io/paths.h"

#include <cpl_conv.h>
#include <cpl_string.h>

static bool has_stem(char **paths, const char *stem)
{
    for (; *paths; paths++)
        if (EQUAL(CPLGetBasename(*paths), stem))
            return true;
    return false;
}

/// The members that are data sets, and not their side files or documents.
static char **list_data(const char *root, const char *chosen)
{
    // The later kinds often describe the data, so they count only if they are alone, or asked for.
    static const char *const ENDINGS[] = {
        "shp gpkg fgb geojson geojsonl gml dxf gdb/ sqlite kml tab mif gpx xtf itf",
        "csv tsv wkt",
        "json xml txt",
    };
    char **members = VSIReadDirRecursive(root), **data = NULL;
    for (size_t kind = 0; kind < COUNT_OF(ENDINGS); kind++) {
        bool is_alone = !data;
        for (char **member = members; member && *member; member++) {
            if (!path_has_ending(*member, ENDINGS[kind]) || STARTS_WITH(CPLGetFilename(*member), "._"))
                continue;
            if (is_alone || (chosen && EQUAL(CPLGetBasename(*member), chosen) && !has_stem(data, chosen)))
                data = CSLAddString(data, CPLCleanTrailingSlash(*member));
        }
    }
    CSLDestroy(members);
    return data;
}

/// Returns NULL after failing the job.
static const char *choose_member(Source *source, char **data)
{
    if (CSLCount(data) == 1)
        return data[0];
    char **stems = NULL;
    for (char **member = data; *member; member++)
        stems = CSLAddString(stems, CPLGetBasename(*member));
    char **names = stems;
    for (int i = 0; stems[i]; i++)
        if (CSLFindString((CSLConstList)stems, stems[i]) != i)
            names = data;
    int chosen = source->chosen_layer ? CSLFindString((CSLConstList)names, source->chosen_layer) : -1;
    if (chosen < 0)
        source_fail_to_choose(source, names);
    source->chosen_layer = NULL;
    CSLDestroy(stems);
    return chosen < 0 ? NULL : data[chosen];
}

static bool enter_zip(Source *source)
{
    buffer_print(&source->member, "/vsizip/{%s}", source->path);
    char **data = list_data(source->member.at, source->chosen_layer);
    if (!data)
        return job_fail(source->job, "%s is a damaged archive, or holds no vector data", source->path);
    const char *member = choose_member(source, data);
    if (member)
        buffer_print(&source->member, "/%s", member);
    CSLDestroy(data);
    return member != NULL;
}

bool archive_enter(Source *source)
{
    const char *ending = path_is_local(source->path) ? CPLGetExtension(source->path) : "";
    if (EQUAL(ending, "gz"))
        buffer_print(&source->member, "/vsigzip/%s", source->path);
    else if (EQUAL(ending, "zip") && !enter_zip(source))
        return false;
    if (source->member.size > 0)
        source->path = source->member.at;
    return true;
}
