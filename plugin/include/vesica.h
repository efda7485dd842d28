/// \file
/// Vesica: overlays and Booleans on curved geometry, exactly valid as written.
///
/// Geometry goes in as WKB (ISO or extended, either byte order) and comes out as little-endian ISO
/// WKB. A call that can fail returns a status, and `vesica_context_error` then gives the cause.
/// Nothing here prints, exits or keeps global state. Later releases only add to this header.
#ifndef VESICA_H
#define VESICA_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(VESICA_BUILDING)
#define VESICA_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define VESICA_API __attribute__((visibility("default")))
#else
#define VESICA_API
#endif

typedef enum {
    VESICA_OK = 0,
    VESICA_NO_MEMORY = 1,
    VESICA_BAD_INPUT = 2,     ///< Geometry or text that cannot be read.
    VESICA_BAD_ARGUMENT = 3,  ///< A null pointer, an unknown constant or an option out of range.
    VESICA_LIMIT = 4,         ///< Input or a result past one of the documented limits.
    VESICA_CANCELLED = 5,     ///< A callback returned nonzero.
    VESICA_NOT_CERTIFIED = 6, ///< No result could be proved valid, so none is given.
    VESICA_UNSUPPORTED = 7,   ///< This method, or this build, cannot take the input.
    VESICA_IO = 8,            ///< A temporary file could not be written or read.
} vesica_status;

/// The library's version, such as "0.2.0".
VESICA_API const char *vesica_version(void);

/// Frees WKB or text that a call returned.
VESICA_API void vesica_free(void *memory);

// Contexts -------------------------------------------------------------------------------------

/// Holds options and the last error. It serves one thread at a time, and contexts are independent.
/// Callbacks run on the calling thread, and must use another context for calls of their own.
typedef struct vesica_context vesica_context;

/// Returns NULL if memory runs out.
VESICA_API vesica_context *vesica_context_new(void);
VESICA_API void vesica_context_free(vesica_context *context);

/// Why the last call failed, or "" if it did not. The text lasts until the next call.
VESICA_API const char *vesica_context_error(const vesica_context *context);

/// What the last call had to give up although it succeeded, such as an area that a repair dropped. Warnings
/// count from 0, and past the last this gives NULL. The text lasts until the next call.
VESICA_API const char *vesica_context_warning(const vesica_context *context, size_t index);

/// How far, at most, the last call moved any boundary.
VESICA_API double vesica_context_error_bound(const vesica_context *context);

/// Hears the share of a call that is done, from 0 to 1. Return nonzero to cancel.
typedef int (*vesica_progress_fn)(void *user, double done);
VESICA_API void vesica_context_set_progress(vesica_context *context, vesica_progress_fn progress, void *user);

/// Merges what lies within `distance`. The default, 0, merges only what rounding cannot tell apart.
VESICA_API vesica_status vesica_context_set_tolerance(vesica_context *context, double distance);

/// Writes each x and y, through points included, as a multiple of `cell`. The default, 0, is no grid.
VESICA_API vesica_status vesica_context_set_grid(vesica_context *context, double cell);

/// Replaces the arcs of results by chords within `max_error` of them, for formats without curves.
/// Results stay valid and neighbours still match. The default, 0, keeps arcs.
VESICA_API vesica_status vesica_context_set_flattening(vesica_context *context, double max_error);

/// If nonzero, overlays also keep the lines and points in which features merely touch.
VESICA_API void vesica_context_set_keep_lower_dimensions(vesica_context *context, int keep);

/// What the rings of an invalid polygon are taken to mean.
typedef enum {
    /// A ring encloses what it winds around, a polygon is its shell less its holes, and parts are united.
    /// A hole that lies outside its shell is dropped, with a warning.
    VESICA_REPAIR_WINDING = 0,
    /// GDAL's STRUCTURE: the same, but a hole that does not meet its shell is a part, and a line without
    /// length is dropped.
    VESICA_REPAIR_STRUCTURE = 1,
    /// GDAL's LINEWORK: all rings count alike, and from the outside in, their faces are in and out by turns.
    /// A polygon without area gives its lines.
    VESICA_REPAIR_LINEWORK = 2,
} vesica_repair_method;

/// The method of `vesica_make_valid` and `vesica_layer_make_valid`. The default is `VESICA_REPAIR_WINDING`.
VESICA_API vesica_status vesica_context_set_repair_method(vesica_context *context,
                                                          vesica_repair_method method);

/// The rule of INTERLIS: two edges that share an end may meet once more, if they overlap by at most
/// `distance`. Checks of validity then let those pass, and repairs remove them without adding a part or a
/// hole: one edge gets a new vertex, in each feature of the layer that has it, and moves by about the
/// overlap. The default is 0.
VESICA_API vesica_status vesica_context_set_overlap_tolerance(vesica_context *context, double distance);

