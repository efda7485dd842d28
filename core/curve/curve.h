// The table of curve operations: all that the map and the set operations know of geometry.
#ifndef VESICA_CURVE_CURVE_H
#define VESICA_CURVE_CURVE_H

#include "base/task.h"
#include "number/point.h"

typedef struct CurveOps CurveOps;

/// What a curve needs beside its ends. Each kind of curve extends this struct, as its first member.
typedef struct {
    const CurveOps *ops;
} Shape;

/// A simple curve. It turns back in x twice at most, so it is at most three x-monotone pieces.
typedef struct {
    Point start, end;
    const Shape *shape;
} Curve;

/// How a curve runs in x. Straight up counts as rightward, as if the plane were slightly sheared.
typedef struct {
    bool leaves_rightward;
    /// How often it turns back in x between its ends: positive if anticlockwise, 0 if x-monotone.
    int turns;
} Course;

/// A curve as it leaves one of its ends.
typedef struct {
    Curve curve;
    bool from_end;
} Spoke;

/// A place where a curve passes the vertical line an infinitesimal step to the right of some x.
typedef struct {
    Curve curve;
    double low, high; ///< Bounds on its y.
    bool rightward;   ///< Whether the curve runs towards greater x there.
} Passage;

struct CurveOps {
    /// Of two curves, the one of greater generality answers a question about both.
    int generality;
    /// A box that holds the whole curve.
    Box (*box)(Curve curve);
    Course (*course)(Scratch *scratch, Curve curve);
    /// For spokes that leave one point, both rightward or both leftward: positive if `b` lies
    /// anticlockwise of `a`, negative if clockwise.
    int (*compare_spokes)(Scratch *scratch, Spoke a, Spoke b);
    /// Lists the passages at `x`, lowest first, and returns their number.
    int (*passages)(Scratch *scratch, Curve curve, double x, Passage found[2]);
    /// The sign of `a`'s y less `b`'s, at `x` itself.
    int (*compare_passages)(Scratch *scratch, Passage a, Passage b, double x);
    /// The sign of the passage's y less the point's, at the point's x.
    int (*compare_to_point)(Scratch *scratch, Passage passage, Point point);
    /// The point at `share` of the way, from 0 to 1. Lines and arcs measure the way by length.
    Point (*point_at)(Curve curve, double share);
    /// The inverse of `point_at`, for a point on or next to the curve.
    double (*share_of)(Curve curve, Point point);
    double (*length)(Curve curve);
    /// The area between the curve and its chord: positive where the curve is right of the chord.
    double (*lens_area)(Curve curve);
    /// Whether a point other than its ends is on the curve. If this is NULL, the passages decide.
    bool (*holds)(Scratch *scratch, Curve curve, Point point);
};

static inline const CurveOps *curve_ops(Curve curve)
{
    return curve.shape->ops;
}

static inline bool curve_is_closed(Curve curve)
{
    return point_equal(curve.start, curve.end);
}

/// The table that answers questions about both curves.
static inline const CurveOps *curve_common_ops(Curve a, Curve b)
{
    return curve_ops(a)->generality >= curve_ops(b)->generality ? curve_ops(a) : curve_ops(b);
}

/// Whether the curve runs rightward as it reaches its end.
static inline bool course_arrives_rightward(Course course)
{
    return course.leaves_rightward == (course.turns % 2 == 0);
}

static inline bool spoke_leaves_rightward(Scratch *scratch, Spoke spoke)
{
    Course course = curve_ops(spoke.curve)->course(scratch, spoke.curve);
    return spoke.from_end ? !course_arrives_rightward(course) : course.leaves_rightward;
}

#endif
