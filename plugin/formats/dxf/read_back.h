// What a reader gets from the entity that is written for a polygon.
#ifndef VESICA_DXF_READ_BACK_H
#define VESICA_DXF_READ_BACK_H

#include "geometry/validity/validity.h"

/// Writes one polygon, and reads its rings again in lines and arcs, each as it stands. Gives them with their
/// faults, which do not include those that the fit of ellipses and splines makes and mends.
Status dxf_read_back(Task *task, const Geometry *polygon, Geometry *read, Faults *faults);

#endif
