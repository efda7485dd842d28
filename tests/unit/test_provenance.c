// Each segment of a result names the stretch of the input that it runs along.
#include "formats/wkb/wkb.h"
#include "layers/layer.h"
#include "support/geometry.h"
#include "support/harness.h"
#include "support/layers.h"

#include <string.h>

static const char *rows_of(const vesica_context *context)
{
    size_t count;
    const double *row = vesica_context_provenance(context, &count);
    const char *text = "";
    for (size_t i = 0; i < count; i++, row += VESICA_PROVENANCE_COLUMNS)
        text = text_of("%s%g<%g.%g.%g %.4g..%.4g; ", text, row[0], row[1], row[2], row[3], row[4], row[5]);
    return text;
}

static vesica_context *tracing_context(void)
{
    vesica_context *context = vesica_context_new();
    vesica_context_set_provenance(context, 1);
    return context;
}

static void a_boolean_names_operand_segment_and_stretch(void)
{
    static const char *const CASES[][3] = {
        {"LINESTRING(0 0,0 0,4 0,4 4)", "POLYGON((1 -1,9 -1,9 1,1 1,1 -1))",
         "0<0.0.1 0.25..1; 1<0.0.2 0..0.25; "},
        {"POLYGON((0 0,4 0,4 4,0 4,0 0))", "POLYGON((3 3,3 5,5 5,5 3,3 3))",
         "0<1.0.3 1..0.5; 1<0.0.1 0.75..1; 2<0.0.2 0..0.25; 3<1.0.0 0.5..0; "},
        {"CIRCULARSTRING(1 0,-1 0,1 0)", "POLYGON((-2 -2,0 -2,0 0,-2 0,-2 -2))", "0<0.0.0 0.5..0.75; "},
    };
    vesica_context *context = tracing_context();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        boolean_of(context, VESICA_INTERSECTION, wkb_of(CASES[i][0]), wkb_of(CASES[i][1]));
        ASSERT_TEXT(rows_of(context), CASES[i][2]);
    }
    valid_form_of(context, wkb_of("COMPOUNDCURVE((0 0,1 0),CIRCULARSTRING(1 0,2 1,3 0))"));
    ASSERT_TEXT(rows_of(context), "0<0.0.0 0..1; 1<0.0.1 0..1; ");
    vesica_context_set_provenance(context, 0);
    valid_form_of(context, wkb_of("LINESTRING(0 0,1 0)"));
    ASSERT_TEXT(rows_of(context), "");
    vesica_context_free(context);
}

typedef struct {
    vesica_context *context;
    const vesica_layer *layers[2];
    Harvest harvest;
    int64_t rows, joined, faults;
} Audit;

static Curve curve_numbered(const Geometry *geometry, Index ordinal, Arc *storage)
{
    for (const Path *path = geometry->paths.at; path < geometry->paths.at + geometry->paths.count; path++)
        for (Index segment = path->first; segment < path_last(*path);
             segment = segment_end(geometry, segment))
            if (ordinal-- == 0)
                return segment_curve(test_task()->scratch, geometry, segment, storage);
    return (Curve){0};
}

static Point input_point(const Audit *audit, const double *row, int column)
{
    Task helper = task_helper(test_task());
    Geometry input = {.feature_count = 1};
    Arc storage;
    CU_ASSERT_FATAL(layer_read(&helper, audit->layers[(int)row[VESICA_PROVENANCE_LAYER]],
                               (Index)row[VESICA_PROVENANCE_FEATURE], &(Bytes){0}, &input) == STATUS_OK);
    Curve curve = curve_numbered(&input, (Index)row[VESICA_PROVENANCE_INPUT_SEGMENT], &storage);
    Point point = curve.shape ? curve_ops(curve)->point_at(curve, row[column]) : (Point){NAN, NAN};
    arena_free(&helper.arena);
    return point;
}

