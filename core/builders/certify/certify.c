#include "builders/certify/certify.h"

#include "builders/certify/proof.h"

/// Once the map itself shows this many merged places, no more are searched for.
enum { MANY_DOUBTS = 64 };

typedef struct {
    Proof proof;
    Point *places;  ///< Of the vertices, in the viewport's coordinates.
    Index *by_x;    ///< The vertices from left to right.
    Index *visitor; ///< For each vertex, the first event that was matched to it, or NONE.
} Certifier;

static Status read_loci(Proof *proof, const Problem *problem)
{
    Arena *arena = &proof->task->arena;
    Box box = proof->viewport.box;
    TRY(RESERVE(arena, proof->loci, (size_t)problem->count + SIDE_COUNT));
    for (Index i = 0; i < problem->count; i++)
        TRY(locus_of_curve(proof->task, &proof->viewport, &problem->input_curves[i],
                           &proof->loci.at[proof->loci.count++]));
    proof->first_side = proof->loci.count;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        Point normal = side == SIDE_LEFT || side == SIDE_RIGHT ? (Point){1, 0} : (Point){0, 1};
        TRY(locus_of_line(arena, normal, point_dot(normal, side_start(box, side)),
                          &proof->loci.at[proof->loci.count++]));
    }
    proof->first_probe = proof->loci.count;
    return proof_add_probes(proof);
}

/// Whether the map alone shows that a vertex is no simple event: it has no edges, curves were merged along
/// one, or an implicit curve is singular there or meets two others.
static bool is_merged(const Proof *proof, Index vertex)
{
    List spokes = lists_get(proof->map->spokes, vertex);
    Index implicit = 0, others = 0, first = NONE;
    for (Index i = 0; i < spokes.count; i++) {
        Index locus = term_segment(proof_term(proof, spokes.at[i]));
        if (lists_get(proof->map->labels, half_edge(spokes.at[i])).count != 1)
            return true;
        first = i ? first : locus;
        others += locus != first;
        implicit += proof->loci.at[locus].kind == LOCUS_IMPLICIT;
    }
    return spokes.count == 0 || (implicit && (spokes.count > 4 || (spokes.count > 2 && !others)));
}

static Status list_known_doubts(Proof *proof, const Problem *problem, SingularPoints singular_points)
{
    for (Index i = 0; i < singular_points.count; i++) {
        SingularPoint point = singular_points.at[i];
        if (!box_contains(problem->box, box_of(point.place, point.place)))
            continue;
        proof->loci.at[point.input_curve - problem->input_curves].is_singular = true;
        TRY(proof_doubt(proof, viewport_point(&proof->viewport, point.place)));
    }
    for (Index vertex = 0; vertex < proof->map->vertices.count; vertex++)
        TRY(is_merged(proof, vertex) ? proof_doubt_vertex(proof, vertex) : STATUS_OK);
    return STATUS_OK;
}

// Vertices -------------------------------------------------------------------------------------

static bool lies_before(void *user, Index a, Index b)
{
    const Point *places = user;
    return point_precedes(places[a], places[b]);
}

static Status sort_vertices(Certifier *certifier)
{
    const Proof *proof = &certifier->proof;
    Arena *arena = &proof->task->arena;
    Index count = proof->map->vertices.count;
    TRY(ALLOC(arena, certifier->places, count));
    for (Index vertex = 0; vertex < count; vertex++)
        certifier->places[vertex] = viewport_point(&proof->viewport, proof->map->vertices.at[vertex]);
    TRY(indices_count_up(arena, count, &certifier->by_x));
    return indices_sort(arena, certifier->by_x, count, lies_before, certifier->places);
}

/// The nearest vertex within `DOUBT_REACH` of a place, or NONE.
static Index nearest_vertex(const Certifier *certifier, Point place)
{
    Index count = certifier->proof.map->vertices.count, low = 0, nearest = NONE;
    for (Index high = count; low < high;) {
        Index middle = low + (high - low) / 2;
        bool is_left = certifier->places[certifier->by_x[middle]].x < place.x;
        *(is_left ? &low : &high) = middle + is_left;
    }
    double least = DOUBT_REACH;
    for (Index step = 0, is_near = true; is_near; step++) {
        is_near = false;
        const Index ranks[] = {low + step, low - 1 - step}; // Below 0, a rank wraps past `count`.
        for (int i = 0; i < 2; i++) {
            if (ranks[i] >= count ||
                !(fabs(certifier->places[certifier->by_x[ranks[i]]].x - place.x) < least))
                continue;
            double distance = point_distance(certifier->places[certifier->by_x[ranks[i]]], place);
            nearest = distance < least ? certifier->by_x[ranks[i]] : nearest;
            least = lesser(least, distance);
            is_near = true;
        }
    }
    return nearest;
}

