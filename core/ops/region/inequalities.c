// The region where an expression holds.
//
// Signs are computed exactly at one point, and carried from there: each changes across the edges of its
// own curve. So a face gets the right signs however thin it is.
#include "algebraic/flint_zeros.h"
#include "algebraic/formulas/expression.h"
#include "builders/sweep/arrange.h"
#include "builders/sweep/trapezoids.h"
#include "ops/region/boundary.h"
#include "ops/region/depth.h"

/// Steps in shares of the box that never come back to a point: the inverse powers of the plastic number.
#define SEED_STEP ((Point){0.7548776662466927, 0.5698402909980532})
enum { MAX_SEEDS = 64 };

typedef struct {
    Expression expression;
    InputCurves input_curves; ///< The `curve` of each is the index of its polynomial.
    bool *is_negative, *stack;
} Signs;

static Status list_input_curves(Task *task, Signs *signs)
{
    for (Index i = 0; i < signs->expression.polynomials.count; i++) {
        Polynomial *f = &signs->expression.polynomials.at[i];
#ifdef VESICA_WITH_FLINT
        if (f->degree > 1)
            TRY(polynomial_keep_odd_factors(task, f));
#endif
        if (f->degree > 0)
            TRY(PUSH(&task->arena, signs->input_curves,
                     (InputCurve){.kind = INPUT_POLYNOMIAL, .curve = i, .zeros = {.polynomial = *f}}));
    }
    return STATUS_OK;
}

/// Finds a face, and sets the signs to those in it.
static Status find_seed(Task *task, Box box, Arrangement *arrangement, Signs *signs, Index *face)
{
    for (int i = 1; i <= MAX_SEEDS; i++) {
        Point seed = {box.xmin + fmod(i * SEED_STEP.x, 1) * (box.xmax - box.xmin),
                      box.ymin + fmod(i * SEED_STEP.y, 1) * (box.ymax - box.ymin)};
        Cell cell, near;
        TRY(arrangement_locate(task, arrangement, seed, &cell));
        bool is_clear = cell.dimension == 2 && cell.index != OUTER_FACE;
        Point step = {arrangement->map.error_bound, 0};
        for (int j = 0; j < 4 && is_clear; j++, step = point_left(step)) {
            TRY(arrangement_locate(task, arrangement, point_add(seed, step), &near));
            is_clear = near.dimension == 2 && near.index == cell.index;
        }
        if (!is_clear)
            continue;
        for (Index j = 0; j < signs->expression.polynomials.count; j++)
            signs->is_negative[j] = polynomial_sign(signs->expression.polynomials.at[j], seed.x, seed.y) < 0;
        *face = cell.index;
        return STATUS_OK;
    }
    return FAIL(task, STATUS_NOT_CERTIFIED, "no point of the box was found clear of the curves");
}

static void cross_edge(const Map *map, Index half, Signs *signs)
{
    List terms = lists_get(map->labels, half_edge(half));
    for (Index i = 0; i < terms.count; i++)
        if (term_segment(terms.at[i]) < signs->input_curves.count)
            signs->is_negative[signs->input_curves.at[term_segment(terms.at[i])].curve] ^= true;
}

/// Visits the faces within the box, depth first.
static Status tour_faces(Task *task, Index face, Signs *signs, Region *region)
{
    const Map *map = &region->arrangement.map;
    Lists doors;
    Index *opened; // For each face, how many of its doors, or NONE before it is reached.
    Indices way = {0};
    TRY(map_list_doors(&task->arena, map, &doors));
    TRY(ALLOC_NONE(&task->arena, opened, doors.count));
    for (opened[OUTER_FACE] = 0;;) {
        if (opened[face] == NONE) {
            opened[face] = 0;
            region->is_inside[face] = expression_holds(&signs->expression, signs->is_negative, signs->stack);
        }
        List ways = lists_get(doors, face);
        while (opened[face] < ways.count && opened[map->face[ways.at[opened[face]]]] != NONE)
            opened[face]++;
        bool goes_on = opened[face] < ways.count;
        if (!goes_on && !way.count)
            return STATUS_OK;
        Index door = goes_on ? ways.at[opened[face]] : half_twin(way.at[--way.count]);
        if (goes_on)
            TRY(PUSH(&task->arena, way, door));
        cross_edge(map, door, signs);
        face = map->face[door];
    }
}

static Status select_region(Task *task, const char *method, const Problem *problem, Signs *signs,
                            Region *region)
{
    Index face = OUTER_FACE;
    region->placement = IDENTITY;
    TRY(method_run(task, method, problem, &region->arrangement));
    TRY(ALLOC_ZERO(&task->arena, region->is_inside, map_face_count(&region->arrangement.map)));
    TRY(find_seed(task, problem->box, &region->arrangement, signs, &face));
    return tour_faces(task, face, signs, region);
}

/// Fails if a region is too small for its box to show it. An empty one that is not certified may be so too,
/// which the method exact tells.
static Status check_resolved(Task *task, const Problem *problem, Signs *signs, const Region *region)
{
    Boundary boundary;
    TRY(region_boundary(task, region, &boundary));
    const Arrangement *arrangement = &region->arrangement;
    double resolution = greater(arrangement->resolution, TOLERANCES_PER_RESOLUTION * boundary.tolerance);
    bool is_lost = boundary.loops.count && box_size(boundary.extent) < LEAST_EXTENT * resolution;
#ifdef VESICA_WITH_FLINT
    if (!boundary.loops.count && !arrangement->is_certified && arrangement->resolution > 0) {
        Region truth = {0};
        TRY(select_region(task, "exact", problem, signs, &truth));
        TRY(region_boundary(task, &truth, &boundary));
        is_lost = boundary.loops.count > 0;
    }
#else
    (void)problem;
    (void)signs;
#endif
    if (!is_lost)
        return STATUS_OK;
    Point middle = box_middle(boundary.extent);
    return FAIL(task, STATUS_NOT_CERTIFIED,
                "the region near %.15g %.15g is too small or thin for this box, whose resolution is %.3g: "
                "use a smaller box",
                middle.x, middle.y, resolution);
}

Status region_of_expression(Task *task, const char *text, size_t length, const char *method, Problem problem,
                            Region *region)
{
    Signs signs = {0};
    TRY(parse_expression(task, text, length, &signs.expression));
    TRY(list_input_curves(task, &signs));
    problem.input_curves = signs.input_curves.at;
    problem.count = signs.input_curves.count;
    TRY(ALLOC(&task->arena, signs.is_negative, signs.expression.polynomials.count));
    TRY(ALLOC(&task->arena, signs.stack, signs.expression.polynomials.count));
    TRY(select_region(task, method, &problem, &signs, region));
    Task helper = task_helper(task);
    return task_dismiss(task, &helper, check_resolved(&helper, &problem, &signs, region));
}
