#include "io/srs.h"

#include "io/paths.h"

#include <cpl_string.h>

bool srs_is_known(OGRSpatialReferenceH srs)
{
    const char *name = srs ? OSRGetName(srs) : NULL;
    return name && !STARTS_WITH_CI(name, "Undefined ") && !STARTS_WITH_CI(name, "Undefined_") &&
           !STARTS_WITH_CI(name, "GCS_Undefined_");
}

bool srs_agree(OGRSpatialReferenceH a, OGRSpatialReferenceH b)
{
    static const char *const ANY_AXIS_ORDER[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", NULL};
    return OSRIsSameEx(a, b, ANY_AXIS_ORDER);
}

static OGRSpatialReferenceH imported(OGRSpatialReferenceH srs, OGRErr error)
{
    OSRSetAxisMappingStrategy(srs, OAMS_TRADITIONAL_GIS_ORDER);
    if (error == OGRERR_NONE)
        return srs;
    OSRRelease(srs);
    return NULL;
}

OGRSpatialReferenceH srs_from_prj(const char *path)
{
    char **lines = path_exists(path) ? CSLLoad(path) : NULL;
    if (!lines)
        return NULL;
    OGRSpatialReferenceH srs = OSRNewSpatialReference(NULL);
    srs = imported(srs, OSRImportFromESRI(srs, lines));
    CSLDestroy(lines);
    return srs;
}

OGRSpatialReferenceH srs_from_epsg(int code)
{
    OGRSpatialReferenceH srs = OSRNewSpatialReference(NULL);
    return imported(srs, OSRImportFromEPSG(srs, code));
}

OGRSpatialReferenceH srs_from_option(Job *job, OptionId option)
{
    const char *text = job_text(job, option, "");
    OGRSpatialReferenceH srs = OSRNewSpatialReference(NULL);
    srs = imported(srs, OSRSetFromUserInput(srs, text));
    if (!srs)
        job_misuse(job, "%s: '%s' is no coordinate system: give one such as EPSG:2056",
                   job_spelling(job, option), text);
    return srs;
}
