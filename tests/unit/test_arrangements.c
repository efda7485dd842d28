// Sets of curves and their arrangements, through the ABI.
#include "support/geometry.h"

#include <math.h>
#include <string.h>

static const double BOX[] = {-4, -4, 4, 4}, ORIGIN[] = {0, 0}, ACROSS[] = {2, 0}, UP[] = {0, 1};

typedef struct {
    vesica_context *context;
    vesica_curves *curves;
    vesica_arrangement *arrangement;
} Scene;

/// An ellipse, an empty place, a line through the ellipse, and a point on that line.
static Scene begin(void)
{
    Scene scene = {.context = vesica_context_new()};
    Wkb point = wkb_of("POINT(1 0)");
    CU_ASSERT_FATAL(
        !vesica_curves_new(scene.context, &scene.curves) &&
        !vesica_curves_add_ellipse(scene.context, scene.curves, ORIGIN, ACROSS, UP, 0, -4 * asin(1)) &&
        !vesica_curves_add_wkb(scene.context, scene.curves, NULL, 0) &&
        !vesica_curves_add_text(scene.context, scene.curves, "y = 0", 5) &&
        !vesica_curves_add_wkb(scene.context, scene.curves, point.at, point.size) &&
        !vesica_arrange(scene.context, scene.curves, BOX, NULL, &scene.arrangement));
    return scene;
}

static void end(Scene scene)
{
    vesica_curves_free(scene.curves);
    vesica_arrangement_free(scene.arrangement);
    vesica_context_free(scene.context);
}

static int64_t cell_at(Scene scene, double x, double y, int expected_dimension)
{
    int dimension = -1;
    int64_t index = -1;
    CU_ASSERT(vesica_arrangement_locate(scene.context, scene.arrangement, x, y, &dimension, &index) ==
              VESICA_OK);
    CU_ASSERT_EQUAL(dimension, expected_dimension);
    return index;
}

static void located_cells_know_their_neighbours(void)
{
    Scene scene = begin();
    vesica_curves_free(scene.curves); // The arrangement does not need them.
    scene.curves = NULL;
    int64_t ends[2], faces[2], depth;
    double area;
    CU_ASSERT(
        !vesica_arrangement_edge(scene.context, scene.arrangement, cell_at(scene, 1.5, 0, 1), ends, faces));
    CU_ASSERT(ends[0] == cell_at(scene, 1, 0, 0));
    CU_ASSERT(faces[0] == cell_at(scene, 0, 0.999999, 2) && faces[1] == cell_at(scene, -1.9, -0.1, 2));
    CU_ASSERT(!vesica_arrangement_face(scene.context, scene.arrangement, faces[0], &area, &depth));
    CU_ASSERT(fabs(area - 2 * asin(1)) < 1e-14 && depth == 2);
    CU_ASSERT(cell_at(scene, 0, 1, 1) >= 0);
    CU_ASSERT_EQUAL(cell_at(scene, 5, 0, 2), -1);
    end(scene);
}

static int count_by_curve(void *user, const unsigned char *wkb, size_t size, const int64_t *curves,
                          size_t count)
{
    CU_ASSERT(wkb && size > 0 && count <= 1);
    ((int *)user)[count ? curves[0] + 1 : 0]++;
    return 0;
}

static void edges_name_their_curves(void)
{
    Scene scene = begin();
    int counts[5] = {0};
    CU_ASSERT(!vesica_arrangement_edges(scene.context, scene.arrangement, 0, count_by_curve, counts));
    CU_ASSERT(memcmp(counts, (int[]){6, 2, 0, 4, 0}, sizeof counts) == 0);
    end(scene);
}

static void refused_curves_leave_the_set_as_it_was(void)
{
    Scene scene = begin();
    vesica_context *context = scene.context;
    const double points[] = {0, 0, 1, 1};
    CU_ASSERT(vesica_curves_add_text(context, scene.curves, "x\nx +", 5) == VESICA_BAD_INPUT);
    CU_ASSERT(vesica_curves_add_wkb(context, scene.curves, "junk", 4) == VESICA_BAD_INPUT);
    CU_ASSERT(vesica_curves_add_ellipse(context, scene.curves, ORIGIN, ACROSS, UP, 0, 360) ==
              VESICA_BAD_ARGUMENT);
    CU_ASSERT(vesica_curves_add_ellipse(context, scene.curves, (double[]){NAN, 0}, ACROSS, UP, 0, 1) ==
              VESICA_BAD_INPUT);
    CU_ASSERT(vesica_curves_add_bezier(context, scene.curves, 1, points, (double[]){1, 0}) ==
              VESICA_BAD_INPUT);
    CU_ASSERT(vesica_curves_add_bezier(context, scene.curves, 25, points, NULL) == VESICA_LIMIT);
    CU_ASSERT_EQUAL(vesica_curves_count(scene.curves), 4);
    vesica_arrangement *again;
    CU_ASSERT(!vesica_arrange(context, scene.curves, BOX, "sweep", &again));
    CU_ASSERT_EQUAL(vesica_arrangement_count(again, VESICA_COUNT_FACES), 4);
    vesica_arrangement_free(again);
    end(scene);
}

static void bad_arguments_are_named(void)
{
    Scene scene = begin();
    vesica_context *context = scene.context;
    vesica_arrangement *none = scene.arrangement;
    CU_ASSERT(vesica_arrange(context, scene.curves, NULL, NULL, &none) == VESICA_BAD_ARGUMENT && !none);
    ASSERT_TEXT(vesica_context_error(context), "line 1 is a polynomial, so a box must be given");
    CU_ASSERT(vesica_arrange(context, scene.curves, BOX, "guess", &none) == VESICA_BAD_ARGUMENT);
    CU_ASSERT(vesica_arrangement_face(context, scene.arrangement, 4, NULL, NULL) == VESICA_BAD_ARGUMENT);
    ASSERT_TEXT(vesica_context_error(context), "there is no face 4: they count from 0 to 3");
    CU_ASSERT(vesica_arrangement_vertex(context, NULL, 0, NULL, NULL) == VESICA_BAD_ARGUMENT);
    CU_ASSERT(vesica_arrangement_faces(context, scene.arrangement, -1, count_by_curve, NULL) ==
              VESICA_BAD_ARGUMENT);
    CU_ASSERT(vesica_region_from_curves(context, scene.curves, 3, 2, &(vesica_region *){NULL}) ==
              VESICA_BAD_ARGUMENT);
    end(scene);
}

static int cancel_at_zero(void *user, double done)
{
    CU_ASSERT(done >= 0 && done <= 1);
    return --*(int *)user < 0;
}

static void arranging_can_be_cancelled_at_each_report(void)
{
    Scene scene = begin();
    vesica_arrangement *made = NULL;
    int tries = 0;
    for (int reports_left; !made; tries++) {
        reports_left = tries;
        vesica_context_set_progress(scene.context, cancel_at_zero, &reports_left);
        vesica_status status = vesica_arrange(scene.context, scene.curves, BOX, NULL, &made);
        CU_ASSERT_FATAL(status == (reports_left < 0 ? VESICA_CANCELLED : VESICA_OK));
    }
    CU_ASSERT(tries > 3);
    vesica_arrangement_free(made);
    end(scene);
}

const Test TESTS[] = {
    TEST(located_cells_know_their_neighbours),       TEST(edges_name_their_curves),
    TEST(refused_curves_leave_the_set_as_it_was),    TEST(bad_arguments_are_named),
    TEST(arranging_can_be_cancelled_at_each_report), END_OF_TESTS,
};
