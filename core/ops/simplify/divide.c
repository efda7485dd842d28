// Each span goes as far as it can. That takes few, but lets each overshoot the corner or the point of
// tangency at which it should end. So the joints are then moved to where their two spans fit best.
#include "ops/simplify/divide.h"

/// Moving one joint may free the last one again, so there are up to this many passes.
enum { MOST_PASSES = 4 };

/// The user can cancel after about this many links have been measured.
enum { LINKS_PER_POLL = 1 << 18 };

typedef struct {
    const Divider *divider;
    const Style *style;
    Run run;
    uint64_t work;
    Status status; ///< After a failure nothing fits, so the work soon ends.
} Division;

static bool is_admitted(Division *division, Span span)
{
    const Divider *divider = division->divider;
    bool admitted = true;
    if (divider->admit && span.kind != SPAN_KEPT)
        division->status =
            divider->admit(divider->user, run_between(division->run, span.from, span.to), span, &admitted);
    return admitted && division->status == STATUS_OK;
}

/// Whether the links between two places can be one line, or one arc. If not, `span` stays as it is.
static bool fits(Division *division, SpanKind kind, Index from, Index to, Span *span)
{
    Task *task = division->divider->task;
    Run run = run_between(division->run, from, to);
    if ((division->work += to - from) > LINKS_PER_POLL && division->status == STATUS_OK) {
        division->work = 0;
        division->status = task_poll(task);
    }
    Span found;
    if (division->status != STATUS_OK ||
        !(kind == SPAN_ARC ? style_fits_arc(division->style, task->scratch, run, &found)
                           : style_fits_line(division->style, run, &found)) ||
        !is_admitted(division, found))
        return false;
    *span = found;
    return true;
}

static bool is_curved(const Division *division, Span arc)
{
    return style_is_curved(division->style, run_between(division->run, arc.from, arc.to), arc);
}

/// The best single span between two places, short of a whole circle.
static bool fits_any(Division *division, Index from, Index to, Span *span)
{
    if (to - from == 1) {
        *span = span_keeping(from);
        if (!curve_is_line(run_link(division->run, from)))
            fits(division, SPAN_LINE, from, to, span);
        return true;
    }
    if (curve_is_closed(run_chord(run_between(division->run, from, to))))
        return false;
    if (division->style->aim == AIM_FEW_POINTS)
        return fits(division, SPAN_LINE, from, to, span) || fits(division, SPAN_ARC, from, to, span);
    Span arc;
    if (!fits(division, SPAN_ARC, from, to, &arc) || !is_curved(division, arc))
        return fits(division, SPAN_LINE, from, to, span);
    *span = arc;
    return true;
}

/// Lengthens a span, by strides that double and then halve. It stops short of closing.
static Span lengthen(Division *division, SpanKind kind, Span span)
{
    Index end = division->run.to;
    end -= curve_is_closed(run_chord(run_between(division->run, span.from, end)));
    Index beyond = end + 1;
    for (Index stride = 1; span.to < end && beyond > end; stride *= 2) {
        Index to = stride < end - span.to ? span.to + stride : end;
        beyond = fits(division, kind, span.from, to, &span) ? beyond : to;
    }
    while (span.to + 1 < beyond) {
        Index to = span.to + (beyond - span.to) / 2;
        beyond = fits(division, kind, span.from, to, &span) ? beyond : to;
    }
    return span;
}

/// The longest line from a place, or else its link.
static Span longest_line(Division *division, Index from)
{
    Span span;
    fits_any(division, from, from + 1, &span);
    return lengthen(division, SPAN_LINE, span);
}

/// An arc takes two points, so with AIM_FEW_POINTS it must get as far as two lines, and save a point.
static Span next_span(Division *division, Index from)
{
    const Style *style = division->style;
    Span span = longest_line(division, from), arc;
    Index to = span.to + 1;
    if (style->has_no_arcs)
        return span;
    bool is_straight = span.kind == SPAN_LINE || curve_is_line(run_link(division->run, from));
    if (style->aim == AIM_FEW_POINTS && is_straight && span.to < division->run.to) {
        Span second = longest_line(division, span.to);
        to = second.to + (second.to == from + 2 && curve_is_line(run_link(division->run, from + 1)));
    }
    to = to > from + style->min_links ? to : from + style->min_links;
    if (to <= division->run.to && !curve_is_closed(run_chord(run_between(division->run, from, to))) &&
        fits(division, SPAN_ARC, from, to, &arc)) {
        arc = lengthen(division, SPAN_ARC, arc);
        if (style->aim == AIM_FEW_POINTS || is_curved(division, arc))
            return arc;
    }
    if (style->aim == AIM_TRUE_ARCS)
        fits_any(division, from, span.to, &span);
    return span;
}

static double cost_of(const Division *division, Span span)
{
    return style_cost(division->style, division->run, span);
}

