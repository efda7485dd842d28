// A witness is a point whose place in both geometries is beyond doubt, and it proves facts. It is never a
// point of a ring, since a ring need not bound anything: it may be a spike, or a hole outside its shell.
// Facts are refuted where all paths of one geometry keep clear of those of the other.
//
// Each step stops the inquiry with `STATUS_CANCELLED` as soon as the predicate is decided.
#include "ops/witness.h"

#include "curve/contact.h"
#include "curve/intersect.h"

/// How far from a ring its witnesses are, and how wide the surroundings of a common vertex, in clearances.
enum { FLANK = 4, SURROUNDINGS = 256 };

/// A geometry of more than a few points is indexed once it has been scanned a few times.
enum { FEW_POINTS = 24, FEW_SCANS = 4, FEW_PATHS = 16 };

/// Beside a geometry of this many points, one with this many times as many is not worth listing.
enum { LARGE_POINTS = 64, DENSE = 8 };

/// Witnesses are sought at this many contacts, and at as many paths.
enum { MOST_TRIES = 6 };

/// Edges whose boxes meet far more often than this for each point are left to the map's own search.
enum { PAIRS_PER_POINT = 64 };

/// The share of a segment by which a witness keeps away from an end or a crossing.
#define STEP_ASIDE 0x1p-7

typedef struct {
    const Operand *operand;
    const Locator *locator; ///< The operand's, or one with an index that is made when it is needed.
    int scans;
    bool is_all_inside, is_all_outside; ///< Of its paths in the other's area, if they keep clear.
    bool has_ring_inside;
} Side;

typedef struct {
    Predicate predicate;
    Side sides[2];
    Search search;
    Facts facts;
    Place b_place; ///< In A, that of some point of B's box, or else `PLACE_NEAR`.
    bool is_clear; ///< Whether no paths have been found in contact.
    int tries_left;
} Inquiry;

static inline Status learn(Inquiry *inquiry, unsigned proved, unsigned refuted)
{
    inquiry->facts.proved |= proved;
    inquiry->facts.refuted |= refuted;
    return facts_answer(inquiry->facts, inquiry->predicate) == ANSWER_OPEN ? STATUS_OK : STATUS_CANCELLED;
}

static const Geometry *geometry_on(const Inquiry *inquiry, int side)
{
    return inquiry->sides[side].locator->geometry;
}

static Box reach_of(const Inquiry *inquiry, int side)
{
    return box_pad(inquiry->sides[side].locator->box, inquiry->search.clearance);
}

static Curve curve_on(const Inquiry *inquiry, int side, Index segment, Arc *storage)
{
    return locator_curve(inquiry->search.task->scratch, geometry_on(inquiry, side), segment, storage);
}

static Status expect_question(Inquiry *inquiry, int side)
{
    Side *asked = &inquiry->sides[side];
    if (asked->locator->path_boxes || geometry_on(inquiry, side)->points.count <= FEW_POINTS ||
        ++asked->scans <= FEW_SCANS)
        return STATUS_OK;
    Locator *indexed;
    TRY(ALLOC(&inquiry->search.task->arena, indexed, 1));
    *indexed = *asked->locator;
    asked->locator = indexed;
    return locator_index(inquiry->search.task, indexed, indexed->box);
}

static inline Status find(Inquiry *inquiry, int side, Point point, Place *place)
{
    *place = PLACE_OUTSIDE;
    if (!box_meets(reach_of(inquiry, side), box_of(point, point)))
        return STATUS_OK;
    TRY(expect_question(inquiry, side));
    return locator_find(inquiry->sides[side].locator, &inquiry->search, point, place);
}

/// What is proved by a point of one side that has a place in the other. `is_in_area` is about its own side.
static unsigned facts_of_point(int side, bool is_in_area, Place place)
{
    unsigned own = is_in_area ? FACT_A_HAS_AREA << side : 0;
    if (place == PLACE_INSIDE)
        return own | FACT_MEET | FACT_SHARE | FACT_A_HAS_AREA << !side | (is_in_area ? FACT_SHARE_AREA : 0);
    return place == PLACE_OUTSIDE ? own | FACT_A_STICKS_OUT << side : own;
}

