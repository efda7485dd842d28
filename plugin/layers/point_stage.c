// A batch is a tile of the points. It reads the features of the other layer one at a time, so those take next
// to no memory.
#include "layers/point_stage.h"

#include "base/shortcuts.h"
#include "formats/wkb/wkb.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "ops/point_overlay.h"

/// A batch of this many points stays in the processor's cache.
enum { CACHED_POINTS = 1 << 14 };

/// A tiling has fewer than twice the cells that it is asked for.
enum { MOST_TILES = UINT8_MAX + 1, MOST_ASKED_TILES = MOST_TILES / 2 };

enum { FEATURES_PER_POLL = 1024 };

static const vesica_layer *layer_on(const PointStage *stage, int side)
{
    return stage->plan.indexes[side].layer;
}

static double clearance_of(const PointStage *stage)
{
    return precision_clearance(stage->plan.precision);
}

int point_stage_side(const vesica_context *context, unsigned kinds, const vesica_layer *const layers[2])
{
    // A grid moves every point. Without a magnitude there is no ε.
    if (context->precision.grid > 0 || !shortcut_is_on(&context->task, SHORTCUT_LOCATE_POINTS) ||
        box_magnitude(box_join(layer_extent(layers[0]), layer_extent(layers[1]))) == 0)
        return -1;
    // What points cover of one feature is a single piece, which two stages cannot share.
    return layers[0]->dimensions == 1                                    ? 0
           : layers[1]->dimensions == 1 && !(kinds & KEEP_COVERED_INPUT) ? 1
                                                                         : -1;
}

typedef struct {
    const PointStage *stage;
    Task *task;
    List own;
    Indices others; ///< The features of the other layer that have been located in.
    PointOverlay overlay;
    Geometry feature;
    Bytes buffer;
    BatchOutput *output;
} Tile;

static Status read_feature(Tile *tile, int side, Index feature)
{
    geometry_restart(&tile->feature);
    return layer_read(tile->task, layer_on(tile->stage, side), feature, &tile->buffer, &tile->feature);
}

/// Adds the points of a feature that lie in a window.
static Status add_points(Tile *tile, Index feature, Box window)
{
    TRY(read_feature(tile, tile->stage->side, feature));
    const Point *points = tile->feature.points.at;
    TRY(point_overlay_add_feature(&tile->overlay, points[0], geometry_ordinates(&tile->feature, 0)));
    for (Index i = 1; i < tile->feature.points.count; i++)
        if (box_meets(window, box_of(points[i], points[i])))
            TRY(point_overlay_add_point(&tile->overlay, points[i], geometry_ordinates(&tile->feature, i)));
    return STATUS_OK;
}

/// A lone point without Z or M is known from its box.
static Status add_own_points(Tile *tile)
{
    const Index *own = tile->own.at;
    if (!tile->stage->is_plain) {
        for (Index i = 0; i < tile->own.count; i++)
            TRY(add_points(tile, own[i], EVERYWHERE));
        return STATUS_OK;
    }
    const Box *boxes = layer_on(tile->stage, tile->stage->side)->boxes.at;
    Point *points;
    TRY(point_overlay_add_plain(&tile->overlay, tile->own.count, &points));
    for (Index i = 0; i < tile->own.count; i++)
        points[i] = (Point){boxes[own[i]].xmin, boxes[own[i]].ymin};
    return STATUS_OK;
}

/// Adds the points of other batches that may be close to those of this one.
static Status add_neighbours(Tile *tile)
{
    const PointStage *stage = tile->stage;
    const Batch *batches = stage->plan.batches.at;
    const Box *boxes = layer_on(stage, stage->side)->boxes.at;
    Index own = 0;
    while (batches[own].own.at != tile->own.at)
        own++;
    Box window = box_pad(stage->windows[own], precision_reach(stage->plan.precision));
    for (Index i = 0; i < stage->plan.batches.count; i++) {
        List features = i != own && box_meets(window, stage->windows[i]) ? batches[i].own : (List){0};
        for (Index k = 0; k < features.count; k++)
            if (box_meets(window, boxes[features.at[k]]))
                TRY(add_points(tile, features.at[k], window));
    }
    return STATUS_OK;
}

