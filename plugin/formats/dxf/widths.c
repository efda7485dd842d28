// Each segment of a wide polyline is a band with square ends, and a mitre fills the outside of each corner.
// Neighbours share the points of their common end bit for bit, so that their union has no cracks.
#include "formats/dxf/widths.h"

#include "algebraic/arc_fit.h"

enum { IS_CLOSED = 1, IS_NOT_FLAT = 8 | 16 | 64, IS_FRAME_VERTEX = 16 };
enum { START_WIDTH = 40, END_WIDTH = 41, BULGE = 42, CONSTANT_WIDTH = 43 };
enum { START, END };
enum { RIGHT, LEFT };
enum { MAX_HALVINGS = 10 };

/// Directions within this angle, and lengths within this share, differ only by the rounding of a file.
#define FILE_ROUNDING 1e-5

/// A corner whose mitre would be longer than this many widths is bevelled.
#define MITRE_LIMIT 4

bool states_width(Entry entry, Entry members)
{
    bool is_flat = entry_is(entry, "POLYLINE") ? !(entry_integer(entry, 70, 0) & IS_NOT_FLAT)
                                               : entry_is(entry, "LWPOLYLINE");
    for (const Tag *tag = entry.at; is_flat && tag != members.end; tag++)
        if ((tag->code == START_WIDTH || tag->code == END_WIDTH || tag->code == CONSTANT_WIDTH) &&
            tag->number != 0)
            return true;
    return false;
}

Status wide_polyline_read(Arena *arena, Entry entry, Entry members, WidePolyline *polyline)
{
    bool is_light = entry_is(entry, "LWPOLYLINE"), has_width = false;
    double constant = entry_number(entry, CONSTANT_WIDTH, 0);
    double usual[2] = {is_light ? constant : entry_number(entry, START_WIDTH, 0),
                       is_light ? constant : entry_number(entry, END_WIDTH, 0)};
    double elevation = entry_number(entry, 30, entry_number(entry, 38, 0));
    *polyline = (WidePolyline){0};
    for (Entry rest = is_light ? entry : members, vertex;
         entry_next_group(&rest, is_light ? 10 : 0, &vertex);) {
        if (!is_light && (!entry_is(vertex, "VERTEX") || entry_integer(vertex, 70, 0) & IS_FRAME_VERTEX))
            continue;
        Band band = {{entry_point(vertex, 10, WORLD.origin)}, .bulge = entry_number(vertex, BULGE, 0)};
        band.ends[START].z = is_light || band.ends[START].z == 0 ? elevation : band.ends[START].z;
        bool is_blank =
            is_light && entry_number(vertex, START_WIDTH, 0) == 0 && entry_number(vertex, END_WIDTH, 0) == 0;
        for (int end = START; end <= END; end++)
            band.half_widths[end] =
                fabs(is_blank ? usual[end] : entry_number(vertex, START_WIDTH + end, usual[end])) / 2;
        TRY(PUSH(arena, polyline->bands, band));
    }
    Band *bands = polyline->bands.at;
    Index count = 0, vertices = polyline->bands.count;
    for (Index i = 0; i < vertices; i++)
        bands[i].ends[END] = bands[i + 1 < vertices                          ? i + 1
                                   : entry_integer(entry, 70, 0) & IS_CLOSED ? 0
                                                                             : i]
                                 .ends[START];
    for (Index i = 0; i < vertices; i++) {
        if (xy_equal(bands[i].ends[START], bands[i].ends[END]))
            continue;
        has_width |= bands[i].half_widths[START] + bands[i].half_widths[END] > 0;
        bands[count++] = bands[i];
    }
    polyline->bands.count = has_width ? count : 0;
    polyline->is_closed = has_width && xy_equal(bands[0].ends[START], bands[count - 1].ends[END]);
    return STATUS_OK;
}

static bool is_thin(Band band)
{
    return band.half_widths[START] == 0 && band.half_widths[END] == 0;
}

static bool is_tapered(Band band)
{
    return band.half_widths[START] != band.half_widths[END];
}

/// The unit vector to the left at one end. The tangent is half the arc's angle off the chord.
static Xyz normal_at(Band band, int end)
{
    Xyz chord = xyz_sub(band.ends[END], band.ends[START]), left = xy_left(chord);
    double turn = end == END ? band.bulge : -band.bulge;
    return xyz_unit(xyz_mix(left, 1 - turn * turn, xy_left(left), 2 * turn));
}

/// The two halves of an arc.
static void halve(Band band, Band halves[2])
{
    halves[0] = halves[1] = band;
    halves[0].ends[END] = halves[1].ends[START] =
        segment_bulging(band.ends[START], band.ends[END], band.bulge).through;
    halves[0].half_widths[END] = halves[1].half_widths[START] =
        (band.half_widths[START] + band.half_widths[END]) / 2;
    halves[0].bulge = halves[1].bulge = band.bulge / (1 + sqrt(1 + band.bulge * band.bulge));
}

