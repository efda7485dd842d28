// Questions about coordinate systems.
#ifndef VESICA_IO_SRS_H
#define VESICA_IO_SRS_H

#include "job/job.h"

#include <ogr_srs_api.h>

/// False for NULL, and for the "undefined" systems by which a GeoPackage says that it has none.
bool srs_is_known(OGRSpatialReferenceH srs);

/// Whether both are one system, in whichever order each has its axes.
bool srs_agree(OGRSpatialReferenceH a, OGRSpatialReferenceH b);

/// A copy whose x is the easting or the longitude. Free it with `OSRRelease`.
OGRSpatialReferenceH srs_easting_first(OGRSpatialReferenceH srs);

/// Whether a layer in this system has its axes in that order.
bool srs_is_easting_first(OGRSpatialReferenceH srs);

/// A copy that has the code under which the system is registered, or NULL if there is none.
OGRSpatialReferenceH srs_with_code(OGRSpatialReferenceH srs);

/// The system in a .prj file, or NULL if that is missing or unknown. Free it with `OSRRelease`.
OGRSpatialReferenceH srs_from_prj(const char *path);

/// The system of an EPSG code, or NULL. Its x is the easting or the longitude.
OGRSpatialReferenceH srs_from_epsg(int code);

/// The system that an option names, with its axes in that order too. Returns NULL after failing the job.
OGRSpatialReferenceH srs_from_option(Job *job, OptionId option);

#endif
