// Finds the circles among input curves, however they were written, and rounds them to doubles.
#ifndef VESICA_PERTURB_CIRCLES_H
#define VESICA_PERTURB_CIRCLES_H

#include "builders/method.h"

/// A circle is within this many roundings, of its largest coordinate, of the input curves that it stands for.
enum { READING_ROUNDINGS = 64 };

/// Fills in `arrangement->circles`, unmoved. Of a ring of arcs, a circle names the first.
Status circles_read(Task *task, const Problem *problem, Arrangement *arrangement);

/// Whether the input curve that a circle names runs clockwise.
bool circle_runs_clockwise(Scratch *scratch, const InputCurve *input_curve);

static inline Box circle_box(const MovedCircle *circle)
{
    return box_pad(box_of(circle->centre, circle->centre), circle->radius);
}

#endif
