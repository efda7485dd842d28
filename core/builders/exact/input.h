// The input as the exact sweep wants it: claims on irreducible curves, then pieces within the box.
#ifndef VESICA_EXACT_INPUT_H
#define VESICA_EXACT_INPUT_H

#include "algebraic/exact/analysis.h"
#include "builders/method.h"

/// As a claim's branch: the whole curve, with its isolated points.
enum { ALL_BRANCHES = -1 };

/// What one input curve takes of a component: the branch of some rank, wherever it exists in a range of x.
typedef struct {
    const Component *component;
    Abscissa *from, *to;
    int branch;
    Index term;
    /// Whether the input curve is given by a parameter. A singular point of its equation is then nothing
    /// special.
    bool is_parametric;
} Claim;

/// A vertical segment.
typedef struct {
    Site low, high;
    Index term;
} Upright;

/// A point that is a vertex even if no edge ends there.
typedef struct {
    Site site;
    Index input_curve; ///< NONE for a point of a curve: a singular or extreme one, or the start of a circle.
} Spot;

/// The paper's sweepable segment: a smooth x-monotone part of a curve, of one rank between its ends.
/// Pieces do not overlap.
typedef struct {
    Site start, end;
    int branch;
    List label;
} ExactPiece;

/// All that is in an input lies in the closed box.
typedef struct {
    Algebra algebra;
    Task *task;
    Abscissa *left, *right;
    const Component *bottom, *top;
    ARRAY(Claim) claims;
    ARRAY(Upright) uprights;
    ARRAY(Spot) spots;
    ARRAY(ExactPiece) pieces;
} ExactInput;

typedef ARRAY(Abscissa *) Abscissae;

/// Finds the claims, uprights and spots of the input curves and of the box. The input starts zeroed, and
/// its algebra is the caller's to free, whether or not this succeeds.
Status exact_input_read(Task *task, const Problem *problem, ExactInput *input);

/// Turns the claims into pieces.
Status exact_input_cut(ExactInput *input);

Status exact_input_abscissa(ExactInput *input, double value, Abscissa **x);

/// Adds what a claim has within the box's range of x.
Status exact_input_add_claim(ExactInput *input, Claim claim);

/// Adds a line between two different points.
Status exact_input_add_line(ExactInput *input, Box box, Point start, Point end, Index input_curve);

/// Adds an ellipse or a Bézier segment.
Status exact_input_add_parametric(ExactInput *input, const Problem *problem, Index input_curve);

/// Adds a spot, unless it is outside the box.
Status exact_input_add_spot(ExactInput *input, Site site, Index input_curve);

/// Appends those abscissae that are within the box's range where a curve is critical.
Status exact_input_add_criticals(ExactInput *input, const Component *component, Abscissae *cuts);

/// Appends those where two curves meet, unless they are the same.
Status exact_input_add_intersections(ExactInput *input, const Component *a, const Component *b,
                                     Abscissae *cuts);

/// Sorts, and keeps one of each.
void abscissae_sort(Abscissae *cuts);

/// The point of a piece over an abscissa in its range.
static inline Site piece_site(const ExactPiece *piece, Abscissa *x)
{
    if (x == piece->start.x)
        return piece->start;
    return x == piece->end.x ? piece->end : (Site){x, piece->start.component, piece->branch};
}

#endif