static bool is_at_corner(const Proof *proof, const TrueEvent *event)
{
    return event->kind == EVENT_CORNER || event->visits[0].locus >= proof->first_side;
}

/// Whether two events that found one vertex are known to be in one point.
static bool are_one_point(const Proof *proof, const TrueEvent *a, const TrueEvent *b)
{
    if (is_at_corner(proof, a) && is_at_corner(proof, b))
        return a->kind != b->kind && a->sides & b->sides && !ball_compare(a->place.y, b->place.y);
    return a->kind == EVENT_END && b->kind == EVENT_END &&
           loci_share_end(&proof->loci.at[a->visits[0].locus], a->visits[0].t.middle > 0,
                          &proof->loci.at[b->visits[0].locus], b->visits[0].t.middle > 0);
}

/// An exact end is looked for where it was given, so that all curves that share it find the same vertex.
static Point search_place(const Proof *proof, const TrueEvent *event)
{
    if (event->kind != EVENT_END)
        return ball_point_middle(event->place);
    const Locus *locus = &proof->loci.at[event->visits[0].locus];
    bool is_last = event->visits[0].t.middle > 0 && !locus->is_closed;
    return viewport_point(&proof->viewport, is_last ? locus->given->end : locus->given->start);
}

static Status match_vertices(Certifier *certifier)
{
    Proof *proof = &certifier->proof;
    TRY(ALLOC_NONE(&proof->task->arena, certifier->visitor, proof->map->vertices.count));
    for (Index i = 0; i < proof->events.count; i++) {
        TrueEvent *event = &proof->events.at[i];
        if (event->kind == EVENT_CROSSING && event->visits[1].locus >= proof->first_probe)
            continue;
        Index vertex = event->vertex = nearest_vertex(certifier, search_place(proof, event));
        Index rival = vertex == NONE ? NONE : certifier->visitor[vertex];
        if (vertex == NONE || (rival != NONE && !are_one_point(proof, event, &proof->events.at[rival])))
            TRY(proof_doubt_event(proof, event));
        else if (rival == NONE || event->kind == EVENT_CORNER)
            certifier->visitor[vertex] = i;
    }
    if (proof->doubts.count) // Then events may have been left out, and a vertex without one says nothing.
        return STATUS_OK;
    for (Index vertex = 0; vertex < proof->map->vertices.count; vertex++)
        TRY(certifier->visitor[vertex] == NONE ? proof_doubt_vertex(proof, vertex) : STATUS_OK);
    return STATUS_OK;
}

// The order around vertices --------------------------------------------------------------------

/// Whether the half-edges of a crossing follow each other anticlockwise as its curves do.
static bool is_crossing_in_order(const Map *map, const TrueEvent *event)
{
    const Visit *first = &event->visits[event->sign < 0], *second = &event->visits[event->sign > 0];
    const Index around[] = {first->ahead, second->ahead, first->behind, second->behind};
    Index degree = lists_get(map->spokes, event->vertex).count, count = 0, offset = 0;
    for (int i = 0; i < 4; i++) {
        if (around[i] == NONE)
            continue;
        offset = count ? offset : map->rank[around[i]];
        if (map->rank[around[i]] != (offset + count++) % degree)
            return false;
    }
    return count == degree;
}

static bool enters_box(const Map *map, Visit visit)
{
    Index half = visit.ahead == NONE ? visit.behind : visit.ahead;
    return half != NONE && map->face[half] != OUTER_FACE && map->face[half_twin(half)] != OUTER_FACE;
}

/// Three directions follow each other anticlockwise just if two of the three turns between them are left.
static bool are_ends_in_order(List spokes, const BallPoint *headings)
{
    for (Index i = 2; i < spokes.count; i++) {
        BallPoint a = headings[spokes.at[0]], b = headings[spokes.at[i - 1]], c = headings[spokes.at[i]];
        if ((ball_sign(ball_cross(a, b)) > 0) + (ball_sign(ball_cross(b, c)) > 0) +
                (ball_sign(ball_cross(c, a)) > 0) <
            2)
            return false;
    }
    return true;
}

