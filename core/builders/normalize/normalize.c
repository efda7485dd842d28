// The main path, from a geometry to its map.
#include "builders/normalize/normalize.h"

#include "builders/normalize/clear_cuts.h"
#include "builders/normalize/error_bound.h"
#include "builders/normalize/flatten.h"
#include "builders/normalize/history.h"
#include "builders/normalize/load.h"
#include "builders/normalize/rewrite.h"
#include "builders/normalize/store.h"
#include "builders/preconditions.h"
#include "map/invariants.h"

/// Real maps take three or four rounds. The cap only keeps a fault from becoming a hang.
enum { MAX_ROUNDS = 500 };

Status precision_check(Task *task, Precision precision)
{
    double magnitude = precision.magnitude;
    if (magnitude != 0 && !(magnitude >= MIN_MAGNITUDE && magnitude <= MAX_MAGNITUDE))
        return FAIL(task, STATUS_LIMIT, "the largest coordinate is %g, and the limits are %g and %g",
                    magnitude, MIN_MAGNITUDE, MAX_MAGNITUDE);
    if (precision.grid > 0 && precision.grid < RELATIVE_EPSILON * magnitude)
        return FAIL(task, STATUS_LIMIT,
                    "a grid of %g is too fine for coordinates up to %g: the limit is %.2g", precision.grid,
                    magnitude, RELATIVE_EPSILON * magnitude);
    return STATUS_OK;
}

static Point place_of_trouble(const EdgeSet *set)
{
    return set->vertices.at[LAST(set->edges).start];
}

/// The first cuts wait until nothing is left to merge or to crack, so that most of their pieces are final.
static Status resolve(EdgeSet *set, ConflictSearch *search, Conflicts *conflicts)
{
    set->round++;
    TRY(edges_list_all(set));
    if (!set->first_cut && conflicts_have_near_misses(conflicts))
        return rewrite_edges(set, &(Conflicts){.close_vertices = conflicts->close_vertices,
                                               .close_edges = conflicts->close_edges,
                                               .cracks = conflicts->cracks});
    if (!set->first_cut) {
        set->first_cut = set->round;
        TRY(cut_clear_crossings(set, &conflicts->plain_crossings, &search->families));
    }
    return conflicts_are_empty(conflicts) ? STATUS_OK : rewrite_edges(set, conflicts);
}

/// Rewrites the edges until they meet only end to end. The search that finds nothing is the certificate.
static Status settle(EdgeSet *set, ConflictSearch *search)
{
    Conflicts conflicts = {0};
    for (int round = 0; round < MAX_ROUNDS; round++) {
        TRY(find_conflicts(set, search, &conflicts));
        if (conflicts_are_empty(&conflicts)) {
            RELEASE(&set->task->arena, conflicts.crossings.at, conflicts.plain_crossings.at);
            return STATUS_OK;
        }
        TRY(resolve(set, search, &conflicts));
        TRY(task_poll(set->task));
    }
    return FAIL(set->task, STATUS_NOT_CERTIFIED, "the edges near %.17g %.17g did not settle in %d rounds",
                place_of_trouble(set).x, place_of_trouble(set).y, MAX_ROUNDS);
}

Status normalize(Task *task, const Geometry *input, Precision precision, Map *map)
{
    return normalize_traced(task, input, precision, NULL, map);
}

Status normalize_traced(Task *task, const Geometry *input, Precision precision, Dependence *dependence,
                        Map *map)
{
    if (input->points.count >= MAX_LABELS)
        return FAIL(task, STATUS_LIMIT, "one map takes fewer than %d points", MAX_LABELS);
    if (precision.magnitude == 0)
        precision.magnitude = box_magnitude(geometry_box(task->scratch, input));
    TRY(precision_check(task, precision));
    VERIFY(task, geometry_check(task, input));
    History history = {0};
    EdgeSet set = {.task = task,
                   .epsilon = precision_epsilon(precision),
                   .grid = precision.grid,
                   .history = dependence ? &history : NULL};
    ConflictSearch search = {
        .frame = frame_around(input->points.at, input->points.count, precision.magnitude + set.epsilon)};
    *map = (Map){0};

    TRY(edges_init(&set, input->points.count));
    TRY(load_geometry(&set, input, precision.tolerance > 0));
    TRY(settle(&set, &search));
    if (precision.flattening > 0) {
        TRY(flatten_arcs(&set, precision.flattening));
        TRY(settle(&set, &search));
    }
    for (Index round = 0; round < search.trees.count; round++)
        arena_release(&task->arena, search.trees.at[round].nodes.at);
    if (dependence)
        TRY(history_trace(&set, dependence));
    TRY(measure_error_bound(&set, input, precision.magnitude, &map->error_bound));
    TRY(edges_into_map(&set, map));
    TRY(map_complete(task, map));
    VERIFY(task, map_check(task, map));
    VERIFY(task, map_check_windings(task, map, input));
    return STATUS_OK;
}
