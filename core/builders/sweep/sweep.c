#include "builders/sweep/sweep.h"

#include "builders/sweep/root_queue.h"
#include "index/sweep_list.h"

#include <string.h>

/// Two segments that have been adjacent, with their root list.
typedef struct {
    Index segments[2];  ///< The lesser index first.
    Index first, count; ///< In `Sweeper.roots`.
    Index passed;       ///< How many of those lie behind the sweep line.
    int8_t order;       ///< Before the first root.
    bool is_queued;     ///< Whether the next root is.
    bool has_rolled_back;
} Couple;

/// What a rollback has learnt: a segment must start on one side of another.
typedef struct {
    Index other; ///< NONE if nothing has been learnt.
    bool is_above;
} Lesson;

typedef struct {
    Task *task;
    const Network *network;
    Oracle oracle;
    Sweep *sweep;
    Arena arena;

    Index *nodes; ///< From left to right, and upward where x is equal.
    Index nodes_passed;
    Lists tails, heads; ///< For each node.
    double x;
    SweepList list;
    RootQueue queue;
    Pairs unchecked; ///< Segments that have become adjacent, the lower first.

    Table couple_of;
    ARRAY(Couple) couples;
    Roots roots;
    Lesson *lessons; ///< For each segment.
    Indices run;     ///< The outgoing segments of the next step.
} Sweeper;

static const MonotoneSegment *segment_of(const Sweeper *sweeper, Index segment)
{
    return &sweeper->network->segments.at[segment];
}

/// Finds the root list of two segments, which is made when it is first needed.
static Status find_couple(Sweeper *sweeper, Index a, Index b, Index *found)
{
    Couple couple = {.segments = {a < b ? a : b, a < b ? b : a}, .first = sweeper->roots.count};
    Pair key = pair_of(couple.segments[0], couple.segments[1]);
    if ((*found = table_get(&sweeper->couple_of, key)) != NONE)
        return STATUS_OK;
    int order = 0;
    TRY(sweeper->oracle.list_roots(&sweeper->arena, sweeper->network, segment_of(sweeper, couple.segments[0]),
                                   segment_of(sweeper, couple.segments[1]), &order, &sweeper->roots));
    couple.order = order > 0 ? 1 : -1;
    couple.count = sweeper->roots.count - couple.first;
    *found = sweeper->couples.count;
    TRY(PUSH(&sweeper->arena, sweeper->couples, couple));
    return table_put(&sweeper->arena, &sweeper->couple_of, key, *found);
}

static const Root *couple_root(const Sweeper *sweeper, const Couple *couple, Index i)
{
    return &sweeper->roots.at[couple->first + i];
}

/// The segment that the root list has on top, after the roots that are passed.
static Index couple_upper(const Sweeper *sweeper, const Couple *couple)
{
    int order = couple->passed ? couple_root(sweeper, couple, couple->passed - 1)->order : couple->order;
    return couple->segments[order < 0];
}

// Steps ----------------------------------------------------------------------------------------

static void replace_run(SweepList *list, Index rank, List old, List new)
{
    for (Index i = 0; i < old.count; i++)
        sweep_list_remove(list, old.at[i]);
    for (Index i = 0; i < new.count; i++)
        sweep_list_insert(list, rank + i, new.at[i]);
}

static Status note_adjacent(Sweeper *sweeper, Index lower, Index upper)
{
    if (lower == NONE || upper == NONE ||
        segments_share_colour(segment_of(sweeper, lower), segment_of(sweeper, upper)))
        return STATUS_OK;
    return PUSH(&sweeper->arena, sweeper->unchecked, pair_of(lower, upper));
}