/// Moves the joint of two spans by some places, if that makes them cheaper.
static bool shift_joint(Division *division, Span pair[2], int64_t shift)
{
    int64_t place = pair[0].to + shift;
    Span first, second;
    if (place <= pair[0].from || place >= pair[1].to)
        return false;
    double cost = cost_of(division, pair[0]) + cost_of(division, pair[1]);
    if (!fits_any(division, pair[0].from, (Index)place, &first) || cost_of(division, first) >= cost ||
        !fits_any(division, (Index)place, pair[1].to, &second) ||
        cost_of(division, first) + cost_of(division, second) >= cost)
        return false;
    pair[0] = first;
    pair[1] = second;
    return true;
}

/// Follows a shift that has paid with strides that double and then halve.
static void follow_shift(Division *division, Span pair[2], int64_t shift)
{
    while (shift_joint(division, pair, shift))
        shift *= 2;
    while (shift /= 2)
        if (!shift_joint(division, pair, shift))
            shift_joint(division, pair, -shift);
}

/// Says whether the joint moved. It may have to move by a few places before a span is long enough for an arc.
static bool settle_joint(Division *division, Span pair[2])
{
    const int64_t shifts[] = {-1, 1, -2, 2, 1 - (int64_t)division->style->min_links};
    if (pair[0].kind == SPAN_KEPT && pair[1].kind == SPAN_KEPT && pair[1].to - pair[0].from == 2)
        return false;
    for (size_t i = 0; i < sizeof shifts / sizeof *shifts; i++) {
        if (shift_joint(division, pair, shifts[i])) {
            follow_shift(division, pair, shifts[i]);
            return true;
        }
    }
    return false;
}

static bool merges(Division *division, Span *first, Span second)
{
    Span both;
    if (!fits_any(division, first->from, second.to, &both) ||
        cost_of(division, both) >= cost_of(division, *first) + cost_of(division, second))
        return false;
    *first = both;
    return true;
}

static Span span_moved(Span span, int64_t places)
{
    span.from = (Index)(span.from + places);
    span.to = (Index)(span.to + places);
    return span;
}

/// Merges or settles the joint at which the spans of a loop close, and says whether it changed.
static bool settle_closing_joint(Division *division, Span *spans, Index *count)
{
    int64_t lap = division->run.chain->count;
    Span pair[] = {spans[*count - 1], span_moved(spans[0], lap)};
    bool has_merged = merges(division, &pair[0], pair[1]);
    if (!has_merged && !settle_joint(division, pair))
        return false;
    spans[0] = span_moved(pair[!has_merged], -lap);
    spans[*count - 1] = pair[0];
    *count -= has_merged;
    return true;
}

/// One pass over the joints. Says whether any changed.
static bool settle_joints(Division *division, Span *spans, Index *count)
{
    bool has_changed = false;
    Index last = 0;
    for (Index i = 1; i < *count; i++) {
        if (merges(division, &spans[last], spans[i])) {
            has_changed = true;
        } else {
            spans[++last] = spans[i];
            has_changed |= settle_joint(division, spans + last - 1);
        }
    }
    *count = last + 1;
    return has_changed;
}

/// Draws a whole run as one span, or as the two halves of a circle. Returns the number of spans, or 0.
static Index divide_at_once(Division *division, Span spans[2])
{
    Run run = division->run;
    Index middle = run.from + (run.to - run.from) / 2;
    if (run.to - run.from == 1 || !curve_is_closed(run_chord(run)))
        return fits_any(division, run.from, run.to, spans);
    if (!fits(division, SPAN_ARC, run.from, run.to, spans))
        return 0;
    if (!division->divider->has_no_circles)
        return 1;
    return fits_any(division, run.from, middle, spans) && fits_any(division, middle, run.to, spans + 1) ? 2
                                                                                                        : 0;
}

Status divide_run(const Divider *divider, Run run, Spans *spans)
{
    Arena *arena = &divider->task->arena;
    Division division = {divider, &divider->style, run, 0, STATUS_OK};
    Index first = spans->count, lap = run.chain->count;
    TRY(RESERVE(arena, *spans, 2));
    spans->count += divide_at_once(&division, spans->at + first);
    if (spans->count > first)
        return division.status;
    // A loop starts where a span has had to end. It does so a lap on, which leaves its start room to move
    // back.
    bool is_loop = run.chain->is_loop && run.to - run.from == lap;
    if (is_loop) {
        Index start = lap + next_span(&division, run.from).to % lap;
        run = division.run = run_between(run, start, start + lap);
    }
    for (Index from = run.from; from < run.to && division.status == STATUS_OK; from = LAST(*spans).to) {
        Span span = next_span(&division, from);
        TRY(PUSH(arena, *spans, span));
    }
    Index count = spans->count - first;
    bool has_changed = true;
    for (int pass = 0; pass < MOST_PASSES && has_changed && division.status == STATUS_OK; pass++) {
        has_changed = settle_joints(&division, spans->at + first, &count);
        if (is_loop && spans->at[first + count - 1].from >= lap)
            has_changed |= settle_closing_joint(&division, spans->at + first, &count);
    }
    spans->count = first + count;
    return division.status;
}
