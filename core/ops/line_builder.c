// Each edge takes the place of its segment in the input. Sorted by that, the edges are the lines.
#include "ops/line_builder.h"

#include <string.h>

/// The high index is the term's class. The lower it is, the better.
static Pair standing_of(const LabelledMap *labelled, const Lineage *lineage, Index term)
{
    Index rank = (Index)lineage_rank(lineage, labelled->input, term_segment(term));
    bool is_ring = labelled_map_term_path(labelled, term)->role != ROLE_LINE;
    return pair_of(4 * (rank == STRANGER) + 2 * is_ring + rank % 2, term);
}

/// The term of an edge that a line along it follows: a parent's before a stranger's, a line's before a
/// ring's, and otherwise the first.
static Index leading_term(const LabelledMap *labelled, const Lineage *lineage, Index edge)
{
    List terms = lists_get(labelled->map.labels, edge);
    Pair best = UINT64_MAX;
    for (Index i = 0; i < terms.count; i++)
        if (standing_of(labelled, lineage, terms.at[i]) < best)
            best = standing_of(labelled, lineage, terms.at[i]);
    return pair_low(best);
}

Index line_builder_direction(const LabelledMap *labelled, const Lineage *lineage, Index edge)
{
    return term_half(leading_term(labelled, lineage, edge), edge);
}

static Status add_step(Task *task, const LabelledMap *labelled, Index edge, Index term,
                       LineBuilder *line_builder)
{
    Curve curve = map_curve(&labelled->map, edge);
    Curve segment = segment_curve(task->scratch, labelled->input, term_segment(term), &(Arc){0});
    double share = curve_ops(segment)->share_of(segment, point_add(curve.start, arc_middle(curve)));
    return PUSH(&task->arena, line_builder->steps,
                (LineEdge){term_half(term, edge), term_segment(term), share});
}

static Status add_steps(Task *task, const LabelledMap *labelled, const Lineage *lineage, Index edge,
                        LineBuilder *line_builder)
{
    Index leader = leading_term(labelled, lineage, edge);
    const Path *path = labelled_map_term_path(labelled, leader);
    if (!lineage->retraces || path->role != ROLE_LINE)
        return add_step(task, labelled, edge, leader, line_builder);
    List terms = lists_get(labelled->map.labels, edge);
    for (Index i = 0; i < terms.count; i++) {
        const Path *other = labelled_map_term_path(labelled, terms.at[i]);
        if (other->feature == path->feature && other->role == ROLE_LINE)
            TRY(add_step(task, labelled, edge, terms.at[i], line_builder));
    }
    return STATUS_OK;
}

static bool step_precedes(void *user, Index a, Index b)
{
    const LineEdge *steps = user;
    return steps[a].segment != steps[b].segment ? steps[a].segment < steps[b].segment
                                                : steps[a].share < steps[b].share;
}

static void count_degrees(const Map *map, List edges, Index *degrees, int change)
{
    for (Index i = 0; i < edges.count; i++) {
        degrees[map->edges.at[edges.at[i]].start] += (Index)change;
        degrees[map->edges.at[edges.at[i]].end] += (Index)change;
    }
}

static bool goes_on(const LabelledMap *labelled, const Lineage *lineage, const LineBuilder *line_builder,
                    LineEdge step, LineEdge next)
{
    Index vertex = map_target(&labelled->map, step.half);
    return vertex == map_origin(&labelled->map, next.half) &&
           segment_path(labelled->input, step.segment) == segment_path(labelled->input, next.segment) &&
           (lineage->retraces || line_builder->degrees[vertex] == 2);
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
static Status merge_from(Arena *arena, const Map *map, const LineBuilder *line_builder, Index line,
                         LineBuilder *merged)
{
    Index first = merged->halves.count, start = map_origin(map, line_builder_line(line_builder, line).at[0]),
          count = 0;
    for (; line != NONE; line = line_builder->starters[map_target(map, LAST(merged->halves))], count++) {
        List halves = line_builder_line(line_builder, line);
        line_builder->starters[map_origin(map, halves.at[0])] = NONE;
        for (Index i = 0; i < halves.count; i++)
            TRY(PUSH(arena, merged->halves, halves.at[i]));
    }
    if (count > 1 && line_builder->degrees[start] == 2 && map_target(map, LAST(merged->halves)) == start)
        TRY(start_at_least(arena, map, &merged->halves, first));
    return PUSH(arena, merged->ends, merged->halves.count);
}

/// The lines that none goes on into come first. What is left after those is loops.
static Status merge_lines(Arena *arena, const Map *map, LineBuilder *line_builder)
{
    LineBuilder merged = {0};
    Pairs joints = {0};
    Index count = line_builder->ends.count;
    if (!line_builder->starters)
        TRY(ALLOC_NONE(arena, line_builder->starters, map->vertices.count));
    for (Index line = 0; line < count; line++)
        TRY(PUSH(arena, joints, map_target(map, line_builder->halves.at[line_builder->ends.at[line] - 1])));
    TRY(pairs_sort(arena, joints));
    Indices heads = {0};
    for (Index line = 0; line < count; line++) {
        Index start = map_origin(map, line_builder_line(line_builder, line).at[0]),
              place = pairs_lower_bound(joints, start);
        if (line_builder->degrees[start] == 2 && place < count && joints.at[place] == start)
            line_builder->starters[start] = line;
        else
            TRY(PUSH(arena, heads, line));
    }
    for (Index i = 0; i < heads.count; i++)
        TRY(merge_from(arena, map, line_builder, heads.at[i], &merged));
    for (Index line = 0; line < count; line++)
        if (line_builder->starters[map_origin(map, line_builder_line(line_builder, line).at[0])] == line)
            TRY(merge_from(arena, map, line_builder, line, &merged));
    line_builder->halves = merged.halves;
    line_builder->ends = merged.ends;
    return STATUS_OK;
}

Status line_builder_trace(Task *task, const LabelledMap *labelled, const Lineage *lineage, List edges,
                          LineBuilder *line_builder)
{
    Arena *arena = &task->arena;
    line_builder->halves.count = line_builder->segments.count = line_builder->ends.count =
        line_builder->steps.count = 0;
    if (!line_builder->degrees)
        TRY(ALLOC_ZERO(arena, line_builder->degrees, labelled->map.vertices.count));
    for (Index i = 0; i < edges.count; i++)
        TRY(add_steps(task, labelled, lineage, edges.at[i], line_builder));
    Index count = line_builder->steps.count;
    TRY(RESERVE(arena, line_builder->halves, count));
    TRY(RESERVE(arena, line_builder->segments, count));
    Index *order = line_builder->halves.at; // Each place is read before it is overwritten.
    for (Index i = 0; i < count; i++)
        order[i] = i;
    TRY(indices_sort(arena, order, count, step_precedes, line_builder->steps.at));
    count_degrees(&labelled->map, edges, line_builder->degrees, 1);
    for (Index i = 0; i < count; i++) {
        LineEdge step = line_builder->steps.at[order[i]];
        if (i + 1 == count ||
            !goes_on(labelled, lineage, line_builder, step, line_builder->steps.at[order[i + 1]]))
            TRY(PUSH(arena, line_builder->ends, i + 1));
        line_builder->halves.at[line_builder->halves.count++] = step.half;
        line_builder->segments.at[line_builder->segments.count++] = step.segment;
    }
    if (lineage->merges && line_builder->ends.count > 1)
        TRY(merge_lines(arena, &labelled->map, line_builder));
    count_degrees(&labelled->map, edges, line_builder->degrees, -1);
    return STATUS_OK;
}