/// Takes a step of which the place, the rank and the number of incoming segments are known.
static Status take_step(Sweeper *sweeper, SweepStep step, List outgoing)
{
    Sweep *sweep = sweeper->sweep;
    if (sweep->steps.count == MAX_STEPS)
        return FAIL(sweeper->task, STATUS_LIMIT, "the arrangement has over %d vertices: use a smaller box",
                    MAX_STEPS);
    TRY(sweep->steps.count % POLL_PERIOD ? STATUS_OK : task_poll(sweeper->task));
    step.below = sweep_list_at(&sweeper->list, step.rank - 1);
    step.above = sweep_list_at(&sweeper->list, step.rank + step.incoming);
    step.first = sweep->runs.count;
    step.outgoing = outgoing.count;
    TRY(PUSH(&sweep->arena, sweep->steps, step));
    TRY(RESERVE(&sweep->arena, sweep->runs, (size_t)step.incoming + step.outgoing + 1));
    for (Index i = 0; i < step.incoming; i++)
        sweep->runs.at[sweep->runs.count++] = sweep_list_at(&sweeper->list, step.rank + i);
    Index lower = step.below;
    for (Index i = 0; i < outgoing.count; lower = outgoing.at[i++]) {
        sweep->runs.at[sweep->runs.count++] = outgoing.at[i];
        TRY(note_adjacent(sweeper, lower, outgoing.at[i]));
    }
    replace_run(&sweeper->list, step.rank, step_incoming(sweep, &step), outgoing);
    return note_adjacent(sweeper, lower, step.above);
}

/// Makes two adjacent segments meet at a root, and leave it in the order of their root list.
static Status meet(Sweeper *sweeper, const Couple *couple, Index rank, Root root)
{
    Index upper = couple_upper(sweeper, couple);
    Index outgoing[] = {couple->segments[couple->segments[0] == upper], upper};
    SweepStep step = {.place = root.place, .reach = root.reach, .node = NONE, .rank = rank, .incoming = 2};
    return take_step(sweeper, step, (List){outgoing, 2});
}

/// The rank of the lower of two segments, or NONE unless they are adjacent.
static Index rank_if_adjacent(const Sweeper *sweeper, Index a, Index b)
{
    Index first = sweep_list_rank(&sweeper->list, a), second = sweep_list_rank(&sweeper->list, b);
    Index lower = first < second ? first : second, upper = first < second ? second : first;
    return upper != NONE && lower + 1 == upper ? lower : NONE;
}

// Events ---------------------------------------------------------------------------------------

static Status pass_root(Sweeper *sweeper)
{
    RootEvent event = root_queue_pop(&sweeper->queue);
    Couple *couple = &sweeper->couples.at[event.couple];
    sweeper->x = event.x;
    couple->is_queued = false;
    Root root = *couple_root(sweeper, couple, couple->passed++);
    Index rank = rank_if_adjacent(sweeper, couple->segments[0], couple->segments[1]);
    if (rank != NONE)
        return meet(sweeper, couple, rank, root);
    sweeper->sweep->ignored_roots++; // The first extension.
    return STATUS_OK;
}

