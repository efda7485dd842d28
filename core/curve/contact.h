// Whether two lines or arcs stay apart or cross, however each is moved by half of a clearance.
#ifndef VESICA_CURVE_CONTACT_H
#define VESICA_CURVE_CONTACT_H

#include "curve/arc.h"

typedef enum {
    CONTACT_NONE,     ///< They are further apart than the clearance.
    CONTACT_CROSSING, ///< They are straight, and the ends of each are that far from the other's line.
    CONTACT_UNCLEAR,
} Contact;

/// Either may be a line without length. The clearance is far more than the rounding of a coordinate.
Contact curves_contact(Curve a, Curve b, double clearance);

#endif
