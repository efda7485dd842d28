// Subdivision with Taylor forms. A cell is done when a combination of the two polynomials has no zero in it,
// or when the interval Newton method finds its one common zero or shows that it has none.
#include "number/ball_system.h"

enum { NEWTON_STEPS = 8 };

/// A search gives up after this many places in doubt.
enum { MAX_DOUBTS = 4 };

Status form_new(Arena *arena, int in_x, int in_y, int total, BallForm *f)
{
    *f = (BallForm){in_x, in_y, total, NULL};
    return ALLOC_ZERO(arena, f->terms, (size_t)(in_x + 1) * (in_y + 1));
}

/// The highest power of one variable, of degree `degree`, that goes with a power of the other.
static inline int top_power(int degree, int total, int other_power)
{
    return degree < total - other_power ? degree : total - other_power;
}

void form_at_x(BallSeries *fibre, BallForm f, Ball x)
{
    fibre->degree = f.in_y;
    for (int j = 0; j <= f.in_y; j++) {
        fibre->terms[j] = ball_of(0);
        for (int i = top_power(f.in_x, f.total, j); i >= 0; i--)
            fibre->terms[j] = ball_add(ball_mul(fibre->terms[j], x), *form_term(f, i, j));
    }
}

void box_cut(Box box, Box halves[2])
{
    halves[0] = halves[1] = box;
    if (box.xmax - box.xmin >= box.ymax - box.ymin)
        halves[0].xmax = halves[1].xmin = box.xmin + SEARCH_CUT * (box.xmax - box.xmin);
    else
        halves[0].ymax = halves[1].ymin = box.ymin + SEARCH_CUT * (box.ymax - box.ymin);
}

// Taylor forms ---------------------------------------------------------------------------------

/// A polynomial about a centre, in variables that are 1 at a given step from there.
typedef struct {
    int in_x, in_y, total;
    double error; ///< A bound on the sum of the errors of all terms.
    double terms[MAX_DEGREE + 1][MAX_DEGREE + 1];
} Taylor;

/// On its way into a term of the result, a term of total degree k is rounded 3k + 4 times at most, and twice
/// more by `combine`. So the errors add up to no more than that share of the sizes at the furthest corner.
static void expand(Taylor *taylor, BallForm f, Point centre, Point step)
{
    Point reach = {fabs(centre.x) + fabs(step.x), fabs(centre.y) + fabs(step.y)};
    double error = 0, share = (3 * f.total + 6) * ROUNDOFF, x_power = 1;
    for (int i = f.in_x; i >= 0; i--) {
        double *row = taylor->terms[i], row_error = 0;
        int top = top_power(f.in_y, f.total, i);
        for (int j = top; j >= 0; j--) {
            row[j] = form_term(f, i, j)->middle;
            row_error =
                row_error * reach.y + form_term(f, i, j)->radius + share * fabs(row[j]) + LEAST_RADIUS;
        }
        error = error * reach.x + row_error;
        for (int done = 0; done < top; done++)
            for (int j = top - 1; j >= done; j--)
                row[j] += centre.y * row[j + 1];
    }
    for (int i = 0; i <= f.in_x; i++) {
        for (int k = f.in_x - 1; k >= i; k--)
            for (int j = top_power(f.in_y, f.total, k + 1); j >= 0; j--)
                taylor->terms[k][j] += centre.x * taylor->terms[k + 1][j];
        double power = x_power;
        for (int j = 0; j <= top_power(f.in_y, f.total, i); j++) {
            taylor->terms[i][j] *= power;
            power *= step.y;
        }
        x_power *= step.x;
    }
    taylor->in_x = f.in_x;
    taylor->in_y = f.in_y;
    taylor->total = f.total;
    taylor->error = error * ROUND_UP;
}

static inline double taylor_term(const Taylor *f, int i, int j)
{
    return i <= f->in_x && j <= f->in_y && i + j <= f->total ? f->terms[i][j] : 0;
}

/// Sets `sum` to `weights.x f + weights.y g`.
static void combine(Taylor *sum, const Taylor *f, const Taylor *g, Point weights)
{
    sum->in_x = f->in_x > g->in_x ? f->in_x : g->in_x;
    sum->in_y = f->in_y > g->in_y ? f->in_y : g->in_y;
    sum->total = f->total > g->total ? f->total : g->total;
    sum->error = (fabs(weights.x) * f->error + fabs(weights.y) * g->error) * ROUND_UP + LEAST_RADIUS;
    for (int i = 0; i <= sum->in_x; i++)
        for (int j = 0; j <= top_power(sum->in_y, sum->total, i); j++)
            sum->terms[i][j] = weights.x * taylor_term(f, i, j) + weights.y * taylor_term(g, i, j);
}

