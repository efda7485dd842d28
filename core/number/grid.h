// Rounding points to a grid.
#ifndef VESICA_NUMBER_GRID_H
#define VESICA_NUMBER_GRID_H

#include "number/point.h"

/// A zeroed grid leaves points where they are.
typedef struct {
    double cell;
    double cells_per_unit; ///< 0 unless it is a whole number.
} Grid;

static inline Grid grid_of(double cell)
{
    // Dividing by 1000 gives the double that a user means by 0.123. Multiplying by 0.001 may not.
    double whole = cell > 0 ? round(1 / cell) : 0;
    return (Grid){cell, whole > 0 && 1 / whole == cell ? whole : 0};
}

static inline double grid_round(Grid grid, double value)
{
    return 0.0 + (grid.cells_per_unit > 0 ? round(value * grid.cells_per_unit) / grid.cells_per_unit
                                          : round(value / grid.cell) * grid.cell);
}

static inline Point grid_snap(Grid grid, Point point)
{
    return grid.cell > 0 ? (Point){grid_round(grid, point.x), grid_round(grid, point.y)} : point;
}

#endif
