// Angles as DXF has them. These use the C library's functions, which are nearer to the truth than the core's.
#ifndef VESICA_DXF_DEGREES_H
#define VESICA_DXF_DEGREES_H

#include "number/xyz.h"

/// The unit vector at an angle in degrees, exact along the axes.
static inline Xyz xy_heading(double degrees)
{
    int quarters;
    double rest = remquo(degrees, 90, &quarters) * (PI / 180);
    Xyz heading = {cos(rest), sin(rest), 0};
    for (unsigned i = 0; i < (unsigned)quarters % 4; i++)
        heading = xy_left(heading);
    return heading;
}

/// The angle of a vector, in degrees from 0 to 360.
static inline double xy_degrees(Xyz a)
{
    double degrees = atan2(a.y, a.x) * (180 / PI);
    return degrees < 0 ? degrees + 360 : degrees;
}

#endif
