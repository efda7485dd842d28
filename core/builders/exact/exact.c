#include "builders/exact/exact.h"

#include "algebraic/stretch.h"
#include "builders/exact/sweep.h"
#include "builders/known_topology.h"
#include "builders/sweep/shapes.h"

#include <float.h>
#include <string.h>

/// A coordinate is enclosed this many bits more finely than it is written.
enum { GUARD_BITS = 16 };

/// A height whose ball holds zero is taken for zero once it is this many bits below the size of the box.
enum { ZERO_BITS = 2 * DBL_MANT_DIG };

// Coordinates ----------------------------------------------------------------------------------

static void site_balls(arb_ptr balls, Site site, slong precision)
{
    abscissa_ball(balls, site.x, precision);
    site_height(balls + 1, site, precision);
}

static bool is_sharp(const arb_t ball, slong zero_exponent)
{
    if (arb_contains_zero(ball))
        return mag_cmp_2exp_si(arb_radref(ball), zero_exponent) <= 0;
    return arb_rel_accuracy_bits(ball) >= DBL_MANT_DIG + GUARD_BITS;
}

/// A coordinate that is a double comes out as that double.
static Point round_site(Site site, Box box)
{
    int exponent;
    frexp(box.ymax - box.ymin, &exponent);
    arb_ptr balls = _arb_vec_init(2);
    slong precision = FIRST_PRECISION;
    do
        site_balls(balls, site, precision *= 2);
    while (!is_sharp(balls + 1, exponent - ZERO_BITS));
    Point point = {arf_get_d(arb_midref(balls), ARF_RND_NEAR),
                   arb_contains_zero(balls + 1) ? 0 : arf_get_d(arb_midref(balls + 1), ARF_RND_NEAR)};
    _arb_vec_clear(balls, 2);
    return point;
}

/// Writes an integer with a decimal point before its last `digits` digits.
static Status write_decimal(Arena *arena, const fmpz_t scaled, size_t digits, const char **decimal)
{
    char *text;
    TRY(ALLOC(arena, text, fmpz_sizeinbase(scaled, 10) + digits + sizeof "-0."));
    char *number = fmpz_get_str(text, 10, scaled) + (fmpz_sgn(scaled) < 0);
    size_t length = strlen(number);
    size_t zeros = length > digits ? 0 : digits + 1 - length;
    memmove(number + zeros, number, length + 1);
    memset(number, '0', zeros);
    char *point = number + zeros + length - digits;
    memmove(point + 1, point, digits + 1);
    *point = '.';
    *decimal = text;
    return STATUS_OK;
}

static Status write_decimals(Arena *arena, Site site, int digits, const char *decimals[2])
{
    fmpz_t scaled;
    fmpz_init_set_ui(scaled, 10);
    fmpz_pow_ui(scaled, scaled, digits);
    arb_ptr balls = _arb_vec_init(2);
    for (slong precision = (slong)fmpz_bits(scaled) + FIRST_PRECISION;; precision *= 2) {
        site_balls(balls, site, precision);
        arb_mul_fmpz(balls, balls, scaled, precision);
        arb_mul_fmpz(balls + 1, balls + 1, scaled, precision);
        if (mag_cmp_2exp_si(arb_radref(balls), -GUARD_BITS) <= 0 &&
            mag_cmp_2exp_si(arb_radref(balls + 1), -GUARD_BITS) <= 0)
            break;
    }
    Status status = STATUS_OK;
    for (int i = 0; i < 2 && status == STATUS_OK; i++) {
        arf_get_fmpz(scaled, arb_midref(balls + i), ARF_RND_NEAR);
        status = write_decimal(arena, scaled, digits, &decimals[i]);
    }
    _arb_vec_clear(balls, 2);
    fmpz_clear(scaled);
    return status;
}

