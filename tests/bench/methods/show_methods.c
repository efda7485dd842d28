// Runs the methods perturb and hidden on their papers' kinds of input, checks each map, and prints two
// tables. It fails if a promise is broken.
#include "builders/perturb/perturb.h"
#include "support/method_checks.h"
#include "support/method_inputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SEEDS = 5 };

/// Runs a method, adds the processor time to `seconds`, and ends the program if it fails.
static Solved solve(Task *task, const char *method, const char *text, Box box, uint64_t seed, double *seconds)
{
    Solved solved;
    clock_t start = clock();
    if (solve_text(task, method, text, box, (MethodOptions){.seed = seed}, &solved) != STATUS_OK) {
        fprintf(stderr, "%s failed: %s\n", method, task->message);
        exit(EXIT_FAILURE);
    }
    *seconds += (double)(clock() - start) / CLOCKS_PER_SEC;
    return solved;
}

static bool show_circles(Task *task, const CircleSet *set)
{
    double moved = 0, mean = 0, greatest = 0, seconds = 0;
    int confirmed = 0, moving_runs = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        Solved solved = solve(task, "perturb", set->write(&task->arena, seed), CIRCLE_BOX, seed, &seconds);
        Shifts shifts = shifts_of(&solved.arrangement);
        moved += shifts.moved;
        mean += shifts.mean;
        greatest += shifts.greatest;
        moving_runs += shifts.moved > 0;
        confirmed += is_planar(task, &solved.arrangement.map) && exact_confirms_circles(task, &solved);
        arena_reset(&task->arena);
    }
    mean /= greater(moving_runs, 1);
    greatest /= greater(moving_runs, 1);
    printf("| %s | %.1f | %.1e | %.4f | %.1e | %.4f | %.1f | %d of %d |\n", set->name, moved / SEEDS, mean,
           set->mean_shift, greatest, set->max_shift, 1e3 * seconds / SEEDS, confirmed, SEEDS);
    return confirmed == SEEDS && mean <= set->mean_shift && greatest <= set->max_shift;
}

static bool show_lines(Task *task, const char *name, double spread, const char *text)
{
    double seconds = 0;
    Solved solved = solve(task, "hidden", text, UNIT_BOX, 0, &seconds);
    bool planar = is_planar(task, &solved.arrangement.map);
    int intersections = most_intersections(task, &solved);
    double distance = furthest_vertex(&solved) / (UNIT_BOX.xmax - UNIT_BOX.xmin);
    printf("| %u %s | %g | %u | %s | %d | %.1e | %.0f |\n", solved.problem.count, name, spread,
           arrangement_crossings(&solved.arrangement), planar ? "yes" : "NO", intersections, distance,
           1e3 * seconds);
    arena_reset(&task->arena);
    return planar && intersections == 1 && distance <= 1e-12;
}

int main(void)
{
    static const double SPREADS[] = {1e-9, 1e-13, 1e-15};
    Task task;
    if (task_init(&task) != STATUS_OK)
        return EXIT_FAILURE;
    bool kept = true;
    puts("| circles | moved | mean shift | the paper's | greatest shift | the paper's | ms | confirmed |");
    for (int i = 0; i < CIRCLE_SET_COUNT; i++)
        kept &= show_circles(&task, &CIRCLE_SETS[i]);

    puts("\n| lines | spread | crossings | planar | most meetings of a pair | furthest vertex / box | ms |");
    Arena *arena = &task.arena;
    kept &= show_lines(&task, "random", 1, lines_near_point(arena, 1, 1000, (Point){0, 0}, 1));
    for (size_t i = 0; i < sizeof SPREADS / sizeof *SPREADS; i++) {
        double spread = SPREADS[i];
        kept &= show_lines(&task, "nearly concurrent", spread,
                           lines_near_point(arena, i, 200, (Point){0.3, -0.2}, spread));
        kept &= show_lines(&task, "nearly parallel", spread,
                           lines_near_line(arena, i, 200, (Point){1, 0.3}, spread));
    }
    task_free(&task);
    return kept ? EXIT_SUCCESS : EXIT_FAILURE;
}
