#include "builders/perturb/placement.h"

#include "builders/perturb/circles.h"
#include "index/box_tree.h"

/// A circle tries discs of doubling radius, since the perturbation bound is far more than it needs as a
/// rule. In a disc of that bound, all the last tries fail less than once in 2^64 times.
enum { TRIES_PER_DISC = 8, LAST_TRIES = 64 };

typedef struct {
    Task *task;
    const Problem *problem;
    MovedCircle *circles;
    Placement *placement;
    double radius, magnitude; ///< The largest of any circle, before it moves.
    double furthest;          ///< The largest shift so far.
    BoxTree tree;             ///< Of the unmoved circles, by route.
    Indices neighbours;
    uint64_t random;
} Placer;

/// Steele, Lea and Flood's SplitMix64, scaled to lie between -1 and 1.
static double next_random(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return (double)((bits ^ bits >> 31) >> 11) * 0x1p-52 - 1;
}

static Point random_step(uint64_t *state, double reach)
{
    Point step;
    do {
        step.x = next_random(state);
        step.y = next_random(state);
    } while (point_dot(step, step) > 1);
    return point_scale(step, reach);
}

static Status index_circles(Placer *placer, Index count)
{
    Arena *arena = &placer->task->arena;
    Indices *chosen = &placer->placement->circles;
    for (Index i = 0; i < count; i++) {
        Box box = circle_box(&placer->circles[i]);
        if (!box_meets(box, placer->problem->box))
            continue;
        placer->radius = greater(placer->radius, placer->circles[i].radius);
        placer->magnitude = greater(placer->magnitude, box_magnitude(box));
        TRY(PUSH(arena, *chosen, i));
    }
    if (chosen->count == 0)
        return STATUS_OK;
    placer->tree.frame = frame_around(&placer->circles[chosen->at[0]].centre, 1, placer->magnitude);
    for (Index i = 0; i < chosen->count; i++)
        TRY(box_tree_add(arena, &placer->tree, circle_box(&placer->circles[chosen->at[i]]), SIDE_COUNT + i));
    return box_tree_finish(arena, &placer->tree);
}

/// Lists the routes that a circle may come near if it moves no further than `reach`.
static Status find_neighbours(Placer *placer, const MovedCircle *circle, double reach)
{
    const Layout *layout = &placer->placement->layout;
    Indices *found = &placer->neighbours;
    found->count = 0;
    for (Index side = 0; side < SIDE_COUNT; side++)
        TRY(PUSH(layout->arena, *found, side));
    Box window = box_pad(circle_box(circle), reach + placer->furthest + 2 * layout->resolution);
    TRY(box_tree_collect(layout->arena, &placer->tree, window, found));
    Index kept = 0;
    for (Index i = 0; i < found->count; i++)
        if (found->at[i] < layout->routes.count)
            found->at[kept++] = found->at[i];
    found->count = kept;
    return STATUS_OK;
}

static Status try_disc(Placer *placer, MovedCircle *circle, double reach, int tries, bool *placed)
{
    TRY(find_neighbours(placer, circle, reach));
    for (int i = 0; i < tries && !*placed; i++) {
        Point centre =
            reach > 0 ? point_add(circle->centre, random_step(&placer->random, reach)) : circle->centre;
        double shift = point_distance(centre, circle->centre);
        if (shift <= reach)
            TRY(layout_try(&placer->placement->layout, (Locus){LOCUS_CIRCLE, centre, circle->radius},
                           list_of(placer->neighbours), placed));
        if (*placed) {
            circle->centre = centre;
            circle->shift = shift;
            placer->furthest = greater(placer->furthest, shift);
        }
    }
    return task_poll(placer->task);
}

/// No circle moves further than the largest coordinate, so that the bounds on rounding hold.
static double shift_limit(const Placer *placer)
{
    const Layout *layout = &placer->placement->layout;
    double limit = placer->problem->options.max_shift;
    if (limit == 0)
        limit = perturbation_bound(layout->resolution, placer->radius, layout->routes.count);
    return lesser(limit, placer->magnitude);
}

static Status place_circle(Placer *placer, MovedCircle *circle)
{
    char name[CURVE_NAME_SIZE];
    double resolution = placer->placement->layout.resolution, limit = shift_limit(placer);
    if (circle->radius < resolution)
        return FAIL(placer->task, STATUS_UNSUPPORTED,
                    "%s has radius %g, and the method perturb cannot resolve less than %g here: use the "
                    "method exact",
                    input_curve_name(&placer->problem->input_curves[circle->input_curve], name),
                    circle->radius, resolution);
    bool placed = false;
    TRY(try_disc(placer, circle, 0, 1, &placed));
    for (double reach = resolution; !placed && reach < limit;) {
        reach = lesser(2 * reach, limit);
        TRY(try_disc(placer, circle, reach, TRIES_PER_DISC, &placed));
    }
    if (!placed)
        TRY(try_disc(placer, circle, limit, LAST_TRIES, &placed));
    if (placed)
        return STATUS_OK;
    return FAIL(placer->task, STATUS_NOT_CERTIFIED,
                "%s has no place within %g that keeps features %g apart: allow a larger shift, ask for a "
                "finer resolution, or use the method exact",
                input_curve_name(&placer->problem->input_curves[circle->input_curve], name), limit,
                resolution);
}

Status circles_place(Task *task, const Problem *problem, Arrangement *arrangement, Placement *placement)
{
    Placer placer = {.task = task,
                     .problem = problem,
                     .circles = arrangement->circles.at,
                     .placement = placement,
                     .random = problem->options.seed};
    TRY(index_circles(&placer, arrangement->circles.count));
    double resolution = problem->options.resolution + resolution_bound(placer.radius, 2 * placer.magnitude);
    placement->error = construction_error(placer.radius, 2 * placer.magnitude) +
                       READING_ROUNDINGS * ROUNDOFF * placer.magnitude;
    TRY(layout_start(&task->arena, problem->box, resolution, &placement->layout));
    for (Index i = 0; i < placement->circles.count; i++) {
        TRY(place_circle(&placer, &placer.circles[placement->circles.at[i]]));
        TRY(task_progress(task, (double)i / placement->circles.count));
    }
    return STATUS_OK;
}
