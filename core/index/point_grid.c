// Nested grids for finding the points in a box, and a hash table of cells for finding those that are close.
#include "index/point_grid.h"

enum { POINTS_PER_CELL = 2, CROWD = 64, DEEPEST = 16 };

/// The side of a hashed cell, in the distances that count as close. Few points then lie by a side.
enum { CLOSE_CELL = 64 };

Tiling tiling_over(Box box, Index count)
{
    double width = box.xmax - box.xmin, height = box.ymax - box.ymin;
    Tiling tiling = {{box.xmin, box.ymin}, {0, 0}, 1, 1};
    bool has_width = width > 0 && isfinite(count / width),
         has_height = height > 0 && isfinite(count / height);
    if (has_width) {
        tiling.columns = has_height ? (Index)lesser(ceil(sqrt(count * (width / height))), count) : count;
        tiling.columns += !tiling.columns;
        tiling.scale.x = tiling.columns / width;
    }
    if (has_height) {
        tiling.rows = (count + tiling.columns - 1) / tiling.columns;
        tiling.scale.y = tiling.rows / height;
    }
    return tiling;
}

static Status fill_grid(Arena *arena, const Point *points, List members, int depth, PointGrid *grid)
{
    Box box = EMPTY_BOX;
    Pairs entries = {NULL, members.count, members.count};
    for (Index i = 0; i < members.count; i++)
        box = box_join(box, box_of(points[members.at[i]], points[members.at[i]]));
    *grid = (PointGrid){.points = points, .tiling = tiling_over(box, members.count / POINTS_PER_CELL + 1)};
    Index count = grid->tiling.columns * grid->tiling.rows;
    TRY(ALLOC(arena, entries.at, members.count));
    for (Index i = 0; i < members.count; i++)
        entries.at[i] = pair_of(tiling_cell(&grid->tiling, points[members.at[i]]), members.at[i]);
    TRY(lists_from_pairs(arena, entries, count, &grid->cells));
    arena_release(arena, entries.at);
    for (Index cell = 0; cell < count && count > 1 && depth < DEEPEST; cell++) {
        List crowd = lists_get(grid->cells, cell);
        if (crowd.count <= CROWD)
            continue;
        if (!grid->inner)
            TRY(ALLOC_ZERO(arena, grid->inner, count)); // NOLINT(bugprone-sizeof-expression): pointers
        TRY(ALLOC(arena, grid->inner[cell], 1));
        TRY(fill_grid(arena, points, crowd, depth + 1, grid->inner[cell]));
    }
    return STATUS_OK;
}

Status point_grid_make(Arena *arena, const Point *points, Index count, PointGrid *grid)
{
    Index *all;
    TRY(indices_count_up(arena, count, &all));
    TRY(fill_grid(arena, points, (List){all, count}, 0, grid));
    arena_release(arena, all);
    return STATUS_OK;
}

/// Appends the points in a window out of the cells from `first` up to `end`.
static inline Status collect_cells(Arena *arena, const PointGrid *grid, Index first, Index end, Box window,
                                   Indices *found)
{
    Index from = grid->cells.first[first], to = grid->cells.first[end], count = found->count;
    TRY(RESERVE(arena, *found, to - from));
    const Index *items = grid->cells.items;
    const Point *points = grid->points;
    Index *room = found->at;
    for (Index i = from; i < to; i++) {
        Point point = points[room[count] = items[i]];
        count += lesser(lesser(point.x - window.xmin, window.xmax - point.x),
                        lesser(point.y - window.ymin, window.ymax - point.y)) >= 0;
    }
    found->count = count;
    return STATUS_OK;
}

Status point_grid_collect(Arena *arena, const PointGrid *grid, Box window, Indices *found)
{
    const Tiling *tiling = &grid->tiling;
    Index left = tiling_column(tiling, window.xmin), right = tiling_column(tiling, window.xmax);
    for (Index row = tiling_row(tiling, window.ymin), top = tiling_row(tiling, window.ymax); row <= top;
         row++) {
        Index first = row * tiling->columns + left, end = row * tiling->columns + right + 1;
        for (Index cell = first; grid->inner && cell < end; cell++) {
            if (!grid->inner[cell])
                continue;
            TRY(collect_cells(arena, grid, first, cell, window, found));
            TRY(point_grid_collect(arena, grid->inner[cell], window, found));
            first = cell + 1;
        }
        TRY(collect_cells(arena, grid, first, end, window, found));
    }
    return STATUS_OK;
}

/// Each point enters the cells that a square around it meets, so close points share one.
typedef struct {
    Arena *arena;
    const Point *points;
    double distance, scale;
    bool *is_close;
    Index *table; ///< For each cell, by its hash, the first point that entered it.
    int bits;     ///< Of a place in the table.
    Pairs twins;  ///< Each point that found its equal in a cell, with that one.
} CloseCells;

/// The first and the last column, or row, that the square around a point meets.
typedef struct {
    int64_t low, high;
} Span;

/// Dropping the fraction keeps the order, and leaves no side of a cell at 0.
static inline Span span_around(const CloseCells *cells, double value)
{
    return (Span){(int64_t)((value - cells->distance) * cells->scale),
                  (int64_t)((value + cells->distance) * cells->scale)};
}

static inline bool enters_cell(const CloseCells *cells, Point point, int64_t column, int64_t row)
{
    Span x = span_around(cells, point.x), y = span_around(cells, point.y);
    return x.low <= column && column <= x.high && y.low <= row && row <= y.high;
}

static inline Status enter_cell(CloseCells *cells, int64_t column, int64_t row, Index point)
{
    uint64_t hash = (uint64_t)column * 0x9e3779b97f4a7c15u;
    hash = ((hash >> 32 | hash << 32) ^ (uint64_t)row) * 0xd6e8feb86659fd93u;
    size_t place = hash >> (64 - cells->bits), last = ((size_t)1 << cells->bits) - 1;
    for (Index other; (other = cells->table[place]) != NONE; place = (place + 1) & last) {
        Point a = cells->points[point], b = cells->points[other];
        if (other == point || !enters_cell(cells, b, column, row))
            continue;
        if (point_equal(a, b) && !signbit(a.x) == !signbit(b.x) && !signbit(a.y) == !signbit(b.y))
            return PUSH(cells->arena, cells->twins, pair_of(point, other));
        cells->is_close[point] = cells->is_close[other] = true;
        return STATUS_OK;
    }
    cells->table[place] = point;
    return STATUS_OK;
}

Status points_flag_close(Arena *arena, const Point *points, Index count, double distance, bool *is_close)
{
    CloseCells cells = {arena, points, distance, 1 / (CLOSE_CELL * distance), is_close, .bits = 1};
    while (((size_t)1 << cells.bits) <= 4 * (size_t)count) // A point enters four cells at most.
        cells.bits++;
    TRY(ALLOC_NONE(arena, cells.table, (size_t)1 << cells.bits));
    for (Index i = 0; i < count; i++) {
        Span x = span_around(&cells, points[i].x), y = span_around(&cells, points[i].y);
        for (int64_t column = x.low; column <= x.high; column++)
            for (int64_t row = y.low; row <= y.high; row++)
                TRY(enter_cell(&cells, column, row, i));
    }
    for (Index i = 0; i < cells.twins.count; i++)
        is_close[pair_high(cells.twins.at[i])] |= is_close[pair_low(cells.twins.at[i])];
    arena_release(arena, cells.table);
    return STATUS_OK;
}
