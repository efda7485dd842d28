// A piece that gains slivers is united with them. That keeps every node, so it still matches its neighbours.
#include "layers/sliver_stage.h"

#include "formats/wkb/wkb.h"
#include "ops/coverage/clean.h"
#include "ops/overlay.h"

Status sliver_stage_hold(void *user, const OutputPiece *piece)
{
    SliverStage *stage = user;
    stage->parent_count = piece->parent_count;
    TRY(PUSH(&stage->pieces.context->task.arena, stage->keys,
             pair_of((Index)piece->parents[0], piece->parent_count > 1 ? (Index)piece->parents[1] : NONE)));
    return temp_layer_add(&stage->pieces, piece);
}

typedef struct {
    const SliverStage *stage;
    Slivers slivers;
    Lists gains;       ///< For each piece, the slivers of others that it gets.
    Index *first_part; ///< For each piece.
} Merger;

typedef Status (*PieceStep)(Task *task, Merger *merger, Index piece);

static Status read_piece(Task *task, const Merger *merger, Index piece, Geometry *geometry)
{
    const TempLayer *pieces = &merger->stage->pieces;
    *geometry = (Geometry){.feature_count = 1};
    TRY(layer_read(task, &pieces->layer, piece, &(Bytes){0}, geometry));
    return layer_trace(&task->arena, &pieces->layer, 0, piece, 0, geometry);
}

static Status collect(Task *task, Merger *merger, Index piece)
{
    Geometry geometry;
    TRY(read_piece(task, merger, piece, &geometry));
    merger->first_part[piece] = merger->slivers.parts.count;
    return slivers_collect(task->scratch, &merger->slivers, piece, &geometry);
}

static Status find_seams(Task *task, Merger *merger, Index piece)
{
    Geometry geometry;
    TRY(read_piece(task, merger, piece, &geometry));
    return slivers_find_seams(task->scratch, &merger->slivers, &geometry);
}

static Status deliver_as(const SliverStage *stage, Index piece, OutputPiece output)
{
    Index keys[] = {pair_high(stage->keys.at[piece]), pair_low(stage->keys.at[piece])};
    const int64_t parents[] = {keys[0] == NONE ? -1 : (int64_t)keys[0],
                               keys[1] == NONE ? -1 : (int64_t)keys[1]};
    output.parents = parents;
    output.parent_count = stage->parent_count;
    if (!portion_has(stage->portion, &output))
        return STATUS_OK;
    TRY(context_show_provenance(stage->pieces.context, output.provenance));
    return stage->deliver(stage->receiver, &output);
}

static Status copy_sliver(Arena *arena, const Slivers *slivers, Index sliver, Geometry *out)
{
    Index first = geometry_first_path(&slivers->geometry, sliver);
    for (Index path = first, end = geometry_end_of_part(&slivers->geometry, first); path < end; path++)
        TRY(geometry_copy_path(arena, out, &slivers->geometry, path));
    return STATUS_OK;
}

static Status tell_change(Task *task, const Merger *merger, Index sliver)
{
    Part part = merger->slivers.parts.at[merger->slivers.part_of.at[sliver]];
    Geometry geometry = {.feature_count = 1};
    OutputPiece change = {.remark = CLEAN_LOST, .area = -part.area};
    TRY(copy_sliver(&task->arena, &merger->slivers, sliver, &geometry));
    TRY(output_piece_encode(task, &geometry, &(Bytes){0}, &change));
    TRY(deliver_as(merger->stage, part.piece, change));
    change.remark = CLEAN_GAINED;
    change.area = part.area;
    return deliver_as(merger->stage, part.heir, change);
}

