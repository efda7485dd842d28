// Half-edges are tied together at each vertex that is no node, and then the ties are followed.
#include "ops/simplify/chains.h"

#include "ops/arc_merge.h"
#include "ops/steps.h"

/// A straight segment is made whole again only if its cuts are within this many epsilons of it. All else is
/// a whole epsilon from its pieces, so it then meets nothing that they did not.
#define LARGEST_KINK 0.25

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    const Map *map;
    Precision precision;
    Index *onward;  ///< For each half-edge, the one that its chain goes on along, or NONE.
    bool *is_cut;   ///< For each vertex: whether it is only a cut in the segments that pass it.
    bool *is_done;  ///< For each edge, in the current walk through all of them.
    Index *passer;  ///< For each cut, the first link that passed it, or NONE.
    Pairs terms[2]; ///< Room for the labels on both sides of a vertex.
    Indices run;
    Chains *result;
} Tracer;

/// Replaces `terms` by the label of a half-edge, sorted, as whether each segment runs against it, and the
/// segment.
static Status list_terms(Tracer *tracer, Index half, Pairs *terms)
{
    List label = lists_get(tracer->map->labels, half_edge(half));
    terms->count = 0;
    for (Index i = 0; i < label.count; i++)
        TRY(PUSH(&tracer->task->arena, *terms,
                 pair_of(term_half(label.at[i], half_edge(half)) != half, term_segment(label.at[i]))));
    return terms->count > 1 ? pairs_sort(&tracer->task->arena, *terms) : STATUS_OK;
}

typedef enum {
    JOINT_NODE,   ///< A path ends or turns back.
    JOINT_VERTEX, ///< All paths go on.
    JOINT_CUT,    ///< All segments go on.
} Joint;

/// How a path passes a point, from the segment `before` into the segment `after`.
static Joint joint_of_path(const LabelledMap *labelled, Index before, Index after, Point point)
{
    const Geometry *input = labelled->input;
    const Path *path = segment_path(input, before);
    bool is_same = before == after && !point_equal(point, input->points.at[before]);
    if (path != segment_path(input, after) || (path->role == ROLE_LINE && !is_same && after <= before))
        return JOINT_NODE;
    bool is_flattened = labelled->flattening > 0 && input->is_through.at[before + 1];
    return is_same && !is_flattened ? JOINT_CUT : JOINT_VERTEX;
}

/// How the paths that come in along one spoke go out along another.
static Status find_joint(Tracer *tracer, Index in, Index out, Joint *joint)
{
    Pairs *before = &tracer->terms[0], *after = &tracer->terms[1];
    Point point = tracer->map->vertices.at[map_origin(tracer->map, out)];
    TRY(list_terms(tracer, half_twin(in), before));
    TRY(list_terms(tracer, out, after));
    *joint = before->count == after->count ? JOINT_CUT : JOINT_NODE;
    for (Index i = 0; i < before->count && *joint != JOINT_NODE; i++) {
        Index a = pair_low(before->at[i]), b = pair_low(after->at[i]), is_against = pair_high(before->at[i]);
        Joint own = is_against == pair_high(after->at[i])
                        ? joint_of_path(tracer->labelled, is_against ? b : a, is_against ? a : b, point)
                        : JOINT_NODE;
        *joint = own < *joint ? own : *joint;
    }
    return STATUS_OK;
}

/// Whether Z or M changes while a path along a spoke stays at its origin.
static bool has_step(const LabelledMap *labelled, Index spoke)
{
    return geometry_has_ordinates(labelled->input) &&
           step_at(labelled, &ANY_LINEAGE, spoke, NONE, false).count;
}

/// Whether a feature has a ring along one of two edges, and any path along the other. Its result then turns
/// where they cross.
static bool crosses_itself(const LabelledMap *labelled, Index edge, Index other)
{
    List terms = lists_get(labelled->map.labels, edge), others = lists_get(labelled->map.labels, other);
    for (Index i = 0; i < terms.count; i++) {
        for (Index j = 0; j < others.count; j++) {
            const Path *a = labelled_map_term_path(labelled, terms.at[i]),
                       *b = labelled_map_term_path(labelled, others.at[j]);
            if (a->feature == b->feature && (a->role != ROLE_LINE || b->role != ROLE_LINE))
                return true;
        }
    }
    return false;
}

static void tie(Tracer *tracer, Index spoke, Index other)
{
    tracer->onward[half_twin(spoke)] = other;
    tracer->onward[half_twin(other)] = spoke;
}

