// time_buffers FILE LAYER DISTANCE: buffers each feature with Vesica and with GEOS, on one thread.
// Prints the best CPU seconds of each, and then the bytes of WKB that each one's results take.
#include <vesica.h>

#define GEOS_USE_ONLY_R_API
#include <gdal.h>
#include <geos_c.h>
#include <math.h>
#include <ogr_api.h>
#include <time.h>

enum { REPEATS = 5, QUADRANT_SEGMENTS = 8 };

typedef struct {
    unsigned char *wkb;
    size_t size;
    GEOSGeometry *flattened;
} Input;

typedef struct {
    vesica_context *vesica;
    GEOSContextHandle_t geos;
    double distance;
} Bench;

/// Buffers one input, and adds the size of the result to `bytes` unless that is NULL.
typedef void (*Engine)(const Bench *bench, Input input, size_t *bytes);

static void require(int condition, const char *cause)
{
    if (!condition) {
        fprintf(stderr, "time_buffers: %s\n", cause);
        exit(EXIT_FAILURE);
    }
}

static void with_vesica(const Bench *bench, Input input, size_t *bytes)
{
    unsigned char *wkb;
    size_t size;
    vesica_status status = vesica_buffer(bench->vesica, input.wkb, input.size, bench->distance,
                                         VESICA_JOIN_ROUND, VESICA_CAP_ROUND, 0, &wkb, &size);
    require(status == VESICA_OK, vesica_context_error(bench->vesica));
    if (bytes)
        *bytes += size;
    vesica_free(wkb);
}

static void with_geos(const Bench *bench, Input input, size_t *bytes)
{
    GEOSGeometry *buffer = GEOSBuffer_r(bench->geos, input.flattened, bench->distance, QUADRANT_SEGMENTS);
    require(buffer != NULL, "GEOS failed");
    if (bytes) {
        size_t size = 0;
        GEOSFree_r(bench->geos, GEOSGeomToWKB_buf_r(bench->geos, buffer, &size));
        *bytes += size;
    }
    GEOSGeom_destroy_r(bench->geos, buffer);
}

static double time_all(const Bench *bench, Engine engine, const Input *inputs, size_t count, size_t *bytes)
{
    clock_t start = clock();
    for (size_t i = 0; i < count; i++)
        engine(bench, inputs[i], bytes);
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static Input as_wkb(OGRGeometryH geometry)
{
    size_t size = OGR_G_WkbSizeEx(geometry);
    Input input = {VSIMalloc(size), size, NULL};
    require(input.wkb && OGR_G_ExportToIsoWkb(geometry, wkbNDR, input.wkb) == OGRERR_NONE, "out of memory");
    return input;
}

static Input input_of(const Bench *bench, OGRGeometryH geometry)
{
    OGRGeometryH chords = OGR_G_GetLinearGeometry(geometry, 90.0 / QUADRANT_SEGMENTS, NULL);
    Input input = as_wkb(geometry), flat = as_wkb(chords);
    input.flattened = GEOSGeomFromWKB_buf_r(bench->geos, flat.wkb, flat.size);
    require(input.flattened != NULL, "GEOS cannot read a feature");
    VSIFree(flat.wkb);
    OGR_G_DestroyGeometry(chords);
    return input;
}

int main(int argc, char **argv)
{
    require(argc == 4, "give FILE LAYER DISTANCE");
    GDALAllRegister();
    Bench bench = {vesica_context_new(), GEOS_init_r(), strtod(argv[3], NULL)};
    GDALDatasetH file = GDALOpenEx(argv[1], GDAL_OF_VECTOR, NULL, NULL, NULL);
    OGRLayerH layer = file ? GDALDatasetGetLayerByName(file, argv[2]) : NULL;
    require(layer != NULL, "cannot open the layer");
    size_t count = (size_t)OGR_L_GetFeatureCount(layer, TRUE);
    Input *inputs = VSICalloc(count, sizeof *inputs);
    require(inputs != NULL, "out of memory");
    for (size_t i = 0; i < count; i++) {
        OGRFeatureH feature = OGR_L_GetNextFeature(layer);
        inputs[i] = input_of(&bench, OGR_F_GetGeometryRef(feature));
        OGR_F_Destroy(feature);
    }

    const Engine engines[] = {with_vesica, with_geos};
    double best[] = {INFINITY, INFINITY};
    size_t bytes[] = {0, 0};
    for (int repeat = 0; repeat <= REPEATS; repeat++)
        for (int i = 0; i < 2; i++)
            best[i] = fmin(best[i], time_all(&bench, engines[i], inputs, count, repeat ? NULL : &bytes[i]));
    printf("%g %g %zu %zu\n", best[0], best[1], bytes[0], bytes[1]);
    return EXIT_SUCCESS;
}
