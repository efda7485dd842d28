// Fitting one span, and judging it.
#include "ops/simplify/style.h"

#include "number/angle.h"
#include "ops/simplify/best_arc.h"
#include "ops/simplify/offsets.h"

#include <float.h>

/// Any three clusters of vertices lie on a circle. So a link that a true arc bulges from is at most this many
/// times as long as the mean of the inner links. The outer two may have been cut short.
enum { MOST_UNEVENNESS = 4 };

/// A run that is within the distance of its chord is a true arc only if it bows by this share of the distance,
/// and the arc has this share of the chord's misfit.
#define LEAST_BOW 0.5
#define MOST_MISFIT 0.1

/// With AIM_TRUE_ARCS, what a link that stays costs, in squared distances, and what an arc costs.
#define LINK_PRICE (1.0 / 16)
#define ARC_PRICE (LINK_PRICE / 2)

typedef struct {
    double longest, inner_mean;
    bool has_arcs;
} Lengths;

static Lengths lengths_of(Run run)
{
    Lengths lengths = {0};
    for (Index place = run.from; place < run.to; place++) {
        Curve link = run_link(run, place);
        double length = point_distance(link.start, link.end);
        lengths.has_arcs |= !curve_is_line(link);
        lengths.longest = greater(lengths.longest, length);
        lengths.inner_mean += place > run.from && place + 1 < run.to ? length : 0;
    }
    Index count = run.to - run.from;
    lengths.inner_mean = count > 2 ? lengths.inner_mean / (count - 2) : lengths.longest;
    return lengths;
}

static bool is_even(Lengths lengths)
{
    return lengths.longest <= MOST_UNEVENNESS * lengths.inner_mean;
}

/// An arc bulges from a link by its sagitta, and its vertices may be off the arc.
static double true_arc_reach(const Style *style, double longest_link)
{
    Point quarter = angle_direction(style->max_step / 4);
    return 2 * style->distance + longest_link / 2 * quarter.y / quarter.x;
}

bool style_fits_line(const Style *style, Run run, Span *span)
{
    Offset offset = offsets_from(run_chord(run), run, style->distance).anywhere;
    if (!(offset.largest <= style->distance))
        return false;
    bool is_kept = style->aim == AIM_TRUE_ARCS;
    if (is_kept) {
        Lengths lengths = lengths_of(run);
        if (lengths.has_arcs || !is_even(lengths))
            return false;
    }
    *span = (Span){run.from, run.to, is_kept ? SPAN_KEPT : SPAN_LINE, .deviation = offset.largest,
                   .misfit = offset.squares};
    return true;
}

/// Whether the vertices of a run are those of a flattened arc. Rounding may have set one back a little.
static bool is_true_arc(const Style *style, const Arc *arc, Offsets offsets, Lengths lengths)
{
    return offsets.at_vertices.largest <= style->distance &&
           offsets.least_step >= -style->distance * fabs(arc->curvature) &&
           (is_even(lengths) || offsets.anywhere.largest <= style->distance);
}

bool style_fits_arc(const Style *style, Scratch *scratch, Run run, Span *span)
{
    bool is_true = style->aim == AIM_TRUE_ARCS;
    Span arc = {run.from, run.to, .kind = SPAN_ARC};
    if (style->has_no_arcs || run.to - run.from < style->min_links ||
        !best_arc_through(run, !is_true, style->distance, &arc.through))
        return false;
    arc.through = grid_snap(style->grid, arc.through);
    Lengths lengths = is_true ? lengths_of(run) : (Lengths){0};
    Curve curve = span_curve(scratch, run, arc, &(Arc){0});
    if (lengths.has_arcs || curve_is_line(curve))
        return false;
    Offsets offsets =
        offsets_from(curve, run, is_true ? true_arc_reach(style, lengths.longest) : style->distance);
    if (isinf(offsets.anywhere.largest) || offsets.most_step > style->max_step ||
        (is_true && !is_true_arc(style, curve_arc(curve), offsets, lengths)))
        return false;
    arc.deviation = offsets.anywhere.largest;
    arc.misfit = is_true ? offsets.at_vertices.squares : offsets.anywhere.squares;
    *span = arc;
    return true;
}

bool style_prefers_arc(const Style *style, Span arc, Span line)
{
    return line.deviation > LEAST_BOW * style->distance && arc.misfit < MOST_MISFIT * line.misfit;
}

/// With AIM_FEW_POINTS, a point costs more than the misfit of a whole chain.
double style_cost(const Style *style, Run run, Span span)
{
    double unit = greater(style->distance * style->distance, DBL_MIN);
    if (style->aim == AIM_TRUE_ARCS)
        return span.misfit + unit * (span.kind == SPAN_ARC ? ARC_PRICE : LINK_PRICE * (span.to - span.from));
    bool is_arc = span.kind == SPAN_ARC || (span.kind == SPAN_KEPT && curve_arc(run_link(run, span.from)));
    return span.misfit + unit * run.chain->count * (1 + is_arc);
}

double style_reach(const Style *style, Run run)
{
    return style->aim == AIM_FEW_POINTS           ? style->distance
           : run.to - run.from < style->min_links ? 0
                                                  : true_arc_reach(style, lengths_of(run).longest);
}
