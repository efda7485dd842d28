// Each tool only decides which faces to give, and with which parents.
#include "ops/faces.h"

#include "ops/sketch.h"

typedef struct {
    Sketcher sketcher;
    const Sink *sink;
    Drawing out;
} Giver;

static Status giver_init(Task *task, const Chart *chart, const Sink *sink, Giver *giver)
{
    *giver = (Giver){.sink = sink};
    return sketcher_init(task, chart, &giver->sketcher);
}

static Status give(Giver *giver, Index face, Lineage lineage, List parents, const char *remark)
{
    drawing_restart(&giver->out);
    TRY(sketch_piece(&giver->sketcher, (Piece){.cells[2] = {&face, 1}}, &lineage, &giver->out));
    return giver->sink->take(giver->sink->user, giver->sketcher.task, &giver->out, parents, remark);
}

static Lineage lineage_of(List cover)
{
    return (Lineage){.parents = {cover.at[0], cover.count > 1 ? cover.at[1] : NONE}};
}

Status planarize(Task *task, const Chart *chart, const Sink *sink)
{
    Giver giver;
    Pairs faces = {0};
    TRY(giver_init(task, chart, sink, &giver));
    for (Index face = 0; face < map_face_count(&chart->map); face++) {
        List cover = lists_get(chart->covers, face);
        if (cover.count && sink_wants(sink, cover.at[0]))
            TRY(PUSH(&task->arena, faces, pair_of(cover.at[0], face)));
    }
    TRY(pairs_sort(&task->arena, faces));
    for (Index i = 0; i < faces.count; i++) {
        List cover = lists_get(chart->covers, pair_low(faces.at[i]));
        TRY(give(&giver, pair_low(faces.at[i]), lineage_of(cover), cover, NULL));
    }
    return STATUS_OK;
}

Status polygonize(Task *task, const Chart *chart, const Sink *sink)
{
    Giver giver;
    TRY(giver_init(task, chart, sink, &giver));
    for (Index face = OUTER_FACE + 1; face < map_face_count(&chart->map); face++)
        TRY(give(&giver, face, ANY_LINEAGE, (List){0}, NULL));
    return STATUS_OK;
}

/// Lists the features that cover a face next to this one, in rising order.
static Status find_neighbours(Arena *arena, const Chart *chart, Index face, Pairs *found, Indices *neighbours)
{
    const Map *map = &chart->map;
    List cycles = lists_get(map->cycles, face);
    found->count = neighbours->count = 0;
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do {
            List cover = lists_get(chart->covers, map->face[half_twin(half)]);
            for (Index j = 0; j < cover.count; j++)
                TRY(PUSH(arena, *found, cover.at[j]));
        } while ((half = map->next[half]) != cycles.at[i]);
    }
    TRY(pairs_sort_unique(arena, found));
    for (Index i = 0; i < found->count; i++)
        TRY(PUSH(arena, *neighbours, pair_low(found->at[i])));
    return STATUS_OK;
}

Status check_coverage(Task *task, const Chart *chart, const Sink *sink)
{
    Giver giver;
    Pairs found = {0};
    Indices neighbours = {0};
    TRY(giver_init(task, chart, sink, &giver));
    for (Index face = OUTER_FACE + 1; face < map_face_count(&chart->map); face++) {
        List cover = lists_get(chart->covers, face);
        if (cover.count > 1)
            TRY(give(&giver, face, lineage_of(cover), cover, "overlap"));
        if (cover.count)
            continue;
        TRY(find_neighbours(&task->arena, chart, face, &found, &neighbours));
        if (neighbours.count)
            TRY(give(&giver, face, ANY_LINEAGE, list_of(neighbours), "gap"));
    }
    return STATUS_OK;
}