/// If nonzero, `vesica_layer_add` also takes a broken geometry, such as one with an open ring.
/// `vesica_layer_check` then lists its faults, and other calls on the layer read it as `vesica_make_valid`
/// mends it.
VESICA_API void vesica_context_set_keep_broken(vesica_context *context, int keep);

/// How many threads a call on layers may use. The default, 0, is one for each core.
VESICA_API vesica_status vesica_context_set_threads(vesica_context *context, int count);

/// Bounds the working memory of a call on layers, which then works in batches and keeps large
/// layers in a temporary file. 0 restores the default of 2 GiB.
VESICA_API vesica_status vesica_context_set_memory(vesica_context *context, uint64_t bytes);

/// Makes calls on layers give only share `part` of `parts`, counted from 1. The shares of one call
/// together are its whole result.
VESICA_API vesica_status vesica_context_set_part(vesica_context *context, int part, int parts);

/// If nonzero, results tell which segments of the input their own segments came from. They stay the same.
VESICA_API void vesica_context_set_provenance(vesica_context *context, int trace);

/// A row of provenance says that a segment of a result runs along a stretch of an input segment. Segments,
/// straight or circular, count from 0 through a geometry's WKB.
enum {
    VESICA_PROVENANCE_SEGMENT = 0,       ///< The result's segment.
    VESICA_PROVENANCE_LAYER = 1,         ///< 0 for the first layer or operand, and 1 for the second.
    VESICA_PROVENANCE_FEATURE = 2,       ///< The index in that layer, or 0 for an operand.
    VESICA_PROVENANCE_INPUT_SEGMENT = 3, ///< The segment of that feature.
    VESICA_PROVENANCE_FROM = 4,          ///< The share of its length at which the stretch starts.
    VESICA_PROVENANCE_TO = 5,            ///< The share at which it ends, which is less if it runs backwards.
    VESICA_PROVENANCE_COLUMNS = 6,
};

/// The `count` rows of provenance of the piece that a callback is receiving, or else of the last call's
/// geometry, in the order of its segments. A segment has one row, or several if a dissolve joined it from
/// several. Where inputs coincide, a parent of the piece is named. Buffers and algebraic curves have no rows.
/// The rows last until the next piece or geometry. A callback may ask this of its caller's context.
VESICA_API const double *vesica_context_provenance(const vesica_context *context, size_t *count);

// Single geometries ----------------------------------------------------------------------------
// A result in `wkb` and `size` is the caller's, to free with `vesica_free`. On failure it is NULL.

typedef enum {
    VESICA_INTERSECTION = 0,
    VESICA_UNION = 1,
    VESICA_DIFFERENCE = 2,
    VESICA_SYM_DIFFERENCE = 3,
} vesica_boolean_op;

/// A Boolean of two geometries of any dimension. An invalid area is read as `vesica_make_valid` reads it.
VESICA_API vesica_status vesica_boolean(vesica_context *context, vesica_boolean_op op, const void *a,
                                        size_t a_size, const void *b, size_t b_size, unsigned char **wkb,
                                        size_t *size);

/// The union of a geometry's own parts.
VESICA_API vesica_status vesica_unary_union(vesica_context *context, const void *a, size_t a_size,
                                            unsigned char **wkb, size_t *size);

/// The valid form of a geometry, by the context's method of repair. What is broken is mended first: a
/// straight segment closes an open ring, bridges a gap in a compound curve and stands for an arc that lacks a
/// point, and a point that is not finite is left out. Valid input comes back byte for byte, unless a
/// tolerance, a grid or flattening is set.
VESICA_API vesica_status vesica_make_valid(vesica_context *context, const void *a, size_t a_size,
                                           unsigned char **wkb, size_t *size);

/// Turns a geometry anticlockwise about the origin, and then moves it. The result is valid even where
/// rounding brings its boundaries together. Quarter turns are exact.
VESICA_API vesica_status vesica_transform(vesica_context *context, const void *a, size_t a_size,
                                          double degrees, double dx, double dy, unsigned char **wkb,
                                          size_t *size);

/// The area within the true curves, counting each point once.
VESICA_API vesica_status vesica_area(vesica_context *context, const void *a, size_t a_size, double *area);

/// The length of all lines and rings, along the true curves.
VESICA_API vesica_status vesica_length(vesica_context *context, const void *a, size_t a_size, double *length);

/// The number of circular arcs as written.
VESICA_API vesica_status vesica_count_arcs(vesica_context *context, const void *a, size_t a_size,
                                           size_t *count);