static Xyz beside(Xyz point, Xyz normal, int side, double distance)
{
    return xyz_mix(point, 1, normal, side == LEFT ? distance : -distance);
}

/// A point on one edge of an arc's band, halfway along.
static Xyz middle_of_edge(Band band, int side)
{
    return beside(segment_bulging(band.ends[START], band.ends[END], band.bulge).through,
                  xyz_unit(xy_left(xyz_sub(band.ends[END], band.ends[START]))), side,
                  (band.half_widths[START] + band.half_widths[END]) / 2);
}

/// The end of a band, as points from its right edge to its left. Those between are where a neighbour's end
/// leaves it.
enum { CAP_POINTS = 5, CAP_CENTRE = 2 };
typedef struct {
    Xyz points[CAP_POINTS];
} Cap;

static Xyz *corner_of(Cap *cap, int side)
{
    return &cap->points[side == LEFT ? CAP_POINTS - 1 : 0];
}

static Xyz *shared_corner_of(Cap *cap, int side)
{
    return &cap->points[side == LEFT ? CAP_CENTRE + 1 : CAP_CENTRE - 1];
}

static Cap make_cap(Xyz centre, Xyz normal, double half_width, double shared)
{
    return (Cap){{beside(centre, normal, RIGHT, half_width), beside(centre, normal, RIGHT, shared), centre,
                  beside(centre, normal, LEFT, shared), beside(centre, normal, LEFT, half_width)}};
}

/// A cap that is one straight line.
static Cap free_cap(Band band, int end)
{
    Cap cap = make_cap(band.ends[end], normal_at(band, end), band.half_widths[end], band.half_widths[end]);
    cap.points[CAP_CENTRE] = cap.points[0];
    return cap;
}

static void draw_through(Pen *pen, const Xyz *points, int count, bool backwards)
{
    for (int i = 1; i < count; i++)
        pen_line(pen, points[backwards ? count - i : i - 1], points[backwards ? count - i - 1 : i]);
}

/// Makes the caps at the joint of two bands, and draws what fills the corner between them.
static void join(Pen *pen, Band before, Band after, Cap *end, Cap *start)
{
    Xyz centre = after.ends[START], in = normal_at(before, END), out = normal_at(after, START);
    double shared = fmin(before.half_widths[END], after.half_widths[START]);
    double sine = xy_cross(in, out), cosine = xy_dot(in, out);
    bool is_smooth = fabs(sine) <= FILE_ROUNDING && cosine > 0;
    if (shared == 0) {
        *end = free_cap(before, END);
        *start = free_cap(after, START);
        return;
    }
    if (is_smooth)
        in = out = xyz_unit(xyz_add(in, out));
    *end = make_cap(centre, in, before.half_widths[END], shared);
    *start = make_cap(centre, out, after.half_widths[START], shared);
    if (is_smooth)
        return;
    int outside = sine > 0 ? RIGHT : LEFT;
    bool is_mitred = (1 + cosine) * MITRE_LIMIT * MITRE_LIMIT >= 2;
    Xyz from = *shared_corner_of(end, outside), to = *shared_corner_of(start, outside);
    Xyz tip = is_mitred ? beside(centre, xyz_add(in, out), outside, shared / (1 + cosine)) : from;
    // A straight edge of constant width runs on to the tip itself, and so gains no vertex.
    if (is_mitred && before.bulge == 0 && !is_tapered(before) && before.half_widths[END] == shared)
        from = *shared_corner_of(end, outside) = *corner_of(end, outside) = tip;
    if (is_mitred && after.bulge == 0 && !is_tapered(after) && after.half_widths[START] == shared)
        to = *shared_corner_of(start, outside) = *corner_of(start, outside) = tip;
    if (xy_equal(from, to))
        return;
    draw_through(pen, (Xyz[]){centre, from, tip, to, centre}, 5, false);
    pen_end_path(pen, ROLE_SHELL, false);
}

/// How far a point is from the circle of an arc with a bulge, if it is near that.
static double distance_to_circle(Xyz start, Xyz end, double bulge, Xyz point)
{
    Xyz chord = xyz_sub(end, start), to_start = xyz_sub(point, start), to_end = xyz_sub(point, end);
    return fabs(2 * bulge * xy_dot(to_start, to_end) - (1 - bulge * bulge) * xy_cross(chord, to_start)) /
           ((1 + bulge * bulge) * xy_norm(chord));
}

