#include "builders/hidden/bundles.h"

#include "number/orientation.h"

/// A highway's reach, in roundings of the largest coordinate. Putting a line into doubles and then into
/// the frame of the sweep moves it by less than a quarter of that.
enum { WIDTH_IN_ROUNDINGS = 64 };

typedef struct {
    Task *task;
    Bundles *bundles;
    Pairs terms;
} Reader;

static Line line_reversed(Line line)
{
    return (Line){point_scale(line.normal, -1), -line.offset};
}

static bool runs_backwards(Line line)
{
    return line.normal.y < 0 || (line.normal.y == 0 && line.normal.x > 0);
}

static Line line_through(Point start, Point end)
{
    Point normal = point_left(point_sub(end, start)), origin = {0, 0};
    double scale = greater(fabs(normal.x), fabs(normal.y));
    return (Line){{normal.x / scale, normal.y / scale}, dd_cross(origin, end, origin, start).high / scale};
}

static Line line_of_polynomial(Polynomial f)
{
    mpz_srcptr a = polynomial_term(f, 1, 0), b = polynomial_term(f, 0, 1);
    mpz_srcptr larger = mpz_cmpabs(a, b) > 0 ? a : b;
    Line line = {{quotient_round(a, larger), quotient_round(b, larger)},
                 -quotient_round(polynomial_term(f, 0, 0), larger)};
    return runs_backwards(line) ? line_reversed(line) : line;
}

/// The least and the greatest excess over a box.
static void excess_range(Line line, Box box, double *least, double *greatest)
{
    bool east = line.normal.x > 0, north = line.normal.y > 0;
    *least = line_excess(line, (Point){east ? box.xmin : box.xmax, north ? box.ymin : box.ymax});
    *greatest = line_excess(line, (Point){east ? box.xmax : box.xmin, north ? box.ymax : box.ymin});
}

/// Whether one path keeps well within the highways of both lines, and they run the same way.
static bool run_together(const Bundles *bundles, Line a, Line b)
{
    double least, greatest;
    excess_range((Line){point_sub(a.normal, b.normal), a.offset - b.offset}, bundles->box, &least, &greatest);
    return greater(-least, greatest) <= bundles->width / 4 && point_dot(a.normal, b.normal) > 0;
}

static Status start_bundle(Reader *reader, Line line, Index input_curve)
{
    Arena *arena = &reader->task->arena;
    if (reader->bundles->lines.count == MAX_BUNDLES + SIDE_COUNT)
        return FAIL(reader->task, STATUS_LIMIT,
                    "more than %d lines pass through the box, which is the most that the method hidden "
                    "takes: use a smaller box, or the method sweep",
                    MAX_BUNDLES);
    bool against = runs_backwards(line);
    TRY(PUSH(arena, reader->terms, pair_of(reader->bundles->lines.count, term_of(input_curve, against))));
    return PUSH(arena, reader->bundles->lines, against ? line_reversed(line) : line);
}

static bool meets_box(const Bundles *bundles, Line line)
{
    double least, greatest;
    excess_range(line, bundles->box, &least, &greatest);
    return least <= bundles->width && greatest >= -bundles->width;
}

static Status add_line(Reader *reader, Line line, Index input_curve)
{
    const Bundles *bundles = reader->bundles;
    if (!meets_box(bundles, line))
        return STATUS_OK;
    for (Index bundle = 0; bundle < bundles->lines.count; bundle++) {
        bool against = point_dot(line.normal, bundles->lines.at[bundle].normal) < 0;
        if (run_together(bundles, against ? line_reversed(line) : line, bundles->lines.at[bundle]))
            return PUSH(&reader->task->arena, reader->terms, pair_of(bundle, term_of(input_curve, against)));
    }
    return start_bundle(reader, line, input_curve);
}

static bool ends_in_box(Point end, Box box)
{
    return box.xmin < end.x && end.x < box.xmax && box.ymin < end.y && end.y < box.ymax;
}

/// Whether a segment has an end that is on a side and short of both its corners, and runs along it.
static bool ends_along_side(Point end, Point other, Box box)
{
    if (end.x == other.x && (end.x == box.xmin || end.x == box.xmax))
        return box.ymin < end.y && end.y < box.ymax;
    return end.y == other.y && (end.y == box.ymin || end.y == box.ymax) && box.xmin < end.x &&
           end.x < box.xmax;
}

/// Whether a segment that has no end within the box reaches across it, given that its line does.
static bool segments_box(Point start, Point end, Box box)
{
    Box segment = box_of(start, end);
    bool shares_x = start.x == end.x || (segment.xmin < box.xmax && box.xmin < segment.xmax);
    return shares_x && (start.y == end.y || (segment.ymin < box.ymax && box.ymin < segment.ymax));
}

static bool is_whole_line(const InputCurve *input_curve, Box box)
{
    if (input_curve->kind == INPUT_POLYNOMIAL)
        return input_curve->zeros.polynomial.degree == 1 && !input_curve->zeros.xmin;
    Point start = input_curve->start, end = input_curve->end;
    return input_curve->kind == INPUT_LINE && !ends_in_box(start, box) && !ends_in_box(end, box) &&
           !ends_along_side(start, end, box) && !ends_along_side(end, start, box);
}

static Status read_input_curve(Reader *reader, const InputCurve *input, Index input_curve)
{
    Box box = reader->bundles->box;
    char name[CURVE_NAME_SIZE];
    if (!is_whole_line(input, box))
        return FAIL(reader->task, STATUS_UNSUPPORTED,
                    "%s is not a straight line across the whole box, and the method hidden takes nothing "
                    "else: use the method sweep",
                    input_curve_name(input, name));
    if (input->kind == INPUT_POLYNOMIAL)
        return add_line(reader, line_of_polynomial(input->zeros.polynomial), input_curve);
    if (point_equal(input->start, input->end) || !segments_box(input->start, input->end, box))
        return STATUS_OK;
    return add_line(reader, line_through(input->start, input->end), input_curve);
}

Status bundles_read(Task *task, const Problem *problem, Bundles *bundles)
{
    Box box = bundles->box = problem->box;
    bundles->width = WIDTH_IN_ROUNDINGS * ROUNDOFF * box_magnitude(box);
    Reader reader = {.task = task, .bundles = bundles};
    const Line sides[SIDE_COUNT] = {
        {{0, 1}, box.ymin}, {{-1, 0}, -box.xmax}, {{0, -1}, -box.ymax}, {{1, 0}, box.xmin}};
    for (Index side = 0; side < SIDE_COUNT; side++)
        TRY(start_bundle(&reader, sides[side], problem->count + side));
    for (Index input_curve = 0; input_curve < problem->count; input_curve++) {
        TRY(read_input_curve(&reader, &problem->input_curves[input_curve], input_curve));
        TRY(task_poll(task));
    }
    return lists_from_pairs(&task->arena, reader.terms, bundles->lines.count, &bundles->labels);
}
