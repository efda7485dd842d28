#include "io/srs.h"

#include "io/paths.h"

#include <cpl_conv.h>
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

OGRSpatialReferenceH srs_easting_first(OGRSpatialReferenceH srs)
{
    OGRSpatialReferenceH copy = OSRClone(srs);
    OSRSetAxisMappingStrategy(copy, OAMS_TRADITIONAL_GIS_ORDER);
    return copy;
}

bool srs_is_easting_first(OGRSpatialReferenceH srs)
{
    if (OSRGetAxisMappingStrategy(srs) == OAMS_TRADITIONAL_GIS_ORDER)
        return true;
    OGRSpatialReferenceH usual = srs_easting_first(srs);
    int count, usual_count;
    const int *axes = OSRGetDataAxisToSRSAxisMapping(srs, &count),
              *usual_axes = OSRGetDataAxisToSRSAxisMapping(usual, &usual_count);
    bool is_usual = count < 2 || usual_count < 2 || (axes[0] == usual_axes[0] && axes[1] == usual_axes[1]);
    OSRRelease(usual);
    return is_usual;
}

OGRSpatialReferenceH srs_with_code(OGRSpatialReferenceH srs)
{
    enum { EQUIVALENT = 70 };
    if (OSRGetAuthorityCode(srs, NULL))
        return OSRClone(srs);
    int count = 0, *confidences = NULL;
    OGRSpatialReferenceH *matches = OSRFindMatches(srs, NULL, &count, &confidences);
    OGRSpatialReferenceH best =
        count > 0 && confidences[0] >= EQUIVALENT ? srs_easting_first(matches[0]) : NULL;
    OSRFreeSRSArray(matches);
    CPLFree(confidences);
    return best;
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
