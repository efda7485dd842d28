// Makes features of a drawing's entities: hatches are filled, and closed entities may be holes in others.
#include "algebraic/arc_fit.h"
#include "formats/drawing/drawing.h"
#include "formats/wkb/wkb.h"
#include "geometry/measure.h"
#include "geometry/provenance.h"
#include "geometry/validity/ease.h"
#include "ops/extract.h"
#include "ops/nest.h"
#include "ops/overlay.h"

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

/// How far from its curves a polygon of the drawing may be, by fitting or by rounding.
static double leeway(Task *task, const Fitting *fitting, const Geometry *polygon)
{
    return greater(fitting->error, DEFAULT_FIT_SHARE * box_size(geometry_box(task->scratch, polygon)));
}

Status fitting_ease(Task *task, Fitting *fitting, Geometry *polygon, bool *is_valid)
{
    double moved;
    TRY(ease_until_valid(task, polygon, leeway(task, fitting, polygon), is_valid, &moved));
    fitting->easing = greater(fitting->easing, moved);
    return STATUS_OK;
}

static Status repair(Task *task, Geometry *polygon)
{
    Geometry drawn = *polygon;
    *polygon = (Geometry){.feature_count = 1};
    LabelledMap labelled;
    PieceConsumer consumer = consumer_into_geometry(polygon);
    TRY(labelled_map_build(task, &drawn, (Precision){0}, &labelled));
    return repair_features(task, &labelled, &consumer);
}

/// Repairs a ring that crosses itself only around slivers. A figure of eight is the drawing's own fault.
static Status repair_slivers(Task *task, const Fitting *fitting, Geometry *ring)
{
    Geometry repaired = *ring;
    TRY(repair(task, &repaired));
    double doubt = rough_area(task->scratch, &repaired, 0, repaired.paths.count) -
                   fabs(ring_area(task->scratch, ring, *ring->paths.at));
    if (repaired.paths.count &&
        fabs(doubt) <= leeway(task, fitting, ring) * geometry_length(task->scratch, ring))
        *ring = repaired;
    return STATUS_OK;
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
    TRY(holes.count || out->provenance.count ? fitting_ease(task, maker->fitting, out, &is_valid)
                                             : STATUS_OK);
    return is_valid ? STATUS_OK : holes.count ? repair(task, out) : repair_slivers(task, maker->fitting, out);
}

/// Makes the feature of a single path. One whose points the file gave stays as it is, faults and all.
static Status draw_path(Task *task, const FeatureMaker *maker, Entity entity, Geometry *out)
{
    TRY(fitting_add_path(task, maker->fitting, entity.first_path, out));
    bool is_valid = true, is_computed = out->provenance.count || entity.fill_depth;
    if (is_computed && out->paths.at->role == ROLE_SHELL)
        TRY(fitting_ease(task, maker->fitting, out, &is_valid));
    return is_valid ? STATUS_OK : repair_slivers(task, maker->fitting, out);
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
