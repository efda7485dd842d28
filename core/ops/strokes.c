// Each edge takes the place of its span in the input. Sorted by that, the edges are the lines.
#include "ops/strokes.h"

#include <string.h>

/// The high index is the term's class. The lower it is, the better.
static Pair standing_of(const Chart *chart, const Lineage *lineage, Index term)
{
    Index rank = (Index)lineage_rank(lineage, chart->input, term_span(term));
    bool is_ring = chart_term_path(chart, term)->role != ROLE_LINE;
    return pair_of(4 * (rank == STRANGER) + 2 * is_ring + rank % 2, term);
}

/// The term of an edge that a line along it follows: a parent's before a stranger's, a line's before a
/// ring's, and otherwise the first.
static Index leading_term(const Chart *chart, const Lineage *lineage, Index edge)
{
    List terms = lists_get(chart->map.labels, edge);
    Pair best = UINT64_MAX;
    for (Index i = 0; i < terms.count; i++)
        if (standing_of(chart, lineage, terms.at[i]) < best)
            best = standing_of(chart, lineage, terms.at[i]);
    return pair_low(best);
}

Index strokes_direction(const Chart *chart, const Lineage *lineage, Index edge)
{
    return term_half(leading_term(chart, lineage, edge), edge);
}

static Status add_step(Task *task, const Chart *chart, Index edge, Index term, Strokes *strokes)
{
    Curve curve = map_curve(&chart->map, edge);
    Curve span = span_curve(task->scratch, chart->input, term_span(term), &(Arc){0});
    double share = curve_ops(span)->share_of(span, point_add(curve.start, arc_middle(curve)));
    return PUSH(&task->arena, strokes->steps, (Step){term_half(term, edge), term_span(term), share});
}

static Status add_steps(Task *task, const Chart *chart, const Lineage *lineage, Index edge, Strokes *strokes)
{
    Index leader = leading_term(chart, lineage, edge);
    const Path *path = chart_term_path(chart, leader);
    if (!lineage->retraces || path->role != ROLE_LINE)
        return add_step(task, chart, edge, leader, strokes);
    List terms = lists_get(chart->map.labels, edge);
    for (Index i = 0; i < terms.count; i++) {
        const Path *other = chart_term_path(chart, terms.at[i]);
        if (other->feature == path->feature && other->role == ROLE_LINE)
            TRY(add_step(task, chart, edge, terms.at[i], strokes));
    }
    return STATUS_OK;
}

static bool step_precedes(void *user, Index a, Index b)
{
    const Step *steps = user;
    return steps[a].span != steps[b].span ? steps[a].span < steps[b].span : steps[a].share < steps[b].share;
}

static void count_degrees(const Map *map, List edges, Index *degrees, int change)
{
    for (Index i = 0; i < edges.count; i++) {
        degrees[map->edges.at[edges.at[i]].start] += (Index)change;
        degrees[map->edges.at[edges.at[i]].end] += (Index)change;
    }
}

static bool goes_on(const Chart *chart, const Lineage *lineage, const Strokes *strokes, Step step, Step next)
{
    Index vertex = map_target(&chart->map, step.half);
    return vertex == map_origin(&chart->map, next.half) &&
           span_path(chart->input, step.span) == span_path(chart->input, next.span) &&
           (lineage->retraces || strokes->degrees[vertex] == 2);
}

/// Turns a loop of half-edges so that it starts at its least vertex.
static Status start_at_least(Arena *arena, const Map *map, Indices *halves, Index first)
{
    Index least = first, end = halves->count;
    for (Index i = first; i < end; i++)
        if (point_precedes(map->vertices.at[map_origin(map, halves->at[i])],
                           map->vertices.at[map_origin(map, halves->at[least])]))
            least = i;
    for (Index i = first; i < least; i++)
        TRY(PUSH(arena, *halves, halves->at[i]));
    memmove(halves->at + first, halves->at + least, (end - first) * sizeof *halves->at);
    halves->count = end;
    return STATUS_OK;
}

