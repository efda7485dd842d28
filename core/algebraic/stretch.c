#include "algebraic/stretch.h"

static Point portion_point(Portion portion, double t)
{
    return t == -1  ? portion.piece->start
           : t == 1 ? portion.piece->end
                    : piece_motion(portion.piece, t).point;
}

Box portion_box(Portion portion)
{
    const TrackPiece *piece = portion.piece;
    Point start = portion_point(portion, portion.from), end = portion_point(portion, portion.to);
    double bulge = lesser(2 * piece->bulge, piece->spread * point_distance(start, end));
    Box box = box_of(start, end);
    if (fabs(piece->heading.x) <= piece->spread)
        box = (Box){box.xmin - bulge, box.ymin, box.xmax + bulge, box.ymax};
    if (fabs(piece->heading.y) <= piece->spread)
        box = (Box){box.xmin, box.ymin - bulge, box.xmax, box.ymax + bulge};
    return box;
}

Box stretch_box(Stretch stretch)
{
    Box box = EMPTY_BOX;
    for (Index i = 0, count = stretch_portions(stretch); i < count; i++)
        box = box_join(box, portion_box(stretch_portion(stretch, i)));
    return box;
}

double stretch_entry(Stretch stretch, Index i)
{
    const TrackPiece *piece = stretch_portion(stretch, i).piece;
    return stretch.from <= stretch.to ? piece->start.x : piece->end.x;
}

