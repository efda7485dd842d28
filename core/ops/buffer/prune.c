// A quick search proposes cuts, and only the widest are then proved, so that the work stays linear.
//
// Points are steps from the loop's first vertex, which keeps a crossing at a slight angle in its place.
#include "ops/buffer/prune.h"

#include "index/allowance.h"
#include "ops/buffer/pen.h"

/// These keep the work linear. What is left when they run out stays uncut.
enum { STEPS_PER_PIECE = 32 };

/// A piece of the offset of an arc that is shorter than this share of it has no tangent to rely on.
#define MIN_STRETCH 0x1p-10

/// A route's arcs turn through less than this, unless they are too small to halve. The cosine is a bit more.
#define MAX_TURN 5
#define COS_MAX_TURN 0.5

/// The share of the disk's width that a pocket may have.
#define MAX_WIDTH (1 - 0x1p-9)

typedef struct {
    Point point, heading;
} Pose;

/// What leads from the piece before to a piece.
typedef enum { LINK_SMOOTH, LINK_NOTCH } Link;

/// The offset of a leg, or the round join before it.
typedef struct {
    Pose from, to;
    Pose kept_from, kept_to; ///< What the cuts leave of it.
    double curvature;
    const Leg *leg;
    Index before, after; ///< Its neighbours among the pieces that the search has kept.
    Link link;
    bool is_join, is_dropped, is_cut_into;
    bool can_cross; ///< Whether a cut can end in it.
} Piece;

/// A crossing of two pieces, with the heading of each there.
typedef struct {
    Index a, b;
    Point point, arriving, leaving;
} Cut;

typedef struct {
    const Offset *offset;
    Point origin;
    Piece *pieces;
    Index count;
    Cut *cuts; ///< Each comes after those that it spans.
    Index cut_count;
    Allowance allowance;
} Pruner;

static Index piece_after(const Pruner *pruner, Index piece)
{
    return piece + 1 < pruner->count ? piece + 1 : 0;
}

static Index piece_before(const Pruner *pruner, Index piece)
{
    return (piece ? piece : pruner->count) - 1;
}

// Widths ---------------------------------------------------------------------------------------

typedef struct {
    double low, high;
} Extent;

/// Widens an extent along `axis` to hold the part of a leg between two of its points.
static inline Extent extent_with(Extent extent, Point axis, const Leg *leg, Pose from, Point to)
{
    double bend = fabs(leg->curvature), bulge = 0, a = point_dot(from.point, axis), b = point_dot(to, axis);
    Point chord = point_sub(to, from.point);
    if (bend > 0) // Under half a turn, the sagitta is at most a quarter of the bend times the chord squared.
        bulge = point_dot(chord, from.heading) > 0 ? bend * point_dot(chord, chord) / 4 : 2 / bend;
    return (Extent){lesser(extent.low, lesser(a, b) - bulge), greater(extent.high, greater(a, b) + bulge)};
}

bool prune_fills_loop(const Offset *offset, Index first, Index end)
{
    const Leg *legs = offset->route.at, *longest = &legs[first];
    for (Index i = first; i < end; i++)
        longest = legs[i].length > longest->length ? &legs[i] : longest;
    Extent extent = {0, 0};
    for (Index i = first; i < end && extent.high - extent.low < 2 * offset->distance; i++)
        extent = extent_with(extent, point_left(longest->passing), &legs[i],
                             (Pose){point_sub(legs[i].start, longest->start), legs[i].leaving},
                             point_sub(legs[i].end, longest->start));
    return extent.high - extent.low < MAX_WIDTH * 2 * offset->distance;
}

// Pieces ---------------------------------------------------------------------------------------

static Pose pose_beside(const Pruner *pruner, Point point, Point heading)
{
    Point step = point_scale(point_left(heading), pruner->offset->distance);
    return (Pose){point_sub(point_sub(point, pruner->origin), step), heading};
}

static void add_pieces(Pruner *pruner, const Leg *leg)
{
    const Offset *offset = pruner->offset;
    Pose from = pose_beside(pruner, leg->start, leg->leaving);
    if (leg->corner == CORNER_OPEN || leg->corner == CORNER_CAP) {
        Piece *join = &pruner->pieces[pruner->count++];
        join->from = pose_beside(pruner, leg->start, offset->route.at[leg->previous].arriving);
        join->to = from;
        join->curvature = 1 / offset->distance;
        join->leg = leg;
        join->link = LINK_SMOOTH;
        join->is_join = join->can_cross = true;
    }
    Piece *piece = &pruner->pieces[pruner->count++];
    piece->from = from;
    piece->to = pose_beside(pruner, leg->end, leg->arriving);
    piece->can_cross =
        offset_stretch(offset, leg) > MIN_STRETCH && fabs(leg->curvature) * leg->length < MAX_TURN;
    piece->curvature =
        leg->curvature != 0 && piece->can_cross ? leg->curvature / offset_stretch(offset, leg) : 0;
    piece->leg = leg;
    piece->link = leg->corner == CORNER_NOTCH || leg->corner == CORNER_TRIMMED ? LINK_NOTCH : LINK_SMOOTH;
    piece->is_join = false;
}

