// Each way of corrupting a map or a builder's input is caught, by the invariant that it breaks.
#include "builders/normalize/normalize.h"
#include "builders/preconditions.h"
#include "formats/wkb/wkb.h"
#include "map/invariants.h"
#include "support/geometry.h"

#include <string.h>

static Geometry input;
static Map map;

/// Two rings that cross, a hole and a point. The first edge lies on a ring.
static void build_sound_map(void)
{
    Wkb wkb = wkb_of("GEOMETRYCOLLECTION(POLYGON((0 0,9 0,9 9,0 9,0 0),(1 1,2 1,2 2,1 1)),"
                     "CURVEPOLYGON(CIRCULARSTRING(7 5,11 5,7 5)),POINT(4 4))");
    input = (Geometry){.feature_count = 1};
    CU_ASSERT_FATAL(!wkb_read(test_task(), wkb.at, wkb.size, &input, NULL) &&
                    !normalize(test_task(), &input, (Precision){0}, &map));
    CU_ASSERT_FATAL(!geometry_check(test_task(), &input) && !map_check(test_task(), &map) &&
                    !map_check_windings(test_task(), &map, &input));
}

static void assert_broken(Status status, const char *invariant)
{
    const char *message = test_task()->message;
    CU_ASSERT_EQUAL(status, STATUS_NOT_CERTIFIED);
    ASSERT_TEXT(strstr(message, invariant) ? invariant : message, invariant);
}

static void assert_map_broken(const char *invariant)
{
    assert_broken(map_check(test_task(), &map), invariant);
    build_sound_map();
}

static void corrupted_topology_is_caught(void)
{
    build_sound_map();
    map.edges.at[0].end = map.vertices.count;
    assert_map_broken("an edge ends at vertices");
    map.edges.at[0].end = map.edges.at[0].start;
    assert_map_broken("its twin");
    map.next[0] = 0;
    assert_map_broken("a cycle goes on");
    map.face[0] = map.face[1];
    assert_map_broken("have its face");
    map.laps[0] += 4;
    assert_map_broken("turns once");
    map.cycles.count--;
    assert_map_broken("Euler");
    map.isolated_vertices.count = 0;
    assert_map_broken("lies in a face");
}

static void a_reversed_term_leaves_a_winding_open(void)
{
    build_sound_map();
    map.labels.items[0] ^= 1;
    assert_broken(map_check_windings(test_task(), &map, &input), "windings close");
}

static void broken_preconditions_are_caught(void)
{
    build_sound_map();
    input.points.at[0].x = -1;
    assert_broken(geometry_check(test_task(), &input), "a ring ends where it starts");
    input.is_through.at[0] = true;
    assert_broken(geometry_check(test_task(), &input), "through point");
    InputCurve flat_arc = {.kind = INPUT_ARC, .start = {0, 0}, .through = {1, 1}, .end = {2, 2}};
    assert_broken(problem_check(test_task(), &(Problem){.input_curves = &flat_arc, .count = 1}), "collinear");
}

const Test TESTS[] = {
    TEST(corrupted_topology_is_caught),
    TEST(a_reversed_term_leaves_a_winding_open),
    TEST(broken_preconditions_are_caught),
    END_OF_TESTS,
};
