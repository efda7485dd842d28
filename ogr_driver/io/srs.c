#include "io/srs.h"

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
