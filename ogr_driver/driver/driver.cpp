// The VESICA driver. GDAL has no C interface for defining one, so this folder has C++, as thin as can be.
#include "driver/dataset.h"
#include "driver/subcommands.h"

extern "C" {
#include "driver/connection.h"
}

namespace
{

int identify(GDALOpenInfo *request)
{
    return STARTS_WITH_CI(request->pszFilename, NAME_PREFIX);
}

GDALDataset *open_dataset(GDALOpenInfo *request)
{
    Outcome *outcome =
        identify(request) ? connection_open(request->pszFilename, request->papszOpenOptions) : nullptr;
    return outcome ? dataset_of(outcome).release() : nullptr;
}

} // namespace

/// GDAL calls this, by the name of the file ogr_VESICA.so.
extern "C" __attribute__((visibility("default"))) void RegisterOGRVESICA()
{
    if (!GDAL_CHECK_VERSION("VESICA") || GDALGetDriverByName("VESICA"))
        return;
    auto *driver = new GDALDriver();
    driver->SetDescription("VESICA");
    driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Exact overlays and Booleans on curved geometry");
    driver->SetMetadataItem(GDAL_DMD_CONNECTION_PREFIX, NAME_PREFIX);
    for (const char *capability :
         {GDAL_DCAP_VECTOR, "DCAP_CURVE_GEOMETRIES", "DCAP_MEASURED_GEOMETRIES", "DCAP_Z_GEOMETRIES"})
        driver->SetMetadataItem(capability, "YES");
    char *options = open_options_xml();
    driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, options);
    CPLFree(options);
    driver->pfnIdentify = identify;
    driver->pfnOpen = open_dataset;
    GetGDALDriverManager()->RegisterDriver(driver);
#ifdef VESICA_SUBCOMMANDS
    declare_subcommands();
#endif
}
