// Each allocation of each call fails in turn. The call must say so, leak nothing, and work the next time.
//
// The linker sends this program's `malloc`, `realloc` and `free` here. In a sanitized build every
// allocation from an arena is one of these.
#include "context/context.h"
#include "support/drawings.h"
#include "support/layers.h"

#include <stdatomic.h>
#include <string.h>

void *__real_malloc(size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);
void *__wrap_malloc(size_t size);
void *__wrap_realloc(void *memory, size_t size);
void __wrap_free(void *memory);

static atomic_long until_failure = -1, outstanding;

void *__wrap_realloc(void *memory, size_t size)
{
    if (until_failure-- == 0)
        return NULL;
    outstanding += !memory;
    return __real_realloc(memory, size);
}

void *__wrap_malloc(size_t size)
{
    if (until_failure-- == 0)
        return NULL;
    outstanding++;
    return __real_malloc(size);
}

void __wrap_free(void *memory)
{
    outstanding -= memory != NULL;
    __real_free(memory);
}

enum { MOST_FEATURES = 48 };

/// What the calls work on, and a checksum of what they give.
typedef struct {
    Wkb features[MOST_FEATURES];
    int count;
    uint64_t checksum;
} Material;

static int add_up(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    Material *material = user;
    for (size_t i = 0; i < size; i++)
        material->checksum = material->checksum * 31 + wkb[i];
    material->checksum += count ? (uint64_t)parents[0] : 0;
    return 0;
}

static int add_up_fault(void *user, const char *reason, double x, double y, const unsigned char *wkb,
                        size_t size, const int64_t *features, size_t count)
{
    return !reason || isnan(x + y) || add_up(user, wkb, size, features, count);
}

typedef enum { BOOLEAN, UNARY_UNION, REPAIR, BUFFER, RELATE, AREA, TEXT, SINGLE_CALLS } SingleCall;

static vesica_status call_on_geometries(vesica_context *context, int call, Material *material)
{
    Wkb a = material->features[0], b = material->features[1];
    unsigned char *wkb = NULL;
    char *text = NULL;
    size_t size = 0;
    vesica_status status =
        call == BOOLEAN
            ? vesica_boolean(context, VESICA_SYM_DIFFERENCE, a.at, a.size, b.at, b.size, &wkb, &size)
        : call == UNARY_UNION ? vesica_unary_union(context, b.at, b.size, &wkb, &size)
        : call == REPAIR      ? vesica_make_valid(context, a.at, a.size, &wkb, &size)
        : call == BUFFER
            ? vesica_buffer(context, a.at, a.size, 0.5, VESICA_JOIN_ROUND, VESICA_CAP_ROUND, 5, &wkb, &size)
        : call == RELATE ? vesica_relate(context, a.at, a.size, b.at, b.size, (char[10]){0})
        : call == AREA   ? vesica_area(context, a.at, a.size, &(double){0})
                         : vesica_to_wkt(context, b.at, b.size, &text);
    if (text)
        status = vesica_from_wkt(context, text, strlen(text), &wkb, &size);
    add_up(material, wkb, size, NULL, 0);
    vesica_free(wkb);
    vesica_free(text);
    return status;
}

typedef enum {
    OVERLAY,
    DISSOLVE,
    MAKE_VALID,
    PLANARIZE,
    NODE,
    POLYGONIZE,
    CHECK,
    COVERAGE,
    LOCATE,
    LAYER_CALLS
} LayerCall;

static vesica_status locate_origin(vesica_context *context, const vesica_layer *layer, Material *material)
{
    vesica_map *map;
    size_t count = 0;
    vesica_status status = vesica_map_new(context, layer, &map);
    if (status == VESICA_OK)
        status = vesica_map_locate(context, map, 0, 0, NULL, NULL, &count);
    material->checksum += count;
    vesica_map_free(map);
    return status;
}

