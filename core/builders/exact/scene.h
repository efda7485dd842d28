// The input as the exact sweep wants it: claims on irreducible curves, then pieces within the box.
#ifndef VESICA_EXACT_SCENE_H
#define VESICA_EXACT_SCENE_H

#include "builders/exact/analysis.h"
#include "builders/method.h"

/// As a claim's branch: the whole curve, with its isolated points.
enum { ALL_BRANCHES = -1 };

/// What one source takes of a component: the branch of some rank, wherever it exists in a range of x.
typedef struct {
    const Component *component;
    Abscissa *from, *to;
    int branch;
    Index term;
} Claim;

/// A vertical segment.
typedef struct {
    Site low, high;
    Index term;
} Upright;

/// A point that is a vertex even if no edge ends there.
typedef struct {
    Site site;
    Index source; ///< NONE for a point of a curve: a singular or extreme one, or the start of a circle.
} Spot;

/// The paper's sweepable segment: a smooth x-monotone part of a curve, of one rank between its ends.
/// Pieces do not overlap.
typedef struct {
    Site start, end;
    int branch;
    List label;
} Piece;

/// All that is in a scene lies in the closed box.
typedef struct {
    Algebra algebra;
    Task *task;
    Abscissa *left, *right;
    const Component *bottom, *top;
    ARRAY(Claim) claims;
    ARRAY(Upright) uprights;
    ARRAY(Spot) spots;
    ARRAY(Piece) pieces;
} Scene;

typedef ARRAY(Abscissa *) Abscissae;

/// Finds the claims, uprights and spots of the sources and of the box. The scene starts zeroed, and
/// its algebra is the caller's to free, whether or not this succeeds.
Status scene_read(Task *task, const Problem *problem, Scene *scene);

/// Turns the claims into pieces.
Status scene_cut(Scene *scene);

Status scene_abscissa(Scene *scene, double value, Abscissa **x);

/// Adds a spot, unless it is outside the box.
Status scene_add_spot(Scene *scene, Site site, Index source);

/// Appends those abscissae that are within the box's range where a curve is critical.
Status scene_add_criticals(Scene *scene, const Component *component, Abscissae *cuts);

/// Appends those where two curves meet, unless they are the same.
Status scene_add_meetings(Scene *scene, const Component *a, const Component *b, Abscissae *cuts);

/// Sorts, and keeps one of each.
void abscissae_sort(Abscissae *cuts);

/// The point of a piece over an abscissa in its range.
static inline Site piece_site(const Piece *piece, Abscissa *x)
{
    if (x == piece->start.x)
        return piece->start;
    return x == piece->end.x ? piece->end : (Site){x, piece->start.component, piece->branch};
}

#endif