static Status locate_in_others(Tile *tile)
{
    const LayerIndex *index = &tile->stage->plan.indexes[!tile->stage->side];
    Indices *others = &tile->others;
    TRY(layer_index_find(index, &tile->task->arena, ALL_TIERS, tile->overlay.window, 0, others));
    TRY(indices_sort_unique(&tile->task->arena, others));
    Index kept = 0;
    for (Index i = 0; i < others->count && !tile->overlay.allowance.is_spent; i++) {
        Box box = index->layer->boxes.at[others->at[i]];
        layer_prefetch(index->layer, (List){others->at + i, others->count - i}, 0);
        if (i % FEATURES_PER_POLL == 0)
            TRY(task_poll(tile->task));
        TRY(point_overlay_find_candidates(&tile->overlay, box));
        if (!tile->overlay.candidates.count)
            continue;
        TRY(read_feature(tile, !tile->stage->side, others->at[i]));
        TRY(point_overlay_locate(&tile->overlay, &tile->feature, box));
        others->at[kept++] = others->at[i];
    }
    others->count = kept;
    return STATUS_OK;
}

/// The commonest piece, which needs no geometry.
typedef struct {
    int64_t parents[2];
    unsigned char wkb[WKB_POINT_SIZE];
} LonePoint;

static Status output_geometry(Tile *tile, Index first, Index end, const int64_t parents[2])
{
    OutputPiece piece = {.parents = parents, .parent_count = 2};
    TRY(point_overlay_draw(&tile->overlay, first, end, &tile->feature));
    TRY(output_piece_encode(tile->task, &tile->feature, &tile->buffer, &piece));
    return batch_output_add(tile->output, piece);
}

static Status output_pieces(Tile *tile)
{
    const PointOverlay *overlay = &tile->overlay;
    const vesica_context *context = tile->stage->plan.context;
    BatchOutput *output = tile->output;
    LonePoint *lone;
    TRY(ALLOC(&output->arena, lone, overlay->claims.count));
    TRY(RESERVE(&output->arena, output->pieces, overlay->claims.count));
    for (Index first = 0, end; first < overlay->claims.count; first = end, lone++) {
        PointClaim claim = overlay->claims.at[first];
        Index feature = tile->own.at[point_claim_feature(overlay, first)];
        end = point_overlay_piece_end(overlay, first);
        // Each part locates all points, since they must agree on what is left.
        if (context->parts > 1 && (int)(feature % (Index)context->parts) != context->part)
            continue;
        lone->parents[overlay->side] = feature;
        lone->parents[!overlay->side] = claim.other == NONE ? -1 : (int64_t)tile->others.at[claim.other];
        if (end > first + 1 || overlay->has_z || overlay->has_m) {
            TRY(output_geometry(tile, first, end, lone->parents));
            continue;
        }
        wkb_write_point(overlay->points.at[claim.point], lone->wkb);
        output->pieces.at[output->pieces.count++] = (OutputPiece){
            .wkb = lone->wkb, .size = WKB_POINT_SIZE, .parents = lone->parents, .parent_count = 2};
    }
    return STATUS_OK;
}

static Status locate_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const PointStage *stage = plan->settings;
    Tile tile = {.stage = stage,
                 .task = task,
                 .own = batch.own,
                 .overlay = point_overlay_new(task, plan->precision, stage->side, plan->has_z, plan->has_m),
                 .output = output};
    TRY(add_own_points(&tile));
    TRY(add_neighbours(&tile));
    TRY(point_overlay_index(&tile.overlay, batch.own.count));
    TRY(locate_in_others(&tile));
    for (Index i = 0; i < batch.own.count; i++)
        if (tile.overlay.is_unclear[i])
            stage->is_left[stage->side][batch.own.at[i]] = true;
    TRY(point_overlay_select(&tile.overlay, stage->kinds));
    return output_pieces(&tile);
}

