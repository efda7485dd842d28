// What is known of how two geometries A and B lie, and what follows from it for a predicate.
#ifndef VESICA_OPS_FACTS_H
#define VESICA_OPS_FACTS_H

#include "geometry/locator.h"
#include "ops/relate.h"

/// Each is a statement about the DE-9IM matrix. That of B is the one after that of A.
enum {
    FACT_MEET = 1,         ///< They have a point in common.
    FACT_SHARE = 2,        ///< So do their interiors.
    FACT_SHARE_AREA = 4,   ///< What those share has area.
    FACT_A_STICKS_OUT = 8, ///< A has a point that B lacks.
    FACT_B_STICKS_OUT = 16,
    FACT_A_HAS_AREA = 32,
    FACT_B_HAS_AREA = 64,
};

typedef struct {
    unsigned proved, refuted;
} Facts;

/// The facts of geometries that do not meet.
#define FACTS_OF_MEETING (FACT_MEET | FACT_SHARE | FACT_SHARE_AREA)

/// What is known if B is one point, which has a place in A.
static inline Facts facts_of_lone_point(Place place)
{
    static const Facts BY_PLACE[] = {
        [PLACE_OUTSIDE] = {FACT_B_STICKS_OUT, FACTS_OF_MEETING | FACT_B_HAS_AREA},
        [PLACE_INSIDE] = {FACT_MEET | FACT_SHARE | FACT_A_HAS_AREA | FACT_A_STICKS_OUT,
                          FACT_B_STICKS_OUT | FACT_B_HAS_AREA},
        [PLACE_NEAR] = {0, FACT_B_HAS_AREA},
    };
    return BY_PLACE[place];
}

/// The same for a point on the boundary of an area.
#define FACTS_OF_BOUNDARY_POINT                                                                              \
    ((Facts){FACT_MEET | FACT_A_HAS_AREA | FACT_A_STICKS_OUT,                                                \
             FACT_SHARE | FACT_B_STICKS_OUT | FACT_B_HAS_AREA})

typedef enum { ANSWER_NO, ANSWER_YES, ANSWER_OPEN } Answer;

/// Whether all of some facts hold, and none of some others.
static inline Answer facts_match(Facts facts, unsigned all, unsigned none)
{
    bool is_possible = !((facts.refuted & all) | (facts.proved & none));
    bool is_unsure = (all & ~facts.proved) | (none & ~facts.refuted);
    return (Answer)(is_possible + (is_possible & is_unsure)); // A branch here would be mispredicted.
}

/// An area crosses what has none and sticks out of it. Whether lines cross is left open.
static inline Answer facts_cross(Facts facts)
{
    if (facts.refuted & FACT_SHARE || (facts.proved & FACT_A_HAS_AREA && facts.proved & FACT_B_HAS_AREA))
        return ANSWER_NO;
    for (int side = 0; side < 2; side++)
        if (facts_match(facts, FACT_A_HAS_AREA << !side, FACT_A_HAS_AREA << side) == ANSWER_YES)
            return facts_match(facts, FACT_SHARE | FACT_A_STICKS_OUT << side, 0);
    return ANSWER_OPEN;
}

static inline Answer facts_overlap(Facts facts)
{
    unsigned needed = FACT_SHARE | FACT_A_STICKS_OUT | FACT_B_STICKS_OUT,
             areas = FACT_A_HAS_AREA | FACT_B_HAS_AREA;
    if (facts.proved & areas)
        return facts_match(facts, needed | areas | FACT_SHARE_AREA, 0);
    return facts.refuted & needed ? ANSWER_NO : ANSWER_OPEN;
}

/// What `matrix_satisfies` says of each matrix that has these facts.
static inline Answer facts_answer(Facts facts, Predicate predicate)
{
    static const Facts PATTERNS[] = {
        [PREDICATE_INTERSECTS] = {FACT_MEET, 0},
        [PREDICATE_DISJOINT] = {0, FACT_MEET},
        [PREDICATE_CONTAINS] = {FACT_SHARE, FACT_B_STICKS_OUT},
        [PREDICATE_WITHIN] = {FACT_SHARE, FACT_A_STICKS_OUT},
        [PREDICATE_COVERS] = {FACT_MEET, FACT_B_STICKS_OUT},
        [PREDICATE_COVERED_BY] = {FACT_MEET, FACT_A_STICKS_OUT},
        [PREDICATE_TOUCHES] = {FACT_MEET, FACT_SHARE},
        [PREDICATE_EQUALS] = {0, FACT_A_STICKS_OUT | FACT_B_STICKS_OUT},
    };
    if (predicate == PREDICATE_CROSSES || predicate == PREDICATE_OVERLAPS)
        return predicate == PREDICATE_CROSSES ? facts_cross(facts) : facts_overlap(facts);
    return facts_match(facts, PATTERNS[predicate].proved, PATTERNS[predicate].refuted);
}

/// Whether a predicate may depend on what one side, 0 for A, has away from the other.
static inline bool predicate_needs_whole(Predicate predicate, int side)
{
    if (predicate == PREDICATE_CONTAINS || predicate == PREDICATE_COVERS)
        return side == 1;
    if (predicate == PREDICATE_WITHIN || predicate == PREDICATE_COVERED_BY)
        return side == 0;
    return predicate > PREDICATE_TOUCHES;
}

#endif