/// The number of segments as written, straight and circular.
VESICA_API vesica_status vesica_count_segments(vesica_context *context, const void *a, size_t a_size,
                                               size_t *count);

/// A box around the true curves, as xmin, ymin, xmax, ymax. An empty geometry has xmin > xmax.
VESICA_API vesica_status vesica_extent(vesica_context *context, const void *a, size_t a_size, double box[4]);

/// The DE-9IM matrix of two geometries, as nine characters and a terminator.
VESICA_API vesica_status vesica_relate(vesica_context *context, const void *a, size_t a_size, const void *b,
                                       size_t b_size, char matrix[10]);

typedef enum {
    VESICA_INTERSECTS = 0,
    VESICA_DISJOINT = 1,
    VESICA_CONTAINS = 2,
    VESICA_WITHIN = 3,
    VESICA_COVERS = 4,
    VESICA_COVERED_BY = 5,
    VESICA_TOUCHES = 6,
    VESICA_CROSSES = 7,
    VESICA_OVERLAPS = 8,
    VESICA_EQUALS = 9,
} vesica_predicate_op;

/// Sets `holds` to 1 or 0 by a named predicate of simple features.
VESICA_API vesica_status vesica_predicate(vesica_context *context, vesica_predicate_op op, const void *a,
                                          size_t a_size, const void *b, size_t b_size, int *holds);

/// Decides exactly whether a geometry is a valid simple feature. If it is not, `reason` gets a
/// constant text and `place` an x and a y. Either may be NULL.
VESICA_API vesica_status vesica_is_valid(vesica_context *context, const void *a, size_t a_size, int *valid,
                                         const char **reason, double place[2]);

/// Reads WKT, with or without an `SRID=...;` prefix, in any letter case and any locale.
VESICA_API vesica_status vesica_from_wkt(vesica_context *context, const char *text, size_t length,
                                         unsigned char **wkb, size_t *size);

/// Writes WKT that reads back to the same doubles. Free it with `vesica_free`.
VESICA_API vesica_status vesica_to_wkt(vesica_context *context, const void *a, size_t a_size, char **text);

// Prepared geometries --------------------------------------------------------------------------

/// A copy of a geometry with an index, for many predicates. It never changes, so threads may share it, each
/// with its own context. It keeps no options: those of the context that asks apply.
typedef struct vesica_prepared vesica_prepared;

/// On failure `prepared` is NULL.
VESICA_API vesica_status vesica_prepared_new(vesica_context *context, const void *a, size_t a_size,
                                             vesica_prepared **prepared);
VESICA_API void vesica_prepared_free(vesica_prepared *prepared);

/// `vesica_predicate` with a prepared first operand. The answer is the same.
VESICA_API vesica_status vesica_prepared_predicate(vesica_context *context, vesica_predicate_op op,
                                                   const vesica_prepared *a, const void *b, size_t b_size,
                                                   int *holds);

/// The same, where the second operand is a point.
VESICA_API vesica_status vesica_prepared_predicate_xy(vesica_context *context, vesica_predicate_op op,
                                                      const vesica_prepared *a, double x, double y,
                                                      int *holds);

/// The same, where both are prepared.
VESICA_API vesica_status vesica_prepared_predicate_pair(vesica_context *context, vesica_predicate_op op,
                                                        const vesica_prepared *a, const vesica_prepared *b,
                                                        int *holds);

// Layers ---------------------------------------------------------------------------------------

/// A list of geometries, each known by its index. It serves one call at a time, of any context.
typedef struct vesica_layer vesica_layer;

VESICA_API vesica_status vesica_layer_new(vesica_context *context, vesica_layer **layer);
VESICA_API void vesica_layer_free(vesica_layer *layer);

/// Appends a copy of a geometry, or an empty place if `wkb` is NULL. A failure leaves the layer as it was.
VESICA_API vesica_status vesica_layer_add(vesica_context *context, vesica_layer *layer, const void *wkb,
                                          size_t size);

VESICA_API int64_t vesica_layer_count(const vesica_layer *layer);

/// The number of circular arcs in the layer, as written.
VESICA_API int64_t vesica_layer_count_arcs(const vesica_layer *layer);

/// Which dimensions occur in the layer: 1 for points, plus 2 for lines, plus 4 for areas.
VESICA_API int vesica_layer_dimensions(const vesica_layer *layer);

/// Receives one piece of a result, with the indices of its parents. Both last only for the call.
/// A piece is never empty, and has the plainest type that holds it. Return nonzero to cancel.
typedef int (*vesica_piece_fn)(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                               size_t parent_count);

