// Trac's cascade (chapter 6), in which each result is the next step's input.
#include "experiments.h"
#include "support/sweep_checks.h"
#include "support/sweep_inputs.h"
#include "trac_errors.h"

#include <stdio.h>

enum { DEPTH = 6, SEED = 1, LEAST_SEGMENTS = 200000 };
#define TRACS_ERROR 8.6e-9

/// How far short of 7 degrees the copy is turned back, so that it is off by about as much as his was.
#define SHORTFALL 1e-8

static Region step(Task *task, const char *name, int level, Region region, const double *angles, int count)
{
    Changes changes = {0};
    double start = processor_seconds();
    require(task, xor_with_turned(task, angles, count, &changes, &region) == STATUS_OK, "the overlay");
    double seconds = processor_seconds() - start;
    const Map *map = &region.arrangement.map;
    Index cells = 0;
    require(task, region_count_cells(&task->arena, &region, &cells) == STATUS_OK && is_planar(task, map),
            "planarity");
    double errors[TRAC_ERROR_COUNT];
    measure_trac_errors(&region.arrangement, errors);
    printf("%s%d %10u %10u %9u %8u", name, level, map->edges.count, map->vertices.count, cells,
           changes.count);
    for (int i = 0; i < TRAC_ERROR_COUNT; i++)
        printf(" %8.1e", errors[i]);
    printf(" %10.3e %8.2f\n", region_area(&region), seconds);
    require(task, furthest_end(map) <= TRACS_ERROR, "Trac's Error 5");
    require(task, level < DEPTH || map->edges.count > LEAST_SEGMENTS, "the number of segments");
    return region;
}

void run_cascade(Task *task)
{
    printf(
        "\nTrac's cascade. a: XOR the copy turned by 47/2^i degrees. d: XOR the copy turned by 7 and back.\n"
        "e: the same, turned back %g degrees short. His d6 has 239,234 segments and an Error 5 of %g.\n"
        "     segments   vertices     cells  changes  Error 1  Error 2  Error 3  Error 4  Error 5  Error 6"
        "       area  seconds\n",
        SHORTFALL, TRACS_ERROR);
    Region region;
    require(task, random_curved_region(task, SEED, &region) == STATUS_OK, "the first region");
    for (int level = 1; level <= DEPTH; level++)
        region = step(task, "a", level, region, (double[]){ldexp(47, 1 - level)}, 1);
    step(task, "d", DEPTH, region, (double[]){7, -7}, 2);
    step(task, "e", DEPTH, region, (double[]){7, SHORTFALL - 7}, 2);
}
