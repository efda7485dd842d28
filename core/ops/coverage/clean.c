// The shared gaps are cut and dealt out, and edges are joined again where the others that met them have gone.
#include "ops/coverage/clean.h"

#include "ops/coverage/gap_shares.h"
#include "ops/rejoin.h"

const char CLEAN_GAINED[] = "gained", CLEAN_LOST[] = "lost";

/// Replaces a labelled map, and the owners of its faces, by those with the shared gaps cut.
static Status cut_gaps(Task *task, double magnitude, LabelledMap *labelled, Ownership *ownership)
{
    Arena *arena = &task->arena;
    Map fine;
    Index *parents, *owners;
    Pairs covered = {0};
    TRY(map_refine(task, &labelled->map, ownership->cuts, magnitude, &fine, &parents));
    TRY(ALLOC(arena, owners, map_face_count(&fine)));
    for (Index face = 0; face < map_face_count(&fine); face++) {
        List cover = lists_get(labelled->covers, parents[face]);
        owners[face] = ownership->owners[parents[face]];
        for (Index i = 0; i < cover.count; i++)
            TRY(PUSH(arena, covered, pair_of(face, cover.at[i])));
    }
    labelled->map = fine;
    ownership->owners = owners;
    TRY(lists_from_pairs(arena, covered, map_face_count(&fine), &labelled->covers));
    return gaps_share_out(task, &fine, parents, ownership->claims, labelled->input->feature_count, owners);
}

/// For each feature, some faces.
typedef struct {
    Lists owned, gained, lost;
} Estates;

static Status list_estates(Arena *arena, const LabelledMap *labelled, const Index *owners, Estates *estates)
{
    Pairs owned = {0}, gained = {0}, lost = {0};
    for (Index face = 0; face < map_face_count(&labelled->map); face++) {
        List cover = lists_get(labelled->covers, face);
        if (owners[face] == NONE)
            continue;
        TRY(PUSH(arena, owned, pair_of(owners[face], face)));
        if (!cover.count)
            TRY(PUSH(arena, gained, pair_of(owners[face], face)));
        for (Index i = 0; i < cover.count; i++)
            if (cover.at[i] != owners[face])
                TRY(PUSH(arena, lost, pair_of(cover.at[i], face)));
    }
    TRY(lists_from_pairs(arena, owned, labelled->input->feature_count, &estates->owned));
    TRY(lists_from_pairs(arena, gained, labelled->input->feature_count, &estates->gained));
    return lists_from_pairs(arena, lost, labelled->input->feature_count, &estates->lost);
}

static Status find_joins(Task *task, const LabelledMap *labelled, Lists owned, double magnitude, Joins *joins,
                         double *error_bound)
{
    Selection selection = {0};
    for (Index feature = 0; feature < owned.count; feature++)
        TRY(PUSH(&task->arena, selection, (Piece){.key = feature, .cells[2] = lists_get(owned, feature)}));
    return rejoin_edges(task, labelled, selection, NULL,
                        precision_epsilon((Precision){.magnitude = magnitude}), joins, error_bound);
}

typedef struct {
    Extractor extractor;
    const PieceConsumer *consumer;
    Geometry out;
} EstateWriter;

static Status give(EstateWriter *writer, Index feature, Lists faces, Joins joins, const char *remark)
{
    Piece piece = {.cells[2] = lists_get(faces, feature)};
    if (!piece.cells[2].count)
        return STATUS_OK;
    geometry_restart(&writer->out);
    writer->extractor.joins = joins;
    TRY(extract_piece(&writer->extractor, piece, &(Lineage){.parents = {feature, NONE}}, &writer->out));
    return writer->consumer->take(writer->consumer->user, writer->extractor.task, &writer->out,
                                  (List){&feature, 1}, remark);
}

Status clean_give_features(Task *task, const LabelledMap *labelled, const CleanRules *rules,
                           Ownership ownership, bool tells_changes, const PieceConsumer *consumer,
                           double *error_bound)
{
    LabelledMap cut = *labelled;
    EstateWriter writer = {.consumer = consumer};
    Estates estates;
    Joins joins;
    if (ownership.cuts.count)
        TRY(cut_gaps(task, rules->magnitude, &cut, &ownership));
    TRY(list_estates(&task->arena, &cut, ownership.owners, &estates));
    TRY(find_joins(task, &cut, estates.owned, rules->magnitude, &joins, error_bound));
    *error_bound += cut.map.error_bound;
    TRY(extractor_init(task, &cut, &writer.extractor));
    for (Index feature = 0; feature < cut.input->feature_count; feature++) {
        if (!consumer_wants(consumer, feature))
            continue;
        if (tells_changes) {
            TRY(give(&writer, feature, estates.gained, (Joins){0}, CLEAN_GAINED));
            TRY(give(&writer, feature, estates.lost, (Joins){0}, CLEAN_LOST));
        }
        TRY(give(&writer, feature, estates.owned, joins, NULL));
    }
    return STATUS_OK;
}