static Status hear_point(Inquiry *inquiry, int side, Point point, bool is_in_area)
{
    Place place;
    TRY(find(inquiry, !side, point, &place));
    if (side == 1 && place != PLACE_NEAR)
        inquiry->b_place = place;
    return learn(inquiry, facts_of_point(side, is_in_area, place), 0);
}

static Status hear_flank(Inquiry *inquiry, int side, Point point)
{
    Place own, other;
    TRY(find(inquiry, side, point, &own));
    if (own == PLACE_INSIDE)
        return hear_point(inquiry, side, point, true);
    if (own == PLACE_NEAR || !predicate_needs_whole(inquiry->predicate, !side))
        return STATUS_OK;
    TRY(find(inquiry, !side, point, &other));
    return other == PLACE_INSIDE ? learn(inquiry, facts_of_point(!side, true, PLACE_OUTSIDE), 0) : STATUS_OK;
}

/// Whether a segment is too long to vanish.
static bool is_lasting(const Inquiry *inquiry, Curve curve)
{
    return box_size(curve_ops(curve)->box(curve)) > FLANK * inquiry->search.clearance;
}

/// Hears the point at `share` of a segment, or the two beside it if that is in a ring.
static Status hear_segment(Inquiry *inquiry, int side, Index segment, double share)
{
    Role role = segment_path(geometry_on(inquiry, side), segment)->role;
    Curve curve = curve_on(inquiry, side, segment, &(Arc){0});
    if (role != ROLE_POINT && !is_lasting(inquiry, curve))
        return STATUS_OK;
    if (role_dimension(role) < 2)
        return hear_point(inquiry, side, curve_ops(curve)->point_at(curve, share), false);
    Point flanks[2];
    curve_flanks(curve, share, FLANK * inquiry->search.clearance, flanks);
    TRY(hear_flank(inquiry, side, flanks[0]));
    return hear_flank(inquiry, side, flanks[1]);
}

static bool knows_inner_points(const Inquiry *inquiry, int side)
{
    return inquiry->sides[side].operand->inner_clearance >= inquiry->search.clearance;
}

static Status hear_any(Inquiry *inquiry, int side)
{
    return knows_inner_points(inquiry, side)
               ? hear_point(inquiry, side, inquiry->sides[side].operand->inner, true)
               : hear_segment(inquiry, side, 0, 0.5);
}

/// Looks for a witness of one side beyond the box of the other.
static Status hear_beyond_box(Inquiry *inquiry, int side)
{
    const Geometry *geometry = geometry_on(inquiry, side);
    Box box = reach_of(inquiry, !side);
    if (!predicate_needs_whole(inquiry->predicate, side) ||
        box_contains(box, inquiry->sides[side].locator->box))
        return STATUS_OK;
    if (knows_inner_points(inquiry, side) && !box_contains(box, inquiry->sides[side].operand->inner_box))
        return learn(inquiry, facts_of_point(side, true, PLACE_OUTSIDE), 0);
    for (Index i = 0; i < geometry->points.count; i++) {
        if (box_meets(box, box_of(geometry->points.at[i], geometry->points.at[i])))
            continue;
        const Path *path = segment_path(geometry, i);
        if (geometry->is_through.at[i])
            return hear_segment(inquiry, side, i - 1, 0.5);
        if (i == path->first || i < path_last(*path))
            return hear_segment(inquiry, side, i, STEP_ASIDE);
        return hear_segment(inquiry, side, i - 1 - geometry->is_through.at[i - 1], 1 - STEP_ASIDE);
    }
    return STATUS_OK;
}

