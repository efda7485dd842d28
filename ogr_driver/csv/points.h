// Tables of points: which columns hold x and y, and which rows are points.
#ifndef VESICA_CSV_POINTS_H
#define VESICA_CSV_POINTS_H

#include "csv/rows.h"

enum { NO_COLUMN = -1 };

typedef enum { UNITS_UNKNOWN, UNITS_DEGREES, UNITS_LENGTHS } Units;

typedef struct {
    int x, y;
    int rivals[2]; ///< Columns that could be x and y just as well, or `NO_COLUMN`.
} PointColumns;

/// The most specific pair that a header names. `units` are those of the table's coordinate system.
PointColumns points_find_columns(const Row *header, Units units);

/// Whether a cell says that there is no value, as "" and "n/a" do.
bool points_is_missing(const char *cell);

/// Whether a cell names a unit, as "m" and "[deg]" do.
bool points_is_unit(const char *cell);

/// Replaces `number` with a coordinate as C writes it, and tells whether it is one. Marks between thousands
/// are dropped. One comma is a decimal mark, unless commas separate the cells and three digits follow it.
bool points_read_number(const char *cell, char separator, Buffer *number);

/// Whether a row begins as one of totals does.
bool points_is_labelled_total(const Row *row);

#endif