/// The operations of GDAL's layer algebra.
typedef enum {
    VESICA_OVERLAY_INTERSECTION = 0,
    VESICA_OVERLAY_UNION = 1,
    VESICA_OVERLAY_SYM_DIFFERENCE = 2,
    VESICA_OVERLAY_IDENTITY = 3,
    VESICA_OVERLAY_UPDATE = 4,
    VESICA_OVERLAY_CLIP = 5,
    VESICA_OVERLAY_ERASE = 6,
} vesica_overlay_op;

/// Overlays two layers. Each piece has two parents, in `input` and in `method`, with -1 for none.
/// No two pieces have the same parents.
VESICA_API vesica_status vesica_layer_overlay(vesica_context *context, vesica_overlay_op op,
                                              const vesica_layer *input, const vesica_layer *method,
                                              vesica_piece_fn piece, void *user);

/// Unites the features that have the same number in `groups`, which has one for each feature, or all
/// features if it is NULL. A piece's parents are its group's features, in rising order.
VESICA_API vesica_status vesica_layer_dissolve(vesica_context *context, const vesica_layer *layer,
                                               const int64_t *groups, vesica_piece_fn piece, void *user);

/// `vesica_make_valid` for each feature, which is its piece's one parent. With a tolerance, a grid or
/// flattening, the features go through one map, so that neighbours still match.
VESICA_API vesica_status vesica_layer_make_valid(vesica_context *context, const vesica_layer *layer,
                                                 vesica_piece_fn piece, void *user);

/// Gives each covered face of a layer once. Its parents are the features that cover it.
VESICA_API vesica_status vesica_layer_planarize(vesica_context *context, const vesica_layer *layer,
                                                vesica_piece_fn piece, void *user);

/// Cuts lines and rings where they meet, and gives each stretch between nodes once. Its parents are
/// the features that run along it.
VESICA_API vesica_status vesica_layer_node(vesica_context *context, const vesica_layer *layer,
                                           vesica_piece_fn piece, void *user);

/// Gives `piece` each face that the lines and rings enclose, without parents. Gives `dangle`, unless
/// it is NULL, each stretch that parts no two faces, with the features that run along it.
VESICA_API vesica_status vesica_layer_polygonize(vesica_context *context, const vesica_layer *layer,
                                                 vesica_piece_fn piece, vesica_piece_fn dangle, void *user);

/// Gives the least distance from a loose end of the linework to what it nearly meets, and that end's x and y.
/// Any greater tolerance closes the gap. `width` is infinite if there is none. The layer must fit in memory.
VESICA_API vesica_status vesica_layer_find_smallest_gap(vesica_context *context, const vesica_layer *layer,
                                                        double *width, double place[2]);

/// Receives a fault: a constant `reason`, a place, and the features at fault. `wkb` is the place as
/// a point for an invalid feature, and the area for an overlap or a gap. Return nonzero to cancel.
typedef int (*vesica_fault_fn)(void *user, const char *reason, double x, double y, const unsigned char *wkb,
                               size_t size, const int64_t *features, size_t feature_count);

/// Reports each fault of each feature that is not a valid simple feature, decided exactly.
VESICA_API vesica_status vesica_layer_check(vesica_context *context, const vesica_layer *layer,
                                            vesica_fault_fn fault, void *user);

/// Reports each "overlap", with the features that cover it, and each enclosed "gap", with those around it.
VESICA_API vesica_status vesica_layer_check_coverage(vesica_context *context, const vesica_layer *layer,
                                                     vesica_fault_fn fault, void *user);

// Point location -------------------------------------------------------------------------------

/// The planar map of a layer, kept for many questions. It serves one call at a time.
typedef struct vesica_map vesica_map;

VESICA_API vesica_status vesica_map_new(vesica_context *context, const vesica_layer *layer, vesica_map **map);
VESICA_API void vesica_map_free(vesica_map *map);

/// Finds the point exactly: in a face (`dimension` 2), on an edge (1) or at a vertex (0). `features`
/// are those that cover it, boundaries included, in rising order. They last until the map's next call.
VESICA_API vesica_status vesica_map_locate(vesica_context *context, vesica_map *map, double x, double y,
                                           int *dimension, const int64_t **features, size_t *feature_count);

#ifdef __cplusplus
}
#endif

#include "vesica_arrange.h"
#include "vesica_buffer.h"
#include "vesica_bulk.h"
#include "vesica_coverage.h"
#include "vesica_drawing.h"
#include "vesica_files.h"
#include "vesica_join.h"
#include "vesica_methods.h"
#include "vesica_simplify.h"
#include "vesica_svg.h"

#endif