static bool keeps_sign(const Taylor *f)
{
    double rest = f->error;
    for (int i = 0; i <= f->in_x; i++)
        for (int j = i == 0; j <= top_power(f->in_y, f->total, i); j++)
            rest += fabs(f->terms[i][j]);
    return fabs(taylor_term(f, 0, 0)) > rest * ROUND_UP;
}

static Point central_gradient(const Taylor *f)
{
    return (Point){taylor_term(f, 1, 0), taylor_term(f, 0, 1)};
}

static BallPoint enclose_gradient(const Taylor *f)
{
    Point rest = {f->in_x * f->error, f->in_y * f->error}, middle = central_gradient(f);
    for (int i = 0; i <= f->in_x; i++)
        for (int j = i < 2 ? 2 - i : 0; j <= top_power(f->in_y, f->total, i); j++)
            rest = point_add(rest, point_scale((Point){i, j}, fabs(f->terms[i][j])));
    return (BallPoint){{middle.x, rest.x * ROUND_UP}, {middle.y, rest.y * ROUND_UP}};
}

/// The step from the middle of a box that reaches all of it.
static Point half_diagonal(Box box)
{
    return (Point){ball_between(box.xmin, box.xmax).radius, ball_between(box.ymin, box.ymax).radius};
}

static bool expand_is_clear(Taylor *taylor, BallForm f, Box box)
{
    expand(taylor, f, box_middle(box), half_diagonal(box));
    return keeps_sign(taylor);
}

BallPoint form_gradient(BallForm f, Point place)
{
    Taylor taylor;
    expand(&taylor, f, place, (Point){DOUBT_REACH, DOUBT_REACH});
    Point middle = central_gradient(&taylor);
    return ball_point_mul((BallPoint){{middle.x, taylor.error}, {middle.y, taylor.error}},
                          ball_of(1 / DOUBT_REACH));
}

bool form_is_clear(BallForm f, Box box)
{
    Taylor taylor;
    return expand_is_clear(&taylor, f, box);
}

// Cells ----------------------------------------------------------------------------------------

typedef struct {
    Arena *arena;
    const BallSystem *system;
    CommonZeros *zeros;
    int cells_left, doubt_count;
    Point doubts[MAX_DOUBTS];
    Taylor f, g, combined; ///< Of the current cell.
} Search;

static double value_at(BallForm f, Point place, Point *gradient)
{
    double value = 0;
    *gradient = (Point){0, 0};
    for (int i = f.in_x; i >= 0; i--) {
        double row = 0, slope = 0;
        for (int j = top_power(f.in_y, f.total, i); j >= 0; j--) {
            slope = slope * place.y + row;
            row = row * place.y + form_term(f, i, j)->middle;
        }
        *gradient = point_add(point_scale(*gradient, place.x), (Point){value, slope});
        value = value * place.x + row;
    }
    return value;
}

static Ball enclose_value(BallForm f, Point place)
{
    Ball terms[MAX_DEGREE + 1];
    BallSeries fibre = {0, terms};
    form_at_x(&fibre, f, ball_of(place.x));
    return series_value(fibre, ball_of(place.y));
}

/// Newton's method, kept within a cell. Nothing rests on its result.
static Point guess_zero(const BallSystem *system, Box cell)
{
    Point place = box_middle(cell), of_f, of_g;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        double f = value_at(system->f, place, &of_f), g = value_at(system->g, place, &of_g);
        double determinant = point_cross(of_f, of_g);
        Point before = place;
        place.x = fmin(fmax(place.x - (f * of_g.y - g * of_f.y) / determinant, cell.xmin), cell.xmax);
        place.y = fmin(fmax(place.y - (g * of_f.x - f * of_g.x) / determinant, cell.ymin), cell.ymax);
        if (point_distance_squared(place, before) <= ROUNDOFF * ROUNDOFF)
            break;
    }
    return place;
}

