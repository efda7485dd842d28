// The input is made of whole numbers and written as text, so that it is the same on every platform.
#include "workload.h"

#include <stdio.h>
#include <string.h>

enum { PAIRS = 12, FEATURES = 24, EAST = 2600000, NORTH = 1200000 };

typedef struct {
    unsigned char *wkb;
    size_t size;
} Shape;

static void hear(Digest *digest, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        digest->hash = (digest->hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U; // FNV-1a
    digest->bytes += size;
}

static void expect_success(Digest *digest, vesica_context *context, vesica_status status)
{
    if (status == VESICA_OK)
        return;
    (void)fprintf(stderr, "%s\n", vesica_context_error(context));
    digest->failures++;
}

/// Hears a call's result, and frees it.
static void hear_shape(Digest *digest, vesica_context *context, vesica_status status, const Shape *shape)
{
    expect_success(digest, context, status);
    if (status == VESICA_OK)
        hear(digest, shape->wkb, shape->size);
    vesica_free(shape->wkb);
}

static int hear_piece(void *digest, const unsigned char *wkb, size_t size, const int64_t *parents,
                      size_t count)
{
    hear(digest, wkb, size);
    hear(digest, parents, count * sizeof *parents);
    return 0;
}

// Input ----------------------------------------------------------------------------------------

static int draw(uint64_t *seed, int count)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (int)(*seed >> 33) % count;
}

/// A disk, an arch or a triangle on a coarse lattice of a national grid, so that many of them touch.
static Shape random_shape(vesica_context *context, uint64_t *seed, int spread, Digest *digest)
{
    int kind = draw(seed, 3), x = EAST + draw(seed, spread), y = NORTH + draw(seed, spread);
    int east = x + 4 + draw(seed, 6), north = y + 2 + draw(seed, 6), middle = x + 1 + draw(seed, 3);
    char text[512];
    if (kind == 0)
        (void)snprintf(text, sizeof text, "CURVEPOLYGON(CIRCULARSTRING(%d %d,%d %d,%d %d))", x, y, east, y, x,
                       y);
    else if (kind == 1)
        (void)snprintf(text, sizeof text,
                       "CURVEPOLYGON(COMPOUNDCURVE((%d %d,%d %d),CIRCULARSTRING(%d %d,%d.1 %d.7,%d %d)))", x,
                       y, east, y, east, y, middle, north, x, y);
    else
        (void)snprintf(text, sizeof text, "POLYGON((%d %d,%d.3 %d,%d %d,%d %d))", x, y, east, y + 1, middle,
                       north, x, y);
    Shape shape = {0};
    expect_success(digest, context, vesica_from_wkt(context, text, strlen(text), &shape.wkb, &shape.size));
    return shape;
}

static vesica_layer *random_layer(vesica_context *context, uint64_t *seed, Digest *digest)
{
    vesica_layer *layer = NULL;
    expect_success(digest, context, vesica_layer_new(context, &layer));
    for (int i = 0; i < FEATURES; i++) {
        Shape shape = random_shape(context, seed, FEATURES, digest);
        expect_success(digest, context, vesica_layer_add(context, layer, shape.wkb, shape.size));
        vesica_free(shape.wkb);
    }
    return layer;
}

// Workloads ------------------------------------------------------------------------------------

static void booleans(vesica_context *context, uint64_t *seed, Digest *digest)
{
    for (int i = 0; i < PAIRS; i++) {
        Shape a = random_shape(context, seed, 4, digest), b = random_shape(context, seed, 4, digest), result;
        for (int op = VESICA_INTERSECTION; op <= VESICA_SYM_DIFFERENCE; op++)
            hear_shape(digest, context,
                       vesica_boolean(context, op, a.wkb, a.size, b.wkb, b.size, &result.wkb, &result.size),
                       &result);
        vesica_free(a.wkb);
        vesica_free(b.wkb);
    }
}

