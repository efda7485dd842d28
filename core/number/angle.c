// Taylor series on reduced arguments.
#include "number/angle.h"

/// What π/2 has beyond its double.
#define HALF_PI_REST 0x1.1a62633145c07p-54

/// The arctangent of a number from -1 to 1.
static double arctangent(double t)
{
    double half = t / (1 + sqrt(1 + t * t)), sum = 0; // tan(π/8) at most, so 22 terms reach 2⁻⁵⁵

#pragma GCC unroll 21 // which folds the divisions
    for (int k = 43; k > 1; k -= 2)
        sum = half * half * (1.0 / k - sum);
    return 2 * (half - half * sum);
}

double angle_of(Point direction)
{
    double x = direction.x, y = direction.y;
    if (fabs(y) > fabs(x))
        return copysign(PI / 2, y) - arctangent(x / y);
    if (x == 0)
        return 0;
    return arctangent(y / x) + (x > 0 ? 0 : copysign(PI, y));
}

/// 1 - x²/(n+1)(n+2) + x⁴/(n+1)(n+2)(n+3)(n+4) - ..., for |x| up to 1.
static double alternating_series(double x, int n)
{
    double sum = 1;
    for (int k = n + 18; k > n; k -= 2)
        sum = 1 - sum * x * x / (k * (k - 1));
    return sum;
}

Point angle_direction(double angle)
{
    double quarters = round(angle / (PI / 2)), rest = angle - quarters * (PI / 2) - quarters * HALF_PI_REST;
    Point direction = {alternating_series(rest, 0), rest * alternating_series(rest, 1)};
    for (unsigned turns = (unsigned)(int)quarters % 4; turns; turns--)
        direction = point_left(direction);
    return direction;
}

double angle_sine_shortfall(double angle)
{
    if (fabs(angle) < 1)
        return alternating_series(angle, 3) / 6;
    return (angle - angle_direction(angle).y) / (angle * angle * angle);
}

Point direction_of_degrees(double degrees)
{
    double within_turn = fmod(degrees, 360), quarters = round(within_turn / 90);
    Point direction = angle_direction((within_turn - 90 * quarters) * (PI / 180));
    for (int i = (int)quarters + 4; i > 0; i--)
        direction = point_left(direction);
    return direction;
}