static Status hear_crossing(Inquiry *inquiry, const Index segments[2], const Curve curves[2], Point crossing)
{
    for (int side = 2; side-- > 0;) {
        double share = curve_ops(curves[side])->share_of(curves[side], crossing);
        TRY(hear_segment(inquiry, side, segments[side], share * (1 - STEP_ASIDE)));
        TRY(hear_segment(inquiry, side, segments[side], share + (1 - share) * STEP_ASIDE));
    }
    return STATUS_OK;
}

/// Whether all that one side has around a vertex are straight segments that go out from it, or the point.
static Status is_plain_vertex(Inquiry *inquiry, int side, Point vertex, bool *is_plain)
{
    double radius = SURROUNDINGS * inquiry->search.clearance;
    TRY(locator_collect(inquiry->sides[side].locator, &inquiry->search,
                        box_pad(box_of(vertex, vertex), radius)));
    *is_plain = true;
    for (Index i = 0; i < inquiry->search.segments.count && *is_plain; i++) {
        Curve curve = curve_on(inquiry, side, inquiry->search.segments.at[i], &(Arc){0});
        bool is_spoke =
            curve_is_line(curve) && (point_equal(curve.start, vertex) || point_equal(curve.end, vertex));
        *is_plain = is_spoke ? curve_is_closed(curve) ||
                                   point_distance_squared(curve.start, curve.end) > radius * radius
                             : arc_distance(curve, vertex) > radius;
    }
    return STATUS_OK;
}

/// The places beside a segment with some length, next to one of its ends. If that vertex is plain, they are
/// those of two faces that reach as far as the vertex. Otherwise they are `PLACE_NEAR`.
static Status place_flanks_of_vertex(Inquiry *inquiry, int side, Index segment, Point vertex, Place places[2])
{
    Curve curve = curve_on(inquiry, side, segment, &(Arc){0});
    bool is_plain;
    places[0] = places[1] = PLACE_NEAR;
    TRY(is_plain_vertex(inquiry, side, vertex, &is_plain));
    if (!is_plain)
        return STATUS_OK;
    double clearance = inquiry->search.clearance;
    double share = SURROUNDINGS * clearance / 2 / point_distance(curve.start, curve.end);
    Point flanks[2];
    curve_flanks(curve, point_equal(curve.start, vertex) ? share : 1 - share, FLANK * clearance, flanks);
    TRY(find(inquiry, side, flanks[0], &places[0]));
    return find(inquiry, side, flanks[1], &places[1]);
}

/// Whether a side is known to hold an end of one of its segments.
static Status holds_vertex(Inquiry *inquiry, int side, Index segment, Point vertex, bool *holds)
{
    Role role = segment_path(geometry_on(inquiry, side), segment)->role;
    *holds = operand_has_corner(inquiry->sides[side].operand, vertex, inquiry->search.clearance);
    if (*holds)
        return STATUS_OK;
    if (role != ROLE_POINT && curve_is_closed(curve_on(inquiry, side, segment, &(Arc){0})))
        return STATUS_OK;
    if (role_dimension(role) < 2)
        return is_plain_vertex(inquiry, side, vertex, holds);
    Place flanks[2];
    TRY(place_flanks_of_vertex(inquiry, side, segment, vertex, flanks));
    *holds = flanks[0] == PLACE_INSIDE || flanks[1] == PLACE_INSIDE;
    return STATUS_OK;
}

/// A vertex that both have is one vertex of the map.
static Status hear_common_vertex(Inquiry *inquiry, const Index segments[2], Point vertex)
{
    bool holds = !(inquiry->facts.proved & FACT_MEET);
    for (int side = 0; side < 2 && holds; side++)
        TRY(holds_vertex(inquiry, side, segments[side], vertex, &holds));
    return holds ? learn(inquiry, FACT_MEET, 0) : STATUS_OK;
}