static void forget_cuts(Pruner *pruner)
{
    for (Index i = 0; i < pruner->count; i++) {
        Piece *piece = &pruner->pieces[i];
        piece->kept_from = piece->from;
        piece->kept_to = piece->to;
        piece->before = piece_before(pruner, i);
        piece->after = piece_after(pruner, i);
        piece->is_dropped = piece->is_cut_into = false;
    }
}

/// Whether a point is nearer than `reach` to the leg or the vertex that a piece is the offset of.
static inline bool is_within(const Pruner *pruner, const Piece *piece, Point point, double reach)
{
    const Leg *leg = piece->leg;
    Point start = point_sub(leg->start, pruner->origin), step = point_sub(point, start);
    if (piece->is_join)
        return point_dot(step, step) < reach * reach;
    if (leg->curvature == 0) {
        double along = point_dot(step, leg->leaving),
               beyond = greater(greater(-along, along - leg->length), 0);
        double aside = point_cross(step, leg->leaving);
        return beyond * beyond + aside * aside < reach * reach;
    }
    Arc arc = {{&ARC_OPS},     point_sub(leg->middle, pruner->origin), leg->leaving, leg->arriving,
               leg->curvature, point_dot(leg->leaving, leg->passing)};
    return arc_distance((Curve){start, point_sub(leg->end, pruner->origin), &arc.shape}, point) < reach;
}

/// Whether what is kept of a piece turns through more than half a turn.
static bool is_major(const Piece *piece)
{
    Point from = piece->kept_from.heading, to = piece->kept_to.heading;
    return piece->curvature * point_cross(from, to) < 0 && point_dot(from, to) < COS_MAX_TURN;
}

/// Whether a point of a piece's line or circle is in what is kept of it.
static bool keeps(const Piece *piece, Point point)
{
    Pose from = piece->kept_from, to = piece->kept_to;
    bool is_past_start = point_dot(point_sub(point, from.point), from.heading) > 0;
    bool is_before_end = point_dot(point_sub(to.point, point), to.heading) > 0;
    return is_major(piece) ? is_past_start || is_before_end : is_past_start && is_before_end;
}

// Crossings ------------------------------------------------------------------------------------

/// The power of a point, which is 0 on a piece's line or circle, and grows to the right with slope 1.
static double power_of(const Piece *piece, Point point)
{
    Point step = point_sub(point, piece->from.point);
    return piece->curvature / 2 * point_dot(step, step) - point_cross(piece->from.heading, step);
}

/// The gradient of the power, turned left. On the piece, that is its heading.
static Point heading_at(const Piece *piece, Point point)
{
    Point step = point_sub(point, piece->from.point);
    return point_add(piece->from.heading, point_scale(point_left(step), piece->curvature));
}

/// Finds where the line or circle of `flat` crosses that of `bent`, which has no less curvature, from its
/// left to its right if `sense` is 1, and the other way if it is -1. The search starts from `near`.
static bool find_crossing(const Piece *bent, const Piece *flat, double sense, Point near, Point *crossing)
{
    // The powers, weighted so that their squares cancel, give the radical line. Along that, they are
    // quadratic.
    double ratio = flat->curvature != 0 ? flat->curvature / bent->curvature : 0;
    Point along = point_sub(heading_at(flat, near), point_scale(heading_at(bent, near), ratio));
    double squared = point_dot(along, along), power = power_of(flat, near) - ratio * power_of(bent, near);
    if (!(squared > 0))
        return false;
    Point base = point_add(near, point_scale(point_left(along), power / squared));
    double a = bent->curvature / 2 * squared, b = point_cross(along, heading_at(bent, base)),
           c = power_of(bent, base), delta = b * b - 4 * a * c;
    if (!(delta > 0) || (a == 0 && sense * b < 0))
        return false;
    double root = sense * sqrt(delta), share = sense * b > 0 ? -2 * c / (b + root) : (root - b) / (2 * a);
    *crossing = point_add(base, point_scale(along, share));
    return true;
}

