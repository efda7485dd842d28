// Fitting one span, and judging it.
#include "ops/simplify/style.h"

#include "number/angle.h"
#include "ops/simplify/best_arc.h"
#include "ops/simplify/offsets.h"

#include <float.h>

/// Any three clusters of vertices lie on a circle. So a link that a true arc bulges from is at most this many
/// times as long as the mean of the inner links. The outer two may have been cut short.
enum { MOST_UNEVENNESS = 4 };

/// Four corners of a survey often lie on a circle by chance. So a true arc takes this many coincidences: each
/// vertex after the third is one, and so is each link that is as long as the one before. Fewer will do if the
/// vertices are on the arc within this share of the distance.
enum { FEWEST_COINCIDENCES = 2 };
#define EXACT_SHARE (1.0 / 128)

/// A link that is this many times as long as the equal ones before it is the straight edge after an arc.
#define LONGEST_LAST_STEP 1.5

/// A run is curved if it bows by more than this share of the distance, and its arc has less than this share of
/// its chord's misfit.
#define LEAST_BOW 0.5
#define MOST_MISFIT 0.1

/// With AIM_TRUE_ARCS, what a link that stays costs, in squared distances, and what an arc costs.
#define LINK_PRICE (1.0 / 16)
#define ARC_PRICE (LINK_PRICE / 2)

typedef struct {
    double longest, inner_mean;
    Index repeats; ///< How many are those of the link before, within the distance.
    bool has_arcs;
} Lengths;

static Lengths lengths_of(const Style *style, Run run)
{
    Lengths lengths = {0};
    double before = INFINITY;
    for (Index place = run.from; place < run.to; place++) {
        Curve link = run_link(run, place);
        double length = point_distance(link.start, link.end);
        lengths.repeats += fabs(length - before) <= style->distance;
        before = length;
        lengths.has_arcs |= !curve_is_line(link);
        lengths.longest = greater(lengths.longest, length);
        lengths.inner_mean += place > run.from && place + 1 < run.to ? length : 0;
    }
    Index count = run.to - run.from;
    lengths.inner_mean = count > 2 ? lengths.inner_mean / (count - 2) : lengths.longest;
    return lengths;
}

static double link_length(Run run, Index place)
{
    return point_distance(run_link(run, place).start, run_link(run, place).end);
}

/// Whether the first of three links is too long to be a step like the two others.
static bool stands_out(const Style *style, Run run, Index outer, Index next, Index third)
{
    return fabs(link_length(run, next) - link_length(run, third)) <= style->distance &&
           link_length(run, outer) > LONGEST_LAST_STEP * link_length(run, next) + style->distance;
}

static bool is_even(const Style *style, Run run, Lengths lengths)
{
    return lengths.longest <= MOST_UNEVENNESS * lengths.inner_mean &&
           (run.to - run.from < 3 || !(stands_out(style, run, run.from, run.from + 1, run.from + 2) ||
                                       stands_out(style, run, run.to - 1, run.to - 2, run.to - 3)));
}

/// An arc bulges from a link by its sagitta, and its vertices may be off the arc.
static double true_arc_reach(const Style *style, double longest_link)
{
    Point quarter = angle_direction(style->max_step / 4);
    return 2 * style->distance + longest_link / 2 * quarter.y / quarter.x;
}

bool style_fits_line(const Style *style, Run run, Span *span)
{
    bool is_kept = style->aim == AIM_TRUE_ARCS;
    Offsets offsets = offsets_from(run_chord(run), run, style->distance);
    Offset offset = is_kept ? offsets.at_vertices : offsets.anywhere;
    if (!(offset.largest <= style->distance) || (is_kept && lengths_of(style, run).has_arcs))
        return false;
    *span = (Span){run.from, run.to, is_kept ? SPAN_KEPT : SPAN_LINE, .deviation = offset.largest,
                   .misfit = offset.squares};
    return true;
}

/// Whether the vertices of a run are those of a flattened arc. Rounding may have set one back a little.
static bool is_true_arc(const Style *style, Run run, const Arc *arc, Offsets offsets, Lengths lengths)
{
    bool is_chance = run.to - run.from - 2 + lengths.repeats < FEWEST_COINCIDENCES;
    return offsets.at_vertices.largest <= (is_chance ? EXACT_SHARE : 1) * style->distance &&
           offsets.least_step >= -style->distance * fabs(arc->curvature) &&
           (is_even(style, run, lengths) || offsets.anywhere.largest <= style->distance);
}

bool style_fits_arc(const Style *style, Scratch *scratch, Run run, Span *span)
{
    bool is_true = style->aim == AIM_TRUE_ARCS;
    Span arc = {run.from, run.to, .kind = SPAN_ARC};
    if (style->has_no_arcs || run.to - run.from < style->min_links ||
        !best_arc_through(run, !is_true, style->distance, &arc.through))
        return false;
    arc.through = grid_snap(style->grid, arc.through);
    Lengths lengths = is_true ? lengths_of(style, run) : (Lengths){0};
    Curve curve = span_curve(scratch, run, arc, &(Arc){0});
    if (lengths.has_arcs || curve_is_line(curve))
        return false;
    Offsets offsets =
        offsets_from(curve, run, is_true ? true_arc_reach(style, lengths.longest) : style->distance);
    if (isinf(offsets.anywhere.largest) || offsets.most_step > style->max_step ||
        (is_true && !is_true_arc(style, run, curve_arc(curve), offsets, lengths)))
        return false;
    arc.deviation = offsets.anywhere.largest;
    arc.misfit = is_true ? offsets.at_vertices.squares : offsets.anywhere.squares;
    *span = arc;
    return true;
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
                                                  : true_arc_reach(style, lengths_of(style, run).longest);
}
