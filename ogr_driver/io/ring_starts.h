// A geodatabase tells shells from holes by the way they turn. GDAL judges that at the lowest point of a ring,
// which older versions get wrong for a curved ring that starts there.
#ifndef VESICA_IO_RING_STARTS_H
#define VESICA_IO_RING_STARTS_H

#include <ogr_api.h>

CPL_C_START

/// Starts each curved ring of a geometry at a vertex from which GDAL sees the way it turns, if there is one.
void ring_starts_mend(OGRGeometryH handle);

CPL_C_END

#endif
