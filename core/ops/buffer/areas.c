#include "ops/buffer/areas.h"

#include "base/shortcuts.h"
#include "geometry/validity/validity.h"
#include "ops/buffer/simple_rings.h"
#include "ops/buffer/wound.h"
#include "ops/labelled_map.h"

static bool nest_by_role(SimpleRings rings)
{
    const Path *paths = rings.geometry->paths.at;
    for (Index i = 0; i < rings.count; i++) {
        Index parent = rings.at[i].parent;
        if (paths[i].role == ROLE_HOLE ? parent != paths[i].shell
                                       : parent != NONE && paths[parent].role != ROLE_HOLE)
            return false;
    }
    return true;
}

/// Describes the rings of some polygons, or none if those need repair.
static Status find_valid_rings(Task *task, const Geometry *areas, SimpleRings *rings)
{
    if (shortcut_is_on(task, SHORTCUT_SIMPLE_RING)) {
        TRY(simple_rings_find(task, areas, 0, rings));
        if (rings->count > 0 && nest_by_role(*rings)) {
            shortcut_note(task, SHORTCUT_SIMPLE_RING, true);
            return STATUS_OK;
        }
    }
    Faults faults = {0};
    *rings = (SimpleRings){0};
    TRY(validity_check(task, areas, 1, &faults));
    return faults.count == 0 ? simple_rings_of_valid(task, areas, rings) : STATUS_OK;
}

Status areas_unite(Task *task, const Geometry *areas, Precision precision, Geometry *valid, double *error)
{
    LabelledMap labelled;
    Indices faces = {0};
    TRY(labelled_map_build(task, areas, precision, &labelled));
    *error += labelled.map.error_bound;
    for (Index face = 0; face < labelled.covers.count; face++)
        if (lists_get(labelled.covers, face).count > 0)
            TRY(PUSH(&task->arena, faces, face));
    return wound_extract_faces(task, &labelled.map, list_of(faces), valid);
}

Status areas_orient(Task *task, const Geometry *input, Geometry *valid, double *error)
{
    Index count = 0;
    for (Index path = 0; path < input->paths.count; path++)
        count += role_dimension(input->paths.at[path].role) == 2;
    if (count == 0)
        return STATUS_OK;
    Geometry some = {.feature_count = 1};
    for (Index path = 0; path < input->paths.count && count < input->paths.count; path++)
        if (role_dimension(input->paths.at[path].role) == 2)
            TRY(geometry_copy_path(&task->arena, &some, input, path));
    const Geometry *areas = count < input->paths.count ? &some : input;
    SimpleRings rings;
    TRY(find_valid_rings(task, areas, &rings));
    if (rings.count == 0)
        return areas_unite(task, areas, (Precision){0}, valid, error);
    for (Index i = 0; i < rings.count; i++)
        rings.at[i].weight = areas->paths.at[i].role == ROLE_HOLE ? -1 : 1;
    TRY(simple_rings_extract(task, rings, valid));
    simple_rings_release(task, rings);
    return STATUS_OK;
}
