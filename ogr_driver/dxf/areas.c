// Both questions are answered by the faces of one planar map, and the loops that cover each.
#include "dxf/areas.h"

#include "io/geometry.h"

/// The engine's calls here only interpret the file, so they take none of the job's options.
static vesica_context *plain_context(void)
{
    vesica_context *context = vesica_context_new();
    vesica_context_set_threads(context, 1);
    return context;
}

static bool finish(Job *job, vesica_context *context, vesica_status status)
{
    if (status != VESICA_OK)
        job_fail(job, "cannot make areas of a drawing's loops: %s", vesica_context_error(context));
    vesica_context_free(context);
    return status == VESICA_OK;
}

static Wkb write_ring(const Figure *rings, size_t index, bool with_z, Buffer *bytes)
{
    Trail ring = rings->trails.at[index];
    Figure view = {{trail_strokes(rings, ring), ring.count, 0}, {&(Trail){TRAIL_SHELL, 0, ring.count}, 1, 0}};
    return figure_write_wkb(&view, with_z, bytes);
}

static vesica_status planarize(vesica_context *context, const Figure *rings, bool with_z,
                               vesica_piece_fn face, void *user)
{
    vesica_layer *layer = NULL;
    Buffer bytes = {0};
    vesica_status status = vesica_layer_new(context, &layer);
    for (size_t i = 0; i < rings->trails.count && status == VESICA_OK; i++) {
        Wkb wkb = write_ring(rings, i, with_z, &bytes);
        status = vesica_layer_add(context, layer, wkb.bytes, wkb.size);
    }
    if (status == VESICA_OK)
        status = vesica_layer_planarize(context, layer, face, user);
    vesica_layer_free(layer);
    buffer_free(&bytes);
    return status;
}

typedef vesica_status (*Rewrite)(vesica_context *, const void *, size_t, unsigned char **, size_t *);

static vesica_status rewrite(vesica_context *context, Rewrite call, Buffer *bytes)
{
    unsigned char *wkb = NULL;
    size_t size = 0;
    vesica_status status = call(context, bytes->at, bytes->size, &wkb, &size);
    buffer_clear(bytes);
    if (status == VESICA_OK)
        buffer_add(bytes, wkb, size);
    vesica_free(wkb);
    return status;
}

typedef struct {
    const Figure *loops;
    size_t fill_depth;
    Buffer *collection;
    uint32_t count;
} Filling;

static int keep_if_filled(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                          size_t parent_count)
{
    Filling *filling = user;
    size_t always = 0;
    for (size_t i = 0; i < parent_count; i++)
        always += filling->loops->trails.at[parents[i]].role == TRAIL_SHELL;
    size_t depth = parent_count < filling->fill_depth ? parent_count : filling->fill_depth;
    if ((always > depth ? always : depth) % 2 == 1) {
        buffer_add(filling->collection, wkb, size);
        filling->count++;
    }
    return 0;
}

bool areas_fill_hatch(Job *job, const Figure *loops, size_t fill_depth, bool with_z, Buffer *bytes)
{
    if (loops->trails.count == 1) {
        write_ring(loops, 0, with_z, bytes);
        return true;
    }
    enum { COUNT_AT = 5 };
    uint32_t words[] = {wkbGeometryCollection + (with_z ? 1000 : 0), 0};
    buffer_clear(bytes);
    buffer_add(bytes, &(char){CPL_IS_LSB}, 1);
    buffer_add(bytes, words, sizeof words);
    Filling filling = {loops, fill_depth, bytes, 0};
    vesica_context *context = plain_context();
    vesica_status status = planarize(context, loops, with_z, keep_if_filled, &filling);
    memcpy(bytes->at + COUNT_AT, &filling.count, sizeof filling.count);
    return finish(job, context, status == VESICA_OK ? rewrite(context, vesica_unary_union, bytes) : status);
}

/// The rings that cover every face of one ring, itself among them, in rising order.
typedef struct {
    int64_t *at;
    size_t count;
} Covers;

static void intersect(Covers *covers, const int64_t *rings, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0, j = 0; i < covers->count; i++) {
        while (j < count && rings[j] < covers->at[i])
            j++;
        if (j < count && rings[j] == covers->at[i])
            covers->at[kept++] = covers->at[i];
    }
    covers->count = kept;
}

static int narrow_covers(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                         size_t parent_count)
{
    (void)wkb, (void)size;
    for (size_t i = 0; i < parent_count; i++) {
        Covers *covers = (Covers *)user + parents[i];
        if (covers->at)
            intersect(covers, parents, parent_count);
        else
            *covers = (Covers){
                memcpy(CPLMalloc(parent_count * sizeof *parents), parents, parent_count * sizeof *parents),
                parent_count};
    }
    return 0;
}

/// The smallest ring around a ring, or SIZE_MAX. A ring's own copies have as many covers as it has.
static size_t find_parent(const Covers *covers, size_t ring)
{
    size_t parent = SIZE_MAX;
    for (size_t i = 0; i < covers[ring].count; i++) {
        size_t around = (size_t)covers[ring].at[i];
        if (covers[around].count < covers[ring].count &&
            (parent == SIZE_MAX || covers[around].count > covers[parent].count))
            parent = around;
    }
    return parent;
}

bool areas_nest(Job *job, const Figure *rings, Nesting *nestings)
{
    size_t count = rings->trails.count;
    Covers *covers = CPLCalloc(count, sizeof *covers);
    size_t *parents = CPLCalloc(count, sizeof *parents);
    vesica_context *context = plain_context();
    vesica_status status = planarize(context, rings, false, narrow_covers, covers);
    for (size_t i = 0; i < count; i++) {
        parents[i] = find_parent(covers, i);
        nestings[i] = (Nesting){TRAIL_SHELL, SIZE_MAX};
    }
    for (size_t i = count; i-- > 0;) {
        size_t depth = 0;
        for (size_t ring = parents[i]; ring != SIZE_MAX; ring = parents[ring])
            depth++;
        if (depth % 2 == 1) {
            nestings[i] = (Nesting){TRAIL_HOLE, nestings[parents[i]].next_hole};
            nestings[parents[i]].next_hole = i;
        }
        CPLFree(covers[i].at);
    }
    CPLFree(covers);
    CPLFree(parents);
    return finish(job, context, status);
}

bool areas_write_nested(Job *job, const Figure *rings, const Nesting *nestings, size_t shell, bool with_z,
                        Buffer *bytes)
{
    Figure polygon = {0};
    for (size_t ring = shell; ring != SIZE_MAX; ring = nestings[ring].next_hole)
        figure_copy_trail(&polygon, rings, ring, nestings[ring].role);
    figure_write_wkb(&polygon, with_z, bytes);
    figure_free(&polygon);
    if (nestings[shell].next_hole == SIZE_MAX)
        return true;
    vesica_context *context = plain_context(); // Holes may overlap, or be drawn twice.
    return finish(job, context, rewrite(context, vesica_make_valid, bytes));
}