/// Short of full precision, segments may bend at a crossing, which is then a node.
static Status tie_at(Tracer *tracer, Index vertex)
{
    const LabelledMap *labelled = tracer->labelled;
    List spokes = lists_get(tracer->map->spokes, vertex);
    bool is_exact = precision_is_full(tracer->precision);
    if (!(spokes.count == 2 || (spokes.count == 4 && is_exact)) || labelled_map_marks(labelled, vertex).count)
        return STATUS_OK;
    Joint joint, other;
    TRY(find_joint(tracer, spokes.at[0], spokes.at[spokes.count / 2], &joint));
    if (spokes.count == 2) {
        if (joint != JOINT_NODE && !has_step(labelled, spokes.at[0]))
            tie(tracer, spokes.at[0], spokes.at[1]);
        tracer->is_cut[vertex] = joint == JOINT_CUT && is_exact;
        return STATUS_OK;
    }
    TRY(find_joint(tracer, spokes.at[1], spokes.at[3], &other));
    if (joint == JOINT_CUT && other == JOINT_CUT &&
        !crosses_itself(labelled, half_edge(spokes.at[0]), half_edge(spokes.at[1]))) {
        tie(tracer, spokes.at[0], spokes.at[2]);
        tie(tracer, spokes.at[1], spokes.at[3]);
        tracer->is_cut[vertex] = true;
    }
    return STATUS_OK;
}

/// The through point of the one arc that all segments along some half-edges are, or else NULL.
static const Point *whole_arc_through(const Tracer *tracer, List halves, Curve chord)
{
    const Geometry *input = tracer->labelled->input;
    List terms = lists_get(tracer->map->labels, half_edge(halves.at[0]));
    const Point *through = NULL;
    for (Index i = 0; i < terms.count; i++) {
        const Point *points = input->points.at + term_segment(terms.at[i]);
        bool is_against = term_half(terms.at[i], half_edge(halves.at[0])) != halves.at[0];
        if (!input->is_through.at[term_segment(terms.at[i]) + 1] ||
            !point_equal(points[is_against ? 2 : 0], chord.start) ||
            !point_equal(points[is_against ? 0 : 2], chord.end) ||
            (through && !point_equal(*through, points[1])))
            return NULL;
        through = points + 1;
    }
    return through;
}

/// Makes one curve of an edge, or of the pieces of a segment, if it can. An arc comes back only as a whole,
/// since a part that is rounded anew might cross a tangent neighbour.
static bool restore_curve(const Tracer *tracer, List halves, Arc *storage, Curve *curve)
{
    const Map *map = tracer->map;
    Scratch *scratch = tracer->task->scratch;
    *curve = line_between(map->vertices.at[map_origin(map, halves.at[0])],
                          map->vertices.at[map_target(map, halves.at[halves.count - 1])]);
    const Arc *arc = curve_arc(map_curve(map, half_edge(halves.at[0])));
    const Point *through = halves.count > 1 ? whole_arc_through(tracer, halves, *curve)
                           : arc            ? &arc->through
                                            : NULL;
    if (through)
        *curve = arc_through(scratch, curve->start, *through, curve->end, storage);
    ArcMerge merge;
    return through || halves.count == 1 ||
           (arc_merge_chain(scratch, map, halves, LARGEST_KINK * precision_epsilon(tracer->precision),
                            &merge) &&
            !merge.is_arc);
}

static bool goes_through_cut(const Tracer *tracer, Index half)
{
    return tracer->onward[half] != NONE && tracer->is_cut[map_target(tracer->map, half)];
}

/// Makes nodes of the cuts of a segment that cannot be made whole, starting with one of its half-edges.
static Status untie_unless_restorable(Tracer *tracer, Index half)
{
    Indices *run = &tracer->run;
    Index first = half;
    while (goes_through_cut(tracer, half_twin(first)) &&
           (first = half_twin(tracer->onward[half_twin(first)])) != half)
        continue;
    run->count = 0;
    half = first;
    do {
        TRY(PUSH(&tracer->task->arena, *run, half));
        tracer->is_done[half_edge(half)] = true;
    } while (goes_through_cut(tracer, half) && (half = tracer->onward[half]) != first);
    if (!goes_through_cut(tracer, LAST(*run)) && restore_curve(tracer, list_of(*run), &(Arc){0}, &(Curve){0}))
        return STATUS_OK;
    for (Index i = 0; i < run->count; i++)
        if (goes_through_cut(tracer, half = run->at[i])) {
            tracer->onward[half_twin(tracer->onward[half])] = NONE;
            tracer->onward[half] = NONE;
        }
    return STATUS_OK;
}

static bool half_precedes(const Map *map, Index a, Index b)
{
    Index u = map_origin(map, a), v = map_origin(map, b);
    return u == v ? map->rank[a] < map->rank[b] : point_precedes(map->vertices.at[u], map->vertices.at[v]);
}

/// The ends of a chain, as the half-edges that lead into it.
typedef struct {
    Index first, other;
} Ends;