static bool propose(const Pruner *pruner, Index first, Index second, Cut *cut)
{
    const Piece *a = &pruner->pieces[first], *b = &pruner->pieces[second];
    Point point, near = a->kept_to.point;
    if (!(fabs(a->curvature) >= fabs(b->curvature) ? find_crossing(a, b, 1, near, &point)
                                                   : find_crossing(b, a, -1, near, &point)) ||
        !keeps(a, point) || !keeps(b, point))
        return false;
    *cut = (Cut){first, second, point, heading_at(a, point), heading_at(b, point)};
    return true;
}

static void apply(Pruner *pruner, Cut cut)
{
    Piece *a = &pruner->pieces[cut.a], *b = &pruner->pieces[cut.b];
    for (Index i = a->after; i != cut.b; i = pruner->pieces[i].after)
        pruner->pieces[i].is_dropped = true;
    a->kept_to = (Pose){cut.point, cut.arriving};
    b->kept_from = (Pose){cut.point, cut.leaving};
    a->after = cut.b;
    b->before = cut.a;
    b->is_cut_into = true;
}

/// Goes both ways from the start of a piece, past all that is too near to the other side, to a crossing.
static void search_around(Pruner *pruner, Index second)
{
    const Piece *pieces = pruner->pieces;
    double distance = pruner->offset->distance;
    for (Index first = pieces[second].before; first != second && allowance_spend(&pruner->allowance, 1);) {
        const Piece *a = &pieces[first], *b = &pieces[second];
        if (!a->can_cross || (b->can_cross && is_within(pruner, b, a->kept_from.point, distance))) {
            first = a->before;
        } else if (!b->can_cross || is_within(pruner, a, b->kept_to.point, distance)) {
            second = b->after;
        } else {
            if (propose(pruner, first, second, &pruner->cuts[pruner->cut_count]))
                apply(pruner, pruner->cuts[pruner->cut_count++]);
            return;
        }
    }
}

// Proof ----------------------------------------------------------------------------------------

static bool is_on_both(const Pruner *pruner, Cut cut)
{
    const Piece *a = &pruner->pieces[cut.a], *b = &pruner->pieces[cut.b];
    // The pen starts a piece where the one before ends, and so may skip the first of it (see `is_smooth`).
    double slide =
        a->link == LINK_SMOOTH
            ? point_distance_squared(a->from.point, pruner->pieces[piece_before(pruner, cut.a)].to.point)
            : 0;
    return greater(fabs(power_of(a, cut.point)), fabs(power_of(b, cut.point))) <=
               pruner->offset->resolution / 2 &&
           point_cross(cut.arriving, cut.leaving) < 0 &&
           point_distance_squared(a->from.point, cut.point) >= 16 * slide;
}

/// Whether the route between the feet of a cut meets the two conditions of the header.
static bool fills_pocket(Pruner *pruner, Cut cut)
{
    double distance = pruner->offset->distance, reach = distance - pruner->offset->resolution / 2;
    Point axis = point_add(cut.arriving, cut.leaving);
    Point first_foot = point_add(cut.point, point_scale(point_left(cut.arriving), distance));
    Point last_foot = point_add(cut.point, point_scale(point_left(cut.leaving), distance));
    axis = point_scale(axis, 1 / point_norm(axis));
    Extent extent = {point_dot(first_foot, axis), point_dot(last_foot, axis)};
    for (Index i = cut.a;; i = piece_after(pruner, i)) {
        const Piece *piece = &pruner->pieces[i];
        if (!piece->is_join) {
            Pose start = {point_sub(piece->leg->start, pruner->origin), piece->leg->leaving};
            if (i != cut.a && i != cut.b && is_within(pruner, piece, cut.point, reach))
                return false;
            extent =
                extent_with(extent, axis, piece->leg, i == cut.a ? (Pose){first_foot, cut.arriving} : start,
                            i == cut.b ? last_foot : point_sub(piece->leg->end, pruner->origin));
        }
        if (!(extent.high - extent.low < MAX_WIDTH * 2 * distance) || !allowance_spend(&pruner->allowance, 1))
            return false;
        if (i == cut.b)
            return true;
    }
}

/// Whether each cut that the search has left standing can be proved, as is usual.
static bool are_all_proved(Pruner *pruner)
{
    for (const Cut *cut = pruner->cuts; cut < pruner->cuts + pruner->cut_count; cut++) {
        const Piece *a = &pruner->pieces[cut->a];
        if (!a->is_dropped && a->after == cut->b && !(is_on_both(pruner, *cut) && fills_pocket(pruner, *cut)))
            return false;
    }
    return true;
}