/// Some features of points, in rising order.
typedef struct {
    List features;
    Box box;
    uint64_t weight;
} Group;

typedef struct {
    PointStage *stage;
    Arena *arena;
    uint64_t budget;
    ARRAY(Box) windows;
} Tiler;

static Status add_batch(Tiler *tiler, Group group)
{
    TRY(PUSH(tiler->arena, tiler->windows, group.box));
    return PUSH(tiler->arena, tiler->stage->plan.batches, (Batch){group.features, {ALL_TIERS, ALL_TIERS}});
}

/// Deals a group into one for each cell of a tiling.
static Status deal(Tiler *tiler, Group whole, Tiling tiling, Group *groups)
{
    const vesica_layer *layer = layer_on(tiler->stage, tiler->stage->side);
    Index count = tiling.columns * tiling.rows, *dealt, *ends[MOST_TILES];
    uint8_t *cells;
    TRY(ALLOC(tiler->arena, cells, whole.features.count));
    TRY(ALLOC(tiler->arena, dealt, whole.features.count));
    const Box *boxes = layer->boxes.at;
    const Index *weights = layer->weights.at;
    for (Index cell = 0; cell < count; cell++)
        groups[cell] = (Group){.box = EMPTY_BOX};
    for (Index i = 0; i < whole.features.count; i++) {
        Box box = boxes[whole.features.at[i]];
        Index cell = tiling_cell(&tiling, box_middle(box));
        if (!box_contains(groups[cell].box, box))
            groups[cell].box = box_join(groups[cell].box, box);
        groups[cell].weight += weights[whole.features.at[i]];
        groups[cell].features.count++;
        cells[i] = (uint8_t)cell;
    }
    for (Index cell = 0; cell < count; dealt += groups[cell++].features.count)
        groups[cell].features.at = ends[cell] = dealt;
    for (Index i = 0; i < whole.features.count; i++)
        *ends[cells[i]]++ = whole.features.at[i];
    arena_release(tiler->arena, cells);
    return STATUS_OK;
}

static Box box_of_middles(const vesica_layer *layer, List features)
{
    Box box = EMPTY_BOX;
    for (Index i = 0; i < features.count; i++) {
        Point middle = box_middle(layer->boxes.at[features.at[i]]);
        box = box_join(box, box_of(middle, middle));
    }
    return box;
}

/// Tiles are two thirds full on average, so that few must be divided again.
static Status divide(Tiler *tiler, Group whole)
{
    if (whole.weight <= tiler->budget)
        return whole.features.count ? add_batch(tiler, whole) : STATUS_OK;
    const vesica_layer *layer = layer_on(tiler->stage, tiler->stage->side);
    Box middles = whole.weight == whole.features.count ? whole.box : box_of_middles(layer, whole.features);
    Tiling tiling = tiling_over(
        middles, (Index)lesser(ceil(1.5 * (double)whole.weight / (double)tiler->budget), MOST_ASKED_TILES));
    Index count = tiling.columns * tiling.rows;
    if (count == 1)
        return add_batch(tiler, whole);
    Group *groups;
    TRY(ALLOC(tiler->arena, groups, count));
    TRY(deal(tiler, whole, tiling, groups));
    for (Index cell = 0; cell < count; cell++)
        TRY(divide(tiler, groups[cell]));
    return STATUS_OK;
}

/// A large feature is read for each batch that it meets, which costs little if the batch is as large.
static uint64_t choose_budget(const PointStage *stage, uint64_t point_count)
{
    const vesica_layer *other = layer_on(stage, !stage->side);
    uint64_t most = plan_batch_points(&stage->plan), budget = CACHED_POINTS, total = point_count;
    for (Index i = 0; i < other->weights.count; i++) {
        budget = other->weights.at[i] > budget ? other->weights.at[i] : budget;
        total += other->weights.at[i];
    }
    return total <= most || budget > most ? most : budget;
}

