// Each feature of the other layer comes by once, and claims the points that are inside it.
#include "ops/point_overlay.h"

#include "geometry/raster.h"
#include "geometry/short_ring.h"
#include "ops/select.h"

#include <string.h>

/// For fewer points than this, trying every segment is faster than indexing them.
enum { FEW_CANDIDATES = 3 };

/// A raster pays for this many points, if the feature has no more than so many of its own for each.
enum { MANY_CANDIDATES = 128, POINTS_PER_CANDIDATE = 8, CELLS_PER_CANDIDATE = 4 };

/// About what a point costs in a map.
enum { ALLOWED_PER_POINT = 256 };

PointOverlay point_overlay_new(Task *task, Precision precision, int side, bool has_z, bool has_m)
{
    return (PointOverlay){.search = {.task = task, .clearance = precision_clearance(precision)},
                          .precision = precision,
                          .side = side,
                          .has_z = has_z,
                          .has_m = has_m,
                          .window = EMPTY_BOX};
}

Status point_overlay_add_point(PointOverlay *overlay, Point point, Ordinates ordinates)
{
    Arena *arena = &overlay->search.task->arena;
    if (overlay->has_z || overlay->has_m)
        TRY(PUSH(arena, overlay->ordinates, ordinates));
    TRY(PUSH(arena, overlay->feature_of, overlay->first_point.count - 1));
    return PUSH(arena, overlay->points, point);
}

Status point_overlay_add_feature(PointOverlay *overlay, Point point, Ordinates ordinates)
{
    TRY(PUSH(&overlay->search.task->arena, overlay->first_point, overlay->points.count));
    return point_overlay_add_point(overlay, point, ordinates);
}

Status point_overlay_add_plain(PointOverlay *overlay, Index count, Point **points)
{
    Arena *arena = &overlay->search.task->arena;
    TRY(RESERVE(arena, overlay->points, count));
    TRY(RESERVE(arena, overlay->feature_of, count));
    TRY(RESERVE(arena, overlay->first_point, count));
    Index point = overlay->points.count, feature = overlay->first_point.count;
    for (size_t i = 0; i < count; i++) {
        overlay->feature_of.at[point + i] = feature + (Index)i;
        overlay->first_point.at[feature + i] = point + (Index)i;
    }
    for (Index i = 0; i < count && (overlay->has_z || overlay->has_m); i++)
        TRY(PUSH(arena, overlay->ordinates, NO_ORDINATES));
    overlay->points.count = overlay->feature_of.count = point + count;
    overlay->first_point.count = feature + count;
    *points = overlay->points.at + point;
    return STATUS_OK;
}

Status point_overlay_index(PointOverlay *overlay, Index own_count)
{
    Arena *arena = &overlay->search.task->arena;
    bool *is_close;
    TRY(ALLOC_ZERO(arena, is_close, overlay->points.count));
    TRY(ALLOC_ZERO(arena, overlay->is_unclear, own_count));
    // A point may merge with one that has itself moved by ε.
    TRY(points_flag_close(arena, overlay->points.at, overlay->points.count,
                          2 * precision_epsilon(overlay->precision), is_close));
    if (own_count < overlay->first_point.count)
        overlay->points.count = overlay->first_point.at[own_count];
    overlay->first_point.count = own_count;
    Box box = EMPTY_BOX;
    for (Index i = 0; i < overlay->points.count; i++) {
        overlay->is_unclear[overlay->feature_of.at[i]] |= is_close[i];
        box = box_join(box, box_of(overlay->points.at[i], overlay->points.at[i]));
    }
    overlay->allowance = allowance_for(overlay->search.task, 0);
    overlay->allowance.left += ALLOWED_PER_POINT * (int64_t)overlay->points.count;
    overlay->window = box_pad(box, overlay->search.clearance);
    return point_grid_make(arena, overlay->points.at, overlay->points.count, &overlay->grid);
}

Status point_overlay_find_candidates(PointOverlay *overlay, Box box)
{
    overlay->candidates.count = 0;
    return point_grid_collect(&overlay->search.task->arena, &overlay->grid,
                              box_pad(box, overlay->search.clearance), &overlay->candidates);
}

