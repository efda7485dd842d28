// Filling layers.
#include "layers/layer.h"

#include "formats/wkb/wkb.h"
#include "geometry/measure.h"
#include "geometry/provenance.h"

#include <stdlib.h>

/// A layer keeps this share of the memory budget, and puts the rest of its geometries in a file.
enum { MEMORY_SHARES = 6 };

Status layer_append_within(vesica_context *context, vesica_layer *layer, const void *wkb, size_t size)
{
    Task helper = task_helper(&context->task);
    return task_dismiss(&context->task, &helper, layer_append(&helper, layer, wkb, size, context->memory));
}

void layer_clear(vesica_layer *layer)
{

    store_free(&layer->store);
    arena_free(&layer->arena);
    *layer = (vesica_layer){0};
}

/// `flaws` is NULL to refuse a broken geometry.
static Status append(Task *task, vesica_layer *layer, const void *wkb, size_t size, uint64_t memory,
                     Faults *flaws)
{
    if (layer->boxes.count == MAX_FEATURES)
        return FAIL(task, STATUS_LIMIT, "a layer has more than %d features, which is the limit",
                    MAX_FEATURES);
    Geometry geometry = {.feature_count = 1};
    Stored stored = {0};
    if (wkb)
        TRY(flaws ? wkb_read_mended(task, wkb, size, &geometry, NULL, flaws)
                  : wkb_read(task, wkb, size, &geometry, NULL));
    Box box = geometry_box(task->scratch, &geometry);
    if (!(box_magnitude(box) <= MAX_MAGNITUDE))
        return FAIL(task, STATUS_LIMIT, "an arc bulges past the limit on coordinates, %g", MAX_MAGNITUDE);
    TRY(RESERVE(&layer->arena, layer->geometries, 1));
    TRY(RESERVE(&layer->arena, layer->boxes, 1));
    TRY(RESERVE(&layer->arena, layer->fills, 1));
    TRY(RESERVE(&layer->arena, layer->has_holes, 1));
    TRY(RESERVE(&layer->arena, layer->is_null, 1));
    TRY(RESERVE(&layer->arena, layer->weights, 1));
    if (geometry.paths.count || (flaws && flaws->count))
        TRY(store_put(task, &layer->store, wkb, (Index)size, memory / MEMORY_SHARES, &stored));

    layer->extent = box_join(layer_extent(layer), box);
    layer->geometries.at[layer->geometries.count++] = stored;
    layer->boxes.at[layer->boxes.count++] = box;
    layer->fills.at[layer->fills.count++] =
        box_fill(box, rough_area(task->scratch, &geometry, 0, geometry.paths.count));
    layer->has_holes.at[layer->has_holes.count++] = geometry_has_holes(&geometry);
    layer->is_null.at[layer->is_null.count++] = !wkb;
    layer->weights.at[layer->weights.count++] = geometry.points.count;
    layer->arc_count += geometry_count_arcs(&geometry);
    layer->has_z |= geometry.has_z;
    layer->has_m |= geometry.has_m;
    for (Index path = 0; path < geometry.paths.count; path++)
        layer->dimensions |= 1 << role_dimension(geometry.paths.at[path].role);

    return STATUS_OK;
}

Status layer_append(Task *task, vesica_layer *layer, const void *wkb, size_t size, uint64_t memory)
{
    return append(task, layer, wkb, size, memory, NULL);
}

Status layer_read(Task *task, const vesica_layer *layer, Index feature, Bytes *buffer, Geometry *geometry)
{
    Stored stored = layer->geometries.at[feature];
    const unsigned char *wkb;
    if (!stored.size)
        return STATUS_OK;
    TRY(store_get(task, &layer->store, stored, buffer, &wkb));
    return wkb_read_mended(task, wkb, stored.size, geometry, NULL, &(Faults){0});
}

void layer_prefetch(const vesica_layer *layer, List features, Index offset)
{
    enum { BYTES_AHEAD = 3, PLACE_AHEAD = 8, CACHE_LINE = 64, MOST_BYTES = 1024 };
    if (features.count <= PLACE_AHEAD)
        return;
    __builtin_prefetch(&layer->geometries.at[features.at[PLACE_AHEAD] - offset]);
    __builtin_prefetch(&layer->boxes.at[features.at[PLACE_AHEAD] - offset]);
    Stored stored = layer->geometries.at[features.at[BYTES_AHEAD] - offset];
    for (Index at = 0; stored.memory && at < stored.size && at < MOST_BYTES; at += CACHE_LINE)
        __builtin_prefetch(stored.memory + at);
}

Status layer_trace(Arena *arena, const vesica_layer *layer, Index side, Index feature, Index first_path,
                   Geometry *geometry)
{
    if (!layer->provenance_ends.count)
        return provenance_begin(arena, geometry, first_path, side, feature);
    Index first = feature ? layer->provenance_ends.at[feature - 1] : 0,
          count = layer->provenance_ends.at[feature] - first;
    return count ? provenance_import(arena, geometry, first_path,
                                     (Provenances){layer->provenance.at + first, count, 0})
                 : STATUS_OK;
}

static Status new_layer(vesica_context *context, vesica_layer **layer)
{
    REQUIRE(context, layer);
    if (!(*layer = malloc(sizeof **layer)))
        return STATUS_NO_MEMORY;
    **layer = (vesica_layer){0};
    return STATUS_OK;
}

vesica_status vesica_layer_new(vesica_context *context, vesica_layer **layer)
{
    return CALL(context, new_layer(context, layer));
}

void vesica_layer_free(vesica_layer *layer)
{
    if (layer)
        layer_clear(layer);
    free(layer);
}

static Status add_feature(vesica_context *context, vesica_layer *layer, const void *wkb, size_t size)
{
    REQUIRE(context, layer);
    return append(&context->task, layer, wkb, size, context->memory,
                  context->keep_broken ? &(Faults){0} : NULL);
}

vesica_status vesica_layer_add(vesica_context *context, vesica_layer *layer, const void *wkb, size_t size)
{
    return CALL(context, add_feature(context, layer, wkb, size));
}

int64_t vesica_layer_count(const vesica_layer *layer)
{
    return layer ? layer->boxes.count : 0;
}

int64_t vesica_layer_count_arcs(const vesica_layer *layer)
{
    return layer ? layer->arc_count : 0;
}

int vesica_layer_dimensions(const vesica_layer *layer)
{
    return layer ? layer->dimensions : 0;
}
