#include "formats/drawing/units.h"

#include "formats/text.h"
#include "vesica.h"

#include <math.h>

#define SURVEY_FOOT (1200.0 / 3937)

/// In the order of their codes.
static const struct {
    const char *name, *symbol;
    double metres;
} UNITS[] = {
    {"none", "none", 0},
    {"inch", "in", 0.0254},
    {"foot", "ft", 0.3048},
    {"mile", "mi", 1609.344},
    {"millimetre", "mm", 1e-3},
    {"centimetre", "cm", 1e-2},
    {"metre", "m", 1},
    {"kilometre", "km", 1e3},
    {"microinch", "uin", 0.0254e-6},
    {"mil", "mil", 0.0254e-3},
    {"yard", "yd", 0.9144},
    {"angstrom", "angstrom", 1e-10},
    {"nanometre", "nm", 1e-9},
    {"micrometre", "um", 1e-6},
    {"decimetre", "dm", 0.1},
    {"decametre", "dam", 10},
    {"hectometre", "hm", 100},
    {"gigametre", "Gm", 1e9},
    {"astronomical unit", "au", 149597870700},
    {"light year", "ly", 9460730472580800},
    {"parsec", "pc", 3.0856775814913673e16},
    {"US survey foot", "us-ft", SURVEY_FOOT},
    {"US survey inch", "us-in", SURVEY_FOOT / 12},
    {"US survey yard", "us-yd", SURVEY_FOOT * 3},
    {"US survey mile", "us-mi", SURVEY_FOOT * 5280},
};

enum { UNIT_COUNT = COUNT_OF(UNITS) };

double unit_length(int units)
{
    return units > 0 && units < UNIT_COUNT ? UNITS[units].metres : 0;
}

int unit_of_length(double metres)
{
    const double agreement = 1e-9; // The two feet differ by 2e-6.
    for (int units = 1; units < UNIT_COUNT; units++)
        if (fabs(metres / UNITS[units].metres - 1) < agreement)
            return units;
    return 0;
}

Status unit_check(Task *task, double metres)
{
    const double least = 1e-20, most = 1e20;
    return metres == 0 || (metres >= least && metres <= most)
               ? STATUS_OK
               : FAIL(task, STATUS_BAD_ARGUMENT, "a unit must be 0, or from %g to %g metres, not %g", least,
                      most, metres);
}

double vesica_unit_length(const char *name)
{
    for (int units = 0; name && units < UNIT_COUNT; units++)
        if (same_name(name, UNITS[units].name) || same_name(name, UNITS[units].symbol))
            return UNITS[units].metres;
    return -1;
}

const char *vesica_unit_name(double metres)
{
    return UNITS[unit_of_length(metres)].name;
}

const char *vesica_unit_symbol(double metres)
{
    return UNITS[unit_of_length(metres)].symbol;
}
