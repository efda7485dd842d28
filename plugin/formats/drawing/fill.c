// The areas that closed paths enclose by the fill rules of SVG.
#include "formats/drawing/mend.h"
#include "ops/extract.h"

Status drawing_part_rings(vesica_drawing *drawing)
{
    const Entity *whole = drawing->entities.at;
    Index count = drawing->entities.count;
    drawing->entities.at = NULL;
    drawing->entities.count = drawing->entities.capacity = 0;
    for (Index i = 0; i < count; i++) {
        Entity part = whole[i];
        part.path_count = part.fill_rule ? 1 : part.path_count;
        for (; part.first_path < whole[i].first_path + whole[i].path_count;
             part.first_path += part.path_count)
            TRY(PUSH(&drawing->arena, drawing->entities, part));
    }
    return STATUS_OK;
}

/// How the winding number of all rings together changes from the face of a half-edge to that of its twin.
static int step_across(const Map *map, Index half)
{
    List terms = lists_get(map->labels, half_edge(half));
    int step = 0;
    for (Index i = 0; i < terms.count; i++)
        step += term_half(terms.at[i], half_edge(half)) == half ? -1 : 1;
    return step;
}

static Status find_filled_faces(Arena *arena, const Map *map, FillRule rule, Indices *filled)
{
    int *windings;
    bool *is_reached;
    Indices queue = {0};
    TRY(ALLOC_ZERO(arena, windings, map_face_count(map)));
    TRY(ALLOC_ZERO(arena, is_reached, map_face_count(map)));
    TRY(PUSH(arena, queue, OUTER_FACE));
    is_reached[OUTER_FACE] = true;
    for (Index next = 0; next < queue.count; next++) {
        Index face = queue.at[next];
        List cycles = lists_get(map->cycles, face);
        if (rule == FILL_EVEN_ODD ? windings[face] % 2 : windings[face])
            TRY(PUSH(arena, *filled, face));
        for (Index i = 0; i < cycles.count; i++) {
            Index half = cycles.at[i];
            do {
                Index beyond = map->face[half_twin(half)];
                TRY(is_reached[beyond] ? STATUS_OK : PUSH(arena, queue, beyond));
                windings[beyond] = windings[face] + step_across(map, half);
                is_reached[beyond] = true;
            } while ((half = map->next[half]) != cycles.at[i]);
        }
    }
    return indices_sort_unique(arena, filled);
}

Status fitting_fill(Task *task, Fitting *fitting, Entity entity, Geometry *out)
{
    bool is_valid = false;
    for (Index i = 0; i < entity.path_count; i++)
        TRY(fitting_add_path(task, fitting, entity.first_path + i, out));
    TRY(entity.path_count == 1 ? fitting_ease(task, fitting, out, &is_valid) : STATUS_OK);
    if (is_valid)
        return STATUS_OK;
    Geometry rings = *out;
    LabelledMap labelled;
    Indices filled = {0};
    TRY(labelled_map_build(task, &rings, (Precision){0}, &labelled));
    TRY(find_filled_faces(&task->arena, &labelled.map, entity.fill_rule, &filled));
    if (filled.count == 0) { // A path that goes there and back is still a cut.
        for (Index i = 0; i < out->paths.count; i++)
            out->paths.at[i].role = ROLE_LINE;
        return STATUS_OK;
    }
    Extractor extractor;
    *out = (Geometry){.feature_count = 1};
    TRY(extractor_init(task, &labelled, &extractor));
    return extract_faces(&extractor, list_of(filled), out);
}
