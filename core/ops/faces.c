// Each tool only decides which faces to give, and with which parents.
#include "ops/faces.h"

#include "ops/extract.h"
#include "ops/lenses/lens_face.h"

typedef struct {
    Extractor extractor;
    const PieceConsumer *consumer;
    Geometry out;
} FaceWriter;

static Status writer_init(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer,
                          FaceWriter *writer)
{
    *writer = (FaceWriter){.consumer = consumer};
    return extractor_init(task, labelled, &writer->extractor);
}

static Status give(FaceWriter *writer, Index face, Lineage lineage, List parents, const char *remark)
{
    geometry_restart(&writer->out);
    TRY(extract_piece(&writer->extractor, (Piece){.cells[2] = {&face, 1}}, &lineage, &writer->out));
    return writer->consumer->take(writer->consumer->user, writer->extractor.task, &writer->out, parents,
                                  remark);
}

static Lineage lineage_of(List cover)
{
    return (Lineage){.parents = {cover.at[0], cover.count > 1 ? cover.at[1] : NONE}};
}

Status planarize(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer)
{
    FaceWriter writer;
    Pairs faces = {0};
    TRY(writer_init(task, labelled, consumer, &writer));
    for (Index face = 0; face < map_face_count(&labelled->map); face++) {
        List cover = lists_get(labelled->covers, face);
        if (cover.count && consumer_wants(consumer, cover.at[0]))
            TRY(PUSH(&task->arena, faces, pair_of(cover.at[0], face)));
    }
    TRY(pairs_sort(&task->arena, faces));
    for (Index i = 0; i < faces.count; i++) {
        List cover = lists_get(labelled->covers, pair_low(faces.at[i]));
        TRY(give(&writer, pair_low(faces.at[i]), lineage_of(cover), cover, NULL));
    }
    return STATUS_OK;
}

Status polygonize(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer)
{
    FaceWriter writer;
    TRY(writer_init(task, labelled, consumer, &writer));
    for (Index face = OUTER_FACE + 1; face < map_face_count(&labelled->map); face++)
        TRY(give(&writer, face, ANY_LINEAGE, (List){0}, NULL));
    return STATUS_OK;
}

/// Lists the features that cover a face next to this one, in rising order.
static Status find_neighbours(Arena *arena, const LabelledMap *labelled, Index face, Pairs *found,
                              Indices *neighbours)
{
    const Map *map = &labelled->map;
    List cycles = lists_get(map->cycles, face);
    found->count = neighbours->count = 0;
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do {
            List cover = lists_get(labelled->covers, map->face[half_twin(half)]);
            for (Index j = 0; j < cover.count; j++)
                TRY(PUSH(arena, *found, cover.at[j]));
        } while ((half = map->next[half]) != cycles.at[i]);
    }
    TRY(pairs_sort_unique(arena, found));
    for (Index i = 0; i < found->count; i++)
        TRY(PUSH(arena, *neighbours, pair_low(found->at[i])));
    return STATUS_OK;
}

Status check_coverage(Task *task, const LabelledMap *labelled, double overlap_tolerance,
                      const PieceConsumer *consumer)
{
    FaceWriter writer;
    Pairs found = {0};
    Indices neighbours = {0};
    TRY(writer_init(task, labelled, consumer, &writer));
    for (Index face = OUTER_FACE + 1; face < map_face_count(&labelled->map); face++) {
        List cover = lists_get(labelled->covers, face);
        if (cover.count == 1 || face_is_in_lens(task->scratch, labelled, face, overlap_tolerance))
            continue;
        if (cover.count) {
            TRY(give(&writer, face, lineage_of(cover), cover, "overlap"));
            continue;
        }
        TRY(find_neighbours(&task->arena, labelled, face, &found, &neighbours));
        if (neighbours.count)
            TRY(give(&writer, face, ANY_LINEAGE, list_of(neighbours), "gap"));
    }
    return STATUS_OK;
}
