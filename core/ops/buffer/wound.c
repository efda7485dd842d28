#include "ops/buffer/wound.h"

#include "base/shortcuts.h"
#include "ops/buffer/simple_rings.h"
#include "ops/extract.h"

static bool is_backward_circle(const Path *ring)
{
    return ring->role == ROLE_HOLE && ring->count == 3;
}

/// How often the rings of `raw` wind around the face of a half-edge, less around that of its twin.
static int winding_step(const Map *map, const Geometry *raw, Index first_path, Index half)
{
    List terms = lists_get(map->labels, half_edge(half));
    int step = 0;
    for (Index i = 0; i < terms.count; i++) {
        const Path *ring = segment_path(raw, term_segment(terms.at[i]));
        if (ring >= raw->paths.at + first_path)
            step += (term_half(terms.at[i], half_edge(half)) == half) != is_backward_circle(ring) ? 1 : -1;
    }
    return step;
}

Status wound_count(Arena *arena, const Map *map, const Geometry *raw, Index first_path, int **counts)
{
    int *windings;
    bool *is_met;
    Index *queue, met = 1;
    TRY(ALLOC_ZERO(arena, windings, map_face_count(map)));
    TRY(ALLOC_ZERO(arena, is_met, map_face_count(map)));
    TRY(ALLOC(arena, queue, map_face_count(map)));
    queue[0] = OUTER_FACE;
    is_met[OUTER_FACE] = true;
    for (Index done = 0; done < met && met < map_face_count(map); done++) {
        List cycles = lists_get(map->cycles, queue[done]);
        for (Index i = 0; i < cycles.count; i++) {
            Index half = cycles.at[i];
            do {
                Index beyond = map->face[half_twin(half)];
                if (!is_met[beyond]) {
                    is_met[beyond] = true;
                    windings[beyond] = windings[queue[done]] - winding_step(map, raw, first_path, half);
                    queue[met++] = beyond;
                }
            } while ((half = map->next[half]) != cycles.at[i]);
        }
    }
    *counts = windings;
    return STATUS_OK;
}

/// Lists the faces whose winding number has the sign `sense`.
static Status select_wound(Arena *arena, const Map *map, const Geometry *raw, int sense, Indices *faces)
{
    int *windings;
    TRY(wound_count(arena, map, raw, 0, &windings));
    for (Index face = 0; face < map_face_count(map); face++)
        if (sense * windings[face] > 0)
            TRY(PUSH(arena, *faces, face));
    return STATUS_OK;
}

Status wound_extract_faces(Task *task, const Map *map, List faces, Geometry *out)
{
    if (faces.count == 0)
        return STATUS_OK;
    LabelledMap labelled = {.input = &(Geometry){.has_z = false}, .map = *map};
    Extractor extractor;
    TRY(extractor_init(task, &labelled, &extractor));
    return extract_faces(&extractor, faces, out);
}

Status wound_extract(Task *task, const Geometry *raw, int sense, Precision precision, Geometry *out,
                     double *error)
{
    Map map;
    Indices faces = {0};
    TRY(normalize(task, raw, precision, &map));
    *error += map.error_bound;
    TRY(select_wound(&task->arena, &map, raw, sense, &faces));
    return wound_extract_faces(task, &map, list_of(faces), out);
}

Status wound_extract_if_simple(Task *task, const Geometry *raw, int sense, Precision precision, Geometry *out,
                               bool *is_done)
{
    *is_done = false;
    if (!precision_is_full(precision) || !shortcut_is_on(task, SHORTCUT_SIMPLE_OFFSET))
        return STATUS_OK;
    SimpleRings rings;
    TRY(precision_check(task, precision));
    TRY(simple_rings_find(task, raw, precision_epsilon(precision), &rings));
    for (Index i = 0; i < rings.count; i++)
        rings.at[i].weight = sense * (is_backward_circle(&raw->paths.at[i]) ? -1 : rings.at[i].sense);
    *is_done = rings.count == raw->paths.count;
    shortcut_note(task, SHORTCUT_SIMPLE_OFFSET, *is_done);
    return simple_rings_extract(task, rings, out);
}
