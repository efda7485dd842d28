// Fails if GDAL's headers and its library are of different releases.
#include <gdal.h>
#include <stdio.h>

int main(void)
{
    printf("GDAL's headers are of release %s, but its library is of %s. ", GDAL_RELEASE_NAME,
           GDALVersionInfo("RELEASE_NAME"));
    return !GDALCheckVersion(GDAL_VERSION_MAJOR, GDAL_VERSION_MINOR, NULL);
}