/// Adds to `merged` a line and all that it goes on into.
static Status merge_from(Arena *arena, const Map *map, const Strokes *strokes, Index line, Strokes *merged)
{
    Index first = merged->halves.count, start = map_origin(map, strokes_line(strokes, line).at[0]), count = 0;
    for (; line != NONE; line = strokes->starters[map_target(map, LAST(merged->halves))], count++) {
        List halves = strokes_line(strokes, line);
        strokes->starters[map_origin(map, halves.at[0])] = NONE;
        for (Index i = 0; i < halves.count; i++)
            TRY(PUSH(arena, merged->halves, halves.at[i]));
    }
    if (count > 1 && strokes->degrees[start] == 2 && map_target(map, LAST(merged->halves)) == start)
        TRY(start_at_least(arena, map, &merged->halves, first));
    return PUSH(arena, merged->ends, merged->halves.count);
}

/// The lines that none goes on into come first. What is left after those is loops.
static Status merge_lines(Arena *arena, const Map *map, Strokes *strokes)
{
    Strokes merged = {0};
    Pairs joints = {0};
    Index count = strokes->ends.count;
    if (!strokes->starters)
        TRY(ALLOC_NONE(arena, strokes->starters, map->vertices.count));
    for (Index line = 0; line < count; line++)
        TRY(PUSH(arena, joints, map_target(map, strokes->halves.at[strokes->ends.at[line] - 1])));
    TRY(pairs_sort(arena, joints));
    Indices heads = {0};
    for (Index line = 0; line < count; line++) {
        Index start = map_origin(map, strokes_line(strokes, line).at[0]),
              place = pairs_lower_bound(joints, start);
        if (strokes->degrees[start] == 2 && place < count && joints.at[place] == start)
            strokes->starters[start] = line;
        else
            TRY(PUSH(arena, heads, line));
    }
    for (Index i = 0; i < heads.count; i++)
        TRY(merge_from(arena, map, strokes, heads.at[i], &merged));
    for (Index line = 0; line < count; line++)
        if (strokes->starters[map_origin(map, strokes_line(strokes, line).at[0])] == line)
            TRY(merge_from(arena, map, strokes, line, &merged));
    strokes->halves = merged.halves;
    strokes->ends = merged.ends;
    return STATUS_OK;
}

Status strokes_trace(Task *task, const Chart *chart, const Lineage *lineage, List edges, Strokes *strokes)
{
    Arena *arena = &task->arena;
    strokes->halves.count = strokes->spans.count = strokes->ends.count = strokes->steps.count = 0;
    if (!strokes->degrees)
        TRY(ALLOC_ZERO(arena, strokes->degrees, chart->map.vertices.count));
    for (Index i = 0; i < edges.count; i++)
        TRY(add_steps(task, chart, lineage, edges.at[i], strokes));
    Index count = strokes->steps.count;
    TRY(RESERVE(arena, strokes->halves, count));
    TRY(RESERVE(arena, strokes->spans, count));
    Index *order = strokes->halves.at; // Each place is read before it is overwritten.
    for (Index i = 0; i < count; i++)
        order[i] = i;
    TRY(indices_sort(arena, order, count, step_precedes, strokes->steps.at));
    count_degrees(&chart->map, edges, strokes->degrees, 1);
    for (Index i = 0; i < count; i++) {
        Step step = strokes->steps.at[order[i]];
        if (i + 1 == count || !goes_on(chart, lineage, strokes, step, strokes->steps.at[order[i + 1]]))
            TRY(PUSH(arena, strokes->ends, i + 1));
        strokes->halves.at[strokes->halves.count++] = step.half;
        strokes->spans.at[strokes->spans.count++] = step.span;
    }
    if (lineage->merges && strokes->ends.count > 1)
        TRY(merge_lines(arena, &chart->map, strokes));
    count_degrees(&chart->map, edges, strokes->degrees, -1);
    return STATUS_OK;
}
