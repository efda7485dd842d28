// Choosing a method by its name, and running it.
#include "builders/method.h"

#include "builders/exact/exact.h"
#include "builders/hidden/hidden.h"
#include "builders/normalize/normalize.h"
#include "builders/perturb/perturb.h"
#include "builders/preconditions.h"
#include "builders/sweep/build.h"
#include "map/invariants.h"

#ifdef VESICA_WITH_FLINT
#include "number/flint.h"
#endif

#include <string.h>

/// The sweep, and then the method exact unless the sweep is certified. Without FLINT, the sweep is all.
static Status auto_build(Task *task, const Problem *problem, Arrangement *arrangement)
{
    Problem checked = *problem;
    checked.wants_certificate = true;
    Status status = sweep_build(task, &checked, arrangement);
#ifdef VESICA_WITH_FLINT
    if (status == STATUS_NOT_CERTIFIED || (status == STATUS_OK && !arrangement->is_certified)) {
        Arrangement decided = {0};
        Status exact_status = exact_build(task, problem, &decided);
        if (exact_status == STATUS_UNSUPPORTED &&
            status == STATUS_OK) // The sweep's map is the best there is.
            return STATUS_OK;
        *arrangement = decided;
        return exact_status;
    }
#endif
    return status;
}

static const Method METHODS[] = {
    {"sweep", sweep_build},     {"auto", auto_build},
#ifdef VESICA_WITH_FLINT
    {"exact", exact_build},
#else
    {"exact", NULL},
#endif
    {"perturb", perturb_build}, {"hidden", hidden_build},
};

static Status check_box(Task *task, Box box)
{
    if (!(box.xmin < box.xmax && box.ymin < box.ymax))
        return FAIL(task, STATUS_BAD_ARGUMENT, "the box %g %g %g %g has no area: give XMIN YMIN XMAX YMAX",
                    box.xmin, box.ymin, box.xmax, box.ymax);
    if (box_magnitude(box) < MIN_MAGNITUDE || box_magnitude(box) > MAX_MAGNITUDE)
        return FAIL(task, STATUS_LIMIT, "the box's largest coordinate must be from %g to %g", MIN_MAGNITUDE,
                    MAX_MAGNITUDE);
    return STATUS_OK;
}

static Status build(Task *task, const Method *method, const Problem *problem, Arrangement *arrangement)
{
    VERIFY(task, problem_check(task, problem));
    Status status = method->build(task, problem, arrangement);
#ifdef VESICA_WITH_FLINT
    flint_cleanup(); // Its caches belong to this thread, and would outlive it.
#endif
    TRY(status);
    VERIFY(task, map_check(task, &arrangement->map));
    return STATUS_OK;
}

Status method_run(Task *task, const char *name, const Problem *problem, Arrangement *arrangement)
{
    TRY(check_box(task, problem->box));
    for (const Method *method = METHODS; method < METHODS + sizeof METHODS / sizeof *METHODS; method++) {
        if (name && strcmp(name, method->name) != 0)
            continue;
        if (!method->build)
            return FAIL(task, STATUS_UNSUPPORTED, "the method %s needs a build with FLINT: use sweep", name);
        return build(task, method, problem, arrangement);
    }
    return FAIL(task, STATUS_BAD_ARGUMENT,
                "there is no method '%.40s': choose sweep, exact, perturb, hidden or auto", name);
}

// The topology tells what is on a side, for a vertex just inside may be rounded onto it.
Index arrangement_crossings(const Arrangement *arrangement)
{
    const Map *map = &arrangement->map;
    Index count = 0;
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        List spokes = lists_get(map->spokes, vertex);
        bool counts = spokes.count > 2;
        for (Index i = 0; i < spokes.count && counts; i++)
            counts = map->face[spokes.at[i]] != OUTER_FACE;
        count += counts;
    }
    return count;
}