/// One edge of a band, which is drawn forwards on the right and backwards on the left.
typedef struct {
    Pen *pen;
    int side;
    double max_error;
} Edge;

/// The edge of a tapering arc is a spiral. It is halved until arcs fit it. They stray most near their
/// quarters.
static void draw_spiral(Edge edge, Band band, Xyz from, Xyz to, int halvings)
{
    Band halves[2];
    halve(band, halves);
    Xyz middle = middle_of_edge(band, edge.side);
    double bulge = segment_bulge(segment_arc(from, middle, to)), error = 0;
    for (int i = 0; i < 2; i++)
        error = fmax(error, distance_to_circle(from, to, bulge, middle_of_edge(halves[i], edge.side)));
    if ((2 * error <= edge.max_error && fabs(bulge) < 1) || halvings == MAX_HALVINGS) {
        pen_bulge(edge.pen, from, to, fabs(bulge) < 1 ? bulge : 0);
        return;
    }
    draw_spiral(edge, halves[edge.side == LEFT], from, middle, halvings + 1);
    draw_spiral(edge, halves[edge.side != LEFT], middle, to, halvings + 1);
}

static double radius_of(Band band)
{
    return xy_distance(band.ends[START], band.ends[END]) * (1 / fabs(band.bulge) + fabs(band.bulge)) / 4;
}

static void draw_edge(Pen *pen, Band band, int side, Xyz from, Xyz to)
{
    if (band.bulge != 0 && is_tapered(band)) {
        double chord = xy_distance(band.ends[START], band.ends[END]);
        double size = fabs(band.bulge) > 1 ? 2 * radius_of(band) : chord;
        size += 2 * fmax(band.half_widths[START], band.half_widths[END]);
        Edge edge = {pen, side, DEFAULT_FIT_SHARE * size};
        double stretch = fmax(xy_norm(pen->frame.x), xy_norm(pen->frame.y));
        pen->drawing->reading_error = fmax(pen->drawing->reading_error, stretch * edge.max_error);
        draw_spiral(edge, band, from, to, 0);
        return;
    }
    // The inner edge of a filled dot is its centre.
    bool is_centre = band.bulge != 0 && (band.bulge > 0) == (side == LEFT) &&
                     fabs(band.half_widths[START] / radius_of(band) - 1) <= FILE_ROUNDING;
    pen_bulge(pen, from, to, is_centre ? 0 : side == LEFT ? -band.bulge : band.bulge);
}

static void draw_loop(Pen *pen, Band band, Cap start, Cap end)
{
    draw_edge(pen, band, RIGHT, *corner_of(&start, RIGHT), *corner_of(&end, RIGHT));
    draw_through(pen, end.points, CAP_POINTS, false);
    draw_edge(pen, band, LEFT, *corner_of(&end, LEFT), *corner_of(&start, LEFT));
    draw_through(pen, start.points, CAP_POINTS, true);
    pen_end_path(pen, ROLE_SHELL, false);
}

/// A band that reaches past the centre of its arc winds the other way there. In halves, it cannot cancel
/// itself.
static void draw_band(Pen *pen, Band band, Cap start, Cap end)
{
    if (band.bulge == 0 ||
        fmax(band.half_widths[START], band.half_widths[END]) < (1 - FILE_ROUNDING) * radius_of(band)) {
        draw_loop(pen, band, start, end);
        return;
    }
    Band halves[2];
    halve(band, halves);
    draw_loop(pen, halves[0], start, free_cap(halves[0], END));
    draw_loop(pen, halves[1], free_cap(halves[0], END), end);
}

void pen_bands(Pen *pen, const WidePolyline *polyline)
{
    const Band *bands = polyline->bands.at;
    Index last = polyline->bands.count - 1;
    Cap start = free_cap(bands[0], START), last_end = free_cap(bands[last], END);
    if (polyline->is_closed)
        join(pen, bands[last], bands[0], &last_end, &start);
    for (Index i = 0; i <= last; i++) {
        Cap end = last_end, next = last_end;
        if (i < last)
            join(pen, bands[i], bands[i + 1], &end, &next);
        if (!is_thin(bands[i]))
            draw_band(pen, bands[i], start, end);
        start = next;
    }
}

bool pen_thin_run(Pen *pen, const WidePolyline *polyline, Index *band)
{
    const Band *bands = polyline->bands.at;
    while (*band < polyline->bands.count && !is_thin(bands[*band]))
        ++*band;
    if (*band == polyline->bands.count)
        return false;
    for (; *band < polyline->bands.count && is_thin(bands[*band]); ++*band)
        pen_bulge(pen, bands[*band].ends[START], bands[*band].ends[END], bands[*band].bulge);
    pen_end_path(pen, ROLE_LINE, true);
    return true;
}
