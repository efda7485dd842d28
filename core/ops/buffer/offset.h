// Raw offset curves, which may cross themselves. What counts is how often they wind around a point.
//
// To the right of each leg lies a strip, as wide as the distance, or as far as the centre of an arc.
// In each open corner lies a wedge. A point within the distance of the route is in the strip or the
// wedge of its nearest leg or vertex, so together they are the buffer. Add up their anticlockwise
// boundaries, and all that is left is the offset curve less the route. So the offset curve winds
// around a point as often as the route does, and once more for each strip or wedge that holds it.
#ifndef VESICA_BUFFER_OFFSET_H
#define VESICA_BUFFER_OFFSET_H

#include "ops/buffer/route.h"

/// The values are those of `vesica_join` and `vesica_cap`.
typedef enum { JOIN_ROUND, JOIN_MITRE, JOIN_BEVEL } Join;
typedef enum { CAP_ROUND, CAP_FLAT, CAP_SQUARE } Cap;

typedef struct {
    Join join;
    Cap cap;
    double mitre_limit; ///< How far a mitre may reach from its vertex, in distances. At least 1.
    bool is_rounded;    ///< Whether the input is a drawing, whose tangents and radii rounding has spoiled.
} BufferStyle;

typedef struct {
    Route route;
    BufferStyle style;
    double distance;   ///< Positive.
    double resolution; ///< Detail below this is rounding.
    /// Unless this is both sides, the route is one line, and the raw curves get provenance: the `ordinal` of
    /// each segment is the rank of what it is the offset of, or NONE if it is no offset.
    LineSide traced;
    double slip; ///< How far the smooth corners move the offset, once it is planned.
} Offset;

/// The share of the largest coordinate that is an offset's resolution.
#define OFFSET_RESOLUTION (16 * ROUNDOFF)

/// The error of a point of a raw offset, in resolutions: its roundings, and what the pen left out.
enum { OFFSET_ERROR = 4 };

/// An arc that meets its neighbour within this angle was drawn tangent, and then rounded. Closing such a
/// corner moves the offset by about 1e-8 of the distance at most.
#define ROUNDED_TANGENT 0x1p-13

/// How far an offset may be moved to undo the rounding of its input. Unless that is a drawing, all such moves
/// together stay within 1e-12 of the largest coordinate.
static inline double offset_leeway(const Offset *offset)
{
    enum { RESOLUTIONS = 64 };
    return offset->style.is_rounded ? INFINITY : RESOLUTIONS * offset->resolution;
}

/// The length of a leg's offset over its own. It is negative past the centre of an arc.
static inline double offset_stretch(const Offset *offset, const Leg *leg)
{
    return 1 + leg->curvature * offset->distance;
}

/// Ranks count along the traced side in the line's direction, and then along the other. Those of legs are
/// even, and those of joins and caps are odd.
static inline Index offset_leg_rank(const Offset *offset, const Leg *leg)
{
    Index index = (Index)(leg - offset->route.at);
    return 2 * (offset->traced == LINE_LEFT ? offset->route.count - 1 - index : index);
}

static inline Index offset_join_rank(const Offset *offset, const Leg *in, const Leg *out)
{
    return offset_leg_rank(offset, offset->traced == LINE_LEFT ? out : in) + 1;
}

/// The leg of an even rank, or the one that comes before the join of an odd rank along the line.
static inline const Leg *offset_ranked_leg(const Offset *offset, Index rank)
{
    return &offset->route.at[offset->traced == LINE_LEFT ? offset->route.count - 1 - rank / 2 : rank / 2];
}

/// Decides the kind of each corner.
void offset_plan(Offset *offset);

/// Whether the offset of a leg, or of the corner before it, doubles back, and so may cross many others.
bool offset_doubles_back(const Offset *offset, Index leg);

// Each of these adds rings to `raw`. A ring that is one full circle stands for a clockwise one if its
// role is ROLE_HOLE. The roles of the others say nothing.

/// The offset curve of the loop of the legs from `first` up to `end`.
Status offset_draw(Arena *arena, const Offset *offset, Index first, Index end, Geometry *raw);

/// The loops of the first `count` legs themselves.
Status offset_draw_route(Arena *arena, const Offset *offset, Index count, Geometry *raw);

/// The boundaries of the strips and wedges of the legs from `first` up to `end`. They take in the strip
/// of the leg before too, so that the bands of neighbouring ranges overlap, and leave no seam.
Status offset_draw_band(Arena *arena, const Offset *offset, Index first, Index end, Geometry *raw);

#endif
