#include "ops/coverage/borders.h"

#include "number/double_double.h"

Status face_list_halves(Arena *arena, const Map *map, Index face, Indices *halves)
{
    List cycles = lists_get(map->cycles, face);
    halves->count = 0;
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do
            TRY(PUSH(arena, *halves, half));
        while ((half = map->next[half]) != cycles.at[i]);
    }
    return STATUS_OK;
}

static Box face_box(const Map *map, Index face)
{
    List cycles = lists_get(map->cycles, face);
    Box box = EMPTY_BOX;
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do {
            Curve curve = map_curve(map, half_edge(half));
            box = box_join(box, curve_ops(curve)->box(curve));
        } while ((half = map->next[half]) != cycles.at[i]);
    }
    return box;
}

FaceSize face_measure(const Map *map, Index face)
{
    List cycles = lists_get(map->cycles, face);
    Box box = face_box(map, face);
    DoubleDouble area = {0, 0}, perimeter = {0, 0};
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do {
            Curve curve = map_curve(map, half_edge(half));
            double share =
                point_cross(point_sub(curve.start, box_middle(box)), point_sub(curve.end, curve.start)) / 2 +
                curve_ops(curve)->lens_area(curve);
            area = dd_add(area, (DoubleDouble){half % 2 ? -share : share, 0});
            perimeter = dd_add(perimeter, (DoubleDouble){curve_ops(curve)->length(curve), 0});
        } while ((half = map->next[half]) != cycles.at[i]);
    }
    return (FaceSize){box, area.high, perimeter.high};
}

Status borders_measure(Arena *arena, const Map *map, Index face, OwnerFn owner_of, const void *user,
                       Borders *borders)
{
    Pairs *sides = &borders->sides;
    sides->count = borders->all.count = 0;
    TRY(face_list_halves(arena, map, face, &borders->halves));
    for (Index i = 0; i < borders->halves.count; i++) {
        Index half = borders->halves.at[i];
        TRY(PUSH(arena, *sides, pair_of(owner_of(user, map->face[half_twin(half)]), half_edge(half))));
    }
    TRY(pairs_sort(arena, *sides));
    DoubleDouble perimeter = {0, 0};
    borders->longest = 0;
    for (Index i = 0; i < sides->count;) {
        Index feature = pair_high(sides->at[i]);
        DoubleDouble length = {0, 0};
        for (; i < sides->count && pair_high(sides->at[i]) == feature; i++) {
            Curve curve = map_curve(map, pair_low(sides->at[i]));
            length = dd_add(length, (DoubleDouble){curve_ops(curve)->length(curve), 0});
        }
        TRY(PUSH(arena, borders->all, (Border){feature, length.high}));
        perimeter = dd_add(perimeter, length);
        if (feature != NONE)
            borders->longest = greater(borders->longest, length.high);
    }
    borders->perimeter = perimeter.high;
    return STATUS_OK;
}

double borders_length(const Borders *borders, Index feature)
{
    Index place = LOWER_BOUND(borders->all, feature, feature);
    return place < borders->all.count && borders->all.at[place].feature == feature
               ? borders->all.at[place].length
               : 0;
}