static Status round_vertices(Task *task, const Problem *problem, const Topology *topology,
                             Arrangement *arrangement)
{
    Map *map = &arrangement->map;
    int digits = problem->options.digits;
    if (digits > 0)
        TRY(ALLOC(&task->arena, arrangement->decimals, 2 * (size_t)topology->vertices.count));
    for (size_t i = 0; i < topology->vertices.count; i++) {
        Point point = round_site(topology->vertices.at[i], problem->box);
        TRY(PUSH(&task->arena, map->vertices, point));
        map->error_bound = greater(map->error_bound, ROUNDOFF * (fabs(point.x) + fabs(point.y)));
        if (digits > 0)
            TRY(write_decimals(&task->arena, topology->vertices.at[i], digits,
                               arrangement->decimals + 2 * i));
        TRY(task_poll(task));
    }
    return STATUS_OK;
}

// Edges ----------------------------------------------------------------------------------------

/// The rounded point of an edge halfway in x, which tells its branch from others with the same ends.
static Status find_middle(ExactInput *input, const Topology *topology, ExactEdge link, Box box, Point ends[2],
                          Point *middle)
{
    *middle = point_add(point_scale(ends[0], 0.5), point_scale(ends[1], 0.5));
    if (middle->x <= ends[0].x || middle->x >= ends[1].x)
        return STATUS_OK;
    Abscissa *x;
    TRY(exact_input_abscissa(input, middle->x, &x));
    Index piece = link.piece;
    while (abscissa_compare(input->pieces.at[piece].end.x, x) < 0)
        piece = topology->successors[piece];
    Site site = piece_site(&input->pieces.at[piece], x);
    const RoughRoots *heights = filter_heights(site.component->filter, middle->x);
    middle->y = site.rank < heights->count ? heights->at[site.rank].middle : round_site(site, box).y;
    return STATUS_OK;
}

static Status shape_edges(ExactInput *input, const Problem *problem, const Topology *topology, Map *map)
{
    Task *task = input->task;
    EdgeShapes *shapes;
    TRY(edge_shapes_new(task, problem, &shapes));
    TRY(lists_from_pairs(&task->arena, topology->terms, topology->edges.count, &map->labels));
    for (Index i = 0; i < topology->edges.count; i++) {
        ExactEdge link = topology->edges.at[i];
        Point ends[] = {map->vertices.at[link.start], map->vertices.at[link.end]};
        Point middle;
        TRY(find_middle(input, topology, link, problem->box, ends, &middle));
        List label = lists_get(map->labels, i);
        Edge edge = edge_between(link.start, link.end, NULL);
        Index input_curve = term_segment(label.at[label.count - 1]);
        TRY(edge_shape(task, shapes, input_curve, ends[0], middle, ends[1], &edge.shape));
        TRY(PUSH(&task->arena, map->edges, edge));
        const Stretch *stretch = curve_stretch(map_curve(map, i));
        map->error_bound = greater(map->error_bound, stretch ? stretch->track->tolerance : 0);
        TRY(task_poll(task));
    }
    return STATUS_OK;
}

static Status find_faces(Task *task, const Topology *topology, Map *map)
{
    TRY(map_adopt_topology(task, map, topology->spokes, topology->same_face));
    map->marks = topology->marks;
    map->isolated_vertices = topology->isolated_vertices;
    for (Index i = 0; i < map->isolated_vertices.count; i++)
        map->isolated_vertices.at[i] = pair_of(pair_high(map->isolated_vertices.at[i]),
                                               map->face[pair_low(map->isolated_vertices.at[i])]);
    return STATUS_OK;
}

static Status build(Task *task, const Problem *problem, ExactInput *input, Arrangement *arrangement)
{
    Topology topology = {0};
    TRY(exact_input_read(task, problem, input));
    TRY(exact_input_cut(input));
    TRY(exact_input_sweep(input, &topology));
    arrangement->is_certified = true;
    TRY(round_vertices(task, problem, &topology, arrangement));
    TRY(shape_edges(input, problem, &topology, &arrangement->map));
    return find_faces(task, &topology, &arrangement->map);
}

Status exact_build(Task *task, const Problem *problem, Arrangement *arrangement)
{
    ExactInput input = {0};
    Status status = build(task, problem, &input, arrangement);
    algebra_free(&input.algebra);
    return status;
}