/// Draws what a piece keeps, and the slivers that it gains.
static Status gather_parts(Task *task, const Merger *merger, Index piece, Geometry *out)
{
    Geometry own;
    TRY(read_piece(task, merger, piece, &own));
    for (Index path = 0, parts = merger->first_part[piece]; path < own.paths.count; path++) {
        Role role = own.paths.at[path].role;
        parts += role == ROLE_SHELL;
        if (role_dimension(role) < 2 || merger->slivers.parts.at[parts - 1].heir == piece)
            TRY(geometry_copy_path(&task->arena, out, &own, path));
    }
    List gains = lists_get(merger->gains, piece);
    for (Index i = 0; i < gains.count; i++) {
        TRY(copy_sliver(&task->arena, &merger->slivers, gains.at[i], out));
        if (merger->stage->tells_changes)
            TRY(tell_change(task, merger, gains.at[i]));
    }
    return STATUS_OK;
}

static bool has_changed(const Merger *merger, Index piece)
{
    const Slivers *slivers = &merger->slivers;
    for (Index part = merger->first_part[piece];
         part < slivers->parts.count && slivers->parts.at[part].piece == piece; part++)
        if (slivers->parts.at[part].heir != piece)
            return true;
    return lists_get(merger->gains, piece).count > 0;
}

static Status give(Task *task, Merger *merger, Index piece)
{
    OutputPiece output = {0};
    if (!has_changed(merger, piece)) {
        TRY(temp_layer_get(task, &merger->stage->pieces, piece, &(Bytes){0}, &output));
        return deliver_as(merger->stage, piece, output);
    }
    Geometry parts = {.feature_count = 1}, united = {.feature_count = 1};
    PieceConsumer consumer = consumer_into_geometry(&united);
    LabelledMap labelled;
    TRY(gather_parts(task, merger, piece, &parts));
    if (!parts.paths.count)
        return STATUS_OK;
    TRY(labelled_map_build(task, &parts, (Precision){0}, &labelled));
    TRY(repair_features(task, &labelled, &consumer));
    TRY(output_piece_encode(task, &united, &(Bytes){0}, &output));
    return deliver_as(merger->stage, piece, output);
}

static Status for_each_piece(Merger *merger, const Index *order, PieceStep step)
{
    Task *task = &merger->stage->pieces.context->task, helper = task_helper(task);
    Status status = STATUS_OK;
    for (Index i = 0; i < merger->stage->keys.count && status == STATUS_OK; i++) {
        arena_reset(&helper.arena);
        status = step(&helper, merger, order[i]);
        if (status == STATUS_OK && i % PIECES_PER_REPORT == 0)
            status = task_poll(task);
    }
    return task_dismiss(task, &helper, status);
}

static bool key_precedes(void *user, Index a, Index b)
{
    const Pair *keys = user;
    return keys[a] < keys[b];
}

static Status merge_slivers(const SliverStage *stage)
{
    Arena *arena = &stage->pieces.context->task.arena;
    Merger merger = {stage, .slivers = {arena, .minimum_area = stage->pieces.context->minimum_area}};
    Index *order;
    Pairs gains = {0};
    TRY(ALLOC(arena, merger.first_part, stage->keys.count));
    TRY(indices_count_up(arena, stage->keys.count, &order));
    TRY(indices_sort(arena, order, stage->keys.count, key_precedes, stage->keys.at));
    TRY(for_each_piece(&merger, order, collect));
    if (merger.slivers.table.count)
        TRY(for_each_piece(&merger, order, find_seams));
    TRY(slivers_find_heirs(&merger.slivers, stage->affinity, stage->affinity_user));
    for (const Part *part = merger.slivers.parts.at;
         part < merger.slivers.parts.at + merger.slivers.parts.count; part++)
        if (part->heir != part->piece)
            TRY(PUSH(arena, gains, pair_of(part->heir, part->sliver)));
    TRY(lists_from_pairs(arena, gains, stage->keys.count, &merger.gains));
    return for_each_piece(&merger, order, give);
}

Status sliver_stage_finish(SliverStage *stage, Status status)
{
    if (status == STATUS_OK)
        status = merge_slivers(stage);
    layer_clear(&stage->pieces.layer);
    return status;
}
