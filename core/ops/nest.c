#include "ops/nest.h"

#include "ops/labelled_map.h"

#include <string.h>

/// Keeps those of some rising indices that are in a rising list too.
static void keep_common(Indices *kept, List others)
{
    Index count = 0;
    for (Index i = 0, j = 0; i < kept->count; i++) {
        while (j < others.count && others.at[j] < kept->at[i])
            j++;
        if (j < others.count && others.at[j] == kept->at[i])
            kept->at[count++] = kept->at[i];
    }
    kept->count = count;
}

/// Lists for each ring those that cover all of its faces, itself among them.
static Status find_enclosing(Task *task, const Geometry *rings, Indices *enclosing)
{
    LabelledMap labelled;
    TRY(labelled_map_build(task, rings, (Precision){0}, &labelled));
    for (Index face = 0; face < map_face_count(&labelled.map); face++) {
        List cover = lists_get(labelled.covers, face);
        for (Index i = 0; i < cover.count; i++) {
            Indices *own = &enclosing[cover.at[i]];
            if (own->at) {
                keep_common(own, cover);
                continue;
            }
            TRY(ALLOC(&task->arena, own->at, cover.count));
            memcpy(own->at, cover.at, (own->count = cover.count) * sizeof *cover.at);
        }
    }
    return STATUS_OK;
}

Status nest_rings(Task *task, const Geometry *rings, Index **around)
{
    Indices *enclosing;
    TRY(ALLOC_ZERO(&task->arena, enclosing, rings->feature_count));
    TRY(ALLOC_NONE(&task->arena, *around, rings->feature_count));
    TRY(find_enclosing(task, rings, enclosing));
    for (Index ring = 0; ring < rings->feature_count; ring++) {
        Index deepest = 0;
        for (Index i = 0; i < enclosing[ring].count; i++) {
            Index other = enclosing[ring].at[i], depth = enclosing[other].count;
            if (depth < enclosing[ring].count && depth > deepest) {
                deepest = depth;
                (*around)[ring] = other;
            }
        }
    }
    return STATUS_OK;
}

bool nest_is_hole(const Index *around, Index ring)
{
    bool is_hole = false;
    while ((ring = around[ring]) != NONE)
        is_hole = !is_hole;
    return is_hole;
}
