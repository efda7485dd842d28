/// \file
/// Arrangements and regions of algebraic curves, ellipses and splines. Include `vesica.h`, not this.
///
/// A handle owns all that it needs, so handles may be freed in any order. Only a set of curves changes
/// once it is made. A box is xmin, ymin, xmax, ymax.
#ifndef VESICA_ARRANGE_H
#define VESICA_ARRANGE_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

// Curves ---------------------------------------------------------------------------------------

/// A list of curves, each known by its index. A call that fails leaves it as it was.
typedef struct vesica_curves vesica_curves;

VESICA_API vesica_status vesica_curves_new(vesica_context *context, vesica_curves **curves);
VESICA_API void vesica_curves_free(vesica_curves *curves);
VESICA_API int64_t vesica_curves_count(const vesica_curves *curves);

/// Adds one curve for each line of text that is not blank or a `#` comment: a polynomial or an equation
/// in x and y, or the bounded segment `POLYNOMIAL ; XMIN XMAX BRANCH`.
VESICA_API vesica_status vesica_curves_add_text(vesica_context *context, vesica_curves *curves,
                                                const char *text, size_t length);

/// Adds a geometry's points, lines and rings as one curve, or an empty place if `wkb` is NULL.
VESICA_API vesica_status vesica_curves_add_wkb(vesica_context *context, vesica_curves *curves,
                                               const void *wkb, size_t size);

/// Adds the points `centre + u cos t + v sin t`, for t from `from` to `to`, in either direction.
VESICA_API vesica_status vesica_curves_add_ellipse(vesica_context *context, vesica_curves *curves,
                                                   const double centre[2], const double u[2],
                                                   const double v[2], double from, double to);

/// Adds a Bézier segment, for t from 0 to 1. `points` has x and y for each of its `degree + 1` control
/// points, and `weights` has a positive weight for each, or is NULL.
VESICA_API vesica_status vesica_curves_add_bezier(vesica_context *context, vesica_curves *curves, int degree,
                                                  const double *points, const double *weights);

// Arrangements ---------------------------------------------------------------------------------

/// The planar map of some curves within a box, the sides of the box included.
typedef struct vesica_arrangement vesica_arrangement;

/// `method` is "sweep", "exact", "perturb" or "hidden", or NULL for the sweep. "auto" is the sweep, and then
/// "exact" unless that is certified. If `box` is NULL, the box lies well around the curves, which must then
/// all be bounded: no polynomials.
VESICA_API vesica_status vesica_arrange(vesica_context *context, const vesica_curves *curves,
                                        const double box[4], const char *method,
                                        vesica_arrangement **arrangement);
VESICA_API void vesica_arrangement_free(vesica_arrangement *arrangement);

typedef enum {
    VESICA_COUNT_VERTICES = 0,
    VESICA_COUNT_EDGES = 1,
    VESICA_COUNT_FACES = 2,           ///< Those inside the box.
    VESICA_COUNT_CROSSINGS = 3,       ///< Vertices strictly inside the box where more than two edges end.
    VESICA_COUNT_COMPONENTS = 4,      ///< By Euler's formula, this is vertices - edges + faces.
    VESICA_COUNT_INCONSISTENCIES = 5, ///< The sum of the next three.
    VESICA_COUNT_IGNORED_ROOTS = 6,
    VESICA_COUNT_IMMEDIATE_SWAPS = 7,
    VESICA_COUNT_ROLLBACKS = 8,
    VESICA_COUNT_TRAPEZOIDS = 9, ///< In the sweep's decomposition of the box.
} vesica_count;

/// Returns -1 for NULL or an unknown constant.
VESICA_API int64_t vesica_arrangement_count(const vesica_arrangement *arrangement, vesica_count what);

/// How far, at most, the map lies from the curves.
VESICA_API double vesica_arrangement_error_bound(const vesica_arrangement *arrangement);

/// 1 if the map is proved to have the topology of the given curves, and so the true counts, and else 0. That
/// of "exact" always is, and the sweep's is where the curves are in general position.
VESICA_API int vesica_arrangement_certified(const vesica_arrangement *arrangement);

/// Receives a point. Return nonzero to cancel.
typedef int (*vesica_place_fn)(void *user, double x, double y);

/// Gives `place` the points at which a sweep that is not certified merged something or left it undecided.
VESICA_API vesica_status vesica_arrangement_doubts(vesica_context *context,
                                                   const vesica_arrangement *arrangement,
                                                   vesica_place_fn place, void *user);

/// Gives a vertex's place, and how many edges end there. Either may be NULL.
VESICA_API vesica_status vesica_arrangement_vertex(vesica_context *context,
                                                   const vesica_arrangement *arrangement, int64_t vertex,
                                                   double place[2], int64_t *degree);

/// Gives an edge's start and end, and the faces on its left and right, with -1 outside the box. Either
/// may be NULL.
VESICA_API vesica_status vesica_arrangement_edge(vesica_context *context,
                                                 const vesica_arrangement *arrangement, int64_t edge,
                                                 int64_t vertices[2], int64_t faces[2]);

/// Gives the area of a face within its true curves, and its depth: the fewest edges between it and the
/// outside of the box. Either may be NULL.
VESICA_API vesica_status vesica_arrangement_face(vesica_context *context,
                                                 const vesica_arrangement *arrangement, int64_t face,
                                                 double *area, int64_t *depth);