/// The interval Newton method, on g and on f less `ratio` times g. Returns 1 if the cell has one common zero,
/// -1 if it has none, and else 0.
static int close_in(const Search *search, Box cell, double ratio, CommonZero *zero)
{
    BallPoint of_h = enclose_gradient(&search->combined), of_g = enclose_gradient(&search->g);
    Ball determinant = ball_cross(of_h, of_g);
    if (!ball_is_sharp(determinant))
        return 0;
    Point guess = guess_zero(search->system, cell), step = half_diagonal(cell);
    Ball g = enclose_value(search->system->g, guess);
    Ball h = ball_sub(enclose_value(search->system->f, guess), ball_scale(g, ratio));
    BallPoint across = ball_point_sub(ball_point_mul(of_g, h), ball_point_mul(of_h, g));
    zero->place.x = ball_sub(ball_of(guess.x), ball_scale(ball_div(across.y, determinant), step.x));
    zero->place.y = ball_add(ball_of(guess.y), ball_scale(ball_div(across.x, determinant), step.y));
    zero->sign = ball_sign(determinant);
    int in_x = ball_within(zero->place.x, cell.xmin, cell.xmax);
    int in_y = ball_within(zero->place.y, cell.ymin, cell.ymax);
    return in_x < in_y ? in_x : in_y;
}

/// Whether a known zero in a corner is the cell's only one. With s and t running from 0 there to 1, it is if
/// some combination of the polynomials is s A + t B, where A and B are positive.
static bool has_only_corner(Search *search, Box cell, Point corner)
{
    Point step = {(cell.xmax - cell.xmin) * (corner.x == cell.xmin ? ROUND_UP : -ROUND_UP),
                  (cell.ymax - cell.ymin) * (corner.y == cell.ymin ? ROUND_UP : -ROUND_UP)};
    expand(&search->f, search->system->f, corner, step);
    expand(&search->g, search->system->g, corner, step);
    Point of_f = central_gradient(&search->f), of_g = central_gradient(&search->g);
    Point along_s = {of_f.x, of_g.x}, along_t = {of_f.y, of_g.y};
    Taylor *h = &search->combined;
    combine(h, &search->f, &search->g,
            point_add(point_scale(along_s, 1 / point_norm(along_s)),
                      point_scale(along_t, 1 / point_norm(along_t))));
    Point rest = {h->error, h->error}, lead = central_gradient(h);
    for (int i = 0; i <= h->in_x; i++)
        for (int j = i < 2 ? 2 - i : 0; j <= top_power(h->in_y, h->total, i); j++)
            *(i > 0 ? &rest.x : &rest.y) += fabs(h->terms[i][j]);
    return lead.x > rest.x * ROUND_UP && lead.y > rest.y * ROUND_UP;
}

/// Returns as `close_in` does.
static int examine(Search *search, Box cell, CommonZero *zero)
{
    const BallSystem *system = search->system;
    for (int i = 0; i < system->corner_count; i++)
        if (box_contains(cell, box_of(system->corners[i], system->corners[i])))
            return -has_only_corner(search, cell, system->corners[i]);
    if (expand_is_clear(&search->f, system->f, cell) || expand_is_clear(&search->g, system->g, cell))
        return -1;
    // Taking out what the gradients have in common tells curves apart that run side by side.
    Point of_f = central_gradient(&search->f), of_g = central_gradient(&search->g);
    double ratio = point_dot(of_f, of_g) / point_dot(of_g, of_g);
    combine(&search->combined, &search->f, &search->g, (Point){1, -ratio});
    return keeps_sign(&search->combined) ? -1 : close_in(search, cell, ratio, zero);
}

static bool is_by_any(Box cell, const Point *places, Index count)
{
    for (Index i = 0; i < count; i++)
        if (box_contains(box_pad(box_of(places[i], places[i]), DOUBT_REACH), cell))
            return true;
    return false;
}

static Status search_cell(Search *search, Box cell)
{
    const BallSystem *system = search->system;
    if (search->doubt_count == MAX_DOUBTS || search->cells_left < 0 || !box_meets(cell, system->wanted) ||
        (box_size(cell) < 2 * DOUBT_REACH && (is_by_any(cell, search->doubts, search->doubt_count) ||
                                              is_by_any(cell, system->doubts, system->doubt_count))))
        return STATUS_OK;
    CommonZero zero;
    int found = examine(search, cell, &zero);
    if (found)
        return found > 0 ? PUSH(search->arena, *search->zeros, zero) : STATUS_OK;
    if (--search->cells_left < 0 || box_size(cell) < LEAST_RANGE) {
        search->doubts[search->doubt_count++] = box_middle(cell);
        return PUSH(search->arena, *search->zeros, (CommonZero){ball_point(box_middle(cell)), 0});
    }
    Box halves[2];
    box_cut(cell, halves);
    TRY(search_cell(search, halves[0]));
    return search_cell(search, halves[1]);
}

Status system_solve(Arena *arena, const BallSystem *system, Box box, CommonZeros *zeros)
{
    Search search; // The Taylor forms are large, and are not read before they are set.
    search.arena = arena;
    search.system = system;
    search.zeros = zeros;
    search.cells_left = system->patience;
    search.doubt_count = 0;
    return search_cell(&search, box);
}
