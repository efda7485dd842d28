// Faces are decided as they are needed. An overlap waits for those beside it that fewer features cover, and a
// gap for all overlaps beside it.
#include "ops/coverage/ownership.h"

#include "map/index.h"
#include "ops/coverage/borders.h"
#include "ops/coverage/gap_cuts.h"
#include "ops/coverage/gap_shares.h"
#include "ops/coverage/gap_width.h"

/// A gap is not cut if all but this many mean widths of its boundary lie along its owner or opposite.
enum { STUB_WIDTHS = 8 };

typedef enum { UNDECIDED, DECIDED, FILLED, LEAVES_WINDOW } Verdict;

typedef struct {
    Task *task;
    LabelledMap *labelled;
    const Map *map;
    const CleanRules *rules;
    Ownership *ownership;
    double gap_width;        ///< That of the rules, with room for rounding.
    unsigned char *verdicts; ///< For each face.
    bool *is_open;           ///< For each half-edge: whether its face is known to be wide.
    Index depth;             ///< Faces that at least this many features cover count as nobody's.
    Extractor extractor;
    Borders borders;
    Indices order;
    Pairs claims;
} Judge;

static Index depth_of(const Judge *judge, Index face)
{
    return lists_get(judge->labelled->covers, face).count;
}

static double priority_of(const Judge *judge, Index feature)
{
    return judge->rules->priorities ? judge->rules->priorities[feature] : 0;
}

static Index settled_owner(const void *user, Index face)
{
    const Judge *judge = user;
    Index depth = depth_of(judge, face);
    return depth > 0 && depth < judge->depth ? judge->ownership->owners[face] : NONE;
}

static Status decide_overlap(Judge *judge, Index face);

/// Measures the borders of a face with those that fewer than `depth` features cover, once they are decided.
static Status measure_borders(Judge *judge, Index face, Index depth)
{
    const Map *map = judge->map;
    List cycles = lists_get(map->cycles, face);
    for (Index i = 0; i < cycles.count && depth > 2; i++) {
        Index half = cycles.at[i];
        do {
            Index beside = map->face[half_twin(half)];
            if (depth_of(judge, beside) > 1 && depth_of(judge, beside) < depth)
                TRY(decide_overlap(judge, beside));
        } while ((half = map->next[half]) != cycles.at[i]);
    }
    judge->depth = depth;
    return borders_measure(&judge->task->arena, map, face, settled_owner, judge, &judge->borders);
}

static Status decide_overlap(Judge *judge, Index face)
{
    if (judge->verdicts[face] != UNDECIDED)
        return STATUS_OK;
    judge->verdicts[face] = DECIDED;
    List cover = lists_get(judge->labelled->covers, face);
    const double *scores = judge->rules->scores;
    if (!scores) {
        judge->ownership->is_sure &= box_contains(judge->rules->window, face_measure(judge->map, face).box);
        TRY(measure_borders(judge, face, cover.count));
    }
    Index owner = NONE;
    double best = 0;
    for (Index i = 0; i < cover.count; i++) {
        Index feature = cover.at[i];
        double score = scores ? scores[feature] : borders_length(&judge->borders, feature);
        if (owner == NONE || priority_of(judge, feature) > priority_of(judge, owner) ||
            (priority_of(judge, feature) == priority_of(judge, owner) && score > best)) {
            owner = feature;
            best = score;
        }
    }
    judge->ownership->owners[face] = owner;
    return STATUS_OK;
}

static bool claim_precedes(void *user, Index a, Index b)
{
    const Judge *judge = user;
    Border p = judge->borders.all.at[a], q = judge->borders.all.at[b];
    double first = priority_of(judge, p.feature), second = priority_of(judge, q.feature);
    return first != second ? first < second : p.length > q.length;
}

/// Cuts a gap, unless it is too compact for that, and notes who claims its cells.
static Status share_gap(Judge *judge, Index face, FaceSize size)
{
    Task *task = judge->task, helper = task_helper(task);
    Ownership *ownership = judge->ownership;
    Index before = ownership->cuts.count;
    TRY(ring_builder_trace(task, &judge->extractor.ring_builder, (List){&face, 1}));
    Gap gap = {&judge->extractor.ring_builder, ownership->owners, size, judge->gap_width};
    TRY(task_dismiss(task, &helper, gap_find_cuts(&helper, gap, &task->arena, &ownership->cuts)));
    for (Index i = 0; i < judge->order.count && ownership->cuts.count > before; i++) {
        TRY(PUSH(&task->arena, judge->claims,
                 pair_of(face, judge->borders.all.at[judge->order.at[i]].feature)));
        ownership->owners[face] = NONE;
    }
    return STATUS_OK;
}

static Status fill_gap(Judge *judge, Index face, FaceSize size)
{
    const Borders *borders = &judge->borders;
    Indices *order = &judge->order;
    TRY(measure_borders(judge, face, NONE));
    if (borders->longest == 0)
        return STATUS_OK;
    order->count = 0;
    for (Index i = 0; i < borders->all.count && borders->all.at[i].feature != NONE; i++)
        TRY(PUSH(&judge->task->arena, *order, i));
    TRY(indices_sort(&judge->task->arena, order->at, order->count, claim_precedes, judge));
    Index first = 0;
    while (borders->all.at[order->at[first]].length < FAIR_BORDER * borders->longest)
        first++;
    Border best = borders->all.at[order->at[first]];
    judge->verdicts[face] = FILLED;
    judge->ownership->owners[face] = best.feature;
    double mean_width = 2 * size.area / size.perimeter;
    bool is_long = size.perimeter - 2 * best.length > STUB_WIDTHS * mean_width;
    return is_long && judge->rules->cuts_gaps ? share_gap(judge, face, size) : STATUS_OK;
}