static vesica_status call_on_layer(vesica_context *context, int call, Material *material)
{
    vesica_layer *layer = NULL;
    vesica_status status = vesica_layer_new(context, &layer);
    for (int i = 0; i < material->count && status == VESICA_OK; i++)
        status = vesica_layer_add(context, layer, material->features[i].at, material->features[i].size);
    if (status == VESICA_OK)
        status = call == OVERLAY
                     ? vesica_layer_overlay(context, VESICA_OVERLAY_UNION, layer, layer, add_up, material)
                 : call == DISSOLVE   ? vesica_layer_dissolve(context, layer, NULL, add_up, material)
                 : call == MAKE_VALID ? vesica_layer_make_valid(context, layer, add_up, material)
                 : call == PLANARIZE  ? vesica_layer_planarize(context, layer, add_up, material)
                 : call == NODE       ? vesica_layer_node(context, layer, add_up, material)
                 : call == POLYGONIZE ? vesica_layer_polygonize(context, layer, add_up, add_up, material)
                 : call == CHECK      ? vesica_layer_check(context, layer, add_up_fault, material)
                 : call == COVERAGE   ? vesica_layer_check_coverage(context, layer, add_up_fault, material)
                                      : locate_origin(context, layer, material);
    vesica_layer_free(layer);
    return status;
}

static int add_up_change(void *user, int64_t feature, double area, const unsigned char *wkb, size_t size)
{
    return area == 0 || add_up(user, wkb, size, &feature, 1);
}

static vesica_status call_clean(vesica_context *context, int in_stages, Material *material)
{
    vesica_layer *layer = NULL;
    vesica_status status = vesica_context_set_minimum_area(context, in_stages);
    status = status ? status : vesica_layer_new(context, &layer);
    for (int i = 0; i < material->count && status == VESICA_OK; i++)
        status = vesica_layer_add(context, layer, material->features[i].at, material->features[i].size);
    if (status == VESICA_OK)
        status = vesica_layer_clean(
            context, layer, 0.01, 0.5, in_stages ? VESICA_MERGE_MAX_AREA : VESICA_MERGE_LONGEST_BORDER,
            in_stages ? (double[MOST_FEATURES]){0, 1} : NULL, add_up, add_up_change, material);
    vesica_layer_free(layer);
    return status;
}

static int add_up_pass(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                       size_t count, int64_t pass)
{
    return pass < 1 || add_up(user, wkb, size, parents, count);
}

typedef enum { OFFSET, PASSES, DISSOLVED_PASSES, OFFSET_CALLS } OffsetCall;

static vesica_status call_offset(vesica_context *context, int call, Material *material)
{
    vesica_layer *layer = NULL;
    vesica_status status = vesica_layer_new(context, &layer);
    for (int i = 0; i < material->count && status == VESICA_OK; i++)
        status = vesica_layer_add(context, layer, material->features[i].at, material->features[i].size);
    if (status == VESICA_OK)
        status = call == OFFSET
                     ? vesica_layer_offset(context, layer, &(double){0.3}, 1, 0, 0, add_up, material)
                     : vesica_layer_buffer_passes(context, layer, &(double){-0.3}, 1, VESICA_SIDE_LEFT, 0, 0,
                                                  0, 2, call == DISSOLVED_PASSES, add_up_pass, material);
    vesica_layer_free(layer);
    return status;
}

/// Asks each predicate in each way, of operands that cross and of a point on a ring.
static vesica_status call_on_prepared(vesica_context *context, int op, Material *material)
{
    Wkb a = material->features[0], b = material->features[1];
    vesica_prepared *first = NULL, *second = NULL;
    int holds[4] = {0};
    vesica_status status = vesica_predicate(context, op, a.at, a.size, b.at, b.size, &holds[0]);
    status = status ? status : vesica_prepared_new(context, a.at, a.size, &first);
    status = status ? status : vesica_prepared_new(context, b.at, b.size, &second);
    status = status ? status : vesica_prepared_predicate(context, op, first, b.at, b.size, &holds[1]);
    status = status ? status : vesica_prepared_predicate_pair(context, op, first, second, &holds[2]);
    status = status ? status : vesica_prepared_predicate_xy(context, op, first, 0, 0, &holds[3]);
    add_up(material, (const unsigned char *)holds, sizeof holds, NULL, 0);
    vesica_prepared_free(first);
    vesica_prepared_free(second);
    return status;
}

