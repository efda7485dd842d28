// The methods that arrange curves in a box, and what each is given and gives back.
#ifndef VESICA_BUILDERS_METHOD_H
#define VESICA_BUILDERS_METHOD_H

#include "algebraic/input_curve.h"
#include "map/map.h"

enum { MAX_DECIMALS = 1000000 };

/// All zeros is each method's default.
typedef struct {
    double resolution, max_shift; ///< For `perturb`.
    uint64_t seed;                ///< For `perturb`.
    int digits;                   ///< For `exact`: how many decimals to give each vertex.
} MethodOptions;

typedef struct {
    const InputCurve *input_curves;
    Index count;
    Box box; ///< It is finite, and has an area.
    MethodOptions options;
    double tolerance; ///< The sweep merges what lies within this distance, if that is over its resolution.
    /// Whether the sweep works from a local origin where the box is far from the true one. Without that, it
    /// forgives curves the rounding of a thousand units in the last place of their coordinates.
    bool works_locally;
    bool wants_certificate; ///< Whether the sweep's map is held against the curves.
} Problem;

/// A circle where `perturb` left it.
typedef struct {
    Point centre;
    double radius, shift;
    Index input_curve;
} MovedCircle;

/// What a method builds, all in the task's arena. It starts zeroed.
///
/// The map is complete, and holds the sides of the box and what lies within them, so the faces inside
/// the box are all but `OUTER_FACE`. A vertex on a side has that side's coordinate exactly. The segment of
/// a label's term or of a mark is an index into the input curves, and the four after those are the sides. A
/// label names each input curve along its edge once, whatever the multiplicity of a factor.
typedef struct {
    Map map;
    /// How often each of the sweep's extensions acted.
    uint64_t ignored_roots, immediate_swaps, rollbacks;
    /// The sweep's decomposition, through which points are then located. Other methods leave it NULL.
    struct Trapezoids *trapezoids;
    ARRAY(MovedCircle) circles;
    /// If digits were asked for: x and then y of each vertex, as decimal text.
    const char **decimals;
    /// The sweep's, or 0: it has merged what was nearer than this.
    double resolution;
    /// In rising order, each edge that stands for curves which are not copies, with their number less one.
    Pairs near_misses;
    /// Whether the map is proved to have the topology of the given curves.
    bool is_certified;
    /// Where a certificate was wanted and failed: places at which something was merged or left undecided.
    ARRAY(Point) doubts;
} Arrangement;

typedef struct {
    const char *name;
    /// NULL if this build lacks the method.
    Status (*build)(Task *task, const Problem *problem, Arrangement *arrangement);
} Method;

/// Runs the method with this name, or the sweep if it is NULL, after checking the box.
Status method_run(Task *task, const char *name, const Problem *problem, Arrangement *arrangement);

/// The vertices strictly inside the box where more than two edges end.
Index arrangement_crossings(const Arrangement *arrangement);

#endif