static Status index_for_candidates(PointOverlay *overlay, Locator *locator)
{
    Index count = overlay->candidates.count;
    if (count < FEW_CANDIDATES)
        return STATUS_OK;
    // A raster's cells reach a little beyond their window.
    TRY(locator_index(overlay->search.task, locator,
                      box_pad(overlay->window, 4 * overlay->search.clearance)));
    return count >= MANY_CANDIDATES && count >= locator->geometry->points.count / POINTS_PER_CANDIDATE
               ? raster_draw(locator, &overlay->search, overlay->window, (double)CELLS_PER_CANDIDATE * count)
               : STATUS_OK;
}

static Status claim_candidates(PointOverlay *overlay, Locator *locator, Index other)
{
    bool is_short = is_short_ring(locator, overlay->search.clearance);
    if (is_short)
        short_ring_locate(locator, overlay->search.clearance, overlay->points.at,
                          list_of(overlay->candidates), overlay->places.at);
    else
        TRY(index_for_candidates(overlay, locator));
    Index count = overlay->claims.count;
    for (Index i = 0; i < overlay->candidates.count; i++) {
        Index point = overlay->candidates.at[i];
        Place place = is_short ? overlay->places.at[i] : PLACE_NEAR;
        if (place == PLACE_NEAR) {
            TRY(locator_find(locator, &overlay->search, overlay->points.at[point], &place));
            overlay->is_unclear[overlay->feature_of.at[point]] |= place == PLACE_NEAR;
            if (!allowance_spend(&overlay->allowance, overlay->search.cost))
                break;
            overlay->search.cost = 0;
        }
        overlay->claims.at[count] = (PointClaim){point, other};
        count += place == PLACE_INSIDE;
    }
    overlay->claims.count = count;
    return STATUS_OK;
}

Status point_overlay_locate(PointOverlay *overlay, const Geometry *other, Box box)
{
    Task *task = overlay->search.task;
    Locator locator = {.geometry = other, .box = box};
    if (overlay->claims.count > MAX_CLAIMS)
        return FAIL(task, STATUS_LIMIT,
                    "the points of one batch lie in more than %d features in all, which "
                    "is the limit",
                    MAX_CLAIMS);
    TRY(PUSH(&task->arena, overlay->other_ordinates, geometry_ordinates(other, 0)));
    TRY(RESERVE(&task->arena, overlay->claims, overlay->candidates.count));
    TRY(RESERVE(&task->arena, overlay->places, (size_t)overlay->candidates.count + LANES));
    Index claimed = overlay->claims.count;
    allowance_reward(&overlay->allowance, other->points.count);
    TRY(claim_candidates(overlay, &locator, overlay->other_ordinates.count - 1));
    allowance_reward(&overlay->allowance, overlay->claims.count - claimed);
    if (!allowance_spend(&overlay->allowance, overlay->candidates.count))
        memset(overlay->is_unclear, true, overlay->first_point.count);
    arena_release(&task->arena, locator.tree.nodes.at);
    arena_release(&task->arena, locator.path_boxes);
    arena_release(&task->arena, locator.raster.places);
    return STATUS_OK;
}

/// Keeps the claims of pairs if those are wanted, and adds those of the pieces that have one parent.
static Status settle_claims(PointOverlay *overlay, unsigned kinds)
{
    int side = overlay->side;
    Arena *arena = &overlay->search.task->arena;
    bool keeps_lone = kinds & (side ? KEEP_LONE_METHOD | KEEP_WHOLE_METHOD : KEEP_LONE_INPUT);
    bool keeps_covered = kinds & (side ? KEEP_WHOLE_METHOD : KEEP_COVERED_INPUT), *is_covered;
    if (!keeps_lone && !keeps_covered && kinds & KEEP_PAIRS)
        return STATUS_OK;
    TRY(ALLOC_ZERO(arena, is_covered, overlay->points.count));
    for (Index i = 0; i < overlay->claims.count; i++)
        is_covered[overlay->claims.at[i].point] = true;
    if (!(kinds & KEEP_PAIRS))
        overlay->claims.count = 0;
    for (Index point = 0; point < overlay->points.count; point++)
        if (is_covered[point] ? keeps_covered : keeps_lone)
            TRY(PUSH(arena, overlay->claims, (PointClaim){point, NONE}));
    return STATUS_OK;
}