static int add_up_pair(void *user, int64_t input, int64_t method)
{
    return add_up(user, NULL, 0, &(int64_t){input * MOST_FEATURES + method}, 1);
}

typedef enum { SPLIT, JOIN, APPORTION, CHECK_LENSES, REMOVE_LENSES, PAIR_CALLS } PairCall;

/// The features take turns between the input and the method layer.
static vesica_status call_on_two_layers(vesica_context *context, int call, Material *material)
{
    vesica_layer *input = NULL, *method = NULL;
    double values[MOST_FEATURES] = {1, 2, 3}, results[MOST_FEATURES] = {0};
    vesica_status status = vesica_context_set_overlap_tolerance(context, 1);
    status = status ? status : vesica_layer_new(context, &input);
    status = status ? status : vesica_layer_new(context, &method);
    for (int i = 0; i < material->count && status == VESICA_OK; i++)
        status = vesica_layer_add(context, i % 2 ? method : input, material->features[i].at,
                                  material->features[i].size);
    if (status == VESICA_OK)
        status = call == SPLIT ? vesica_layer_split(context, input, method, add_up, material)
                 : call == JOIN
                     ? vesica_layer_join(context, VESICA_TOUCHES, input, method, 1, add_up_pair, material)
                 : call == APPORTION
                     ? vesica_layer_apportion(context, input, method, values,
                                              &(vesica_apportion_rule){VESICA_APPORTION_SUM}, 1, results)
                 : call == CHECK_LENSES ? vesica_layer_check(context, input, add_up_fault, material)
                                        : vesica_layer_make_valid(context, input, add_up, material);
    add_up(material, (const unsigned char *)results, sizeof results, NULL, 0);
    vesica_layer_free(input);
    vesica_layer_free(method);
    return status;
}

/// The first two features are the layer of areas, and the rest are points.
static vesica_status call_on_points(vesica_context *context, int op, Material *material)
{
    vesica_layer *layers[2] = {NULL};
    vesica_status status = vesica_layer_new(context, &layers[0]);
    status = status ? status : vesica_layer_new(context, &layers[1]);
    for (int i = 0; i < material->count && status == VESICA_OK; i++)
        status =
            vesica_layer_add(context, layers[i < 2], material->features[i].at, material->features[i].size);
    status = status ? status : vesica_layer_overlay(context, op, layers[0], layers[1], add_up, material);
    vesica_layer_free(layers[0]);
    vesica_layer_free(layers[1]);
    return status;
}

static vesica_status call_on_curves(vesica_context *context, int is_region, Material *material)
{
    Wkb wkb = material->features[0];
    vesica_curves *curves = NULL;
    vesica_arrangement *arrangement = NULL;
    vesica_region *regions[2] = {NULL}, *result = NULL;
    vesica_status status = vesica_curves_new(context, &curves);
    status = status ? status : vesica_curves_add_wkb(context, curves, wkb.at, wkb.size);
    status =
        status ? status : vesica_curves_add_bezier(context, curves, 2, (double[]){0, 0, 4, 4, 4, 0}, NULL);
    if (is_region) {
        status = status ? status : vesica_region_from_curves(context, curves, 0, 2, &regions[0]);
        status =
            status ? status : vesica_region_transform(context, regions[0], 30, 1, 0, NULL, NULL, &regions[1]);
        status = status ? status
                        : vesica_region_boolean(context, VESICA_UNION, (const vesica_region **)regions, 2,
                                                &result);
        material->checksum += (uint64_t)vesica_region_cells(result);
    } else {
        status = status ? status : vesica_curves_add_text(context, curves, "x = 2", 5);
        status =
            status ? status : vesica_arrange(context, curves, (double[]){-1, -1, 5, 5}, NULL, &arrangement);
        status = status ? status : vesica_arrangement_faces(context, arrangement, 0.1, add_up, material);
    }
    vesica_region_free(result);
    vesica_region_free(regions[0]);
    vesica_region_free(regions[1]);
    vesica_arrangement_free(arrangement);
    vesica_curves_free(curves);
    return status;
}

