// Plain and prepared predicates must give the answers of the whole map, whichever way they take.
#include "base/shortcuts.h"
#include "context/context.h"
#include "formats/wkb/wkb.h"
#include "number/angle.h"
#include "ops/relate.h"
#include "support/scribbles.h"

#include <pthread.h>
#include <string.h>

enum { PREDICATES = VESICA_EQUALS + 1 };

/// A digit for each predicate.
typedef struct {
    char digits[PREDICATES + 1];
} Answers;

typedef enum { PLAIN, PREPARED, BOTH_PREPARED, WAYS } Way;

/// `quick`, unless NULL, counts the answers that needed no map.
static Answers answers_of(vesica_context *context, Way way, Wkb a, Wkb b, int *quick)
{
    Answers answers = {0};
    vesica_prepared *first = NULL, *second = NULL;
    vesica_status made = way < PREPARED ? VESICA_OK : vesica_prepared_new(context, a.at, a.size, &first);
    if (way == BOTH_PREPARED && made == VESICA_OK)
        made = vesica_prepared_new(context, b.at, b.size, &second);
    for (vesica_predicate_op op = VESICA_INTERSECTS; op <= VESICA_EQUALS; op++) {
        Shortcuts shortcuts = {0};
        int holds = 0;
        context->task.shortcuts = &shortcuts;
        vesica_status status = second  ? vesica_prepared_predicate_pair(context, op, first, second, &holds)
                               : first ? vesica_prepared_predicate(context, op, first, b.at, b.size, &holds)
                                       : vesica_predicate(context, op, a.at, a.size, b.at, b.size, &holds);
        context->task.shortcuts = NULL;
        answers.digits[op] = (char)(made || status ? 'E' : '0' + holds);
        if (quick)
            *quick += shortcuts.has_run[SHORTCUT_WITNESSES];
    }
    vesica_prepared_free(first);
    vesica_prepared_free(second);
    return answers;
}

static Answers answers_of_map(vesica_context *context, Wkb a, Wkb b)
{
    Answers answers = {0};
    char text[10] = "FFFFFFFFF";
    vesica_status status = vesica_relate(context, a.at, a.size, b.at, b.size, text);
    Matrix matrix;
    for (int i = 0; i < 9; i++)
        matrix.dimensions[i / 3][i % 3] = text[i] == 'F' ? -1 : text[i] - '0';
    for (int i = 0; i < PREDICATES; i++)
        answers.digits[i] = (char)(status ? 'E' : '0' + matrix_satisfies(&matrix, (Predicate)i));
    return answers;
}

/// Returns the share of the answers that needed no map.
static double assert_ways_agree(vesica_context *context, Wkb a, Wkb b)
{
    Answers expected = answers_of_map(context, a, b);
    int quick = 0;
    for (Way way = PLAIN; way < WAYS; way++) {
        Answers found = answers_of(context, way, a, b, &quick);
        if (strcmp(found.digits, expected.digits) != 0)
            ASSERT_TEXT(text_of("%s in way %d for %s and %s", found.digits, way, wkt_of(a), wkt_of(b)),
                        expected.digits);
    }
    return (double)quick / PREDICATES / WAYS;
}

#define SQUARE "POLYGON((0 0,4 0,4 4,0 4,0 0))"

