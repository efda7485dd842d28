// A labelled map with collapsed chains gives the very result of a whole one.
#include "formats/wkb/wkb.h"
#include "number/angle.h"
#include "ops/boolean.h"
#include "support/geometry.h"

/// A ring, or a line, that waves around a circle. Some are smooth, some jagged, and some have arcs.
static Status add_wavy_path(Geometry *geometry, uint64_t *state, Role role)
{
    Arena *arena = &test_task()->arena;
    int count = 2 * (int)test_random(state, 300, 900), waves = (int)test_random(state, 1, 40);
    double noise = greater(test_random(state, -0.01, 0.01), 0), arc_share = test_random(state, -0.1, 0.05);
    Point centre = {round(test_random(state, 0, 2)) / 8, 0};
    geometry_begin_feature(geometry);
    TRY(geometry_begin_path(arena, geometry, role));
    for (int i = 0; i < count; i++) {
        double radius =
            1 + angle_direction(2 * PI * (i * waves % count) / count).y / 5 + test_random(state, 0, noise);
        Point point = point_add(centre, point_scale(angle_direction(2 * PI * i / count), radius));
        TRY(geometry_add_point(arena, geometry, point, i % 2 && test_random(state, 0, 1) < arc_share));
    }
    return geometry_add_point(arena, geometry, geometry->points.at[LAST(geometry->paths).first], false);
}

static Wkb result_of(const LabelledMap *labelled, Boolean op)
{
    Geometry result = {.feature_count = 1};
    Bytes wkb = {0};
    CU_ASSERT(!boolean_extract(test_task(), labelled, op, &result) &&
              !wkb_write(test_task(), &result, 2, &wkb));
    return (Wkb){wkb.at, wkb.count};
}

static void results_are_the_same_bytes(void)
{
    uint64_t state = 1, whole_edges = 0, collapsed_edges = 0;
    for (int trial = 0; trial < test_effort(60); trial++) {
        Geometry input = {0};
        LabelledMap whole, collapsed;
        Precision precision = {.tolerance = trial % 5 ? 0 : 1e-5};
        CU_ASSERT_FATAL(!add_wavy_path(&input, &state, trial % 3 ? ROLE_SHELL : ROLE_LINE) &&
                        !add_wavy_path(&input, &state, ROLE_SHELL) &&
                        !labelled_map_build(test_task(), &input, precision, &whole) &&
                        !labelled_map_build_collapsed(test_task(), &input, precision, &collapsed));
        CU_ASSERT(
            wkb_equal(result_of(&whole, (Boolean)(trial % 4)), result_of(&collapsed, (Boolean)(trial % 4))));
        whole_edges += whole.map.edges.count;
        collapsed_edges += collapsed.map.edges.count;
        arena_reset(&test_task()->arena);
    }
    CU_ASSERT(3 * collapsed_edges < 2 * whole_edges);
}

const Test TESTS[] = {TEST(results_are_the_same_bytes), END_OF_TESTS};