static vesica_status write_drawing(vesica_context *context, Drafter drafter, Material *material)
{
    unsigned char *bytes = NULL;
    size_t size = 0;
    vesica_status status = drafter.dxf ? vesica_dxf_write(context, drafter.dxf, &bytes, &size)
                                       : vesica_picture_write(context, drafter.picture, &bytes, &size);
    add_up(material, bytes, status ? 0 : size, NULL, 0);
    vesica_free(bytes);
    return status;
}

static vesica_status call_on_drawing(vesica_context *context, int is_picture, Material *material)
{
    vesica_drawing *drawing = NULL;
    Drafter drafter = {context, context, .status = VESICA_OK};
    Wkb plate = {0}, valid = {0};
    vesica_context_set_provenance(context, 1);
    vesica_status status =
        vesica_drawing_read_dxf(context, PLATE_DXF, strlen(PLATE_DXF), NULL, NULL, 0, &drawing);
    status = status ? status : vesica_drawings_fit(context, &drawing, 1, 0.1, 1);
    status = status       ? status
             : is_picture ? vesica_picture_new(context, "", VESICA_PICTURE_RESULT, NULL, &drafter.picture)
                          : vesica_dxf_new(context, 0, 0, &drafter.dxf);
    status = status || is_picture ? status : vesica_dxf_set_origin(context, drafter.dxf, 0, drawing);
    status = status ? status : vesica_drawing_feature(context, drawing, 0, &plate.at, &plate.size, NULL);
    status =
        status ? status
               : vesica_unary_union(context, plate.at, plate.size, (unsigned char **)&valid.at, &valid.size);
    status = status || !draw_piece(&drafter, valid.at, valid.size, NULL, 0) ? status : drafter.status;
    status = status ? status : write_drawing(context, drafter, material);
    vesica_free((void *)valid.at);
    vesica_picture_free(drafter.picture);
    vesica_dxf_free(drafter.dxf);
    vesica_drawing_free(drawing);
    return status;
}

#ifdef VESICA_WITH_EXPAT
static vesica_status call_on_svg(vesica_context *context, int outlines, Material *material)
{
    static const char DRAWN[] =
        "<svg><style>/**/.a{fill:red}</style><g id='g'><use href='#p' transform='scale(2)'/>"
        "<path id='p' class='a' d='M0 0Q4 4 8 0ZM3 1h1v9z'/></g><text/></svg>";
    vesica_drawing *drawing = NULL;
    vesica_svg *svg = NULL;
    Wkb wkb = {0};
    unsigned char *bytes = NULL;
    size_t size = 0;
    vesica_status status = vesica_drawing_read_svg(context, DRAWN, strlen(DRAWN), NULL, NULL, 0, &drawing);
    status = status ? status : vesica_drawings_fit(context, &drawing, 1, 0.1, outlines);
    status = status ? status : vesica_drawing_feature(context, drawing, 0, &wkb.at, &wkb.size, NULL);
    status = status ? status : vesica_svg_new(context, 0, outlines, &svg);
    status = status ? status : vesica_svg_set_layer(context, svg, "cut", 0);
    status = status ? status : vesica_svg_add_value(context, svg, "name", VESICA_VALUE_TEXT, "lid", 0);
    status = status ? status : vesica_svg_add(context, svg, wkb.at, wkb.size, NULL, 0);
    status = status ? status : vesica_svg_write(context, svg, &bytes, &size);
    add_up(material, bytes, status ? 0 : size, NULL, 0);
    vesica_free(bytes);
    vesica_svg_free(svg);
    vesica_drawing_free(drawing);
    return status;
}
#endif

