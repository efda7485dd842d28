// The lines and arcs that an upright line passes, from the lowest up, as it moves to the right.
//
// The curves must not cross. However their boxes pile up, what lies above a point is then found in
// logarithmic time. Like a `Passage`, the line is an infinitesimal step to the right of its x.
#ifndef VESICA_INDEX_COLUMN_H
#define VESICA_INDEX_COLUMN_H

#include "curve/arc.h"
#include "index/sweep_list.h"

/// Where an upright line passes a curve.
typedef struct {
    Passage passage;
    /// Twice the curve's index, plus 1 if it runs leftward there. In a map, that is the half-edge whose face
    /// is above. NONE for no hit.
    Index half;
    int slot; ///< Of two hits of one curve, the lower has the lesser slot.
} Hit;

typedef struct {
    Index count;
    Curve (*curve)(void *user, Index index);
    /// Orders the hits of two different curves.
    bool (*is_below)(void *user, const Hit *a, const Hit *b, double x);
    void *user;
} ColumnCurves;

typedef struct {
    ColumnCurves curves;
    Task *task;
    double x;
    SweepList list; ///< Of halves.
    ARRAY(struct Change) changes;
    Index *order; ///< Of the changes, by where they begin.
    Index begun;  ///< How many of those the line has reached.
    Indices open; ///< Those that it has reached and not passed.
} Column;

/// Starts left of all curves.
Status column_init(Task *task, ColumnCurves curves, Column *column);

/// `x` must not fall from one call to the next.
Status column_move(Column *column, double x);

/// The number of hits that `is_passed` holds for. They must be the lowest ones.
Index column_search(const Column *column, bool (*is_passed)(void *user, const Hit *hit), void *user);

/// The hit with `rank` others below it, if there is one.
Hit column_hit(const Column *column, Index rank);

#endif