static Status decide_gap(Judge *judge, Index face)
{
    judge->verdicts[face] = LEAVES_WINDOW;
    if (face == OUTER_FACE)
        return STATUS_OK;
    FaceSize size = face_measure(judge->map, face);
    if (!box_contains(judge->rules->window, size.box))
        return STATUS_OK;
    bool is_narrow;
    judge->verdicts[face] = DECIDED;
    TRY(gap_is_narrow(&judge->extractor, face, size, judge->gap_width, &is_narrow));
    return is_narrow ? fill_gap(judge, face, size) : STATUS_OK;
}

static Status close_between_surveys(Judge *judge, Index face)
{
    FaceSize size = face_measure(judge->map, face);
    judge->ownership->is_sure &= box_contains(judge->rules->window, size.box);
    return fill_gap(judge, face, size);
}

/// Follows the boundary of a face that leaves the window, until it comes to room for a wide circle. What the
/// face is beyond the window does not matter then.
static Status find_opening(Judge *judge, Index first)
{
    const Map *map = judge->map;
    Index half = first;
    TRY(map_index(judge->task, &judge->labelled->map));
    for (;;) {
        if (!judge->is_open[half])
            TRY(gap_has_room_at(map, half, judge->gap_width, judge->rules->window, &judge->is_open[half]));
        if (judge->is_open[half])
            break;
        Curve curve = map_curve(map, half_edge(half));
        half = map->next[half];
        if (half == first || !box_contains(judge->rules->window, curve_ops(curve)->box(curve))) {
            judge->ownership->is_sure = false;
            return STATUS_OK;
        }
    }
    for (; first != half; first = map->next[first])
        judge->is_open[first] = true;
    return STATUS_OK;
}

static Status decide_beside(Judge *judge, Index half)
{
    Index face = judge->map->face[half], depth = depth_of(judge, face);
    if (depth > 1)
        return decide_overlap(judge, face);
    if (depth == 1)
        return STATUS_OK;
    if (judge->verdicts[face] == UNDECIDED &&
        gap_parts_two_surveys(judge->task->scratch, judge->labelled, half, judge->rules->snapping))
        return close_between_surveys(judge, face);
    if (judge->rules->gap_width == 0)
        return STATUS_OK;
    if (judge->verdicts[face] == UNDECIDED)
        TRY(decide_gap(judge, face));
    Box window = judge->rules->window;
    bool is_whole = isinf(window.xmin) && isinf(window.ymin) && isinf(window.xmax) && isinf(window.ymax);
    return judge->verdicts[face] == LEAVES_WINDOW && !is_whole ? find_opening(judge, half) : STATUS_OK;
}

/// Decides all faces that have a vertex in common with some, since they tell whether it stays a node.
static Status decide_around(Judge *judge, const bool *is_chosen)
{
    const Map *map = judge->map;
    bool *is_near;
    TRY(ALLOC_ZERO(&judge->task->arena, is_near, map->vertices.count));
    for (Index half = 0; half < 2 * map->edges.count; half++)
        is_near[map_origin(map, half)] |= is_chosen[map->face[half]];
    for (Index half = 0; half < 2 * map->edges.count && judge->ownership->is_sure; half++)
        if (is_near[map_origin(map, half)])
            TRY(decide_beside(judge, half));
    arena_release(&judge->task->arena, is_near);
    return task_poll(judge->task);
}

Status ownership_decide(Task *task, LabelledMap *labelled, const CleanRules *rules, const bool *is_wanted,
                        Ownership *ownership)
{
    Arena *arena = &task->arena;
    Index count = map_face_count(&labelled->map);
    Judge judge = {
        task,
        labelled,
        &labelled->map,
        rules,
        ownership,
        .gap_width = rules->gap_width + precision_reach((Precision){.magnitude = rules->magnitude})};
    bool *is_chosen;
    *ownership = (Ownership){.is_sure = true};
    TRY(ALLOC(arena, ownership->owners, count));
    TRY(ALLOC_ZERO(arena, judge.verdicts, count));
    TRY(ALLOC_ZERO(arena, judge.is_open, 2 * (size_t)labelled->map.edges.count));
    TRY(ALLOC_ZERO(arena, is_chosen, count));
    TRY(extractor_init(task, labelled, &judge.extractor));
    for (Index face = 0; face < count; face++) {
        List cover = lists_get(labelled->covers, face);
        ownership->owners[face] = cover.count ? cover.at[0] : NONE;
        for (Index i = 0; i < cover.count; i++)
            is_chosen[face] |= !is_wanted || is_wanted[cover.at[i]];
    }
    TRY(decide_around(&judge, is_chosen));
    for (Index face = 0; face < count; face++)
        is_chosen[face] = judge.verdicts[face] == FILLED;
    TRY(decide_around(&judge, is_chosen));
    return lists_from_pairs(arena, judge.claims, count, &ownership->claims);
}
