// Points of a lattice are often collinear or on one circle, and its circles often touch.
#include "support/scribbles.h"

#include "formats/wkb/wkb.h"
#include "number/angle.h"

#include <stdlib.h>
#include <string.h>

static int pick(Scribbler *scribbler, int count)
{
    return (int)test_random(&scribbler->state, 0, count);
}

Scribbler scribbler_new(uint64_t seed)
{
    static const struct {
        Point origin;
        double cell;
    } SITES[] = {
        {{0, 0}, 1}, {{-2, -3}, 1}, {{2600000, 1200000}, 20}, {{7.44, 46.95}, 0x1p-10}, {{150, 80}, 25.4}};
    Scribbler scribbler = {.state = seed, .arc_share = 0.5};
    int site = pick(&scribbler, COUNT_OF(SITES));
    double angle = pick(&scribbler, 2) * test_random(&scribbler.state, 0, PI);
    scribbler.origin = SITES[site].origin;
    scribbler.axis = point_scale(angle_direction(angle), SITES[site].cell);
    scribbler.cells = 3 + pick(&scribbler, 5);
    double last_place = 2 * ROUNDOFF * (point_norm(scribbler.origin) + scribbler.cells * SITES[site].cell);
    scribbler.nudge = pick(&scribbler, 4) ? ldexp(last_place, pick(&scribbler, 12)) : 0;
    return scribbler;
}

double scribbler_cell(const Scribbler *scribbler)
{
    return point_norm(scribbler->axis);
}

static double wild_coordinate(Scribbler *scribbler)
{
    static const double SIZES[] = {1, 1, 1, 0x1p-52, 0x1p-46, 1e-8, 1e-17, 1e-160, 1e-300, 0x1p-1074, 1e7};
    double sum = 0;
    for (int terms = 1 + pick(scribbler, 2); terms--;)
        sum += (pick(scribbler, 5) - 2) * SIZES[pick(scribbler, COUNT_OF(SIZES) - scribbler->cells % 4)];
    return sum;
}

static Point next_point(Scribbler *scribbler)
{
    if (scribbler->is_wild) {
        double x = wild_coordinate(scribbler);
        return (Point){x, wild_coordinate(scribbler)};
    }
    Point along = point_scale(scribbler->axis, pick(scribbler, scribbler->cells));
    Point across = point_scale(point_left(scribbler->axis), pick(scribbler, scribbler->cells));
    Point point = point_add(scribbler->origin, point_add(along, across));
    point.x += test_random(&scribbler->state, -1, 1) * scribbler->nudge;
    point.y += test_random(&scribbler->state, -1, 1) * scribbler->nudge;
    return point;
}

/// The through point of an arc that is all but straight.
static Point beside_middle(Scribbler *scribbler, Point start, Point end)
{
    Point half = point_scale(point_sub(end, start), 0.5);
    double bulge = ldexp(test_random(&scribbler->state, -1, 1), -25 - pick(scribbler, 28));
    return point_add(point_add(start, half), point_scale(point_left(half), bulge));
}

/// Three nearly collinear points out of order make a circle far larger than the geometry.
static bool stays_near(Scribbler *scribbler, Point start, Point through, Point end)
{
    Curve curve = arc_through(test_task()->scratch, start, through, end, &(Arc){0});
    return scribbler->is_wild ||
           curve_ops(curve)->length(curve) < 10 * scribbler->cells * scribbler_cell(scribbler);
}

static Status scribble_path(Scribbler *scribbler, Role role, Geometry *geometry)
{
    Arena *arena = &test_task()->arena;
    Point first = next_point(scribbler);
    TRY(geometry_begin_path(arena, geometry, role));
    TRY(geometry_add_point(arena, geometry, first, false));
    for (int left = role == ROLE_LINE ? 1 : 1 + pick(scribbler, 7); left--;) {
        Point through = next_point(scribbler),
              end = left || role == ROLE_LINE ? next_point(scribbler) : first;
        if (pick(scribbler, 6) == 0)
            through = beside_middle(scribbler, LAST(geometry->points), end);
        if (test_random(&scribbler->state, 0, 1) < scribbler->arc_share &&
            stays_near(scribbler, LAST(geometry->points), through, end))
            TRY(geometry_add_point(arena, geometry, through, true));
        TRY(geometry_add_point(arena, geometry, end, false));
    }
    return STATUS_OK;
}

static Wkb scribble(Scribbler *scribbler, Role role, int count)
{
    Geometry geometry = {.feature_count = 1};
    Bytes wkb = {0};
    while (count--)
        if (scribble_path(scribbler, role, &geometry) != STATUS_OK)
            abort();
    if (wkb_write(test_task(), &geometry, -1, &wkb) != STATUS_OK)
        abort();
    return (Wkb){wkb.at, wkb.count};
}

Wkb scribble_area(Scribbler *scribbler, int polygons)
{
    return scribble(scribbler, ROLE_SHELL, polygons);
}

Wkb scribble_line(Scribbler *scribbler)
{
    return scribble(scribbler, ROLE_LINE, 1);
}

static Status scribble_point(Scribbler *scribbler, Geometry *geometry)
{
    Point point = next_point(scribbler);
    int kind = pick(scribbler, 12);
    for (int steps = kind < 2 ? kind : 2; steps--;) {
        double share = kind == 1 ? 0.5 : test_random(&scribbler->state, 0, 1);
        point = point_add(point, point_scale(point_sub(next_point(scribbler), point), share));
    }
    if (kind == 2 || kind == 3)
        point = (Point){scribbler->last.x + (kind - 2) * scribbler->nudge, scribbler->last.y};
    scribbler->last = point;
    TRY(geometry_begin_path(&test_task()->arena, geometry, ROLE_POINT));
    return geometry_add_point(&test_task()->arena, geometry, point, false);
}

static Status scribble_ordinates(Scribbler *scribbler, Geometry *geometry)
{
    bool has_z = test_random(&scribbler->state, 0, 1) < scribbler->z_share;
    bool has_m = test_random(&scribbler->state, 0, 1) < scribbler->m_share;
    TRY(geometry_gain_ordinates(&test_task()->arena, geometry, has_z, has_m));
    for (Index i = 0; i < geometry->ordinates.count; i++) {
        geometry->ordinates.at[i].z = pick(scribbler, 4) ? (double)pick(scribbler, 99) : NAN;
        geometry->ordinates.at[i].m = pick(scribbler, 4) ? (double)pick(scribbler, 99) : NAN;
    }
    return STATUS_OK;
}

Wkb scribble_paths(Scribbler *scribbler, const char *roles)
{
    static const char LETTERS[] = {
        [ROLE_POINT] = 'P', [ROLE_LINE] = 'L', [ROLE_SHELL] = 'S', [ROLE_HOLE] = 'H', 0};
    Geometry geometry = {.feature_count = 1};
    Bytes wkb = {0};
    for (; *roles; roles++) {
        Role role = (Role)(strchr(LETTERS, *roles) - LETTERS);
        if (role == ROLE_POINT ? scribble_point(scribbler, &geometry)
                               : scribble_path(scribbler, role, &geometry))
            abort();
    }
    if (scribble_ordinates(scribbler, &geometry) || wkb_write(test_task(), &geometry, -1, &wkb))
        abort();
    return (Wkb){wkb.at, wkb.count};
}
