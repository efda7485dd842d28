// A job's outcome as a read-only data set of GDAL's.
#ifndef VESICA_DRIVER_DATASET_H
#define VESICA_DRIVER_DATASET_H

#include <gdal_priv.h>
#include <ogr_api.h>

#include <memory>

extern "C" {
#include "driver/outcome.h"
}

/// Takes over `outcome`.
std::unique_ptr<GDALDataset> dataset_of(Outcome *outcome);

#endif