static void known_cases_have_their_answers(void)
{
    // Intersects, disjoint, contains, within, covers, covered by, touches, crosses, overlaps, equals.
    static const char *const CASES[][3] = {
        {SQUARE, "POINT(1 1)", "1010100000"},
        {SQUARE, "POINT(4 4)", "1000101000"},
        {SQUARE, "POINT(4.00000000000001 1)", "1000101000"},
        {SQUARE, "POINT(4.000000000001 1)", "0100000000"},
        {SQUARE, "LINESTRING(1 1,9 1)", "1000000100"},
        {SQUARE, "POLYGON((4 4,5 4,5 5,4 4))", "1000001000"},
        {SQUARE, "POLYGON((2 2,9 2,9 9,2 2))", "1000000010"},
        {SQUARE, "POLYGON((1 1,2 1,2 2,9 9,2 2,1 1))", "1010100000"},
        {SQUARE, "POLYGON((5 1,6 1,6 2,2 2,6 2,5 1))", "0100000000"},
        {SQUARE, "POLYGON((5 5,6 5,6 6,5 5,4 4,5 5))", "0100000000"},
        {SQUARE, "POLYGON((7 7,8 7,8 8,7 7),(1 1,2 1,2 2,1 1))", "0100000000"},
        {SQUARE, "CURVEPOLYGON(CIRCULARSTRING(-1 2,5 2,-1 2))", "1001010000"},
        {SQUARE, "CIRCULARSTRING(4 6,6 4,4 6)", "1000001000"},
        {SQUARE, "POLYGON EMPTY", "0100000000"},
        {"POLYGON((0 0,9 0,9 9,0 9,0 0),(4 4,5 4,5 5,4 4))", "POLYGON((2 2,8 2,8 8,2 8,2 2))", "1000000010"},
        {"POLYGON((0 0,1 1,0 0,0 0))", "POLYGON((7 7,8 8,7 7,7 7))", "0100000001"},
        {"POINT(0 0)", "POINT(0 0)", "1011110001"},
        // These vertices are no corners: of a sliver that vanishes, and of a tip that the other operand
        // closes.
        {"MULTIPOLYGON(((0 0,4 0,4 4,0 0)),((5 0,9 0,9 1e-15,5 1e-15,5 0)))", "POINT(9 0)", "0100000000"},
        {"POLYGON((0 0,4 0,4 1e-6,0 0))", "POLYGON((0 0,1e-8 -1,1e-8 0,0 0))", "1000001000"},
        {"POLYGON((0 0,4 0,4 4,0 4,0 0),(1 1,2 1,2 2,1 1))", "POINT(2 1)", "1000101000"},
        {SQUARE, "POLYGON((4 0,8 0,8 4,4 4,4 0))", "1000001000"},
    };
    vesica_context *context = vesica_context_new();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Wkb a = wkb_of(CASES[i][0]), b = wkb_of(CASES[i][1]);
        Answers found = answers_of(context, PREPARED, a, b, NULL);
        ASSERT_TEXT(found.digits, CASES[i][2]);
        assert_ways_agree(context, a, b);
        assert_ways_agree(context, b, a);
    }
    vesica_context_free(context);
}

/// A copy that is scaled about its first point, and then moved.
static Wkb shrunk(Wkb wkb, double scale, Point step)
{
    Geometry geometry = {.feature_count = 1};
    Bytes bytes = {0};
    CU_ASSERT(!wkb_read(test_task(), wkb.at, wkb.size, &geometry, NULL));
    for (Index i = geometry.points.count; i-- > 0;) {
        Point *points = geometry.points.at;
        points[i] =
            point_add(point_add(points[0], point_scale(point_sub(points[i], points[0]), scale)), step);
    }
    CU_ASSERT(!wkb_write(test_task(), &geometry, -1, &bytes));
    return (Wkb){bytes.at, bytes.count};
}

