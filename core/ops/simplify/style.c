// Fitting one span, and judging it.
#include "ops/simplify/style.h"

#include "number/angle.h"
#include "ops/simplify/best_arc.h"
#include "ops/simplify/offsets.h"

#include <float.h>

/// With AIM_FEW_POINTS, an arc strays by at most this share of its radius, so that a house is not made a
/// disk.
#define MOST_STRAY 0.1

/// Any three clusters of vertices lie on a circle, and so do the ends of a straight edge and of the two arcs
/// that round it off. So a true arc that bulges from its links has three that are at least this share of the
/// longest, or two equal ones in a row.
#define LONG_SHARE 0.25

/// Rounding may have widened a step by this share at most.
#define STEP_SLACK 0.01

/// Four corners of a survey often lie on a circle by chance. So a true arc takes this many coincidences: each
/// vertex after the third is one, and so is each link that is as long as the one before. Fewer will do if the
/// vertices are on the arc within this share of the distance.
enum { FEWEST_COINCIDENCES = 2 };
#define EXACT_SHARE (1.0 / 128)

/// A link that is this many times as long as the equal ones before it is the straight edge after an arc.
#define LONGEST_LAST_STEP 1.5

/// A run is curved if it bows by more than this share of the distance, and its arc has less than this share
/// of its chord's misfit.
#define LEAST_BOW 0.5
#define MOST_MISFIT 0.1

/// With AIM_TRUE_ARCS, what a link that stays costs, in squared distances, and what an arc costs.
#define LINK_PRICE (1.0 / 16)
#define ARC_PRICE (LINK_PRICE / 2)

static double link_length(Run run, Index place)
{
    return point_distance(run_link(run, place).start, run_link(run, place).end);
}

static double longest_link(Run run)
{
    double longest = 0;
    for (Index place = run.from; place < run.to; place++)
        longest = greater(longest, link_length(run, place));
    return longest;
}

static bool has_arcs(Run run)
{
    for (Index place = run.from; place < run.to; place++)
        if (!curve_is_line(run_link(run, place)))
            return true;
    return false;
}

typedef struct {
    Index links;
    Index repeats; ///< How many of them are as long as the link before, within the distance.
} Tally;

/// Counts the links that are at least so long.
static Tally tally_links(const Style *style, Run run, double shortest)
{
    Tally tally = {0, 0};
    double before = INFINITY;
    for (Index place = run.from; place < run.to; place++) {
        double length = link_length(run, place);
        tally.links += length >= shortest;
        tally.repeats += length >= shortest && fabs(length - before) <= style->distance;
        before = length;
    }
    return tally;
}

/// Whether the first of three links is too long to be a step like the two others.
static bool stands_out(const Style *style, Run run, Index outer, Index next, Index third)
{
    return fabs(link_length(run, next) - link_length(run, third)) <= style->distance &&
           link_length(run, outer) > LONGEST_LAST_STEP * link_length(run, next) + style->distance;
}

static bool is_even(const Style *style, Run run, double longest)
{
    Tally tally = tally_links(style, run, LONG_SHARE * longest);
    if (run.to - run.from == 2)
        return tally.links == 2;
    return tally.links + tally.repeats >= 3 &&
           !stands_out(style, run, run.from, run.from + 1, run.from + 2) &&
           !stands_out(style, run, run.to - 1, run.to - 2, run.to - 3);
}

/// An arc bulges from a link by its sagitta, and its vertices may be off the arc.
static double true_arc_reach(const Style *style, double longest)
{
    Point quarter = angle_direction((1 + STEP_SLACK) * style->max_step / 4);
    return 2 * style->distance + longest / 2 * quarter.y / quarter.x;
}

bool style_fits_line(const Style *style, Run run, Span *span)
{
    bool is_kept = style->aim == AIM_TRUE_ARCS;
    Offsets offsets = offsets_from(run_chord(run), run, style->distance);
    Offset offset = is_kept ? offsets.at_vertices : offsets.anywhere;
    if (!(offset.largest <= style->distance) || (is_kept && has_arcs(run)))
        return false;
    *span = (Span){run.from, run.to, is_kept ? SPAN_KEPT : SPAN_LINE, .deviation = offset.largest,
                   .misfit = offset.squares};
    return true;
}

/// Whether the vertices of a run are those of a flattened arc. Rounding may have moved them along it a
/// little.
static bool is_true_arc(const Style *style, Run run, Curve curve, Span *span)
{
    double longest = longest_link(run), rounding = style->distance * fabs(curve_arc(curve)->curvature);
    Offsets offsets = offsets_from(curve, run, true_arc_reach(style, longest));
    span->deviation = offsets.anywhere.largest;
    span->misfit = offsets.at_vertices.squares;
    if (!(offsets.at_vertices.largest <= style->distance) || offsets.least_step < -rounding ||
        offsets.most_step > style->max_step + lesser(rounding, STEP_SLACK * style->max_step))
        return false;
    Index coincidences = run.to - run.from - 2 + tally_links(style, run, 0).repeats;
    return (coincidences >= FEWEST_COINCIDENCES ||
            offsets.at_vertices.largest <= EXACT_SHARE * style->distance) &&
           (span->deviation <= style->distance || is_even(style, run, longest));
}

/// An arc in place of two straight links would save no point.
static bool is_simpler_arc(const Style *style, Run run, Curve curve, Span *span)
{
    if (run.to - run.from == 2 && !has_arcs(run))
        return false;
    double limit = lesser(style->distance, MOST_STRAY / fabs(curve_arc(curve)->curvature));
    Offset offset = offsets_from(curve, run, limit).anywhere;
    span->deviation = offset.largest;
    span->misfit = offset.squares;
    return offset.largest <= limit;
}

bool style_fits_arc(const Style *style, Scratch *scratch, Run run, Span *span)
{
    bool is_true = style->aim == AIM_TRUE_ARCS;
    *span = (Span){run.from, run.to, .kind = SPAN_ARC};
    if (style->has_no_arcs || run.to - run.from < style->min_links || (is_true && has_arcs(run)) ||
        !best_arc_through(run, !is_true, style->distance, &span->through))
        return false;
    span->through = grid_snap(style->grid, span->through);
    Curve curve = span_curve(scratch, run, *span, &(Arc){0});
    return !curve_is_line(curve) && (is_true ? is_true_arc : is_simpler_arc)(style, run, curve, span);
}

bool style_is_curved(const Style *style, Run run, Span arc)
{
    Offset offset = offsets_from(run_chord(run), run, INFINITY).at_vertices;
    return offset.largest > LEAST_BOW * style->distance && arc.misfit < MOST_MISFIT * offset.squares;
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
                                                  : true_arc_reach(style, longest_link(run));
}
