#include "io/wkb_walk.h"

#include <ogr_core.h>

enum { MAX_DEPTH = 128, MAX_PLAIN_DEPTH = 16, FEWEST_IN_RING = 4 };

/// ISO WKB adds 1000 to a type for Z, and 2000 for M.
enum { ORDINATES_UNIT = 1000, WITH_Z = 1, WITH_M = 2 };

typedef struct {
    const unsigned char *next, *end;
    void (*visit)(void *user, PointRun run);
    void *user;
    WkbSurvey survey;
    unsigned ordinates;                ///< Those of the whole.
    const unsigned char *first, *last; ///< The ends so far of the current curve, or NULL.
} Walk;

static bool take_word(Walk *walk, uint32_t *word)
{
    if ((size_t)(walk->end - walk->next) < sizeof *word)
        return false;
    memcpy(word, walk->next, sizeof *word);
    walk->next += sizeof *word;
    return true;
}

/// Points are compared only while the geometry is plain, since until then they have one size.
static void expect_same_point(Walk *walk, const unsigned char *a, const unsigned char *b, PointRun run)
{
    walk->survey.is_plain = walk->survey.is_plain && (!a || memcmp(a, b, point_run_stride(run)) == 0);
}

static bool take_points(Walk *walk, PointRun run, uint32_t fewest)
{
    uint64_t size = (uint64_t)run.count * point_run_stride(run);
    if (size > (size_t)(walk->end - walk->next))
        return false;
    run.numbers = walk->next;
    walk->next += size;
    walk->survey.is_plain &= run.count >= fewest;
    if (run.count == 0)
        return true;
    if (run.is_circular) {
        walk->survey.arcs += (run.count - 1) / 2;
        walk->survey.is_plain &= run.count >= 3 && run.count % 2 == 1;
    }
    expect_same_point(walk, walk->last, run.numbers, run);
    walk->first = walk->first ? walk->first : run.numbers;
    walk->last = walk->next - point_run_stride(run);
    if (walk->visit)
        walk->visit(walk->user, run);
    return true;
}

static bool take_geometry(Walk *walk, unsigned whole, int depth);

/// Takes the rings of a polygon, the parts of a compound curve, or the members of a collection.
static bool take_parts(Walk *walk, unsigned type, PointRun run, int depth)
{
    bool has_bare_rings = type == wkbPolygon || type == wkbTriangle;
    for (uint32_t left = run.count; left > 0; left--) {
        if (type != wkbCompoundCurve)
            walk->first = walk->last = NULL;
        if (has_bare_rings ? !take_word(walk, &run.count) || !take_points(walk, run, FEWEST_IN_RING)
                           : !take_geometry(walk, type, depth + 1))
            return false;
        if (has_bare_rings || type == wkbCurvePolygon)
            expect_same_point(walk, walk->first, walk->last, run);
    }
    return true;
}

static bool take_geometry(Walk *walk, unsigned whole, int depth)
{
    uint32_t code;
    if (depth > MAX_DEPTH || walk->next == walk->end || *walk->next++ != wkbNDR || !take_word(walk, &code))
        return false;
    unsigned type = code % ORDINATES_UNIT, ordinates = code / ORDINATES_UNIT;
    if (type < wkbPoint || type > wkbTriangle || type == wkbCurve || type == wkbSurface ||
        ordinates > (WITH_Z | WITH_M))
        return false;
    if (depth == 0)
        walk->ordinates = ordinates;
    walk->survey.is_plain &=
        ordinates == walk->ordinates && type <= wkbMultiSurface && depth <= MAX_PLAIN_DEPTH;
    if (whole != wkbCompoundCurve && whole != wkbCurvePolygon && whole != wkbPolyhedralSurface &&
        whole != wkbTIN)
        walk->survey.types |= 1U << type;

    PointRun run = {NULL, 1, ordinates & WITH_Z, ordinates & WITH_M, type == wkbCircularString};
    if (type != wkbPoint && !take_word(walk, &run.count))
        return false;
    if (type != wkbPoint && type != wkbLineString && type != wkbCircularString)
        return take_parts(walk, type, run, depth);
    bool is_straight_ring = whole == wkbCurvePolygon && type == wkbLineString;
    return take_points(walk, run, is_straight_ring ? FEWEST_IN_RING : whole == wkbCompoundCurve ? 2 : 0);
}

WkbSurvey wkb_walk(Wkb wkb, void (*visit)(void *user, PointRun run), void *user)
{
    if (!wkb.bytes)
        return (WkbSurvey){0};
    Walk walk = {wkb.bytes, wkb.bytes + wkb.size, visit, user, .survey = {.is_plain = true}};
    if (take_geometry(&walk, wkbUnknown, 0))
        walk.survey.end = walk.next;
    walk.survey.is_plain &= walk.survey.end == walk.end;
    return walk.survey;
}