/// The stretches of each segment must lead from its start to its end.
static int audit_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                       size_t count)
{
    const double near = 1e-7;
    Audit *audit = user;
    Geometry piece = {.feature_count = 1};
    size_t left;
    const double *row = vesica_context_provenance(audit->context, &left);
    CU_ASSERT_FATAL(wkb_read(test_task(), wkb, size, &piece, NULL) == STATUS_OK);
    Arc storage;
    Curve curve;
    for (Index ordinal = 0; (curve = curve_numbered(&piece, ordinal, &storage)).shape; ordinal++) {
        Point reached = curve.start;
        int rows = 0;
        for (; left && row[VESICA_PROVENANCE_SEGMENT] == ordinal;
             left--, row += VESICA_PROVENANCE_COLUMNS, rows++) {
            audit->faults +=
                !(point_distance(reached, input_point(audit, row, VESICA_PROVENANCE_FROM)) < near);
            reached = input_point(audit, row, VESICA_PROVENANCE_TO);
        }
        audit->faults += rows == 0 || !(point_distance(reached, curve.end) < near);
        audit->rows += rows;
        audit->joined += rows > 1;
    }
    audit->faults += left > 0;
    return gather_piece(&audit->harvest, wkb, size, parents, count);
}

enum { DISSOLVE = VESICA_OVERLAY_ERASE + 1, MAKE_VALID, PLANARIZE, NODE, OPERATIONS };

static vesica_status run(const Audit *audit, int op, vesica_piece_fn piece, void *user)
{
    vesica_context *context = audit->context;
    const vesica_layer *input = audit->layers[0];
    return op == DISSOLVE     ? vesica_layer_dissolve(context, input, NULL, piece, user)
           : op == MAKE_VALID ? vesica_layer_make_valid(context, input, piece, user)
           : op == PLANARIZE  ? vesica_layer_planarize(context, input, piece, user)
           : op == NODE
               ? vesica_layer_node(context, input, piece, user)
               : vesica_layer_overlay(context, (vesica_overlay_op)op, input, audit->layers[1], piece, user);
}

static void audit_operation(vesica_context *context, const vesica_layer *input, const vesica_layer *method,
                            int op)
{
    Audit audit = {context, {input, method}, .rows = 0};
    Harvest untraced = {0};
    vesica_context_set_provenance(context, 0);
    CU_ASSERT_EQUAL(run(&audit, op, gather_piece, &untraced), VESICA_OK);
    vesica_context_set_provenance(context, 1);
    CU_ASSERT_EQUAL(run(&audit, op, audit_piece, &audit), VESICA_OK);
    CU_ASSERT(audit.rows > 0 && audit.faults == 0);
    CU_ASSERT(harvests_equal(audit.harvest, untraced, false));
}

static void provenance_holds_through_batches_at_a_national_grid(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *input = patchwork(context, 1, 14, 2600000, 0),
                 *method = patchwork(context, 2, 13, 2600000, 0.3);
    CU_ASSERT_EQUAL(vesica_context_set_memory(context, 1), VESICA_OK);
    for (int op = 0; op < OPERATIONS; op++)
        audit_operation(context, input, method, op);
    vesica_layer_free(input);
    vesica_layer_free(method);
    vesica_context_free(context);
}

static void provenance_holds_through_the_partial_unions_of_heavy_overlap(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *heap = heap_of_disks(context, 3, 500, 6), *plots = patchwork(context, 4, 9, 0, 0.1);
    for (uint64_t memory = 0; memory < 2; memory++) {
        CU_ASSERT_EQUAL(vesica_context_set_memory(context, memory), VESICA_OK);
        audit_operation(context, heap, NULL, DISSOLVE);
        audit_operation(context, plots, heap, VESICA_OVERLAY_ERASE);
        audit_operation(context, heap, plots, VESICA_OVERLAY_SYM_DIFFERENCE);
    }
    vesica_layer_free(heap);
    vesica_layer_free(plots);
    vesica_context_free(context);
}

static void a_joined_segment_names_each_of_its_parts(void)
{
    vesica_context *context = tracing_context();
    vesica_layer *layer = layer_of(context, "POLYGON((0 0,2 0,2 1,0 1,0 0)); POLYGON((1 0,3 0,3 1,1 1,1 0))");
    Audit audit = {context, {layer}, .rows = 0};
    CU_ASSERT_EQUAL(run(&audit, DISSOLVE, audit_piece, &audit), VESICA_OK);
    CU_ASSERT(audit.joined == 2 && audit.faults == 0);
    vesica_layer_free(layer);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(a_boolean_names_operand_segment_and_stretch),
    TEST(provenance_holds_through_batches_at_a_national_grid),
    TEST(provenance_holds_through_the_partial_unions_of_heavy_overlap),
    TEST(a_joined_segment_names_each_of_its_parts),
    END_OF_TESTS,
};