Index stretch_portion_over(Stretch stretch, double x)
{
    Index low = 0, high = stretch_portions(stretch) - 1;
    while (low < high) {
        Index middle = high - (high - low) / 2;
        if (stretch_entry(stretch, middle) < x)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

double portion_reach(Portion portion, Point axis, Point point)
{
    return piece_reach(portion.piece, lesser(portion.from, portion.to), greater(portion.from, portion.to),
                       axis, point);
}

Motion portion_at(Portion portion, double x)
{
    Motion motion = piece_motion(portion.piece, portion_reach(portion, (Point){1, 0}, (Point){x, 0}));
    if (point_dot(motion.velocity, portion.piece->heading) <= 0)
        motion.velocity = portion.piece->heading;
    motion.velocity.x = fabs(motion.velocity.x);
    motion.velocity.y *= portion.from <= portion.to ? 1 : -1;
    return motion;
}

Motion stretch_at(Stretch stretch, double x)
{
    return portion_at(stretch_portion(stretch, stretch_portion_over(stretch, x)), x);
}

Foot stretch_foot(Stretch stretch, Point point, double radius)
{
    Foot nearest = {stretch.from, INFINITY};
    Index i = stretch_portion_over(stretch, point.x - radius), count = stretch_portions(stretch);
    do {
        Portion portion = stretch_portion(stretch, i);
        double t = portion_reach(portion, portion.piece->heading, point);
        double distance = point_distance(portion_point(portion, t), point);
        if (distance < nearest.distance)
            nearest = (Foot){track_parameter(portion.index, t), distance};
    } while (++i < count && stretch_entry(stretch, i) <= point.x + radius);
    nearest.t =
        lesser(greater(nearest.t, lesser(stretch.from, stretch.to)), greater(stretch.from, stretch.to));
    return nearest;
}

// The curve operations -------------------------------------------------------------------------

typedef struct {
    Shape shape;
    Stretch stretch;
} StretchShape;

static Stretch stretch_of(Curve curve)
{
    return ((const StretchShape *)curve.shape)->stretch;
}

static Box edge_box(Curve curve)
{
    return box_join(box_of(curve.start, curve.end), stretch_box(stretch_of(curve)));
}

static Course edge_course(Scratch *scratch, Curve curve)
{
    (void)scratch;
    (void)curve;
    return (Course){true, 0};
}

static double height_at(Curve curve, double x)
{
    return x <= curve.start.x ? curve.start.y
           : x >= curve.end.x ? curve.end.y
                              : stretch_at(stretch_of(curve), x).point.y;
}

static int edge_passages(Scratch *scratch, Curve curve, double x, Passage found[2])
{
    (void)scratch;
    if (x < curve.start.x || x >= curve.end.x)
        return 0;
    double y = height_at(curve, x);
    found[0] = (Passage){curve, y, y, true};
    return 1;
}

/// The passage of a stretch is a single point, with which a curve of any kind can be compared.
static int edge_compare_passages(Scratch *scratch, Passage a, Passage b, double x)
{
    return curve_stretch(b.curve) ? curve_ops(a.curve)->compare_to_point(scratch, a, (Point){x, b.low})
                                  : -curve_ops(b.curve)->compare_to_point(scratch, b, (Point){x, a.low});
}

static int edge_compare_to_point(Scratch *scratch, Passage passage, Point point)
{
    (void)scratch;
    return sign_of(passage.low - point.y);
}

static Point edge_point_at(Curve curve, double share)
{
    Stretch stretch = stretch_of(curve);
    return share == 0   ? curve.start
           : share == 1 ? curve.end
                        : track_point(stretch.track, stretch.from + share * (stretch.to - stretch.from));
}

static double edge_share_of(Curve curve, Point point)
{
    Stretch stretch = stretch_of(curve);
    double t = stretch_foot(stretch, point, INFINITY).t;
    return t == stretch.from ? 0 : (t - stretch.from) / (stretch.to - stretch.from);
}

/// A point is on a stretch if rounding cannot tell that it is not.
static bool edge_holds(Scratch *scratch, Curve curve, Point point)
{
    (void)scratch;
    Stretch stretch = stretch_of(curve);
    return stretch_foot(stretch, point, stretch.track->tolerance).distance <= stretch.track->tolerance;
}

/// Integrates over the parameter by Gauss's rule of eight points on each portion, which is exact to
/// rounding because a piece's terms fall fast. Points are measured from the curve's start.
static double integrate(Curve curve, double (*integrand)(Motion))
{
    static const double NODES[] = {0.18343464249564980, 0.52553240991632899, 0.79666647741362674,
                                   0.96028985649753623};
    static const double WEIGHTS[] = {0.36268378337836198, 0.31370664587788729, 0.22238103445337447,
                                     0.10122853629037626};
    Stretch stretch = stretch_of(curve);
    double sum = 0;
    for (Index i = 0, count = stretch_portions(stretch); i < count; i++) {
        Portion portion = stretch_portion(stretch, i);
        double middle = (portion.from + portion.to) / 2, half = (portion.to - portion.from) / 2;
        for (int j = 0; j < 8; j++) {
            Motion motion = piece_motion(portion.piece, middle + (j % 2 ? half : -half) * NODES[j / 2]);
            motion = (Motion){point_sub(motion.point, curve.start), point_scale(motion.velocity, half)};
            sum += WEIGHTS[j / 2] * integrand(motion);
        }
    }
    return sum;
}

static double speed(Motion motion)
{
    return point_norm(motion.velocity);
}

static double area_swept(Motion motion)
{
    return point_cross(motion.point, motion.velocity) / 2;
}

static double edge_length(Curve curve)
{
    return integrate(curve, speed);
}

static double edge_lens_area(Curve curve)
{
    Stretch stretch = stretch_of(curve);
    Point last = point_sub(track_point(stretch.track, stretch.to), curve.start);
    return integrate(curve, area_swept) + area_swept((Motion){last, point_sub(curve.end, curve.start)});
}

/// The builders that make these edges know the order around each vertex, so none compares spokes.
static const CurveOps STRETCH_OPS = {
    .generality = 2,
    .box = edge_box,
    .course = edge_course,
    .passages = edge_passages,
    .compare_passages = edge_compare_passages,
    .compare_to_point = edge_compare_to_point,
    .point_at = edge_point_at,
    .share_of = edge_share_of,
    .length = edge_length,
    .lens_area = edge_lens_area,
    .holds = edge_holds,
};

Status stretch_shape(Arena *arena, Stretch stretch, const Shape **shape)
{
    StretchShape *kept;
    TRY(ALLOC(arena, kept, 1));
    *kept = (StretchShape){{&STRETCH_OPS}, stretch};
    *shape = &kept->shape;
    return STATUS_OK;
}

const Stretch *curve_stretch(Curve curve)
{
    return curve_ops(curve) == &STRETCH_OPS ? &((const StretchShape *)curve.shape)->stretch : NULL;
}