static void scribbles_have_the_answers_of_the_map(void)
{
    static const char *const KINDS[] = {"S", "P", "L", "SH", "S", "PPP", "LL", "SHS", "SLP"};
    int count = test_effort(1500);
    double quick = 0;
    for (int seed = 0; seed < count; seed++) {
        Scribbler scribbler = scribbler_new((uint64_t)seed);
        double cell = scribbler_cell(&scribbler),
               option = ldexp(cell, -(int)test_random(&scribbler.state, 3, 24));
        scribbler.arc_share = seed % 5 < 2 ? 0.5 : 0;
        scribbler.is_wild = seed % 22 == 0;
        Wkb a = scribble_paths(&scribbler, KINDS[seed % 9]),
            b = scribble_paths(&scribbler, KINDS[seed / 9 % 9]);
        double aside = seed % 7 < 2 ? test_random(&scribbler.state, -cell, cell) : 0;
        bool is_shrunk = seed % 7 < 3; // That can make a vast circle of a straight arc, too vast to flatten.
        if (is_shrunk)
            b = shrunk(b, test_random(&scribbler.state, 0, 0.3), (Point){aside, aside / 3});
        vesica_context *context = vesica_context_new();
        CU_ASSERT(!vesica_context_set_tolerance(context, seed % 11 == 1 ? option : 0));
        CU_ASSERT(!vesica_context_set_grid(context, seed % 11 == 2 ? option : 0));
        CU_ASSERT(!vesica_context_set_flattening(
            context, seed % 11 == 3 && !is_shrunk ? greater(option, 1e-3 * cell) : 0));
        quick += assert_ways_agree(context, a, b);
        vesica_context_free(context);
    }
    CU_ASSERT(quick > 0.5 * count);
}

/// Two jagged rings of lines and arcs, the second a hole in the first.
static Geometry jagged_band(uint64_t *seed, int count)
{
    Geometry band = {.feature_count = 1};
    Arena *arena = &test_task()->arena;
    for (int ring = 0; ring < 2; ring++) {
        CU_ASSERT(!geometry_begin_path(arena, &band, ring ? ROLE_HOLE : ROLE_SHELL));
        for (int i = 0; i < count; i++) {
            Point point =
                point_scale(angle_direction(2 * PI * i / count), 9 - 4 * ring + test_random(seed, 0, 0.1));
            CU_ASSERT(!geometry_add_point(arena, &band, point, i % 7 == 1));
        }
        CU_ASSERT(!geometry_add_point(arena, &band, band.points.at[LAST(band.paths).first], false));
    }
    return band;
}

/// A point, a line or a triangle that has some of a ring's points, or is a little off them.
static Wkb neighbour_at(const Point *points, uint64_t *seed)
{
    double off =
        test_random(seed, 0, 1) < 0.5 ? 0 : ldexp(test_random(seed, -1, 1), -(int)test_random(seed, 0, 50));
    const char *first = text_of("%.17g %.17g", points[0].x + off, points[0].y);
    const char *second = text_of("%.17g %.17g", points[1].x + off, points[1].y);
    Point apex = point_scale(points[0], test_random(seed, 0.9, 1.1));
    int kind = (int)test_random(seed, 0, 4);
    return wkb_of(kind == 0 ? text_of("POINT(%s)", first)
                  : kind == 1
                      ? text_of("LINESTRING(%s,%s)", first, second)
                      : text_of("POLYGON((%s,%s,%.17g %.17g,%s))", first, second, apex.x, apex.y, first));
}

static void neighbours_of_a_large_area_have_the_answers_of_the_map(void)
{
    uint64_t seed = 1;
    Geometry band = jagged_band(&seed, 300);
    Bytes bytes = {0};
    CU_ASSERT(!wkb_write(test_task(), &band, -1, &bytes));
    vesica_context *context = vesica_context_new();
    for (int i = 0; i < test_effort(60); i++) {
        Wkb large = {bytes.at, bytes.count};
        Wkb small = neighbour_at(band.points.at + (int)test_random(&seed, 0, band.points.count - 1), &seed);
        assert_ways_agree(context, i % 4 ? large : small, i % 4 ? small : large);
    }
    vesica_context_free(context);
}

static void far_geometries_need_no_map(void)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(assert_ways_agree(context, wkb_of(SQUARE), wkb_of("POLYGON((7 7,8 7,8 8,7 7))")), 1);
    vesica_context_free(context);
}