static Status plan_tiles(PointStage *stage)
{
    const vesica_layer *layer = layer_on(stage, stage->side);
    Tiler tiler = {.stage = stage, .arena = &stage->plan.context->task.arena};
    Group all = {.box = layer_extent(layer)};
    Index *features;
    TRY(ALLOC(tiler.arena, features, layer->weights.count));
    for (Index feature = 0; feature < layer->weights.count; feature++) {
        features[all.features.count] = feature;
        all.features.count += layer->weights.at[feature] > 0;
        all.weight += layer->weights.at[feature];
    }
    all.features.at = features;
    stage->is_plain = all.weight == all.features.count && !layer->has_z && !layer->has_m;
    tiler.budget = choose_budget(stage, all.weight);
    TRY(divide(&tiler, all));
    stage->windows = tiler.windows.at;
    return STATUS_OK;
}

/// Whether the other layer has pieces beside those that it shares with the points.
static bool other_has_pieces(const PointStage *stage)
{
    return stage->kinds & (stage->side ? KEEP_LONE_INPUT : KEEP_LONE_METHOD | KEEP_WHOLE_METHOD);
}

Status point_stage_plan(vesica_context *context, unsigned kinds, const vesica_layer *const layers[2],
                        int side, PointStage *stage)
{
    *stage = (PointStage){.kinds = kinds, .side = side};
    TRY(batch_plan_init(context, (LayerIndex){.layer = layers[0]}, (LayerIndex){.layer = layers[1]},
                        &stage->plan));
    TRY(layer_index_make_flat(&context->task, layers[!side], &stage->plan.indexes[!side]));
    TRY(ALLOC_ZERO(&context->task.arena, stage->is_left[side], layers[side]->boxes.count));
    stage->plan.work = locate_batch;
    stage->plan.settings = stage;
    stage->plan.share = other_has_pieces(stage) ? 0.25 : 0.75;
    return plan_tiles(stage);
}

/// At full precision, a point's pieces depend on the features whose boxes it is in, and on those that meet
/// them. Finding these is given up if they are many.
static Status narrow_others(PointStage *stage, List points)
{
    Arena *arena = &stage->plan.context->task.arena;
    const LayerIndex *index = &stage->plan.indexes[!stage->side];
    Index count = index->layer->boxes.count;
    Indices found = {0};
    for (Index i = 0; i < points.count && found.count <= count; i++) {
        Box box = layer_on(stage, stage->side)->boxes.at[points.at[i]];
        TRY(layer_index_find(index, arena, ALL_TIERS, box_pad(box, clearance_of(stage)), 0, &found));
    }
    TRY(indices_sort_unique(arena, &found));
    if (found.count > count / 2)
        return STATUS_OK;
    for (Index i = 0, nearest = found.count; i < nearest && found.count <= 2 * count; i++) {
        Box box = index->layer->boxes.at[found.at[i]];
        TRY(layer_index_find(index, arena, ALL_TIERS, box_pad(box, clearance_of(stage)), 0, &found));
    }
    if (found.count > 2 * count)
        return STATUS_OK;
    TRY(ALLOC_ZERO(arena, stage->is_left[!stage->side], count));
    for (Index i = 0; i < found.count; i++)
        stage->is_left[!stage->side][found.at[i]] = true;
    return STATUS_OK;
}

Status point_stage_run(PointStage *stage)
{
    Task *task = &stage->plan.context->task;
    TRY(batch_plan_run(&stage->plan));
    Indices left = {0};
    Index count = layer_on(stage, stage->side)->boxes.count;
    for (Index feature = 0; feature < count; feature++)
        if (stage->is_left[stage->side][feature])
            TRY(PUSH(&task->arena, left, feature));
    shortcut_note(task, SHORTCUT_LOCATE_POINTS, left.count < count);
    stage->needs_map = left.count || other_has_pieces(stage);
    bool can_narrow = !other_has_pieces(stage) && precision_is_full(stage->plan.precision) &&
                      left.count < layer_on(stage, !stage->side)->boxes.count / 2;
    return left.count && can_narrow ? narrow_others(stage, list_of(left)) : STATUS_OK;
}
