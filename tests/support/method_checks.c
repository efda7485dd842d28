#include "support/method_checks.h"

#include "algebraic/formulas/curves.h"
#include "support/method_inputs.h"

#include <string.h>

Status solve_text(Task *task, const char *method, const char *text, Box box, MethodOptions options,
                  Solved *solved)
{
    InputCurves input_curves = {0};
    TRY(parse_curves(task, text, strlen(text), 0, &input_curves));
    *solved = (Solved){.problem = {input_curves.at, input_curves.count, box, options, .tolerance = 0}};
    return method_run(task, method, &solved->problem, &solved->arrangement);
}

static int count_down(void *reports_left, double done)
{
    (void)done;
    return --*(int *)reports_left <= 0;
}

bool heeds_cancelling(Task *task, const char *method, const char *text, Box box)
{
    InputCurves input_curves = {0};
    if (parse_curves(task, text, strlen(text), 0, &input_curves) != STATUS_OK)
        return false;
    Problem problem = {.input_curves = input_curves.at, .count = input_curves.count, .box = box};
    int reports = 1, left = 0;
    task->progress = count_down;
    task->progress_user = &left;
    Status status;
    do {
        left = reports;
        reports *= 2;
        status = method_run(task, method, &problem, &(Arrangement){0});
    } while (status == STATUS_CANCELLED && left == 0);
    task->progress = NULL;
    return status == STATUS_OK && left > 0 && reports > 8;
}

static int turning_number(const Map *map, Index first)
{
    int turning = 0;
    Index half = first;
    do
        turning += map_turn(map, half, map->next[half]);
    while ((half = map->next[half]) != first);
    return turning;
}

bool is_planar(Task *task, const Map *map)
{
    Index *forest, components = map->vertices.count;
    if (forest_new(&task->arena, map->vertices.count, &forest) != STATUS_OK)
        return false;
    for (Index edge = 0; edge < map->edges.count; edge++)
        components -= forest_join(forest, map->edges.at[edge].start, map->edges.at[edge].end);
    for (Index face = 0; face < map_face_count(map); face++) {
        List cycles = lists_get(map->cycles, face);
        int rims = 0;
        for (Index i = 0; i < cycles.count; i++)
            rims += turning_number(map, cycles.at[i]) == 1;
        if (rims != (face != OUTER_FACE))
            return false;
    }
    return map->vertices.count + map_face_count(map) == map->edges.count + components + 1;
}

// Topology -------------------------------------------------------------------------------------

static uint64_t mix(uint64_t value)
{
    value = (value + 1) * 0x9e3779b97f4a7c15U;
    return (value ^ value >> 29) * 0xbf58476d1ce4e5b9U;
}

static uint64_t label_hash(const Solved *solved, Index half)
{
    List label = lists_get(solved->arrangement.map.labels, half_edge(half));
    uint64_t hash = 0;
    for (Index i = 0; i < label.count; i++) {
        Index input_curve = term_segment(label.at[i]);
        hash +=
            mix(input_curve < solved->problem.count ? solved->problem.input_curves[input_curve].curve : NONE);
    }
    return hash;
}

static uint64_t cycle_hash(const Solved *solved, Index first)
{
    const Map *map = &solved->arrangement.map;
    uint64_t corners = 0;
    Index half = first;
    do {
        uint64_t in = label_hash(solved, half), out = label_hash(solved, map->next[half]);
        Index degree = lists_get(map->spokes, map_target(map, half)).count;
        if (degree != 2 || in != out)
            corners += mix(mix(mix(in) + out) + degree);
    } while ((half = map->next[half]) != first);
    return mix(corners ? corners : label_hash(solved, first));
}

uint64_t topology_hash(const Solved *solved)
{
    const Map *map = &solved->arrangement.map;
    uint64_t hash = map->isolated_vertices.count;
    for (Index face = 0; face < map_face_count(map); face++) {
        List cycles = lists_get(map->cycles, face);
        uint64_t sum = 0;
        for (Index i = 0; i < cycles.count; i++)
            sum += cycle_hash(solved, cycles.at[i]);
        hash += mix(sum);
    }
    return hash;
}

// Lines ----------------------------------------------------------------------------------------

static Index first_input(const Map *map, Index half)
{
    return term_segment(lists_get(map->labels, half_edge(half)).at[0]);
}

int most_intersections(Task *task, const Solved *solved)
{
    const Map *map = &solved->arrangement.map;
    size_t count = (size_t)solved->problem.count + 4;
    struct {
        Index last_vertex;
        int count;
    } * pairs;
    if (ALLOC_ZERO(&task->arena, pairs, count * count) != STATUS_OK)
        return -1;
    int most = 0;
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        List spokes = lists_get(map->spokes, vertex);
        for (Index i = 0; i < spokes.count * spokes.count; i++) {
            Index a = first_input(map, spokes.at[i / spokes.count]);
            Index b = first_input(map, spokes.at[i % spokes.count]);
            size_t pair = a * count + b;
            if (a >= b || (pairs[pair].count > 0 && pairs[pair].last_vertex == vertex))
                continue;
            pairs[pair].last_vertex = vertex;
            most = ++pairs[pair].count > most ? pairs[pair].count : most;
        }
    }
    return most;
}

/// The polynomial is evaluated exactly.
static double distance_to_line(Polynomial line, Point point)
{
    mpq_t sum, term, factor;
    mpq_inits(sum, term, factor, NULL);
    const double factors[] = {1, point.x, point.y};
    for (int i = 0; i < 3; i++) {
        mpq_set_z(term, line.terms + i);
        mpq_set_d(factor, factors[i]);
        mpq_mul(term, term, factor);
        mpq_add(sum, sum, term);
    }
    double distance = fabs(mpq_get_d(sum)) / hypot(mpz_get_d(line.terms + 1), mpz_get_d(line.terms + 2));
    mpq_clears(sum, term, factor, NULL);
    return distance;
}

double furthest_vertex(const Solved *solved)
{
    const Map *map = &solved->arrangement.map;
    double furthest = 0;
    for (Index half = 0; half < 2 * map->edges.count; half++) {
        List label = lists_get(map->labels, half_edge(half));
        for (Index i = 0; i < label.count; i++) {
            Index input_curve = term_segment(label.at[i]);
            if (input_curve < solved->problem.count)
                furthest = greater(
                    furthest, distance_to_line(solved->problem.input_curves[input_curve].zeros.polynomial,
                                               map->vertices.at[map_origin(map, half)]));
        }
    }
    return furthest;
}

// Circles --------------------------------------------------------------------------------------

bool exact_confirms_circles(Task *task, const Solved *solved)
{
    Script script = {.arena = &task->arena};
    for (Index i = 0; i < solved->arrangement.circles.count; i++)
        script_circle(&script, solved->arrangement.circles.at[i].centre,
                      solved->arrangement.circles.at[i].radius);
    Solved exact;
    return solve_text(task, "exact", script_text(&script), solved->problem.box, (MethodOptions){0}, &exact) ==
               STATUS_OK &&
           topology_hash(&exact) == topology_hash(solved);
}
