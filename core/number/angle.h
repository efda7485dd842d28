// Angles, from the four operations and square roots alone.
//
// The C library's sine and arctangent differ in the last bit between systems, and even between
// processors. These give the same bits everywhere, within a few units in the last place of the truth.
#ifndef VESICA_NUMBER_ANGLE_H
#define VESICA_NUMBER_ANGLE_H

#include "number/point.h"

/// The angle of a vector, from -π to π.
double angle_of(Point direction);

/// The unit vector at an angle of a few turns at most.
Point angle_direction(double angle);

/// The unit vector at any angle in degrees. It is exact along the axes.
Point direction_of_degrees(double degrees);

/// (angle - sin angle) / angle³, without the cancellation.
double angle_sine_shortfall(double angle);

#endif