/// Finds the face (`dimension` 2), edge (1) or vertex (0) that holds a point. Outside the box, it is
/// face -1. This serves one call at a time on an arrangement.
VESICA_API vesica_status vesica_arrangement_locate(vesica_context *context, vesica_arrangement *arrangement,
                                                   double x, double y, int *dimension, int64_t *index);

/// Gives `piece` each edge in order, from its start to its end, whose coordinates it keeps bit for bit.
/// Lines and circles come as themselves, and other curves as few arcs within `max_error`, for which 0
/// means a millionth of the size of what is drawn. The parents are the curves along the edge. An error
/// that cannot be met gives `VESICA_NOT_CERTIFIED`.
VESICA_API vesica_status vesica_arrangement_edges(vesica_context *context,
                                                  const vesica_arrangement *arrangement, double max_error,
                                                  vesica_piece_fn piece, void *user);

/// Gives `piece` the faces in order, fitted like the edges and then certified together, so that they
/// are valid and neighbours match. The one parent is the face. One thinner than the fit may be missing.
VESICA_API vesica_status vesica_arrangement_faces(vesica_context *context,
                                                  const vesica_arrangement *arrangement, double max_error,
                                                  vesica_piece_fn piece, void *user);

// Regions --------------------------------------------------------------------------------------

/// A part of the plane, bounded by true curves. Operations on regions never leave those curves.
typedef struct vesica_region vesica_region;

/// The part of a box where an expression holds, such as "x^2/4 + y^2 < 1 and not y > x^3 - x".
/// `method` is as for `vesica_arrange`.
VESICA_API vesica_status vesica_region_from_expression(vesica_context *context, const char *text,
                                                       size_t length, const double box[4], const char *method,
                                                       vesica_region **region);

/// What the `count` curves from index `first` on enclose: the cells of odd depth in their arrangement, so
/// that a loop within a loop is a hole. They must be bounded, and may come in any order and direction.
/// Ends that differ by rounding alone, or by the context's tolerance, are joined. It fails, and gives the
/// gap, if two loose ends nearly meet or nothing is enclosed. Other loose ends count for nothing.
VESICA_API vesica_status vesica_region_from_curves(vesica_context *context, const vesica_curves *curves,
                                                   int64_t first, int64_t count, vesica_region **region);

/// The area of a geometry, read as `vesica_make_valid` reads it.
VESICA_API vesica_status vesica_region_from_wkb(vesica_context *context, const void *wkb, size_t size,
                                                vesica_region **region);

VESICA_API void vesica_region_free(vesica_region *region);

/// A Boolean of `count` regions in one overlay. A difference is the first less all others, and a
/// symmetric difference is what an odd number of them cover.
VESICA_API vesica_status vesica_region_boolean(vesica_context *context, vesica_boolean_op op,
                                               const vesica_region *const *regions, size_t count,
                                               vesica_region **result);

/// The rest of the plane. It can be an operand, but has no geometry while it is unbounded.
VESICA_API vesica_status vesica_region_complement(vesica_context *context, const vesica_region *region,
                                                  vesica_region **result);

/// Hears that rounding changed a region's topology at a place. `change` is the constant "VFV" where two
/// vertices were joined across a face, or "VEV" where an edge shrank to a vertex.
typedef void (*vesica_change_fn)(void *user, const char *change, double x, double y);

/// Turns a region anticlockwise about the origin, and then moves it. The topology stays, unless the region
/// goes so far from the origin that doubles cannot hold a gap of it there. `changed` may be NULL.
VESICA_API vesica_status vesica_region_transform(vesica_context *context, const vesica_region *region,
                                                 double degrees, double dx, double dy,
                                                 vesica_change_fn changed, void *user,
                                                 vesica_region **result);

/// The area within the true curves, which is infinite for an unbounded region. NaN for NULL.
VESICA_API double vesica_region_area(const vesica_region *region);

/// The number of connected parts of the interior, or -1 for NULL.
VESICA_API int64_t vesica_region_cells(const vesica_region *region);

/// As for the arrangement that a region was made from. A move that changes nothing keeps both. The result of
/// a Boolean, and a region of WKB, are not certified and have no doubts.
VESICA_API int vesica_region_certified(const vesica_region *region);
VESICA_API vesica_status vesica_region_doubts(vesica_context *context, const vesica_region *region,
                                              vesica_place_fn place, void *user);

/// Sets `inside` to 1 or 0. On the boundary it may be either.
VESICA_API vesica_status vesica_region_contains(vesica_context *context, const vesica_region *region,
                                                double x, double y, int *inside);

/// Receives a stretch of a boundary, which has the region on its left. `loop` counts from 0, and a shell
/// comes before its holes. `curve` is its index in the set that it came from, or -1 for an expression or
/// WKB. `ends` is x and y of its start and then of its end. On an ellipse or a Bézier segment, it runs
/// from parameter `from` to `to`. Return nonzero to cancel.
typedef int (*vesica_stretch_fn)(void *user, int64_t loop, int is_hole, int64_t curve, double from, double to,
                                 const double ends[4]);

/// Reads the boundary back as trimmed pieces of the curves that it was made from.
VESICA_API vesica_status vesica_region_boundary(vesica_context *context, const vesica_region *region,
                                                vesica_stretch_fn stretch, void *user);

/// The region as a valid polygon or multi-polygon, fitted as in `vesica_arrangement_edges`.
VESICA_API vesica_status vesica_region_to_wkb(vesica_context *context, const vesica_region *region,
                                              double max_error, unsigned char **wkb, size_t *size);

#ifdef __cplusplus
}
#endif

#endif