/// Neighbours share many vertices, so a few of B's are likely to include a corner of A.
static Status hear_corners(Inquiry *inquiry)
{
    const Operand *a = inquiry->sides[0].operand;
    const Geometry *b = geometry_on(inquiry, 1);
    if (!a->corners.size || facts_answer((Facts){FACT_MEET, 0}, inquiry->predicate) == ANSWER_OPEN)
        return STATUS_OK;
    for (Index i = 0; i + 1 < b->points.count; i += b->points.count / MOST_TRIES + 1) {
        if (!operand_has_corner(a, b->points.at[i], inquiry->search.clearance) || b->is_through.at[i] ||
            i == path_last(*segment_path(b, i)))
            continue;
        bool holds;
        TRY(holds_vertex(inquiry, 1, i, b->points.at[i], &holds));
        return holds ? learn(inquiry, FACT_MEET, 0) : STATUS_OK;
    }
    return STATUS_OK;
}

static Status hear_contact(Inquiry *inquiry, const Index segments[2], const Curve curves[2], Contact contact)
{
    Curve a = curves[0], b = curves[1];
    if (contact == CONTACT_CROSSING) {
        if (segment_path(geometry_on(inquiry, 0), segments[0])->role == ROLE_LINE &&
            segment_path(geometry_on(inquiry, 1), segments[1])->role == ROLE_LINE)
            TRY(learn(inquiry, FACT_MEET, 0));
        Point along = point_sub(b.end, b.start); // A witness need only be near the crossing.
        double share =
            point_cross(along, point_sub(b.start, a.start)) / point_cross(along, point_sub(a.end, a.start));
        return hear_crossing(inquiry, segments, curves, curve_ops(a)->point_at(a, share));
    }
    for (int i = 0; i < 2; i++) {
        Point end = i ? a.end : a.start;
        if (point_equal(end, b.start) || point_equal(end, b.end))
            return hear_common_vertex(inquiry, segments, end);
    }
    if (!is_lasting(inquiry, a) || !is_lasting(inquiry, b))
        return STATUS_OK;
    Intersections found = curves_intersect(inquiry->search.task->scratch, a, b, inquiry->search.clearance);
    return found.count ? hear_crossing(inquiry, segments, curves, found.points[0]) : STATUS_OK;
}

/// Takes the list that the search has just made, which gets other room for its next.
static Indices take_segments(Search *search, Indices room)
{
    Indices taken = search->segments;
    search->segments = room;
    return taken;
}

/// Tries each of some segments of one side against those of the other that come near it.
static Status hear_contacts(Inquiry *inquiry, int side, List listed)
{
    Search *search = &inquiry->search;
    int64_t pairs_left = PAIRS_PER_POINT * ((int64_t)geometry_on(inquiry, 0)->points.count +
                                            geometry_on(inquiry, 1)->points.count);
    Indices partners = {0};
    Index segments[2];
    Curve curves[2];
    Arc arcs[2];
    for (Index i = 0; i < listed.count && inquiry->tries_left > 0; i++) {
        curves[side] = curve_on(inquiry, side, segments[side] = listed.at[i], &arcs[side]);
        Box box = box_pad(curve_ops(curves[side])->box(curves[side]), search->clearance);
        TRY(expect_question(inquiry, !side));
        TRY(locator_collect(inquiry->sides[!side].locator, search, box));
        partners = take_segments(search, partners);
        if ((pairs_left -= partners.count) < 0) {
            inquiry->is_clear = false;
            return STATUS_OK;
        }
        for (Index k = 0; k < partners.count && inquiry->tries_left > 0; k++) {
            curves[!side] = curve_on(inquiry, !side, segments[!side] = partners.at[k], &arcs[!side]);
            Contact contact = curves_contact(curves[0], curves[1], search->clearance);
            if (contact == CONTACT_NONE)
                continue;
            inquiry->is_clear = false;
            inquiry->tries_left--;
            TRY(hear_contact(inquiry, segments, curves, contact));
        }
    }
    return STATUS_OK;
}