static void the_tolerance_is_that_of_the_question(void)
{
    vesica_context *context = vesica_context_new();
    vesica_prepared *square;
    Wkb wkb = wkb_of(SQUARE);
    int holds;
    CU_ASSERT(!vesica_prepared_new(context, wkb.at, wkb.size, &square));
    CU_ASSERT(!vesica_prepared_predicate_xy(context, VESICA_TOUCHES, square, 4.01, 2, &holds) && !holds);
    CU_ASSERT(!vesica_context_set_tolerance(context, 0.1));
    CU_ASSERT(!vesica_prepared_predicate_xy(context, VESICA_TOUCHES, square, 4.01, 2, &holds) && holds);
    vesica_prepared_free(square);
    vesica_context_free(context);
}

static void bad_arguments_are_refused(void)
{
    vesica_context *context = vesica_context_new();
    vesica_prepared *square;
    Wkb wkb = wkb_of(SQUARE);
    int holds;
    CU_ASSERT(vesica_prepared_new(context, wkb.at, wkb.size - 1, &square) == VESICA_BAD_INPUT && !square);
    CU_ASSERT(!vesica_prepared_new(context, wkb.at, wkb.size, &square));
    CU_ASSERT_EQUAL(vesica_prepared_predicate_xy(context, VESICA_COVERS, square, NAN, 0, &holds),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_prepared_predicate_xy(context, VESICA_COVERS, square, 1e61, 0, &holds),
                    VESICA_LIMIT);
    CU_ASSERT_EQUAL(vesica_prepared_predicate_xy(context, VESICA_COVERS, square, 1, 1, NULL),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_prepared_predicate_pair(context, VESICA_COVERS, square, NULL, &holds),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_prepared_predicate(context, VESICA_COVERS, NULL, wkb.at, wkb.size, &holds),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_prepared_predicate(context, VESICA_COVERS, square, wkb.at, 9, &holds),
                    VESICA_BAD_INPUT);
    vesica_prepared_free(square);
    vesica_prepared_free(NULL);
    vesica_context_free(context);
}

typedef struct {
    const vesica_prepared *area;
    int covered;
    pthread_t thread;
} Counter;

static void *count_covered_lattice_points(void *user)
{
    Counter *counter = user;
    vesica_context *context = vesica_context_new();
    for (int x = -20, holds; x <= 20; x++)
        for (int y = -20; y <= 20; y++)
            counter->covered +=
                !vesica_prepared_predicate_xy(context, VESICA_COVERS, counter->area, x, y, &holds) && holds;
    vesica_context_free(context);
    return NULL;
}

static void threads_share_a_prepared_geometry(void)
{
    vesica_context *context = vesica_context_new();
    vesica_prepared *disk;
    Wkb wkb = wkb_of("CURVEPOLYGON(CIRCULARSTRING(-10 0,10 0,-10 0))");
    CU_ASSERT(!vesica_prepared_new(context, wkb.at, wkb.size, &disk));
    vesica_context_free(context);
    Counter counters[4];
    for (size_t i = 0; i < COUNT_OF(counters); i++) {
        counters[i] = (Counter){.area = disk};
        CU_ASSERT_FATAL(
            !pthread_create(&counters[i].thread, NULL, count_covered_lattice_points, &counters[i]));
    }
    for (size_t i = 0; i < COUNT_OF(counters); i++)
        CU_ASSERT(!pthread_join(counters[i].thread, NULL) &&
                  counters[i].covered == 317); // Gauss's circle problem.
    vesica_prepared_free(disk);
}

const Test TESTS[] = {
    TEST(known_cases_have_their_answers),
    TEST(scribbles_have_the_answers_of_the_map),
    TEST(neighbours_of_a_large_area_have_the_answers_of_the_map),
    TEST(far_geometries_need_no_map),
    TEST(the_tolerance_is_that_of_the_question),
    TEST(bad_arguments_are_refused),
    TEST(threads_share_a_prepared_geometry),
    END_OF_TESTS,
};
