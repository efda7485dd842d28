// Makes features of a drawing's entities: hatches are filled, and closed entities may be holes in others.
#include "formats/drawing/mend.h"
#include "formats/wkb/wkb.h"
#include "geometry/provenance.h"
#include "ops/extract.h"
#include "ops/nest.h"

typedef struct {
    Fitting *fitting;
    bool has_z;
    Geometry
        rings; ///< For each entity a feature: its ring if it takes part in nesting, and otherwise nothing.
    Index *originals; ///< For each entity, the first that has the same ring.
    Index *around;    ///< For each entity, the one around it.
    Lists holes;      ///< For each entity.
} FeatureMaker;

static bool has_heights(const Geometry *geometry)
{
    for (Index i = 0; i < geometry->points.count; i++)
        if (geometry->ordinates.at[i].z != 0)
            return true;
    return false;
}

static Status nest_entities(Task *task, FeatureMaker *maker, bool nest)
{
    const vesica_drawing *drawing = maker->fitting->drawing;
    for (Index i = 0; i < drawing->entities.count; i++) {
        const Entity *entity = &drawing->entities.at[i];
        geometry_begin_feature(&maker->rings);
        if (nest && !entity->fill_depth && drawing->geometry.paths.at[entity->first_path].role == ROLE_SHELL)
            TRY(fitting_add_path(task, maker->fitting, entity->first_path, &maker->rings));
    }
    Pairs holes = {0};
    TRY(nest_rings(task, &maker->rings, &maker->originals, &maker->around));
    for (Index i = 0; i < drawing->entities.count; i++)
        if (maker->originals[i] == i && nest_is_hole(maker->around, i))
            TRY(PUSH(&task->arena, holes, pair_of(maker->around[i], i)));
    return lists_from_pairs(&task->arena, holes, drawing->entities.count, &maker->holes);
}

/// Makes a shell less its holes, which may overlap.
static Status cut_holes(Task *task, const FeatureMaker *maker, Index entity, Geometry *out)
{
    List holes = lists_get(maker->holes, maker->originals[entity]);
    TRY(geometry_copy_path(&task->arena, out, &maker->rings, geometry_first_path(&maker->rings, entity)));
    for (Index i = 0; i < holes.count; i++) {
        TRY(geometry_copy_path(&task->arena, out, &maker->rings,
                               geometry_first_path(&maker->rings, holes.at[i])));
        LAST(out->paths).role = ROLE_HOLE;
        LAST(out->paths).shell = 0;
    }
    bool is_valid = true;
    TRY(holes.count || out->provenance.count ? fitting_mend(task, maker->fitting, out, &is_valid)
                                             : STATUS_OK);
    return is_valid || !holes.count ? STATUS_OK : polygon_repair(task, out, (Precision){0}, &(double){0});
}

/// Makes the feature of a single path. One whose points the file gave stays as it is, faults and all.
static Status draw_path(Task *task, const FeatureMaker *maker, Entity entity, Geometry *out)
{
    TRY(fitting_add_path(task, maker->fitting, entity.first_path, out));
    bool is_computed = out->paths.at->role == ROLE_SHELL && (out->provenance.count || entity.fill_depth);
    return is_computed ? fitting_mend(task, maker->fitting, out, &(bool){false}) : STATUS_OK;
}

static Status fill_hatch(Task *task, const FeatureMaker *maker, Entity hatch, Geometry *out)
{
    Geometry loops = {.has_z = maker->has_z};
    for (Index i = 0; i < hatch.path_count; i++) {
        geometry_begin_feature(&loops);
        TRY(fitting_add_path(task, maker->fitting, hatch.first_path + i, &loops));
    }
    LabelledMap labelled;
    Indices filled = {0};
    TRY(labelled_map_build(task, &loops, (Precision){0}, &labelled));
    for (Index face = 0; face < map_face_count(&labelled.map); face++) {
        List cover = lists_get(labelled.covers, face);
        Index outer = 0, depth = cover.count < hatch.fill_depth ? cover.count : hatch.fill_depth;
        for (Index i = 0; i < cover.count; i++)
            outer += maker->fitting->drawing->is_outer_loop.at[hatch.first_path + cover.at[i]];
        if ((outer > depth ? outer : depth) % 2 == 1)
            TRY(PUSH(&task->arena, filled, face));
    }
    Extractor extractor;
    TRY(extractor_init(task, &labelled, &extractor));
    return filled.count ? extract_faces(&extractor, list_of(filled), out) : STATUS_OK;
}

static Status make_feature(Task *task, const FeatureMaker *maker, Index index)
{
    vesica_drawing *drawing = maker->fitting->drawing;
    Entity entity = drawing->entities.at[index];
    Geometry geometry = {.feature_count = 1, .has_z = maker->has_z};
    if (entity.fill_rule && lists_get(maker->holes, maker->originals[index]).count == 0)
        TRY(fitting_fill(task, maker->fitting, entity, &geometry));
    else if (geometry_first_path(&maker->rings, index) < geometry_first_path(&maker->rings, index + 1))
        TRY(cut_holes(task, maker, index, &geometry));
    else if (entity.path_count > 1 && entity.fill_depth)
        TRY(fill_hatch(task, maker, entity, &geometry));
    else if (entity.path_count > 1)
        for (Index i = 0; i < entity.path_count; i++)
            TRY(fitting_add_path(task, maker->fitting, entity.first_path + i, &geometry));
    else
        TRY(draw_path(task, maker, entity, &geometry));

    TRY(drawing_note_holes(drawing, index, lists_get(maker->holes, index)));
    Bytes wkb = {0};
    DrawnFeature feature = {.entity = index};
    TRY(wkb_write(task, &geometry, 2, &wkb));
    TRY(bytes_append(&drawing->arena, &feature.wkb, wkb.at, wkb.count));
    TRY(provenance_export(&drawing->arena, &geometry, &feature.provenance));
    return PUSH(&drawing->arena, drawing->features, feature);
}

Status fitting_make_features(Task *task, Fitting *fitting, bool nest)
{
    FeatureMaker maker = {fitting, .has_z = has_heights(&fitting->drawing->geometry)};
    maker.rings.has_z = maker.has_z;
    TRY(nest ? drawing_part_rings(fitting->drawing) : STATUS_OK);
    TRY(nest_entities(task, &maker, nest));
    Task helper = task_helper(task);
    Status status = STATUS_OK;
    for (Index i = 0; i < fitting->drawing->entities.count && status == STATUS_OK;
         i++, arena_reset(&helper.arena))
        status = nest_is_hole(maker.around, i) ? STATUS_OK : make_feature(&helper, &maker, i);
    return task_dismiss(task, &helper, status);
}