/// A counting sort by the feature of the points, or by the other feature, which drops what is unclear.
static Status sort_claims(PointOverlay *overlay, bool by_other)
{
    Arena *arena = &overlay->search.task->arena;
    Index last = by_other ? overlay->other_ordinates.count : overlay->first_point.count, *places, *keys;
    PointClaim *claims = overlay->claims.at, *sorted;
    Index count = overlay->claims.count;
    TRY(ALLOC_ZERO(arena, places, (size_t)last + 3));
    TRY(ALLOC(arena, keys, count));
    TRY(ALLOC(arena, sorted, count));
    for (Index i = 0; i < count; i++) {
        Index feature = point_claim_feature(overlay, i),
              other = claims[i].other == NONE ? last : claims[i].other;
        keys[i] = overlay->is_unclear[feature] ? last + 1 : by_other ? other : feature;
        places[keys[i] + 1]++;
    }
    for (Index key = 0; key <= last; key++)
        places[key + 1] += places[key];
    for (Index i = 0; i < count; i++)
        sorted[places[keys[i]]++] = claims[i];
    overlay->claims.at = sorted;
    overlay->claims.count = overlay->claims.capacity = places[last];
    arena_release(arena, claims);
    return STATUS_OK;
}

Status point_overlay_select(PointOverlay *overlay, unsigned kinds)
{
    TRY(settle_claims(overlay, kinds));
    TRY(sort_claims(overlay, false)); // The claims were made in the order of the other features.
    return overlay->side ? sort_claims(overlay, true) : STATUS_OK;
}

static bool index_precedes(void *points, Index a, Index b)
{
    return point_precedes(((const Point *)points)[a], ((const Point *)points)[b]);
}

static Ordinates or_else(Ordinates first, Ordinates second)
{
    return (Ordinates){isnan(first.z) ? second.z : first.z, isnan(first.m) ? second.m : first.m};
}

/// What a point without Z or M gets, by the rule of `lineage_fill_gaps`.
static Ordinates inherited(const PointOverlay *overlay, PointClaim claim)
{
    Ordinates own = overlay->ordinates.at[overlay->first_point.at[overlay->feature_of.at[claim.point]]];
    Ordinates other = claim.other == NONE ? NO_ORDINATES : overlay->other_ordinates.at[claim.other];
    return or_else(overlay->side ? or_else(other, own) : or_else(own, other), (Ordinates){0, NAN});
}

// As in a map, the points come in the order of their coordinates, and equal ones once.
Status point_overlay_draw(PointOverlay *overlay, Index first, Index end, Geometry *piece)
{
    Arena *arena = &overlay->search.task->arena;
    Indices *order = &overlay->candidates;
    order->count = 0;
    for (Index i = first; i < end; i++)
        TRY(PUSH(arena, *order, overlay->claims.at[i].point));
    TRY(indices_sort(arena, order->at, order->count, index_precedes, overlay->points.at));
    geometry_restart(piece);
    TRY(geometry_gain_ordinates(arena, piece, overlay->has_z, overlay->has_m));
    TRY(geometry_reserve(arena, piece, order->count));
    for (Index i = 0; i < order->count; i++) {
        Point point = overlay->points.at[order->at[i]];
        if (!i || !point_equal(LAST(piece->points), point)) {
            TRY(geometry_begin_path(arena, piece, ROLE_POINT));
            geometry_put(piece, point, false, NO_ORDINATES);
        }
        if (geometry_has_ordinates(piece))
            LAST(piece->ordinates) = or_else(LAST(piece->ordinates), overlay->ordinates.at[order->at[i]]);
    }
    for (Index i = 0; i < piece->ordinates.count; i++)
        piece->ordinates.at[i] =
            or_else(piece->ordinates.at[i], inherited(overlay, overlay->claims.at[first]));
    return STATUS_OK;
}