/// A path that keeps clear of the other side has the place of its first point.
static Status place_path(Inquiry *inquiry, int side, Path path)
{
    Side *own = &inquiry->sides[side];
    Place place;
    TRY(find(inquiry, !side, geometry_on(inquiry, side)->points.at[path.first], &place));
    own->is_all_inside &= place == PLACE_INSIDE;
    own->is_all_outside &= place == PLACE_OUTSIDE;
    own->has_ring_inside |= place != PLACE_OUTSIDE && role_dimension(path.role) == 2;
    bool is_news = place == PLACE_INSIDE || (predicate_needs_whole(inquiry->predicate, side) &&
                                             !(inquiry->facts.proved & FACT_A_STICKS_OUT << side));
    return is_news && (side == 0 || path.first > 0) && inquiry->tries_left-- > 0
               ? hear_segment(inquiry, side, path.first, 0.5)
               : STATUS_OK;
}

static Box window_of_b(const Inquiry *inquiry)
{
    return box_pad(inquiry->sides[1].locator->box, 2 * FLANK * inquiry->search.clearance);
}

/// Of many paths, only those that start in the box of B can be inside it.
static Status place_paths_of_a(Inquiry *inquiry)
{
    const Geometry *a = geometry_on(inquiry, 0);
    if (a->paths.count <= FEW_PATHS) {
        for (Index i = 0; i < a->paths.count; i++)
            TRY(place_path(inquiry, 0, a->paths.at[i]));
        return STATUS_OK;
    }
    TRY(locator_collect(inquiry->sides[0].locator, &inquiry->search, window_of_b(inquiry)));
    Indices near = take_segments(&inquiry->search, (Indices){0});
    Index placed = 0;
    for (Index i = 0; i < near.count; i++) {
        Path path = *segment_path(a, near.at[i]);
        placed += near.at[i] == path.first;
        if (near.at[i] == path.first)
            TRY(place_path(inquiry, 0, path));
    }
    inquiry->sides[0].is_all_inside &= placed == a->paths.count;
    return STATUS_OK;
}

static Status place_paths(Inquiry *inquiry)
{
    const Geometry *b = geometry_on(inquiry, 1);
    const Side *sides = inquiry->sides;
    TRY(place_paths_of_a(inquiry));
    for (Index i = 0; i < b->paths.count; i++)
        TRY(place_path(inquiry, 1, b->paths.at[i]));
    // What two sets share, or what one leaves of the other, is bounded by their paths.
    unsigned refuted = sides[0].is_all_outside && sides[1].is_all_outside ? FACTS_OF_MEETING : 0;
    for (int side = 0; side < 2; side++)
        if (sides[side].is_all_inside && !sides[!side].has_ring_inside)
            refuted |= FACT_A_STICKS_OUT << side;
    return learn(inquiry, 0, refuted);
}

/// Whether A is indexed, and B is large but would have far fewer segments in its box, if A's lay along a
/// line.
static bool is_dense_around_b(const Inquiry *inquiry)
{
    const Locator *a = inquiry->sides[0].locator, *b = inquiry->sides[1].locator;
    return a->path_boxes && b->geometry->points.count > LARGE_POINTS &&
           a->geometry->points.count * box_size(box_common(a->box, b->box)) >
               (double)DENSE * b->geometry->points.count * box_size(a->box);
}

/// The side with fewer segments near the other is walked, and the other is searched.
static Status compare_paths(Inquiry *inquiry)
{
    Search *search = &inquiry->search;
    bool walks_b = is_dense_around_b(inquiry);
    if (!walks_b)
        TRY(locator_collect(inquiry->sides[0].locator, search, window_of_b(inquiry)));
    if (!walks_b && !search->segments.count &&
        inquiry->b_place != PLACE_NEAR) // The whole window has that place.
        return learn(inquiry, 0, inquiry->b_place == PLACE_INSIDE ? FACT_B_STICKS_OUT : FACTS_OF_MEETING);
    walks_b |= geometry_on(inquiry, 1)->points.count < 2 * search->segments.count;
    if (walks_b)
        TRY(locator_collect(inquiry->sides[1].locator, search, reach_of(inquiry, 0)));
    Indices walked = take_segments(search, (Indices){0});
    TRY(hear_contacts(inquiry, walks_b, list_of(walked)));
    return inquiry->is_clear ? place_paths(inquiry) : STATUS_OK;
}

