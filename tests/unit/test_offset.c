// Offset curves, buffers at one side and passes, against closed forms and against a search of all segments.
#include "support/scribbles.h"

#include "base/shortcuts.h"
#include "context/context.h"
#include "formats/wkb/wkb.h"
#include "map/cover.h"
#include "number/angle.h"

#include <stdio.h>
#include <string.h>

#define SQUARE "POLYGON((0 0,10 0,10 10,0 10,0 0))"
#define RING "LINESTRING(0 0,10 0,10 10,0 10,0 0)"
#define CORNER "LINESTRING(0 0,10 0,10 10)"
#define CIRCLE "CIRCULARSTRING(5 0,-5 0,5 0)"
#define ARCH "CIRCULARSTRING(-5 0,0 5,5 0)"
#define RELATIVE_ERROR 1e-12

static vesica_context *context(void)
{
    static vesica_context *shared;
    return shared ? shared : (shared = vesica_context_new());
}

static Wkb offset_of(Wkb a, double distance, vesica_join join)
{
    unsigned char *wkb = NULL;
    size_t size = 0;
    CU_ASSERT_EQUAL_FATAL(vesica_offset(context(), a.at, a.size, distance, join, 0, &wkb, &size), VESICA_OK);
    return wkb_adopt(wkb, size);
}

static Wkb side_buffer_of(Wkb a, double distance, vesica_side side, vesica_join join)
{
    unsigned char *wkb = NULL;
    size_t size = 0;
    CU_ASSERT_EQUAL_FATAL(
        vesica_buffer_side(context(), a.at, a.size, distance, side, join, VESICA_CAP_ROUND, 0, &wkb, &size),
        VESICA_OK);
    return wkb_adopt(wkb, size);
}