static vesica_status call_for_cutter(vesica_context *context, int is_r12, Material *material)
{
    vesica_drawing *drawing = NULL;
    vesica_dxf *dxf = NULL;
    vesica_status status = vesica_drawing_read_dxf_with(context, STYLED_DXF, strlen(STYLED_DXF), NULL, NULL,
                                                        VESICA_DXF_WIDTHS | VESICA_DXF_KEEP_OTHER, &drawing);
    status = status ? status : vesica_drawings_fit(context, &drawing, 1, 0, 1);
    status = status ? status : vesica_dxf_new(context, 0, 0, &dxf);
    status = status ? status : vesica_dxf_set_outlines(context, dxf, 1);
    status = status ? status : vesica_dxf_set_version(context, dxf, is_r12 ? "R12" : "R2010");
    status = status ? status : vesica_dxf_add_other(context, dxf, drawing);
    status = status ? status : copy_features(context, drawing, dxf);
    status = status ? status : write_drawing(context, (Drafter){.dxf = dxf}, material);
    vesica_dxf_free(dxf);
    vesica_drawing_free(drawing);
    return status;
}

typedef vesica_status (*Call)(vesica_context *context, int call, Material *material);

typedef struct {
    double grid, flattening;
    uint64_t memory;
    int parts;
    long stride; ///< Where a call allocates very often, only every so many fail.
} Options;

static vesica_context *context_with(Options options)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT(!vesica_context_set_grid(context, options.grid) &&
              !vesica_context_set_memory(context, options.memory) &&
              !vesica_context_set_flattening(context, options.flattening) &&
              !vesica_context_set_threads(context, 2) && !vesica_context_set_part(context, 1, options.parts));
    return context;
}

static void fail_each_allocation(Call call, int which, Options options, Material material)
{
    long before = outstanding, failures = 0;
    Material expected = material;
    vesica_context *context = context_with(options);
    CU_ASSERT_EQUAL(call(context, which, &expected), VESICA_OK);
    for (bool has_failed = true; has_failed; failures++) {
        Material found = material;
        vesica_context_free(context);
        CU_ASSERT_EQUAL(outstanding, before);
        context = context_with(options);
        until_failure = failures * options.stride;
        vesica_status status = call(context, which, &found);
        has_failed = atomic_exchange(&until_failure, -1) < 0;
        if (status != VESICA_OK) { // A worker that cannot start is no failure.
            CU_ASSERT(has_failed && status == VESICA_NO_MEMORY);
            CU_ASSERT_STRING_EQUAL(vesica_context_error(context), "out of memory");
            found = material;
            CU_ASSERT_EQUAL(call(context, which, &found), VESICA_OK);
        }
        CU_ASSERT_EQUAL(found.checksum, expected.checksum);
    }
    vesica_context_free(context);
    CU_ASSERT(failures > 1);
}

static Material mixed_material(void)
{
    return (Material){.count = 3,
                      .features = {wkb_of("CURVEPOLYGON((0 0,4 4,4 0,0 4,0 0),CIRCULARSTRING(0 2,1 2,0 2))"),
                                   wkb_of("GEOMETRYCOLLECTION Z(POINT Z(9 9 1),LINESTRING Z(-1 1 0,5 1 6),"
                                          "CURVEPOLYGON Z(CIRCULARSTRING Z(1 1 0,5 1 0,1 1 0)))"),
                                   wkb_of("POLYGON((4 4,4 0,6 0,6 4,4 4),(4 2,5 1,5 3,4 2))")}};
}

static void contexts_can_fail_to_be_made(void)
{
    long before = outstanding;
    for (long failure = 0; failure < 2; failure++) {
        until_failure = failure;
        CU_ASSERT_PTR_NULL(vesica_context_new());
    }
    CU_ASSERT_EQUAL(outstanding, before);
}

static void calls_on_geometries_survive(void)
{
    for (int call = 0; call < SINGLE_CALLS; call++)
        fail_each_allocation(call_on_geometries, call, (Options){.parts = 1, .stride = 1}, mixed_material());
    fail_each_allocation(call_on_geometries, BOOLEAN, (Options){0.01, 0.1, 0, 1, 1}, mixed_material());
}