static bool has_rings(const Geometry *geometry)
{
    for (Index i = 0; i < geometry->paths.count; i++)
        if (geometry->paths.at[i].role == ROLE_SHELL)
            return true;
    return false;
}

static Status inquire(Inquiry *inquiry)
{
    bool is_apart = !box_meets(reach_of(inquiry, 0), inquiry->sides[1].locator->box);
    if (is_apart)
        TRY(learn(inquiry, 0, FACTS_OF_MEETING));
    if (!geometry_on(inquiry, 0)->paths.count || !geometry_on(inquiry, 1)->paths.count)
        return STATUS_OK;
    for (int side = 0; side < 2 && inquiry->predicate > PREDICATE_TOUCHES; side++)
        if (!has_rings(geometry_on(inquiry, side)))
            inquiry->facts.refuted |= FACT_A_HAS_AREA << side;
    if (!is_apart && locator_glance(inquiry->sides[0].locator, geometry_on(inquiry, 1)->points.at[0],
                                    inquiry->search.clearance) != PLACE_INSIDE)
        TRY(hear_corners(inquiry));
    TRY(hear_beyond_box(inquiry, 1));
    TRY(hear_beyond_box(inquiry, 0));
    TRY(hear_any(inquiry, 1));
    if (!is_apart)
        TRY(compare_paths(inquiry));
    return hear_any(inquiry, 0);
}

/// The commonest question takes one search, and a point on a vertex a few.
static Status inquire_of_point(Inquiry *inquiry, Point point)
{
    Search *search = &inquiry->search;
    Place place, flanks[2];
    TRY(find(inquiry, 0, point, &place));
    Facts facts = facts_of_lone_point(place);
    TRY(learn(inquiry, facts.proved, facts.refuted));
    Index spoke = NONE;
    TRY(locator_collect(inquiry->sides[0].locator, search, box_of(point, point)));
    for (Index i = 0; i < search->segments.count; i++) {
        Curve curve = curve_on(inquiry, 0, search->segments.at[i], &(Arc){0});
        if (point_equal(curve.start, point) && !curve_is_closed(curve))
            spoke = search->segments.at[i];
    }
    if (spoke == NONE)
        return inquire(inquiry);
    TRY(place_flanks_of_vertex(inquiry, 0, spoke, point, flanks));
    if (flanks[0] == PLACE_INSIDE || flanks[1] == PLACE_INSIDE) {
        bool is_boundary = flanks[0] == PLACE_OUTSIDE || flanks[1] == PLACE_OUTSIDE;
        TRY(learn(inquiry, FACT_MEET | FACT_A_HAS_AREA | FACT_A_STICKS_OUT,
                  FACT_B_STICKS_OUT | (is_boundary ? FACT_SHARE : 0)));
    }
    return inquire(inquiry);
}

Status witnesses_answer(Task *task, Predicate predicate, const Operand *a, const Operand *b, double clearance,
                        Answer *answer)
{
    const Geometry *second = b->locator.geometry;
    bool is_point = second->points.count == 1 && second->paths.at[0].role == ROLE_POINT;
    Inquiry inquiry = {
        .predicate = predicate,
        .sides = {{a, &a->locator, 0, true, true, false}, {b, &b->locator, 0, true, true, false}},
        .search = {task, clearance, {NULL, 0, 0}, {NULL, 0, 0}, 0},
        .facts = {0, 0},
        .b_place = PLACE_NEAR,
        .is_clear = true,
        .tries_left = MOST_TRIES};
    Status status = is_point ? inquire_of_point(&inquiry, second->points.at[0]) : inquire(&inquiry);
    *answer = facts_answer(inquiry.facts, predicate);
    return status == STATUS_CANCELLED ? STATUS_OK : status;
}