static Status check_spokes(const Certifier *certifier, Proof *proof)
{
    const Map *map = proof->map;
    BallPoint *headings; // For each half-edge that leaves an end.
    TRY(ALLOC_ZERO(&proof->task->arena, headings, 2 * (size_t)map->edges.count));
    for (const TrueEvent *event = proof->events.at; event < proof->events.at + proof->events.count; event++) {
        Visit visit = event->visits[0];
        Index half = visit.t.middle < 0 ? visit.ahead : visit.behind;
        if (event->kind == EVENT_END && half != NONE && lists_get(map->spokes, event->vertex).count > 2)
            headings[half] =
                ball_point_mul(locus_heading(&proof->loci.at[visit.locus], visit.t), ball_negate(visit.t));
    }
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        const TrueEvent *event = &proof->events.at[certifier->visitor[vertex]];
        List spokes = lists_get(map->spokes, vertex);
        bool is_right = event->kind == EVENT_CROSSING ? is_crossing_in_order(map, event)
                        : event->kind == EVENT_CORNER ? enters_box(map, event->visits[0])
                                                      : are_ends_in_order(spokes, headings);
        for (Index i = 0; i < spokes.count; i++)
            is_right &= proof->is_matched[spokes.at[i]];
        TRY(is_right ? STATUS_OK : proof_doubt_vertex(proof, vertex));
    }
    return STATUS_OK;
}

// The proof ------------------------------------------------------------------------------------

/// Each step relies on those before it, so the first with a doubt is the last.
static Status prove(Certifier *certifier, const Problem *problem, SingularPoints singular_points)
{
    Proof *proof = &certifier->proof;
    TRY(read_loci(proof, problem));
    TRY(sort_vertices(certifier));
    TRY(list_known_doubts(proof, problem, singular_points));
    if (proof->doubts.count >= MANY_DOUBTS)
        return STATUS_OK;
    TRY(proof_find_events(proof));
    TRY(match_vertices(certifier));
    for (Index i = 0; i < proof->first_side && !proof->doubts.count; i++)
        TRY(proof->loci.at[i].kind == LOCUS_UNKNOWN ? proof_doubt(proof, box_middle(proof->viewport.box))
                                                    : STATUS_OK);
    TRY(ALLOC_ZERO(&proof->task->arena, proof->is_matched, 2 * (size_t)proof->map->edges.count));
    TRY(proof->doubts.count ? STATUS_OK : proof_follow_loci(proof));
    TRY(proof->doubts.count ? STATUS_OK : check_spokes(certifier, proof));
    return proof->doubts.count ? STATUS_OK : proof_check_probes(proof);
}

/// Lists the doubts from left to right, within the box. Those next to a vertex are given once, as that
/// vertex.
static Status report(Task *task, Certifier *certifier, Arrangement *arrangement)
{
    Proof *proof = &certifier->proof;
    Box box = proof->viewport.box;
    Point *doubts = proof->doubts.at;
    for (Index i = 0; i < proof->doubts.count; i++) {
        Point place = {fmin(fmax(doubts[i].x, box.xmin), box.xmax),
                       fmin(fmax(doubts[i].y, box.ymin), box.ymax)};
        Index vertex = nearest_vertex(certifier, place);
        doubts[i] =
            vertex == NONE ? viewport_user_point(&proof->viewport, place) : proof->map->vertices.at[vertex];
    }
    Index *order;
    TRY(indices_count_up(&proof->task->arena, proof->doubts.count, &order));
    TRY(indices_sort(&proof->task->arena, order, proof->doubts.count, lies_before, doubts));
    for (Index i = 0; i < proof->doubts.count; i++)
        if (i == 0 || !point_equal(doubts[order[i - 1]], doubts[order[i]]))
            TRY(PUSH(&task->arena, arrangement->doubts, doubts[order[i]]));
    arrangement->is_certified = proof->doubts.count == 0;
    return STATUS_OK;
}

Status arrangement_certify(Task *task, const Problem *problem, SingularPoints singular_points,
                           Arrangement *arrangement)
{
    Task helper = task_helper(task);
    Certifier certifier = {
        .proof = {.task = &helper, .map = &arrangement->map, .viewport = viewport_around(problem->box)}};
    Status status = prove(&certifier, problem, singular_points);
    return task_dismiss(task, &helper, status == STATUS_OK ? report(task, &certifier, arrangement) : status);
}