static void offsets_and_passes_survive(void)
{
    for (int call = 0; call < OFFSET_CALLS; call++)
        fail_each_allocation(call_offset, call, (Options){.grid = 0.01, .parts = 1, .stride = 1},
                             mixed_material());
}

/// A column of all features is cut by its first, and the pieces that are kept make a layer.
static vesica_status call_in_bulk(vesica_context *context, int op, Material *material)
{
    vesica_pieces *given = NULL, *cut = NULL;
    vesica_layer *layer = NULL;
    const int64_t *offsets;
    vesica_status status = vesica_pieces_new(context, &given);
    status = status ? status : vesica_pieces_new(context, &cut);
    status = status ? status : vesica_layer_new(context, &layer);
    for (int i = 0; i < material->count && !status; i++)
        if (vesica_pieces_add(given, material->features[i].at, material->features[i].size, NULL, 0))
            status = (vesica_status)context_end(context, (Status)vesica_pieces_status(given));
    const unsigned char *wkb = vesica_pieces_wkb(given, &offsets);
    size_t count = (size_t)material->count;
    status = status ? status
                    : vesica_column_boolean(context, (vesica_boolean_op)op, wkb, offsets, count, wkb, offsets,
                                            1, cut);
    wkb = vesica_pieces_wkb(cut, &offsets);
    status = status ? status : vesica_layer_add_column(context, layer, wkb, offsets, count);
    if (!status)
        add_up(material, wkb, (size_t)offsets[count], NULL, 0);
    vesica_layer_free(layer);
    vesica_pieces_free(given);
    vesica_pieces_free(cut);
    return status;
}

static void calls_in_bulk_survive(void)
{
    fail_each_allocation(call_in_bulk, VESICA_UNION, (Options){.parts = 1, .stride = 1}, mixed_material());
}

static void calls_on_layers_survive(void)
{
    for (int call = 0; call < LAYER_CALLS; call++)
        fail_each_allocation(call_on_layer, call, (Options){.parts = 1, .stride = 1}, mixed_material());
    fail_each_allocation(call_on_layer, DISSOLVE, (Options){.memory = 1, .parts = 2, .stride = 1},
                         mixed_material());
}

static void splits_joins_and_lenses_survive(void)
{
    Material material = mixed_material();
    material.features[material.count++] = wkb_of("MULTILINESTRING((5 -1,5 1),(-1 3,9 3))");
    material.features[material.count++] = wkb_of(
        "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,3 -1,8 4),(8 4,20 0,0 0)),(10 1,11 1,11 2,10 1))");
    for (int call = 0; call < PAIR_CALLS; call++)
        fail_each_allocation(call_on_two_layers, call, (Options){.parts = 1, .stride = 1}, material);
    fail_each_allocation(call_on_two_layers, SPLIT, (Options){.parts = 2, .stride = 1}, material);
}

static void cleaning_survives(void)
{
    Material material = {.count = 5,
                         .features = {wkb_of("POLYGON((0 0,12 0,12 5,0 5,0 0))"),
                                      wkb_of("POLYGON((11 0,30 0,30 5,11 5,11 0))"),
                                      wkb_of("POLYGON((-1 0,0 0,0 5.1,9 5.1,9 9,-1 9,-1 0))"),
                                      wkb_of("POLYGON((9 5.1,30 5.1,30 0,31 0,31 9,9 9,9 5.1))"),
                                      wkb_of("CURVEPOLYGON(CIRCULARSTRING(30.9 4,31.4 4,30.9 4))")}};
    fail_each_allocation(call_clean, false, (Options){.parts = 1, .stride = 1}, material);
    fail_each_allocation(call_clean, true, (Options){.grid = 0.01, .parts = 1, .stride = 3}, material);
}

/// Calls fit-arcs, simplify, or simplify without arcs.
static vesica_status call_simplifier(vesica_context *context, int call, Material *material)
{
    vesica_layer *layer = NULL;
    vesica_status status = vesica_layer_new(context, &layer);
    for (int i = 0; i < material->count && status == VESICA_OK; i++)
        status = vesica_layer_add(context, layer, material->features[i].at, material->features[i].size);
    if (status == VESICA_OK)
        status = call ? vesica_layer_simplify(context, layer, 2, call == 2, 0, add_up, material)
                      : vesica_layer_fit_arcs(context, layer, 0.01, 0, 60, add_up, material);
    vesica_layer_free(layer);
    return status;
}

