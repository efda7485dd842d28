// The pieces that features of points have in an overlay, found by locating the points and without a map.
//
// That holds for a feature whose points are all clear of the other layer's paths and of other points. Such a
// point would be an isolated vertex of the map, which neither moves nor moves anything.
#ifndef VESICA_OPS_POINT_OVERLAY_H
#define VESICA_OPS_POINT_OVERLAY_H

#include "geometry/locator.h"
#include "index/point_grid.h"
#include "ops/overlay.h"

/// A point that belongs to the piece of its feature and of a feature of the other layer, or of NONE.
typedef struct {
    Index point, other;
} PointClaim;

/// The features of points are numbered from 0 in the order that they are added, and so are the others.
typedef struct {
    Search search;
    Precision precision;
    ARRAY(Point) points;
    ARRAY(Ordinates) ordinates; ///< For each point, if the pieces have Z or M.
    Indices feature_of;         ///< For each point.
    Indices first_point;        ///< For each feature.
    bool has_z, has_m;          ///< Of the pieces.
    bool *is_unclear;           ///< For each feature: whether it needs the map, and so has no pieces here.
    PointGrid grid;
    /// Where boxes pile up, each point is tried in many features in vain, and the map is quicker. Once this
    /// is spent, all features are unclear.
    Allowance allowance;
    Box window; ///< Holds the points, with the clearance.
    Indices candidates;
    ARRAY(Place) places;              ///< For each candidate.
    ARRAY(Ordinates) other_ordinates; ///< Those of the first point of each of the others.
    ARRAY(PointClaim) claims;
    int side; ///< 1 if the points are the method layer.
} PointOverlay;

/// The precision has its magnitude, and no grid.
PointOverlay point_overlay_new(Task *task, Precision precision, int side, bool has_z, bool has_m);

/// Adds a feature with its first point.
Status point_overlay_add_feature(PointOverlay *overlay, Point point, Ordinates ordinates);

/// Adds features that are each one point without Z or M. `points` gets the room for those, to be filled.
Status point_overlay_add_plain(PointOverlay *overlay, Index count, Point **points);

/// Adds a point to the last feature.
Status point_overlay_add_point(PointOverlay *overlay, Point point, Ordinates ordinates);

/// Ends the adding. Features from `own_count` on have no pieces, and only make those beside them unclear.
Status point_overlay_index(PointOverlay *overlay, Index own_count);

/// Replaces the candidates by the points that a feature with this box may hold or touch.
Status point_overlay_find_candidates(PointOverlay *overlay, Box box);

/// Locates the candidates in the next feature of the other layer, which is all of `other`, and lies in `box`.
Status point_overlay_locate(PointOverlay *overlay, const Geometry *other, Box box);

/// Leaves the claims of the pieces of some kinds, in the order of their parents. If the points are the method
/// layer, `KEEP_COVERED_INPUT` is not among the kinds.
Status point_overlay_select(PointOverlay *overlay, unsigned kinds);

static inline Index point_claim_feature(const PointOverlay *overlay, Index claim)
{
    return overlay->feature_of.at[overlay->claims.at[claim].point];
}

/// The claim after those of the piece that starts at `first`.
static inline Index point_overlay_piece_end(const PointOverlay *overlay, Index first)
{
    Index end = first + 1;
    while (end < overlay->claims.count &&
           point_claim_feature(overlay, end) == point_claim_feature(overlay, first) &&
           overlay->claims.at[end].other == overlay->claims.at[first].other)
        end++;
    return end;
}

/// Replaces a geometry by the piece of the claims from `first` up to `end`.
Status point_overlay_draw(PointOverlay *overlay, Index first, Index end, Geometry *piece);

#endif
