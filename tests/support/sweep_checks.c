#include "support/sweep_checks.h"

#include "algebraic/stretch.h"
#include "builders/sweep/table.h"
#include "builders/sweep/trapezoids.h"
#include "ops/region/depth.h"
#include "support/harness.h"

Status sweep_input_curves(Task *task, InputCurves input_curves, Box box, Solved *solved)
{
    *solved = (Solved){.problem = {input_curves.at, input_curves.count, .box = box}};
    return method_run(task, "sweep", &solved->problem, &solved->arrangement);
}

uint64_t count_inconsistencies(const Arrangement *arrangement)
{
    return arrangement->ignored_roots + arrangement->immediate_swaps + arrangement->rollbacks;
}

// A set of signs is hashed as the exclusive or of a number for each polynomial that is negative.

static uint64_t signs_across(const Map *map, Index half)
{
    uint64_t signs = 0;
    List label = lists_get(map->labels, half_edge(half));
    for (Index i = 0; i < label.count; i++)
        signs ^= scramble(term_segment(label.at[i]) + 1);
    return signs;
}

static uint64_t signs_at(const Problem *problem, Point point)
{
    uint64_t signs = 0;
    for (Index i = 0; i < problem->count; i++)
        signs ^= polynomial_sign(problem->input_curves[i].zeros.polynomial, point.x, point.y) < 0
                     ? scramble(i + 1)
                     : 0;
    return signs;
}

/// Carries signs from one face to all others in the box, and says whether all ways agree.
static bool spread_signs(Arena *arena, const Map *map, Index first, uint64_t *signs)
{
    Lists doors;
    bool *is_reached;
    Indices queue = {0};
    if (map_list_doors(arena, map, &doors) || ALLOC_ZERO(arena, is_reached, doors.count) ||
        PUSH(arena, queue, first))
        return false;
    is_reached[first] = true;
    for (Index i = 0; i < queue.count; i++) {
        List ways = lists_get(doors, queue.at[i]);
        for (Index j = 0; j < ways.count; j++) {
            Index face = map->face[ways.at[j]];
            uint64_t carried = signs[queue.at[i]] ^ signs_across(map, ways.at[j]);
            if (face == OUTER_FACE)
                continue;
            if (is_reached[face] ? signs[face] != carried : PUSH(arena, queue, face) != STATUS_OK)
                return false;
            is_reached[face] = true;
            signs[face] = carried;
        }
    }
    return queue.count + 1 == doors.count;
}

bool signs_are_right(Task *task, Solved *solved, int samples)
{
    const Map *map = &solved->arrangement.map;
    Box box = solved->problem.box;
    uint64_t *signs, seed = 1;
    if (ALLOC(&task->arena, signs, map_face_count(map)) != STATUS_OK)
        return false;
    for (int i = 0; i < samples; i++) {
        Point point = {test_random(&seed, box.xmin, box.xmax), 0};
        point.y = test_random(&seed, box.ymin, box.ymax);
        Cell cell;
        if (arrangement_locate(task, &solved->arrangement, point, &cell) || cell.dimension < 2 ||
            cell.index == OUTER_FACE)
            return false;
        uint64_t exact = signs_at(&solved->problem, point);
        if (i == 0)
            signs[cell.index] = exact;
        if (i == 0 ? !spread_signs(&task->arena, map, cell.index, signs) : signs[cell.index] != exact)
            return false;
    }
    return true;
}

double furthest_end(const Map *map)
{
    double furthest = 0;
    for (Index edge = 0; edge < map->edges.count; edge++) {
        Curve curve = map_curve(map, edge);
        const Stretch *stretch = curve_stretch(curve);
        double start = point_distance(curve.start, track_point(stretch->track, stretch->from));
        double end = point_distance(curve.end, track_point(stretch->track, stretch->to));
        furthest = greater(furthest, greater(start, end) + stretch->track->tolerance);
    }
    return furthest;
}
