#include "algebraic/input_curve.h"

#include "number/angle.h"

#include <stdio.h>

bool ellipse_is_closed(const Ellipse *ellipse)
{
    return fabs(ellipse->to - ellipse->from) >= 2 * PI * (1 - TURN_SLACK);
}

static Point half_angle(double angle)
{
    double quarters = round(angle / (PI / 2));
    if (angle != quarters * (PI / 2))
        return angle_direction(angle / 2);
    Point direction = direction_of_degrees(45 * quarters);
    return (Point){sign_of(direction.x), sign_of(direction.y)};
}

void ellipse_half_angles(const Ellipse *ellipse, Point directions[3])
{
    directions[0] = half_angle(ellipse->from);
    directions[1] = half_angle((ellipse->from + ellipse->to) / 2);
    directions[2] = ellipse_is_closed(ellipse) ? point_scale(directions[0], -1) : half_angle(ellipse->to);
}

const char *input_curve_name(const InputCurve *input_curve, char name[CURVE_NAME_SIZE])
{
    unsigned long number = input_curve->line ? input_curve->line : input_curve->curve;
    (void)snprintf(name, CURVE_NAME_SIZE, "%s %lu", input_curve->line ? "line" : "curve", number);
    return name;
}
