#include "algebraic/input_curve.h"

#include <stdio.h>

const char *input_curve_name(const InputCurve *input_curve, char name[CURVE_NAME_SIZE])
{
    unsigned long number = input_curve->line ? input_curve->line : input_curve->curve;
    (void)snprintf(name, CURVE_NAME_SIZE, "%s %lu", input_curve->line ? "line" : "curve", number);
    return name;
}