/// Those of the chain of a half-edge, the lesser first. A loop ends at its least vertex that is no cut.
static Ends ends_of_chain(const Tracer *tracer, Index half)
{
    const Map *map = tracer->map;
    const Index *onward = tracer->onward;
    Index forth = half, back = half_twin(half), least = NONE;
    while (onward[forth] != NONE) {
        forth = onward[forth];
        if (!tracer->is_cut[map_origin(map, forth)] && (least == NONE || half_precedes(map, forth, least)))
            least = forth;
        if (forth == half)
            break;
    }
    while (onward[forth] == NONE && onward[back] != NONE)
        back = onward[back];
    Ends ends = onward[forth] == NONE ? (Ends){half_twin(back), half_twin(forth)}
                                      : (Ends){least, onward[half_twin(least)]};
    return half_precedes(map, ends.first, ends.other) ? ends : (Ends){ends.other, ends.first};
}

/// The area that a closed chain encloses: positive if it runs anticlockwise.
static double enclosed_area(const Tracer *tracer, Index first)
{
    const Map *map = tracer->map;
    Point origin = map->vertices.at[map_origin(map, first)];
    double area = 0;
    Index half = first;
    do {
        Curve curve = map_curve(map, half_edge(half));
        double own = point_cross(point_sub(curve.start, origin), point_sub(curve.end, origin)) / 2 +
                     curve_ops(curve)->lens_area(curve);
        area += half % 2 ? -own : own;
    } while ((half = tracer->onward[half]) != NONE && half != first);
    return area;
}

/// Adds the link of the half-edges from `first_half` on.
static Status add_link(Tracer *tracer, Index first_half)
{
    Arena *arena = &tracer->task->arena;
    Chains *result = tracer->result;
    List halves = {result->halves.at + first_half, result->halves.count - first_half};
    Link link = {.chain = result->chains.count - 1, .first_half = first_half};
    Arc arc;
    restore_curve(tracer, halves, &arc, &link.curve);
    TRY(arc_keep(arena, &link.curve));
    for (Index i = 1; i < halves.count; i++) {
        Index *passer = &tracer->passer[map_origin(tracer->map, halves.at[i])];
        if (*passer != NONE) {
            TRY(PUSH(arena, result->crossings, pair_of(*passer, result->links.count)));
            TRY(PUSH(arena, result->crossings, pair_of(result->links.count, *passer)));
        }
        *passer = result->links.count;
    }
    Chain *chain = &LAST(result->chains);
    chain->box = box_join(chain->box, curve_ops(link.curve)->box(link.curve));
    chain->count++;
    return PUSH(arena, result->links, link);
}

static Status add_chain(Tracer *tracer, Index half)
{
    Arena *arena = &tracer->task->arena;
    Chains *result = tracer->result;
    Ends ends = ends_of_chain(tracer, half);
    bool is_closed = map_origin(tracer->map, ends.first) == map_origin(tracer->map, ends.other);
    Index first = is_closed && enclosed_area(tracer, ends.first) < 0 ? ends.other : ends.first;
    TRY(PUSH(arena, result->chains,
             (Chain){result->links.count, 0, EMPTY_BOX, tracer->onward[half_twin(first)] != NONE}));
    Index first_half = result->halves.count;
    half = first;
    do {
        TRY(PUSH(arena, result->halves, half));
        tracer->is_done[half_edge(half)] = true;
        if (!goes_through_cut(tracer, half)) {
            TRY(add_link(tracer, first_half));
            first_half = result->halves.count;
        }
    } while ((half = tracer->onward[half]) != NONE && half != first);
    return STATUS_OK;
}

/// Calls `visit` with a half of each edge that no earlier call has marked as done.
static Status visit_edges(Tracer *tracer, Status (*visit)(Tracer *tracer, Index half))
{
    TRY(ALLOC_ZERO(&tracer->task->arena, tracer->is_done, tracer->map->edges.count));
    for (Index edge = 0; edge < tracer->map->edges.count; edge++)
        TRY(tracer->is_done[edge] ? STATUS_OK : visit(tracer, 2 * edge));
    return task_poll(tracer->task);
}

Status chains_find(Task *task, const LabelledMap *labelled, Precision precision, Chains *chains)
{
    Arena *arena = &task->arena;
    const Map *map = &labelled->map;
    Tracer tracer = {
        .task = task, .labelled = labelled, .map = map, .precision = precision, .result = chains};
    *chains = (Chains){0};
    TRY(ALLOC_NONE(arena, tracer.onward, 2 * (size_t)map->edges.count));
    TRY(ALLOC_ZERO(arena, tracer.is_cut, map->vertices.count));
    TRY(ALLOC_NONE(arena, tracer.passer, map->vertices.count));
    TRY(RESERVE(arena, chains->links, map->edges.count));
    TRY(RESERVE(arena, chains->halves, map->edges.count));
    for (Index vertex = 0; vertex < map->vertices.count; vertex++)
        TRY(tie_at(&tracer, vertex));
    TRY(visit_edges(&tracer, untie_unless_restorable));
    TRY(visit_edges(&tracer, add_chain));
    RELEASE(arena, tracer.onward, tracer.is_cut, tracer.passer);
    return pairs_sort(arena, chains->crossings);
}
