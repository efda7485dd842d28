// An index of many points, which is built by counting and needs no sort.
#ifndef VESICA_INDEX_POINT_GRID_H
#define VESICA_INDEX_POINT_GRID_H

#include "base/lists.h"
#include "number/point.h"

/// Rows and columns of cells over a box. The cells along its sides also take what lies beyond them.
typedef struct {
    Point origin, scale;
    Index columns, rows;
} Tiling;

/// About `count` cells, as near to squares as can be. A box that is only a point has one.
Tiling tiling_over(Box box, Index count);

/// Each step of these two keeps the order of the coordinates.
static inline Index tiling_column(const Tiling *tiling, double x)
{
    return (Index)lesser(greater((x - tiling->origin.x) * tiling->scale.x, 0), tiling->columns - 1);
}

static inline Index tiling_row(const Tiling *tiling, double y)
{
    return (Index)lesser(greater((y - tiling->origin.y) * tiling->scale.y, 0), tiling->rows - 1);
}

static inline Index tiling_cell(const Tiling *tiling, Point point)
{
    return tiling_row(tiling, point.y) * tiling->columns + tiling_column(tiling, point.x);
}

typedef struct PointGrid PointGrid;

/// A crowded cell has a grid of its own, so a cluster or an outlier costs only a level.
struct PointGrid {
    const Point *points;
    Tiling tiling;
    Lists cells;       ///< The indices of the points in each. They rise.
    PointGrid **inner; ///< For each cell, its grid or NULL. It is NULL if none has one.
};

Status point_grid_make(Arena *arena, const Point *points, Index count, PointGrid *grid);

/// Appends the indices of the points in a window. Those of equal points rise.
Status point_grid_collect(Arena *arena, const PointGrid *grid, Box window, Indices *found);

/// Sets the flag of each point that has a different one within `distance`, and of a few whose neighbours are
/// up to a hundred times as far. Even 0 and -0 differ. No coordinate may exceed 2⁵² times the distance.
Status points_flag_close(Arena *arena, const Point *points, Index count, double distance, bool *is_close);

#endif
