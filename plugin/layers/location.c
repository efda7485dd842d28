// A layer's map, kept for point location.
#include "layers/layer.h"
#include "ops/labelled_map.h"

#include <stdlib.h>

struct vesica_map {
    Arena arena;
    Geometry geometry;
    LabelledMap labelled;
    ARRAY(int64_t) features;
};

static Status build(vesica_context *context, const vesica_layer *layer, vesica_map *map)
{
    Task *task = &context->task;
    Bytes buffer = {0};
    for (Index feature = 0; feature < layer->boxes.count; feature++) {
        geometry_begin_feature(&map->geometry);
        TRY(layer_read(task, layer, feature, &buffer, &map->geometry));
    }
    TRY(labelled_map_build(task, &map->geometry, context->precision, &map->labelled));
    context->error_bound = map->labelled.map.error_bound;
    TRY(map_prepare_location(task, &map->labelled.map)); // so that a question allocates nothing in the map
    return task_progress(task, 1);
}

static Status new_map(vesica_context *context, const vesica_layer *layer, vesica_map **map)
{
    REQUIRE(context, map);
    *map = NULL;
    REQUIRE(context, layer);
    vesica_map *made = malloc(sizeof *made);
    if (!made)
        return STATUS_NO_MEMORY;
    *made = (vesica_map){0};
    Status status = build(context, layer, made);
    if (status != STATUS_OK) {
        free(made);
        return status;
    }
    made->arena = context->task.arena; // The call's memory is the map.
    context->task.arena = (Arena){0};
    *map = made;
    return STATUS_OK;
}

vesica_status vesica_map_new(vesica_context *context, const vesica_layer *layer, vesica_map **map)
{
    return CALL(context, new_map(context, layer, map));
}

void vesica_map_free(vesica_map *map)
{
    if (map)
        arena_free(&map->arena);
    free(map);
}

static Status locate(vesica_context *context, vesica_map *map, Point point, int *dimension,
                     const int64_t **features, size_t *feature_count)
{
    REQUIRE(context, map);
    if (!isfinite(point.x) || !isfinite(point.y))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the point %g %g is not finite", point.x, point.y);
    Cell cell;
    TRY(map_locate(&context->task, &map->labelled.map, point, &cell));
    Cover cover = {0};
    TRY(labelled_map_cover(&context->task.arena, &map->labelled, cell, &cover));
    map->features.count = 0;
    for (Index i = 0; i < cover.count; i++)
        TRY(PUSH(&map->arena, map->features, pair_high(cover.at[i])));
    if (dimension)
        *dimension = cell.dimension;
    if (features)
        *features = map->features.at;
    if (feature_count)
        *feature_count = map->features.count;
    return STATUS_OK;
}

vesica_status vesica_map_locate(vesica_context *context, vesica_map *map, double x, double y, int *dimension,
                                const int64_t **features, size_t *feature_count)
{
    return CALL(context, locate(context, map, (Point){x, y}, dimension, features, feature_count));
}
