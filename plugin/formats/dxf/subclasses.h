// The entities that can be copied from one drawing to another, and the subclass markers that R12 lacks.
#ifndef VESICA_DXF_SUBCLASSES_H
#define VESICA_DXF_SUBCLASSES_H

#include "formats/dxf/tags.h"

enum { SUBCLASS_CODE = 100 };

/// The markers that follow AcDbEntity. Each may be NULL, or "" if it is not to be written.
typedef struct {
    const char *first, *second, *third;
    const short *second_codes; ///< The codes that belong to the second, up to a 0.
} Subclasses;

/// `first` is NULL for an entity that cannot be copied, since its data is binary, or of an unknown kind.
Subclasses subclasses_of(Entry entity);

/// Which marker a tag follows: 0 for AcDbEntity, or else 1 or 2.
int subclass_of_code(Subclasses subclasses, int code);

#endif
