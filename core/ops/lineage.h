// The parents of a piece: the input features from which it takes its direction, Z and M.
#ifndef VESICA_OPS_LINEAGE_H
#define VESICA_OPS_LINEAGE_H

#include "ops/labelled_map.h"

typedef struct {
    /// The parents, the first of which prevails, or NONE. With neither, every feature is a parent.
    Index parents[2];
    /// If set, this gives each feature's group, and the parents are groups.
    const Index *group_of;
    /// Whether a stretch that a parent line runs along twice comes out twice, and no line is split at a node.
    bool retraces;
    /// Whether a line goes on into one that starts where it ends, if no other meets them there.
    bool merges;
    /// Whether the piece is what another has left, so that a step at a cut belongs to that other.
    bool is_open;
} Lineage;

#define ANY_LINEAGE ((Lineage){.parents = {NONE, NONE}})

enum { STRANGER = 2 };

/// 0 for a segment of the first parent, 1 for one of the second, and otherwise STRANGER.
static inline int lineage_rank(const Lineage *lineage, const Geometry *input, Index segment)
{
    Index feature = segment_path(input, segment)->feature;
    Index family = lineage->group_of ? lineage->group_of[feature] : feature;
    if (family == lineage->parents[0] || (lineage->parents[0] & lineage->parents[1]) == NONE)
        return 0;
    return family == lineage->parents[1] ? 1 : STRANGER;
}

/// A point of a result, and where it lies in the map.
typedef struct {
    Point point;
    Index vertex;  ///< NONE for a through point.
    Index edge;    ///< The edge that it is being written for, or NONE.
    Index segment; ///< The segment that is being followed, or NONE.
    bool is_end;   ///< Whether the result is arriving, which tells the two ends of a circle apart.
} Station;

/// Interpolates along one segment. On an arc they change evenly with length, from the start to the through
/// point, and from there on.
Ordinates segment_ordinates(Scratch *scratch, const Geometry *input, Index segment, Station station);

/// Interpolates along the parents' segments. What none of them has is NaN.
Ordinates lineage_ordinates(Scratch *scratch, const LabelledMap *labelled, const Lineage *lineage,
                            Station station);

/// Fills in the ordinates that the last path of `out` lacks: between those that it has, or else from a
/// parent's first point. Failing that, Z is 0 and M stays NaN.
void lineage_fill_gaps(const LabelledMap *labelled, const Lineage *lineage, Geometry *out);

#endif