static void offsets_match_closed_forms(void)
{
    const vesica_join round = VESICA_JOIN_ROUND, mitre = VESICA_JOIN_MITRE, bevel = VESICA_JOIN_BEVEL;
    const struct {
        const char *wkt;
        double distance;
        vesica_join join;
        const char *offset;
    } cases[] = {
        {"LINESTRING Z(0 0 7,10 0 7)", 2, round, "LINESTRING (0 2, 10 2)"},
        {"LINESTRING(0 0,10 0)", -2, round, "LINESTRING (0 -2, 10 -2)"},
        {"LINESTRING Z(0 0 1,10 0 2,5 0 3)", 0, round, "LINESTRING (0 0, 10 0, 5 0)"},
        {CORNER, 1, round, "LINESTRING (0 1, 9 1, 9 10)"},
        {CORNER, -1, mitre, "LINESTRING (0 -1, 11 -1, 11 10)"},
        {CORNER, -1, bevel, "LINESTRING (0 -1, 10 -1, 11 0, 11 10)"},
        {CORNER, 11, round, "LINESTRING EMPTY"},
        {ARCH, -5, round, "LINESTRING EMPTY"},
        {ARCH, -7, round, "LINESTRING EMPTY"},
        {CIRCLE, 2, round, "CIRCULARSTRING (3 0, -3 0, 3 0)"},
        {CIRCLE, -2, round, "CIRCULARSTRING (7 0, -7 0, 7 0)"},
        {CIRCLE, 6, round, "LINESTRING EMPTY"},
        {RING, 1, round, "LINESTRING (1 1, 9 1, 9 9, 1 9, 1 1)"},
        {RING, -1, mitre, "LINESTRING (-1 -1, 11 -1, 11 11, -1 11, -1 -1)"},
        {RING, 5, round, "LINESTRING EMPTY"},
        {"LINESTRING(0 0,0 10,10 10,10 0,0 0)", 1, bevel,
         "LINESTRING (-1 0, -1 10, 0 11, 10 11, 11 10, 11 0, 10 -1, 0 -1, -1 0)"},
        // A slot that is just wide enough, and a line that comes back along itself.
        {"LINESTRING(0 0,10 0,10 2,0 2)", 1, round, "LINESTRING (0 1, 9 1, 0 1)"},
        {"LINESTRING(0 0,10 0,0 0)", 1, bevel, "LINESTRING (0 1, 10 1, 10 -1, 0 -1, 0 1)"},
        {"LINESTRING(0 0,10 0,10 5,5 5,5 -5)", 1, round,
         "MULTILINESTRING ((0 1, 4 1), (6 1, 9 1, 9 4, 6 4, 6 1), (6 -1, 6 -5))"},
        {"MULTILINESTRING((0 0,10 0),(0 1.5,10 1.5))", 1, round,
         "MULTILINESTRING ((0 1, 10 1), (0 2.5, 10 2.5))"},
        {SQUARE, 1, mitre, "LINESTRING (-1 -1, -1 11, 11 11, 11 -1, -1 -1)"},
        {"POLYGON((0 0,0 10,10 10,10 0,0 0),(4 4,6 4,6 6,4 6,4 4))", -1, mitre,
         "MULTILINESTRING ((1 1, 1 9, 9 9, 9 1, 1 1), (3 3, 7 3, 7 7, 3 7, 3 3))"},
        {"GEOMETRYCOLLECTION(POINT(0 0),LINESTRING(1 1,1 1))", 1, round, "LINESTRING EMPTY"},
        {"POLYGON EMPTY", 1, round, "LINESTRING EMPTY"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        ASSERT_TEXT(wkt_of(offset_of(wkb_of(cases[i].wkt), cases[i].distance, cases[i].join)),
                    cases[i].offset);
}

static void arcs_and_round_joins_are_true_arcs(void)
{
    const struct {
        const char *wkt;
        double distance, length;
    } cases[] = {
        {ARCH, 2, 7 * PI},
        {ARCH, -2, 3 * PI},
        {CORNER, -2, 20 + PI},
        {"LINESTRING(0 0,10 0,10 0.5,2 0.5)", 1, 2 - sqrt(0.75)},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Wkb offset = offset_of(wkb_of(cases[i].wkt), cases[i].distance, VESICA_JOIN_ROUND);
        CU_ASSERT_DOUBLE_EQUAL(length_of(offset), cases[i].length, RELATIVE_ERROR * cases[i].length);
        CU_ASSERT_EQUAL(arc_count_of(offset), i < 3);
    }
}

static void a_grid_rounds_the_offset_and_not_the_distance(void)
{
    vesica_context_set_grid(context(), 1);
    ASSERT_TEXT(wkt_of(offset_of(wkb_of("LINESTRING(0 0.4,10 0.4)"), 0.2, 0)), "LINESTRING (0 1, 10 1)");
    CU_ASSERT(vesica_context_error_bound(context()) >= 0.4);
    vesica_context_set_grid(context(), 0);
}

static void buffers_at_one_side_match_closed_forms(void)
{
    const vesica_side left = VESICA_SIDE_LEFT, right = VESICA_SIDE_RIGHT;
    const struct {
        const char *wkt;
        double distance;
        vesica_side side;
        vesica_join join;
        double area;
    } cases[] = {
        {CORNER, 1, left, 0, 19},
        {CORNER, 1, right, 0, 20 + PI / 4},
        {CORNER, -1, left, 0, 20 + PI / 4},
        {CORNER, -1, right, 0, 19},
        {CORNER, 1, right, VESICA_JOIN_MITRE, 21},
        {CORNER, 1, right, VESICA_JOIN_BEVEL, 20.5},
        {CORNER, 0, left, 0, 0},
        {CORNER, 1, VESICA_SIDE_BOTH, 0, 39 + 1.25 * PI},
        {ARCH, 2, left, 0, 12 * PI},
        {ARCH, 7, right, 0, 12.5 * PI},
        {CIRCLE, 2, left, 0, 16 * PI},
        {CIRCLE, 2, right, 0, 24 * PI},
        {CIRCLE, 20, left, 0, 25 * PI},
        {RING, 1, left, 0, 36},
        {RING, 50, left, 0, 100},
        {RING, 1, right, 0, 40 + PI},
        {"LINESTRING(0 0,40 0,0 30,0 0)", 11, left, 0, 600},
        {"MULTILINESTRING((0 0,10 0),(0 0.5,10 0.5))", 1, left, 0, 15},
        {"LINESTRING(1 1,1 1)", 1, left, 0, 0},
        {SQUARE, -1, right, 0, 64},
        {"GEOMETRYCOLLECTION(POINT(20 0),LINESTRING(0 -5,10 -5)," SQUARE ")", 1, left, 0, 150 + 2 * PI},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Wkb buffer = side_buffer_of(wkb_of(cases[i].wkt), cases[i].distance, cases[i].side, cases[i].join);
        bool matches = fabs(area_of(buffer) - cases[i].area) <= RELATIVE_ERROR * cases[i].area;
        if (!matches)
            printf("\n%s by %g: %s", cases[i].wkt, cases[i].distance, wkt_of(buffer));
        CU_ASSERT(matches);
        ASSERT_TEXT(verdict_on(buffer), "valid");
    }
}

// Seeded lines ---------------------------------------------------------------------------------

typedef struct {
    Wkb wkb;
    Geometry geometry;
    ARRAY(Curve) curves; ///< Those with any length.
} Lines;

static Lines lines_of(Wkb wkb)
{
    Task *task = test_task();
    Lines lines = {wkb, .geometry.feature_count = 1};
    CU_ASSERT_FATAL(!wkb_read(task, wkb.at, wkb.size, &lines.geometry, NULL));
    for (Index i = 0; i < lines.geometry.paths.count; i++) {
        Path path = lines.geometry.paths.at[i];
        for (Index segment = path.first; segment < path_last(path);
             segment = segment_end(&lines.geometry, segment)) {
            Curve curve = segment_curve(task->scratch, &lines.geometry, segment, &(Arc){0});
            if (!curve_is_line(curve) || !curve_is_closed(curve))
                CU_ASSERT_FATAL(!arc_keep(&task->arena, &curve) && !PUSH(&task->arena, lines.curves, curve));
        }
    }
    return lines;
}

/// The distance from all curves but two.
static double distance_from(const Lines *lines, Point point, Index skipped, Index also_skipped)
{
    double nearest = INFINITY;
    for (Index i = 0; i < lines->curves.count; i++)
        if (i != skipped && i != also_skipped)
            nearest = lesser(nearest, arc_distance(lines->curves.at[i], point));
    return nearest;
}

static Point heading_at(Curve curve, double share)
{
    Point start = arc_heading((Spoke){curve, false}), turn = angle_direction(share * arc_sweep(curve));
    return point_add(point_scale(start, turn.x), point_scale(point_left(start), turn.y));
}

/// The curve that follows one of a line, or NONE.
static Index curve_after(const Lines *line, Index curve)
{
    if (curve + 1 < line->curves.count)
        return curve + 1;
    return point_equal(line->curves.at[0].start, line->curves.at[curve].end) ? 0 : NONE;
}

typedef struct {
    Lines line;
    double distance, bound;
    uint64_t seed;
} Trial;

/// Whether a point lies at the trial's side of a curve, or of the corner after it, from `least` to `most`
/// away. Unless `heading` is 0, the line must run that way there. The side is widened by `slack`.
static bool is_beside(const Trial *trial, Index i, Point point, Point heading, double least, double most,
                      double slack)
{
    Curve curve = trial->line.curves.at[i];
    Point step = point_sub(point, curve.start), foot = arc_foot(curve, step);
    Point along = heading_at(curve, curve_ops(curve)->share_of(curve, point_add(curve.start, foot)));
    double aside = sign_of(trial->distance) * point_cross(along, point_sub(step, foot));
    if (arc_distance(curve, point_add(curve.start, foot)) <= trial->bound && aside >= least &&
        aside <= most && point_dot(along, heading) >= 0)
        return true;
    Index next = curve_after(&trial->line, i);
    step = point_sub(point, curve.end);
    if (next == NONE || point_norm(step) < least || point_norm(step) > most)
        return false;
    Point in = heading_at(curve, 1), out = heading_at(trial->line.curves.at[next], 0);
    return point_dot(step, in) >= -slack && point_dot(step, out) <= slack &&
           sign_of(trial->distance) * point_cross(in, out) * point_norm(step) <= slack &&
           sign_of(trial->distance) * point_cross(heading, step) >= 0;
}

static bool is_beside_any(const Trial *trial, Point point, Point heading, double least, double most)
{
    for (Index i = 0; i < trial->line.curves.count; i++)
        if (is_beside(trial, i, point, heading, least, most, trial->bound))
            return true;
    return false;
}

static bool keeps_its_distance_side_and_direction(Trial *trial, const Lines *offset)
{
    double distance = fabs(trial->distance), bound = trial->bound;
    bool holds = true;
    for (Index i = 0; i < offset->curves.count; i++) {
        Curve curve = offset->curves.at[i];
        double share = test_random(&trial->seed, 0.1, 0.9);
        Point point = curve_ops(curve)->point_at(curve, share), samples[] = {curve.start, point, curve.end};
        for (size_t j = 0; j < COUNT_OF(samples); j++)
            holds &= fabs(distance_from(&trial->line, samples[j], NONE, NONE) - distance) <= bound;
        if (curve_ops(curve)->length(curve) > 16 * bound)
            holds &=
                is_beside_any(trial, point, heading_at(curve, share), distance - bound, distance + bound);
    }
    return holds;
}

/// Whether an offset has a point that lies at the distance beside two curves, unless anything is nearer.
static bool has_if_clear(const Trial *trial, const Lines *offset, Point point, Index own, Index also_own)
{
    double distance = fabs(trial->distance);
    return distance_from(&trial->line, point, own, also_own) <= distance + trial->bound ||
           distance_from(&trial->line, point, NONE, NONE) < distance - trial->bound / 4 ||
           distance_from(offset, point, NONE, NONE) <= trial->bound;
}

static bool misses_nothing(Trial *trial, const Lines *offset)
{
    bool holds = true;
    for (Index i = 0; i < trial->line.curves.count; i++) {
        Curve curve = trial->line.curves.at[i];
        for (int left = 4; left--;) {
            double share = test_random(&trial->seed, 0.02, 0.98);
            Point step = point_scale(point_left(heading_at(curve, share)), trial->distance);
            if (!curve_arc(curve) || curve_arc(curve)->curvature * trial->distance < 0.999)
                holds &= has_if_clear(trial, offset,
                                      point_add(curve_ops(curve)->point_at(curve, share), step), i, i);
        }
        Index next = curve_after(&trial->line, i);
        Point in = heading_at(curve, 1), out = heading_at(trial->line.curves.at[next == NONE ? i : next], 0);
        if (next != NONE && sign_of(trial->distance) * point_cross(in, out) < -0.001) {
            Point outward = point_sub(in, out);
            outward = point_scale(outward, fabs(trial->distance) / point_norm(outward));
            holds &= has_if_clear(trial, offset, point_add(curve.end, outward), i, next);
        }
    }
    return holds;
}

/// Whether no part is a mere speck, and none ends where another starts.
static bool is_in_few_parts(const Trial *trial, const Geometry *offset)
{
    const Point *points = offset->points.at;
    bool holds = true;
    for (const Path *a = offset->paths.at; a < offset->paths.at + offset->paths.count; a++) {
        holds &= box_size(path_box(test_task()->scratch, offset, *a)) > trial->bound;
        for (const Path *b = offset->paths.at; b < offset->paths.at + offset->paths.count; b++)
            holds &= point_equal(points[a->first], points[path_last(*a)]) ||
                     point_equal(points[b->first], points[path_last(*b)]) ||
                     point_distance(points[path_last(*a)], points[b->first]) > trial->bound;
    }
    return holds;
}

/// Whether a buffer has each point that is nearest to its side alone, and none that is not beside the line.
static bool covers_its_side(Trial *trial, Wkb buffer)
{
    Task *task = test_task();
    Geometry areas = lines_of(buffer).geometry;
    Map map;
    Lists covers;
    CU_ASSERT_FATAL(!normalize(task, &areas, (Precision){0}, &map) &&
                    !map_cover_faces(task, &map, &areas, &covers));
    double distance = fabs(trial->distance), bound = trial->bound;
    bool holds = true;
    for (int left = 40; left-- && trial->line.curves.count > 0;) {
        Curve curve = trial->line.curves.at[(Index)test_random(&trial->seed, 0, trial->line.curves.count)];
        Point point = curve_ops(curve)->point_at(curve, test_random(&trial->seed, 0, 1));
        point = point_add(point, point_scale(angle_direction(test_random(&trial->seed, 0, 2 * PI)),
                                             test_random(&trial->seed, 0, 1.3 * distance)));
        Cell cell;
        CU_ASSERT_FATAL(!map_locate(task, &map, point, &cell));
        bool is_covered = cell.dimension < 2 || lists_get(covers, cell.index).count > 0, must_be = false;
        double nearest = distance_from(&trial->line, point, NONE, NONE);
        for (Index i = 0; i < trial->line.curves.count && nearest > bound && nearest < distance - bound; i++)
            must_be |= is_beside(trial, i, point, (Point){0, 0}, nearest - bound, nearest + bound, -bound);
        Trial opposite = {trial->line, -trial->distance, .bound = bound};
        must_be &= !is_beside_any(&opposite, point, (Point){0, 0}, 0, nearest + bound);
        holds &= is_covered ? is_beside_any(trial, point, (Point){0, 0}, -bound, distance + bound) : !must_be;
    }
    return holds;
}

/// Whether the shortcuts leave an offset as long as it is. That holds of the middles of slots too, which the
/// search leaves open. Where curves touch, an end may slide by the root of the bound.
static bool is_as_long_without_shortcuts(const Trial *trial, const Lines *offset)
{
    Shortcuts none = {.is_off = {[SHORTCUT_PRUNE] = true, [SHORTCUT_BANDS] = true}};
    context()->task.shortcuts = &none;
    double length = length_of(offset_of(trial->line.wkb, trial->distance, VESICA_JOIN_ROUND));
    context()->task.shortcuts = NULL;
    return fabs(length - length_of(offset->wkb)) <= 4 * sqrt(trial->bound * fabs(trial->distance));
}

static void check(Trial trial, bool holds, const char *what)
{
    if (!holds)
        printf("\n%s: %s\t%.17g", what, wkt_of(trial.line.wkb), trial.distance);
    CU_ASSERT(holds);
}

static void check_line(Wkb line, double distance, uint64_t seed)
{
    Trial trial = {lines_of(line), distance, .seed = seed};
    Lines offset = lines_of(offset_of(line, distance, VESICA_JOIN_ROUND));
    trial.bound = vesica_context_error_bound(context());
    check(trial, keeps_its_distance_side_and_direction(&trial, &offset), "astray");
    check(trial, misses_nothing(&trial, &offset), "incomplete");
    check(trial, is_in_few_parts(&trial, &offset.geometry), "broken up");
    if (trial.line.curves.count < 100)
        check(trial, is_as_long_without_shortcuts(&trial, &offset), "cut short");

    Wkb buffer = side_buffer_of(line, distance, VESICA_SIDE_LEFT, VESICA_JOIN_ROUND);
    trial.bound = vesica_context_error_bound(context());
    check(trial, !strcmp(verdict_on(buffer), "valid") && covers_its_side(&trial, buffer), "wrong side");

    vesica_join join = seed % 2 ? VESICA_JOIN_MITRE : VESICA_JOIN_BEVEL;
    check(trial, !strcmp(verdict_on(side_buffer_of(line, distance, VESICA_SIDE_RIGHT, join)), "valid"),
          "invalid");
    offset = lines_of(offset_of(line, distance, join));
    trial.bound = vesica_context_error_bound(context());
    check(trial, !strcmp(verdict_on(offset.wkb), "valid") && is_in_few_parts(&trial, &offset.geometry),
          "ragged");
    arena_reset(&test_task()->arena);
}

typedef struct {
    uint64_t seed;
    Point origin;
    int segments;
    bool is_closed;
    /// Points are multiples of this. Whole numbers make tangents, cusps, slots and overlaps common.
    double unit;
    bool is_kerb; ///< Whether it mostly goes on along its tangent, but for the rounding.
} Recipe;

static Wkb random_line(Recipe recipe)
{
    Arena *arena = &test_task()->arena;
    Geometry line = {.feature_count = 1};
    Point at = recipe.origin;
    double heading = test_random(&recipe.seed, 0, 2 * PI);
    bool made = !geometry_begin_path(arena, &line, ROLE_LINE) && !geometry_add_point(arena, &line, at, false);
    for (int segment = 0; segment < recipe.segments; segment++) {
        bool is_arc = test_random(&recipe.seed, 0, 1) < 0.4;
        double length = test_random(&recipe.seed, 0.2, 2) * test_random(&recipe.seed, 0.2, 2);
        double bend = is_arc ? test_random(&recipe.seed, -1, 1) * (recipe.is_kerb ? 0.7 : 3) : 0;
        if (!recipe.is_kerb || test_random(&recipe.seed, 0, 1) < 0.3)
            heading += test_random(&recipe.seed, -PI, PI);
        for (int left = is_arc; left >= 0; left--) {
            at = point_add(at, point_scale(angle_direction(heading + bend / 2), length));
            Point rounded = {round(at.x / recipe.unit) * recipe.unit,
                             round(at.y / recipe.unit) * recipe.unit};
            made &= !geometry_add_point(arena, &line, rounded, left);
            heading += bend;
        }
    }
    made &= !recipe.is_closed || !geometry_add_point(arena, &line, recipe.origin, false);
    Bytes wkb = {0};
    CU_ASSERT_FATAL(made && !wkb_write(test_task(), &line, 1, &wkb));
    return (Wkb){wkb.at, wkb.count};
}

static void check_random_lines(int count, int most_segments, bool are_kerbs)
{
    const double units[] = {1e-3, 1e-5, 1e-7, 1e-9, 1e-12}, distances[] = {0.5, 1, 0.01, 2, 0.25, 1.5, 20};
    for (int i = 0; i < test_effort(count); i++) {
        Recipe recipe = {(uint64_t)i, i % 3 ? (Point){0, 0} : (Point){2600000, 1200000},
                         .is_closed = i % 11 < 3, .unit = !are_kerbs && i % 2 ? 1 : units[i % 5],
                         .is_kerb = are_kerbs};
        recipe.segments = (int)test_random(&recipe.seed, 1, most_segments);
        double sign = test_random(&recipe.seed, 0, 1) < 0.5 ? 1 : -1;
        check_line(random_line(recipe), sign * distances[i % 7], recipe.seed);
    }
}

static void scribbles_get_all_of_their_offset_and_nothing_else(void)
{
    check_random_lines(600, 10, false);
}

static void kerbs_do_so_however_slight_their_corners(void)
{
    check_random_lines(300, 30, true);
}

static void tangles_that_take_bands_do_so_too(void)
{
    check_random_lines(7, 250, false);
    check_random_lines(7, 250, true);
}

static void degenerate_mixtures_get_valid_results(void)
{
    for (int i = 0; i < test_effort(150); i++) {
        Scribbler scribbler = scribbler_new((uint64_t)i);
        Wkb mixture = scribble_paths(&scribbler, i % 2 ? "LLL" : "LSPL");
        double distance = scribbler_cell(&scribbler) * (double[]){0.5, -1, 1e-9, -0.5, 1e-13}[i % 5];
        ASSERT_TEXT(verdict_on(offset_of(mixture, distance, i % 3)), "valid");
        ASSERT_TEXT(verdict_on(side_buffer_of(mixture, distance, VESICA_SIDE_LEFT, i % 3)), "valid");
        arena_reset(&test_task()->arena);
    }
}

static void a_rounded_fillet_that_is_offset_by_its_radius_becomes_a_corner(void)
{
    const Point corner[] = {{-10, -2}, {0, -2}, {sqrt(2), -sqrt(2)}, {2, 0}, {2, 10}};
    for (int degrees = 1; degrees < 90; degrees++) {
        Point axis = direction_of_degrees(degrees);
        const char *points[COUNT_OF(corner)];
        for (size_t i = 0; i < COUNT_OF(corner); i++) {
            Point point =
                point_add(point_scale(axis, corner[i].x), point_scale(point_left(axis), corner[i].y));
            points[i] = text_of("%.6f %.6f", point.x, point.y);
        }
        Wkb line = wkb_of(text_of("COMPOUNDCURVE((%s,%s),CIRCULARSTRING(%s,%s,%s),(%s,%s))", points[0],
                                  points[1], points[1], points[2], points[3], points[3], points[4]));
        for (int side = -1; side <= 1;
             side += 2) { // Input that is not said to be rounded is taken at its word.
            offset_of(line, 2 * side, VESICA_JOIN_ROUND);
            CU_ASSERT(vesica_context_error_bound(context()) <= 1e-12 * 10);
        }
        vesica_context_set_rounded_input(context(), true);
        Lines offset = lines_of(offset_of(line, 2, VESICA_JOIN_ROUND));
        vesica_context_set_rounded_input(context(), false);
        if (offset.curves.count != 2)
            printf("\n%s\n%s", wkt_of(line), wkt_of(offset.wkb));
        CU_ASSERT(offset.geometry.paths.count == 1 && offset.curves.count == 2);
    }
}

static void check_slot(Shortcut shortcut)
{
    const char *teeth = "";
    for (int i = 0; i < 400; i++)
        teeth = text_of("%s,%g %g", teeth, -i / 64.0, 2 + i % 2 * 0.25);
    Wkb line = wkb_of(text_of("LINESTRING(2 0,20 0,20 2%s)", teeth));
    Shortcuts shortcuts = {.is_off[SHORTCUT_PRUNE] = shortcut == SHORTCUT_BANDS};
    context()->task.shortcuts = &shortcuts;
    ASSERT_TEXT(text_of("%.32s", wkt_of(offset_of(line, 1, 0))), "COMPOUNDCURVE ((2 1, 19 1, 2 1, ");
    context()->task.shortcuts = NULL;
    CU_ASSERT(shortcuts.has_run[shortcut]);
}

static void shortcuts_keep_the_middle_of_a_slot(void)
{
    check_slot(SHORTCUT_BANDS);
    check_slot(SHORTCUT_PRUNE);
}

// Passes ---------------------------------------------------------------------------------------

static int list_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count,
                      int64_t pass)
{
    const char **list = user;
    *list =
        text_of("%s%d:%d/%d=%g ", *list, (int)pass, (int)parents[0], (int)count, area_of((Wkb){wkb, size}));
    return 0;
}

static int watch_progress(void *user, double done)
{
    double *last = user;
    CU_ASSERT(done >= *last && done <= 1);
    *last = done;
    return 0;
}

/// Lists the pieces as "pass:parent/parents=area".
static const char *passes_of(const double distances[3], int64_t passes, bool dissolves)
{
    const Wkb features[] = {wkb_of(SQUARE), wkb_of("POLYGON((20 0,25 0,25 5,20 5,20 0))"), wkb_of(SQUARE)};
    vesica_layer *layer;
    CU_ASSERT_EQUAL_FATAL(vesica_layer_new(context(), &layer), VESICA_OK);
    for (size_t i = 0; i < COUNT_OF(features); i++)
        CU_ASSERT_EQUAL(vesica_layer_add(context(), layer, features[i].at, features[i].size), VESICA_OK);
    const char *list = "";
    double done = 0;
    vesica_context_set_progress(context(), watch_progress, &done);
    if (vesica_layer_buffer_passes(context(), layer, distances, 3, VESICA_SIDE_BOTH, VESICA_JOIN_MITRE, 0, 0,
                                   passes, dissolves, list_piece, (void *)&list) != VESICA_OK)
        list = text_of("%s", vesica_context_error(context()));
    else
        CU_ASSERT_EQUAL(done, 1);
    vesica_context_set_progress(context(), NULL, NULL);
    vesica_layer_free(layer);
    return list;
}

static void passes_end_when_nothing_is_left(void)
{
    ASSERT_TEXT(passes_of((double[]){-2, -2, NAN}, INT64_MAX, false), "1:0/1=36 1:1/1=1 2:0/1=4 ");
    ASSERT_TEXT(passes_of((double[]){-2, -2, -4}, INT64_MAX, true), "1:0/3=37 2:0/3=4 ");
    ASSERT_TEXT(passes_of((double[]){1, 0, -4}, 2, false), "1:0/1=144 1:1/1=25 1:2/1=4 2:0/1=196 ");
    ASSERT_TEXT(passes_of((double[]){0, NAN, -9}, INT64_MAX, false), "1:0/1=100 ");
    ASSERT_TEXT(passes_of((double[]){1, 1, 1}, 0, false), "there must be at least 1 pass, not 0");
    ASSERT_TEXT(passes_of((double[]){1, INFINITY, 1}, 1, false), "the distance must be finite, not inf");
}

static void bad_arguments_are_refused_with_a_cause(void)
{
    Wkb line = wkb_of(CORNER);
    unsigned char *wkb;
    size_t size;
    CU_ASSERT_EQUAL(vesica_offset(context(), line.at, line.size, NAN, 0, 0, &wkb, &size),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_offset(context(), line.at, line.size, -1e300, 0, 0, &wkb, &size), VESICA_LIMIT);
    CU_ASSERT_EQUAL(vesica_buffer_side(context(), line.at, line.size, -1e300, 1, 0, 0, 0, &wkb, &size),
                    VESICA_LIMIT);
    CU_ASSERT_EQUAL(vesica_buffer_side(context(), line.at, line.size, 1, 3, 0, 0, 0, &wkb, &size),
                    VESICA_BAD_ARGUMENT);
    ASSERT_TEXT(vesica_context_error(context()), "there is no side 3");
}

const Test TESTS[] = {
    TEST(offsets_match_closed_forms),
    TEST(arcs_and_round_joins_are_true_arcs),
    TEST(a_grid_rounds_the_offset_and_not_the_distance),
    TEST(buffers_at_one_side_match_closed_forms),
    TEST(scribbles_get_all_of_their_offset_and_nothing_else),
    TEST(kerbs_do_so_however_slight_their_corners),
    TEST(tangles_that_take_bands_do_so_too),
    TEST(degenerate_mixtures_get_valid_results),
    TEST(a_rounded_fillet_that_is_offset_by_its_radius_becomes_a_corner),
    TEST(shortcuts_keep_the_middle_of_a_slot),
    TEST(passes_end_when_nothing_is_left),
    TEST(bad_arguments_are_refused_with_a_cause),
    END_OF_TESTS,
};