static void measures(vesica_context *context, uint64_t *seed, Digest *digest)
{
    for (int i = 0; i < PAIRS; i++) {
        Shape a = random_shape(context, seed, 4, digest), b = random_shape(context, seed, 4, digest);
        double sizes[2] = {0};
        char matrix[10] = "";
        expect_success(digest, context, vesica_area(context, a.wkb, a.size, &sizes[0]));
        expect_success(digest, context, vesica_length(context, a.wkb, a.size, &sizes[1]));
        expect_success(digest, context, vesica_relate(context, a.wkb, a.size, b.wkb, b.size, matrix));
        hear(digest, sizes, sizeof sizes);
        hear(digest, matrix, sizeof matrix);
        vesica_free(a.wkb);
        vesica_free(b.wkb);
    }
}

static void buffers(vesica_context *context, uint64_t *seed, Digest *digest)
{
    for (int i = 0; i < PAIRS; i++) {
        Shape a = random_shape(context, seed, 4, digest), result;
        hear_shape(digest, context,
                   vesica_buffer(context, a.wkb, a.size, i % 2 ? 1.5 : -0.25, i % 3, VESICA_CAP_ROUND, 0,
                                 &result.wkb, &result.size),
                   &result);
        vesica_free(a.wkb);
    }
}

static void overlay(vesica_context *context, uint64_t *seed, Digest *digest)
{
    vesica_layer *input = random_layer(context, seed, digest), *method = random_layer(context, seed, digest);
    expect_success(digest, context,
                   vesica_layer_overlay(context, VESICA_OVERLAY_UNION, input, method, hear_piece, digest));
    vesica_layer_free(input);
    vesica_layer_free(method);
}

static void overlay_on_grid(vesica_context *context, uint64_t *seed, Digest *digest)
{
    expect_success(digest, context, vesica_context_set_grid(context, 0.001));
    overlay(context, seed, digest);
    expect_success(digest, context, vesica_context_set_grid(context, 0));
}

static void overlay_flattened(vesica_context *context, uint64_t *seed, Digest *digest)
{
    expect_success(digest, context, vesica_context_set_flattening(context, 0.01));
    overlay(context, seed, digest);
    expect_success(digest, context, vesica_context_set_flattening(context, 0));
}

static void dissolve(vesica_context *context, uint64_t *seed, Digest *digest)
{
    vesica_layer *layer = random_layer(context, seed, digest);
    expect_success(digest, context, vesica_layer_dissolve(context, layer, NULL, hear_piece, digest));
    vesica_layer_free(layer);
}

#ifdef VESICA_WITH_FLINT
static void regions(vesica_context *context, uint64_t *seed, Digest *digest)
{
    static const double BOX[] = {-4, -4, 4, 4};
    static const char *const METHODS[] = {"sweep", "exact"};
    for (int i = 0; i < 2; i++) {
        char text[64];
        (void)snprintf(text, sizeof text, "x^2/%d + y^2 < 1 and y < x^3 - x", 2 + draw(seed, 8));
        vesica_region *region = NULL;
        Shape result;
        expect_success(digest, context,
                       vesica_region_from_expression(context, text, strlen(text), BOX, METHODS[i], &region));
        hear_shape(digest, context, vesica_region_to_wkb(context, region, 1e-3, &result.wkb, &result.size),
                   &result);
        vesica_region_free(region);
    }
}
#endif

const Workload WORKLOADS[] = {
    {"booleans", booleans},
    {"measures", measures},
    {"buffers", buffers},
    {"overlay", overlay},
    {"overlay on a grid", overlay_on_grid},
    {"overlay, flattened", overlay_flattened},
    {"dissolve", dissolve},
#ifdef VESICA_WITH_FLINT
    {"regions", regions},
#endif
    {0},
};

Digest workload_run(const Workload *workload, vesica_context *context, uint64_t seed)
{
    Digest digest = {.hash = 0xcbf29ce484222325U};
    workload->run(context, &seed, &digest);
    return digest;
}