/// Starts again, and makes the widest cuts that can be proved.
static void make_proved_cuts(Pruner *pruner)
{
    forget_cuts(pruner);
    for (Index i = pruner->cut_count; i-- > 0;) {
        Cut cut = pruner->cuts[i];
        const Piece *b = &pruner->pieces[cut.b];
        if (!b->is_dropped && !b->is_cut_into && keeps(&pruner->pieces[cut.a], cut.point) &&
            keeps(b, cut.point) && is_on_both(pruner, cut) && fills_pocket(pruner, cut))
            apply(pruner, cut);
    }
}

// Drawing --------------------------------------------------------------------------------------

/// The middle of what is kept of an arc. Its sagitta is half the chord times the tangent of a quarter of the
/// turn.
static Point middle_of(const Piece *piece)
{
    Pose from = piece->kept_from, to = piece->kept_to;
    bool is_left = (piece->curvature > 0) != is_major(piece);
    Point between =
        is_left ? heading_between(from.heading, to.heading) : heading_between(to.heading, from.heading);
    between = point_scale(between, is_major(piece) ? -1 : 1);
    double bulge = point_cross(from.heading, between) / (1 + point_dot(from.heading, between));
    Point half = point_scale(point_sub(to.point, from.point), 0.5);
    return point_add(from.point, point_sub(half, point_scale(point_left(half), bulge)));
}

static void draw_piece(const Pruner *pruner, Pen pen, const Piece *piece)
{
    const Leg *leg = piece->leg;
    Point end = point_add(pruner->origin, piece->kept_to.point);
    if (piece->link == LINK_NOTCH && !piece->is_cut_into) {
        pen_line_to(pen, leg->start);
        pen_line_to(pen, point_add(pruner->origin, piece->from.point));
        pen_credit(pen, NONE);
    }
    if (!piece->can_cross) {
        pen_draw_leg(pen, leg);
    } else if (piece->curvature == 0) {
        pen_line_to(pen, end);
    } else {
        pen_arc_to(pen, point_add(pruner->origin, middle_of(piece)), end);
    }
    const Offset *offset = pruner->offset;
    pen_credit(pen, piece->is_join ? offset_join_rank(offset, &offset->route.at[leg->previous], leg)
                                   : offset_leg_rank(offset, leg));
}

static bool doubles_back(const Piece *piece)
{
    return !piece->is_dropped && (!piece->can_cross || (piece->link == LINK_NOTCH && !piece->is_cut_into));
}

static Status draw_pieces(Arena *arena, const Pruner *pruner, Geometry *raw, Indices *tangles)
{
    Pen pen = {pruner->offset, raw};
    TRY(pen_begin(arena, pen, pruner->count));
    for (const Piece *piece = pruner->pieces; piece < pruner->pieces + pruner->count; piece++) {
        if (piece->is_dropped)
            continue;
        if (LAST(raw->paths).count == 0)
            pen_line_to(pen, point_add(pruner->origin, pruner->pieces[piece->before].kept_to.point));
        draw_piece(pruner, pen, piece);
        if (doubles_back(piece))
            TRY(PUSH(arena, *tangles, (Index)(piece->leg - pruner->offset->route.at)));
    }
    pen_close(pen);
    return STATUS_OK;
}

Status prune_draw(Task *task, const Offset *offset, Index first, Index end, Geometry *raw, Indices *tangles)
{
    Arena *arena = &task->arena;
    Pruner pruner = {offset, .origin = offset->route.at[first].start};
    TRY(ALLOC(arena, pruner.pieces, 2 * (size_t)(end - first)));
    TRY(ALLOC(arena, pruner.cuts, end - first));
    for (Index leg = first; leg < end; leg++)
        add_pieces(&pruner, &offset->route.at[leg]);
    forget_cuts(&pruner);
    Allowance allowance = pruner.allowance = (Allowance){STEPS_PER_PIECE * (int64_t)pruner.count, false};
    for (Index i = 0; i < pruner.count; i++) {
        TRY(task_tick(task, i));
        if (doubles_back(&pruner.pieces[i]))
            search_around(&pruner, i);
    }
    pruner.allowance = allowance;
    if (!are_all_proved(&pruner))
        make_proved_cuts(&pruner);
    TRY(draw_pieces(arena, &pruner, raw, tangles));
    arena_release(arena, pruner.pieces);
    arena_release(arena, pruner.cuts);
    return STATUS_OK;
}
