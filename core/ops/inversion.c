#include "ops/inversion.h"

#include "map/cover.h"

static bool holds(List list, Index item)
{
    for (Index i = 0; i < list.count; i++)
        if (list.at[i] == item)
            return true;
    return false;
}

/// Lists the features whose rings bound a face, or none if it is too wide to come of flattening.
static Status find_borders(Arena *arena, const LabelledMap *labelled, Index face, Indices *borders)
{
    const Map *map = &labelled->map;
    List cycles = lists_get(map->cycles, face);
    double perimeter = 0;
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do {
            Curve curve = map_curve(map, half_edge(half));
            List terms = lists_get(map->labels, half_edge(half));
            perimeter += curve_ops(curve)->length(curve);
            for (Index k = 0; k < terms.count; k++)
                TRY(PUSH(arena, *borders, labelled_map_term_path(labelled, terms.at[k])->feature));
            half = map->next[half];
        } while (half != cycles.at[i]);
    }
    if (map_face_area(map, face) > labelled->flattening * perimeter)
        borders->count = 0;
    return STATUS_OK;
}

typedef struct {
    Index face;
    List cover, inverted, borders;
} Sliver;

/// Keeps of the features from `first` up to `end` those that stay. Each inversion takes away one neighbour,
/// but never the last.
static Status keep_cover(Arena *arena, Sliver sliver, Index first, Index end, Pairs *covered)
{
    Index inversions = 0, neighbours = 0;
    for (Index i = 0; i < sliver.inverted.count; i++)
        inversions += sliver.inverted.at[i] >= first && sliver.inverted.at[i] < end &&
                      holds(sliver.borders, sliver.inverted.at[i]);
    for (Index i = 0; i < sliver.cover.count && inversions; i++) {
        Index feature = sliver.cover.at[i];
        neighbours += feature >= first && feature < end && holds(sliver.borders, feature) &&
                      !holds(sliver.inverted, feature);
    }
    Index places = neighbours > inversions ? neighbours - inversions : 1;
    for (Index i = 0; i < sliver.cover.count; i++) {
        Index feature = sliver.cover.at[i];
        bool is_at_stake = neighbours > 0 && holds(sliver.borders, feature);
        if (feature < first || feature >= end ||
            (is_at_stake && (holds(sliver.inverted, feature) || places == 0)))
            continue;
        places -= is_at_stake;
        TRY(PUSH(arena, *covered, pair_of(sliver.face, feature)));
    }
    return STATUS_OK;
}

static Status settle_covers(Task *task, LabelledMap *labelled, Index first_method)
{
    Arena *arena = &task->arena;
    Lists inversions;
    Pairs covered = {0};
    Indices borders = {0};
    TRY(map_find_inversions(task, &labelled->map, labelled->input, &inversions));
    for (Index face = 0; face < map_face_count(&labelled->map); face++) {
        Sliver sliver = {face, lists_get(labelled->covers, face), .inverted = lists_get(inversions, face)};
        borders.count = 0;
        if (sliver.inverted.count > 0 && sliver.cover.count > 1)
            TRY(find_borders(arena, labelled, face, &borders));
        sliver.borders = list_of(borders);
        TRY(keep_cover(arena, sliver, 0, first_method, &covered));
        TRY(keep_cover(arena, sliver, first_method, NONE, &covered));
    }
    return lists_from_pairs(arena, covered, map_face_count(&labelled->map), &labelled->covers);
}

Status settle_inversions(Task *task, const LabelledMap **labelled, Index first_method)
{
    if ((*labelled)->flattening == 0)
        return STATUS_OK;
    LabelledMap *settled;
    TRY(ALLOC(&task->arena, settled, 1));
    *settled = **labelled;
    *labelled = settled;
    return settle_covers(task, settled, first_method);
}