/// The number of segments below a node that ends none of them.
static Index locate_node(const Sweeper *sweeper, Index node)
{
    Index low = 0, high = sweep_list_count(&sweeper->list);
    while (low < high) {
        Index middle = low + (high - low) / 2;
        if (sweeper->oracle.is_above(sweeper->network, node,
                                     segment_of(sweeper, sweep_list_at(&sweeper->list, middle))))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/// Finds the ranks from `low` up to, but without, `high` that meet at a node. Any segment between two
/// that end there is among them: it is pinched.
static void find_segment(const Sweeper *sweeper, Index node, Index *low, Index *high)
{
    List heads = lists_get(sweeper->heads, node), tails = lists_get(sweeper->tails, node);
    *low = *high = heads.count ? sweep_list_rank(&sweeper->list, heads.at[0]) : locate_node(sweeper, node);
    for (Index i = 0; i < heads.count; i++) {
        Index rank = sweep_list_rank(&sweeper->list, heads.at[i]);
        *low = rank < *low ? rank : *low;
        *high = rank >= *high ? rank + 1 : *high;
    }
    for (Index i = 0; i < tails.count; i++) {
        Lesson lesson = sweeper->lessons[tails.at[i]];
        Index rank = lesson.other == NONE ? NONE : sweep_list_rank(&sweeper->list, lesson.other);
        if (rank == NONE || (lesson.is_above ? rank < *high : rank >= *low))
            continue;
        *(lesson.is_above ? high : low) = rank + lesson.is_above;
        if (!heads.count)
            *low = *high = rank + lesson.is_above;
    }
}

static Status starts_above(Sweeper *sweeper, Index a, Index b, bool *is_above)
{
    if (segments_share_colour(segment_of(sweeper, a), segment_of(sweeper, b))) {
        *is_above = segments_order(sweeper->network, segment_of(sweeper, a), segment_of(sweeper, b)) > 0;
        return STATUS_OK;
    }
    Index couple;
    TRY(find_couple(sweeper, a, b, &couple));
    *is_above = (sweeper->couples.at[couple].order > 0) == (a < b);
    return STATUS_OK;
}

/// Puts a new segment among the outgoing ones, by its root lists.
static Status join_run(Sweeper *sweeper, Index segment)
{
    Indices *run = &sweeper->run;
    Index low = 0, high = run->count;
    while (low < high) {
        Index middle = low + (high - low) / 2;
        bool is_above = false;
        TRY(starts_above(sweeper, segment, run->at[middle], &is_above));
        *(is_above ? &low : &high) = middle + is_above;
    }
    TRY(RESERVE(&sweeper->arena, *run, 1));
    memmove(run->at + low + 1, run->at + low, (run->count++ - low) * sizeof *run->at);
    run->at[low] = segment;
    return STATUS_OK;
}

static Status pass_node(Sweeper *sweeper)
{
    Index node = sweeper->nodes[sweeper->nodes_passed++], low, high;
    Point place = sweeper->network->nodes.at[node];
    sweeper->x = place.x;
    find_segment(sweeper, node, &low, &high);
    sweeper->run.count = 0;
    for (Index rank = low; rank < high; rank++) {
        Index segment = sweep_list_at(&sweeper->list, rank);
        if (segment_of(sweeper, segment)->head != node)
            TRY(PUSH(&sweeper->arena, sweeper->run, segment));
    }
    List tails = lists_get(sweeper->tails, node);
    for (Index i = 0; i < tails.count; i++)
        TRY(join_run(sweeper, tails.at[i]));
    SweepStep step = {.place = place, .node = node, .rank = low, .incoming = high - low};
    return take_step(sweeper, step, list_of(sweeper->run));
}

// Keeping the invariant ------------------------------------------------------------------------

/// Undoes all steps from that of a node on.
static Status rewind_to(Sweeper *sweeper, Index node)
{
    Sweep *sweep = sweeper->sweep;
    for (bool is_there = false; !is_there;) {
        const SweepStep *step = &sweep->steps.at[--sweep->steps.count];
        replace_run(&sweeper->list, step->rank, step_outgoing(sweep, step), step_incoming(sweep, step));
        sweep->runs.count = step->first;
        sweeper->nodes_passed -= step->node != NONE;
        is_there = step->node == node;
    }
    sweeper->x = sweeper->network->nodes.at[node].x;
    sweeper->queue.count = sweeper->unchecked.count = 0;
    for (Couple *couple = sweeper->couples.at; couple < sweeper->couples.at + sweeper->couples.count;
         couple++) {
        couple->is_queued = false;
        while (couple->passed && couple_root(sweeper, couple, couple->passed - 1)->place.x > sweeper->x)
            couple->passed--;
    }
    for (Index rank = 1; rank < sweep_list_count(&sweeper->list); rank++)
        TRY(note_adjacent(sweeper, sweep_list_at(&sweeper->list, rank - 1),
                          sweep_list_at(&sweeper->list, rank)));
    return task_poll(sweeper->task);
}

/// The third extension: goes back to start the later of two segments on the other side of the earlier.
static Status roll_back(Sweeper *sweeper, Index lower, Index upper)
{
    const Point *nodes = sweeper->network->nodes.at;
    bool is_lower_later =
        point_precedes(nodes[segment_of(sweeper, upper)->tail], nodes[segment_of(sweeper, lower)->tail]);
    Index later = is_lower_later ? lower : upper;
    sweeper->lessons[later] = (Lesson){is_lower_later ? upper : lower, is_lower_later};
    sweeper->sweep->rollbacks++;
    return rewind_to(sweeper, segment_of(sweeper, later)->tail);
}

/// The second extension: swaps two segments on the sweep line, since their root is behind it.
static Status swap_at_once(Sweeper *sweeper, const Couple *couple, Index rank)
{
    Root root = couple->passed ? *couple_root(sweeper, couple, couple->passed - 1)
                               : (Root){.place = LAST(sweeper->sweep->steps).place};
    bool is_prompt = couple->passed && sweeper->x - root.place.x <= sweeper->network->resolution;
    sweeper->sweep->immediate_swaps++;
    sweeper->sweep->prompt_swaps += is_prompt;
    root.place.x = sweeper->x;
    if (!is_prompt) // The segments have run on, and the root's y is no longer theirs.
        root.place = segments_meeting_place(sweeper->network, segment_of(sweeper, couple->segments[0]),
                                            segment_of(sweeper, couple->segments[1]), root.place);
    return meet(sweeper, couple, rank, root);
}

static Status check_adjacent(Sweeper *sweeper, Index lower, Index upper)
{
    Index rank = sweep_list_rank(&sweeper->list, lower), index;
    if (rank == NONE || sweep_list_rank(&sweeper->list, upper) != rank + 1)
        return STATUS_OK;
    TRY(find_couple(sweeper, lower, upper, &index));
    Couple *couple = &sweeper->couples.at[index];
    while (couple->passed < couple->count &&
           couple_root(sweeper, couple, couple->passed)->place.x < sweeper->x)
        couple->passed++;
    if (couple_upper(sweeper, couple) == upper) {
        if (couple->is_queued || couple->passed == couple->count)
            return STATUS_OK;
        couple->is_queued = true;
        RootEvent event = {couple_root(sweeper, couple, couple->passed)->place.x, index};
        return root_queue_push(&sweeper->arena, &sweeper->queue, event);
    }
    // Lessons can contradict each other. So that the sweep ends, two segments roll it back only once.
    if (!couple->passed && !couple->has_rolled_back) {
        couple->has_rolled_back = true;
        return roll_back(sweeper, lower, upper);
    }
    return swap_at_once(sweeper, couple, rank);
}

// The sweep ------------------------------------------------------------------------------------

static bool node_precedes(void *user, Index a, Index b)
{
    const Point *nodes = user;
    return point_precedes(nodes[a], nodes[b]);
}

static Status list_ends(Arena *arena, const Network *network, bool heads, Lists *ends)
{
    Pairs pairs = {0};
    TRY(RESERVE(arena, pairs, network->segments.count));
    for (Index i = 0; i < network->segments.count; i++)
        pairs.at[pairs.count++] =
            pair_of(heads ? network->segments.at[i].head : network->segments.at[i].tail, i);
    return lists_from_pairs(arena, pairs, network->nodes.count, ends);
}

static Status prepare(Sweeper *sweeper)
{
    const Network *network = sweeper->network;
    Arena *arena = &sweeper->arena;
    TRY(indices_sorted(arena, network->nodes.count, node_precedes, network->nodes.at, &sweeper->nodes));
    TRY(list_ends(arena, network, false, &sweeper->tails));
    TRY(list_ends(arena, network, true, &sweeper->heads));
    TRY(ALLOC(arena, sweeper->lessons, network->segments.count));
    for (Index i = 0; i < network->segments.count; i++)
        sweeper->lessons[i] = (Lesson){NONE, false};
    return sweep_list_init(arena, &sweeper->list, network->segments.count);
}

/// At one x, roots go before nodes. So a vertical segment starts, climbs through all that it crosses, and
/// ends.
static Status sweep_across(Sweeper *sweeper)
{
    TRY(prepare(sweeper));
    while (sweeper->nodes_passed < sweeper->network->nodes.count) {
        double next_node = sweeper->network->nodes.at[sweeper->nodes[sweeper->nodes_passed]].x;
        TRY(sweeper->queue.count && sweeper->queue.at[0].x <= next_node ? pass_root(sweeper)
                                                                        : pass_node(sweeper));
        while (sweeper->unchecked.count) {
            Pair adjacent = sweeper->unchecked.at[--sweeper->unchecked.count];
            TRY(check_adjacent(sweeper, pair_high(adjacent), pair_low(adjacent)));
        }
    }
    return STATUS_OK;
}

Status sweep_run(Task *task, const Network *network, Oracle oracle, Sweep *sweep)
{
    Sweeper sweeper = {.task = task, .network = network, .oracle = oracle, .sweep = sweep};
    sweep->steps.count = sweep->runs.count = 0;
    sweep->ignored_roots = sweep->immediate_swaps = sweep->rollbacks = sweep->prompt_swaps = 0;
    Status status = sweep_across(&sweeper);
    arena_free(&sweeper.arena);
    return status;
}
