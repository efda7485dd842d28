// The experiments of Milenkovic and Sacks (section 6). Arguments pick experiments by name.
#include "experiments.h"

#include "support/close_curves.h"
#include "support/sweep_checks.h"
#include "support/sweep_inputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MANY = 1000, FEW = 200, SAMPLES = 40 };
static const int DEGREES[] = {1, 2, 3, 4, 5, 6, 10, 15};
enum { DEGREE_COUNT = sizeof DEGREES / sizeof *DEGREES };

void require(const Task *task, bool condition, const char *what)
{
    if (condition)
        return;
    (void)fprintf(stderr, "failed: %s. %s\n", what, task->message);
    exit(EXIT_FAILURE);
}

double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void print_head(const char *title, const char *last_columns)
{
    printf("\n%s\n%-22s %9s %8s %7s %9s %11s %8s  %s\n", title, "", "crossings", "ignored", "swaps",
           "rollbacks", "error bound", "seconds", last_columns);
}

/// Arranges a text of curves, or else some segments, checks the map, and begins a row.
static Solved run_row(Task *task, const char *name, const char *text, InputCurves segments, Box box)
{
    Solved solved;
    double start = processor_seconds();
    Status status = text ? solve_text(task, "sweep", text, box, (MethodOptions){0}, &solved)
                         : sweep_input_curves(task, segments, box, &solved);
    double seconds = processor_seconds() - start;
    const Arrangement *made = &solved.arrangement;
    require(task, status == STATUS_OK, name);
    require(task, is_planar(task, &made->map), "planarity and Euler's formula");
    require(task, !text || signs_are_right(task, &solved, SAMPLES), "the signs of sampled points");
    printf("%-22s %9u %8.0f %7.0f %9.0f %11.1e %8.2f  ", name, arrangement_crossings(&solved.arrangement),
           (double)made->ignored_roots, (double)made->immediate_swaps, (double)made->rollbacks,
           made->map.error_bound, seconds);
    return solved;
}

static void end_row(Task *task, double share, const char *theirs)
{
    if (share >= 0)
        printf("%8.4f%%  ", 100 * share);
    printf("%s\n", theirs);
    arena_reset(&task->arena);
}

static void run_random(Task *task)
{
    print_head("1,000 random curves in the unit square. The paper finds no inconsistency.", "");
    for (int i = 0; i < DEGREE_COUNT; i++) {
        char name[32];
        (void)snprintf(name, sizeof name, "degree %d", DEGREES[i]);
        run_row(task, name, random_polynomials(&task->arena, i + 1, MANY, DEGREES[i]), (InputCurves){0},
                UNIT_SQUARE);
        end_row(task, -1, "");
    }
    run_row(task, "axis-parallel segments", NULL, axis_parallel_segments(&task->arena, 1, MANY), UNIT_SQUARE);
    end_row(task, -1, "");
}

static void run_pairs(Task *task)
{
    static const struct {
        int groups;
        double spread;
        const char *theirs;
    } ROWS[] = {{FEW, 0.1, "0%"}, {FEW, 1e-3, "0.06%"}, {FEW, 1e-4, "0%"}, {FEW, 1e-6, "0%"},
                {FEW, 1e-8, "-"}, {FEW, 1e-10, "0%"},   {1, 1e-6, "0%"},   {1, 1e-10, "0%"}};
    print_head("200 pairs of nearly identical segments, and 200 copies of one.", "   cyclic  paper");
    for (size_t i = 0; i < sizeof ROWS / sizeof *ROWS; i++) {
        bool are_pairs = ROWS[i].groups > 1;
        char name[32];
        (void)snprintf(name, sizeof name, "%s, %g", are_pairs ? "pairs" : "copies", ROWS[i].spread);
        InputCurves segments =
            near_copies(&task->arena, 1, ROWS[i].groups, are_pairs ? 2 : FEW, ROWS[i].spread);
        Solved solved = run_row(task, name, NULL, segments, box_pad(UNIT_SQUARE, 0.125));
        end_row(task, cyclic_share(task, &solved.problem, NULL), ROWS[i].theirs);
    }
}

static void run_through_point(Task *task, int degree, bool are_graphs, double spread, const char *theirs)
{
    char name[32];
    (void)snprintf(name, sizeof name, "%s %d, %g", are_graphs ? "graphs" : "implicit", degree, spread);
    const char *text = curves_through_point(&task->arena, degree, FEW, degree, are_graphs, spread);
    Solved solved = run_row(task, name, text, (InputCurves){0}, AROUND_COMMON_POINT);
    end_row(task, cyclic_share(task, &solved.problem, &COMMON_POINT), theirs);
}

static void run_point(Task *task)
{
    static const char *const THEIRS[] = {"0%", "5%", "39%", "42%", "48%", "54%", "58%", "60%"};
    print_head("200 curves through nearly one point, by degree and by how far their constants are moved.",
               "   cyclic  paper");
    for (int i = 0; i < DEGREE_COUNT; i++)
        run_through_point(task, DEGREES[i], true, 0, THEIRS[i]);
    for (int degree = 2; degree <= 6; degree += 2)
        run_through_point(task, degree, false, 0, "60%");
    run_through_point(task, 5, true, 1e-8, "0.003%");
    run_through_point(task, 15, true, 1e-8, "0.1%");
    run_through_point(task, 15, true, 1e-10, "3.5%");
    run_through_point(task, 5, true, 1e-12, "-");
}

static void run_census(Task *task)
{
    enum { SETS = 2000 };
    Census census = take_census(0, SETS);
    printf(
        "\nOf %d degenerate sets, the sweep miscounts %d and certifies %d. Of those, %d differ from exact.\n",
        census.sets, census.miscounted, census.certified, census.belied);
    require(task, census.belied == 0 && census.failed == 0, "the certificate");
}

int main(int count, char **names)
{
    static const struct {
        const char *name;
        void (*run)(Task *task);
    } EXPERIMENTS[] = {{"random", run_random},
                       {"pairs", run_pairs},
                       {"point", run_point},
                       {"cascade", run_cascade},
                       {"census", run_census}};
    Task task;
    require(&task, task_init(&task) == STATUS_OK, "memory");
    (void)setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    for (size_t i = 0; i < sizeof EXPERIMENTS / sizeof *EXPERIMENTS; i++) {
        bool is_wanted = count == 1;
        for (int j = 1; j < count; j++)
            is_wanted |= strcmp(names[j], EXPERIMENTS[i].name) == 0;
        if (is_wanted)
            EXPERIMENTS[i].run(&task);
    }
    task_free(&task);
    return EXIT_SUCCESS;
}