static void fitting_and_simplifying_survive(void)
{
    Material material = mixed_material();
    material.features[material.count++] = wkb_of("LINESTRING(12 9,11.12 11.12,9 12,6.88 11.12,6 9)");
    material.features[material.count++] = wkb_of("POLYGON((8 0,9 0,9 1,8 1,8 0))");
    for (int call = 0; call < 3; call++)
        fail_each_allocation(call_simplifier, call, (Options){.parts = 1, .stride = 1}, material);
}

static void predicates_survive(void)
{
    for (int op = VESICA_INTERSECTS; op <= VESICA_EQUALS; op++)
        fail_each_allocation(call_on_prepared, op, (Options){.parts = 1, .stride = 1}, mixed_material());
}

static void locating_points_survives(void)
{
    Material material = mixed_material();
    material.count = 2;
    material.features[material.count++] = wkb_of("MULTIPOINT Z((1.5 0.6 7),(1.5 0.6 8),(2.9 1.7 9))");
    for (int i = 0; i < 6; i++)
        material.features[material.count++] = wkb_of(text_of("POINT(%g %g)", 0.61 * i, 0.37 * i));
    for (int op = VESICA_OVERLAY_INTERSECTION; op <= VESICA_OVERLAY_UNION; op++)
        fail_each_allocation(call_on_points, op, (Options){.parts = 1, .stride = 1}, material);
}

static void arrangements_and_regions_survive(void)
{
    for (int is_region = 0; is_region < 2; is_region++)
        fail_each_allocation(call_on_curves, is_region, (Options){.parts = 1, .stride = 1}, mixed_material());
}

static void disjoint_groups_cascades_and_threads_survive(void)
{
    Material heap = {.count = MOST_FEATURES};
    for (int i = 0; i < heap.count; i++)
        heap.features[i] = wkb_of(text_of("POLYGON((0 0,%d 0,%d 9,0 9,0 0))", 9 + i % 3, 9 + i % 3));
    fail_each_allocation(call_on_layer, DISSOLVE, (Options){.parts = 1, .stride = 7}, heap);
    heap.count = 17;
    fail_each_allocation(call_on_layer, OVERLAY, (Options){.parts = 1, .stride = 997}, heap);
}

static void drawings_and_pictures_survive(void)
{
    for (int is_picture = 0; is_picture < 2; is_picture++)
        fail_each_allocation(call_on_drawing, is_picture, (Options){.parts = 1, .stride = 1}, (Material){0});
#ifdef VESICA_WITH_EXPAT
    for (int outlines = 0; outlines < 2; outlines++)
        fail_each_allocation(call_on_svg, outlines, (Options){.parts = 1, .stride = 1}, (Material){0});
#endif
}

static void styles_outlines_and_other_entities_survive(void)
{
    for (int is_r12 = 0; is_r12 < 2; is_r12++)
        fail_each_allocation(call_for_cutter, is_r12, (Options){.parts = 1, .stride = 1}, (Material){0});
}

const Test TESTS[] = {
    TEST(styles_outlines_and_other_entities_survive),
    TEST(drawings_and_pictures_survive),
    TEST(contexts_can_fail_to_be_made),
    TEST(calls_on_geometries_survive),
    TEST(calls_in_bulk_survive),
    TEST(calls_on_layers_survive),
    TEST(splits_joins_and_lenses_survive),
    TEST(cleaning_survives),
    TEST(offsets_and_passes_survive),
    TEST(fitting_and_simplifying_survive),
    TEST(predicates_survive),
    TEST(locating_points_survives),
    TEST(arrangements_and_regions_survive),
    TEST(disjoint_groups_cascades_and_threads_survive),
    END_OF_TESTS,
};
