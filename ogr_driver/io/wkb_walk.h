// Goes through little-endian ISO WKB where it lies, without building a geometry.
#ifndef VESICA_IO_WKB_WALK_H
#define VESICA_IO_WKB_WALK_H

#include "job/job.h"

#include <string.h>

/// The points of one ring, string or point.
typedef struct {
    const unsigned char *numbers;
    uint32_t count;
    bool has_z, has_m, is_circular;
} PointRun;

static inline size_t point_run_stride(PointRun run)
{
    return sizeof(double) * (2U + run.has_z + run.has_m);
}

/// `ordinate` counts from 0 for x, through those that the run has.
static inline double point_run_number(PointRun run, uint32_t point, int ordinate)
{
    double number;
    memcpy(&number, run.numbers + point * point_run_stride(run) + ordinate * sizeof number, sizeof number);
    return number;
}

typedef struct {
    const unsigned char *end; ///< NULL if the bytes are cut short, or are not little-endian ISO WKB.
    size_t arcs;
    unsigned types; ///< A bit for the flat type of the geometry, and of each member of a collection.
    /// GDAL would read it and write it again as the same bytes, without a word: all parts have the same
    /// ordinates and enough points, rings close and curves connect exactly, and no byte is left over.
    bool is_plain;
} WkbSurvey;

/// Hands each run to `visit`, unless that is NULL.
WkbSurvey wkb_walk(Wkb wkb, void (*visit)(void *user, PointRun run), void *user);

#endif
