// One line or arc in place of some links of a chain.
#ifndef VESICA_OPS_SIMPLIFY_SPAN_H
#define VESICA_OPS_SIMPLIFY_SPAN_H

#include "ops/simplify/chains.h"

/// The links between two places of a chain.
typedef struct {
    const Link *links; ///< Those of all chains.
    const Chain *chain;
    Index from, to;
} Run;

static inline Curve run_link(Run run, Index place)
{
    return run.links[chain_link(run.chain, place)].curve;
}

static inline Curve run_chord(Run run)
{
    return line_between(run_link(run, run.from).start, run_link(run, run.to - 1).end);
}

static inline Run run_between(Run run, Index from, Index to)
{
    return (Run){run.links, run.chain, from, to};
}

static inline bool run_holds(Run run, Index link)
{
    Index place = link - run.chain->first, count = run.chain->count;
    return place < count && (place + count - run.from % count) % count < run.to - run.from;
}

typedef enum {
    SPAN_KEPT, ///< The links stay as they are.
    SPAN_LINE,
    SPAN_ARC,
} SpanKind;

typedef struct {
    Index from, to; ///< Places of its chain.
    SpanKind kind;
    Point through;
    double deviation; ///< A bound on the Hausdorff distance between the span and its links.
    double misfit;    ///< The sum of the squared offsets that count, one for each link.
} Span;

typedef ARRAY(Span) Spans;

/// The curve of a span of a run's chain. An arc is described in `storage`.
static inline Curve span_curve(Scratch *scratch, Run run, Span span, Arc *storage)
{
    Curve chord = run_chord(run_between(run, span.from, span.to));
    return span.kind == SPAN_ARC ? arc_through(scratch, chord.start, span.through, chord.end, storage)
                                 : chord;
}

#endif
