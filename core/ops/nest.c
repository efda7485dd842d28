#include "ops/nest.h"

#include "geometry/measure.h"
#include "index/box_tree.h"
#include "ops/labelled_map.h"

#include <string.h>

/// A hole that touches its outline may stick out once it is rounded, by a sliver of this share of its area.
#define SLIVER_SHARE 1e-6

/// Whether the area that only one of two rings covers is a strip no wider than `width`, on average.
static Status are_copies(Task *task, const Geometry *rings, Index a, Index b, double width, bool *are)
{
    Geometry pair = {.feature_count = 1};
    TRY(geometry_copy_path(&task->arena, &pair, rings, a));
    geometry_begin_feature(&pair);
    TRY(geometry_copy_path(&task->arena, &pair, rings, b));
    LabelledMap labelled;
    TRY(labelled_map_build(task, &pair, (Precision){0}, &labelled));
    double areas[3] = {0}; // By the number of rings that cover them.
    for (Index face = OUTER_FACE + 1; face < map_face_count(&labelled.map); face++)
        areas[lists_get(labelled.covers, face).count] += map_face_area(&labelled.map, face);
    *are = areas[1] <= lesser(areas[2], width * geometry_length(task->scratch, &pair) / 2);
    return STATUS_OK;
}

/// Rings, with an index of the lower left corners of their boxes.
typedef struct {
    const Geometry *rings;
    Box *boxes; ///< For each path.
    BoxTree corners;
    Index *originals; ///< For each feature. It is NONE until that is known.
} CopyFinder;

/// Makes a ring the original of those that are its copies, and have none yet.
static Status claim_copies(Task *task, const CopyFinder *finder, Index path)
{
    const Path *paths = finder->rings->paths.at;
    Box box = finder->boxes[path];
    double width = COPY_SHARE * box_size(box);
    Indices near = {0};
    Point corner = {box.xmin, box.ymin};
    finder->originals[paths[path].feature] = paths[path].feature;
    TRY(box_tree_collect(&task->arena, &finder->corners, box_pad(box_of(corner, corner), width), &near));
    for (Index i = 0; i < near.count; i++) {
        Index other = near.at[i];
        bool is_copy = finder->originals[paths[other].feature] == NONE &&
                       box_contains(box_pad(box, width), finder->boxes[other]) &&
                       box_contains(box_pad(finder->boxes[other], width), box);
        TRY(is_copy ? are_copies(task, finder->rings, path, other, width, &is_copy) : STATUS_OK);
        if (is_copy)
            finder->originals[paths[other].feature] = paths[path].feature;
    }
    return STATUS_OK;
}

static Status find_originals(Task *task, const Geometry *rings, Index **originals)
{
    CopyFinder finder = {.rings = rings};
    TRY(ALLOC(&task->arena, finder.boxes, rings->paths.count));
    TRY(ALLOC_NONE(&task->arena, finder.originals, rings->feature_count));
    finder.corners.frame = frame_around(rings->points.at, rings->points.count,
                                        points_magnitude(rings->points.at, rings->points.count));
    for (Index path = 0; path < rings->paths.count; path++) {
        Box box = finder.boxes[path] = path_box(task->scratch, rings, rings->paths.at[path]);
        TRY(box_tree_add(&task->arena, &finder.corners, (Box){box.xmin, box.ymin, box.xmin, box.ymin}, path));
    }
    TRY(box_tree_finish(&task->arena, &finder.corners));
    Task helper = task_helper(task);
    Status status = STATUS_OK;
    for (Index path = 0; path < rings->paths.count && status == STATUS_OK; path++, arena_reset(&helper.arena))
        if (finder.originals[rings->paths.at[path].feature] == NONE)
            status = claim_copies(&helper, &finder, path);
    for (Index i = 0; i < rings->feature_count; i++)
        finder.originals[i] = finder.originals[i] == NONE ? i : finder.originals[i];
    *originals = finder.originals;
    return task_dismiss(task, &helper, status);
}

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

/// Gives the area of each face, and for each ring that of the largest face that it covers.
static Status measure_faces(Arena *arena, const LabelledMap *labelled, double **areas, double **largest)
{
    TRY(ALLOC_ZERO(arena, *areas, map_face_count(&labelled->map)));
    TRY(ALLOC_ZERO(arena, *largest, labelled->input->feature_count));
    for (Index face = OUTER_FACE + 1; face < map_face_count(&labelled->map); face++) {
        List cover = lists_get(labelled->covers, face);
        (*areas)[face] = fabs(map_face_area(&labelled->map, face));
        for (Index i = 0; i < cover.count; i++)
            (*largest)[cover.at[i]] = greater((*largest)[cover.at[i]], (*areas)[face]);
    }
    return STATUS_OK;
}

/// Lists for each ring those that cover all of its faces but slivers, itself among them.
static Status find_enclosing(Task *task, const Geometry *rings, Indices *enclosing)
{
    LabelledMap labelled;
    double *areas, *largest;
    TRY(labelled_map_build(task, rings, (Precision){0}, &labelled));
    TRY(measure_faces(&task->arena, &labelled, &areas, &largest));
    for (Index face = 0; face < map_face_count(&labelled.map); face++) {
        List cover = lists_get(labelled.covers, face);
        for (Index i = 0; i < cover.count; i++) {
            Indices *own = &enclosing[cover.at[i]];
            if (areas[face] < SLIVER_SHARE * largest[cover.at[i]])
                continue;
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

Status nest_rings(Task *task, const Geometry *rings, Index **originals, Index **around)
{
    TRY(find_originals(task, rings, originals));
    Geometry distinct = {0};
    for (Index ring = 0, path = 0; ring < rings->feature_count; ring++) {
        geometry_begin_feature(&distinct);
        for (; path < rings->paths.count && rings->paths.at[path].feature == ring; path++)
            TRY((*originals)[ring] == ring ? geometry_copy_path(&task->arena, &distinct, rings, path)
                                           : STATUS_OK);
    }
    Indices *enclosing;
    TRY(ALLOC_ZERO(&task->arena, enclosing, rings->feature_count));
    TRY(ALLOC_NONE(&task->arena, *around, rings->feature_count));
    TRY(find_enclosing(task, &distinct, enclosing));
    for (Index ring = 0; ring < rings->feature_count; ring++) {
        Index deepest = 0;
        (*around)[ring] = (*around)[(*originals)[ring]];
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
