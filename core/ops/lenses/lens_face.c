// Each two segments around the face are tried as a lens.
#include "ops/lenses/lens_face.h"

#include "curve/lens.h"

/// A face with more segments around it is no lens.
enum { MOST_TERMS = 64 };

/// The input segments around a face, each with the edge that it runs along.
typedef struct {
    Index edges[MOST_TERMS], segments[MOST_TERMS];
    int count;
    double perimeter;
} Outline;

static bool list_outline(const Map *map, Index face, Outline *outline)
{
    List cycles = lists_get(map->cycles, face);
    Index half = cycles.at[0];
    do {
        Curve curve = map_curve(map, half_edge(half));
        List terms = lists_get(map->labels, half_edge(half));
        if (outline->count + terms.count > MOST_TERMS)
            return false;
        for (Index i = 0; i < terms.count; i++) {
            outline->edges[outline->count] = half_edge(half);
            outline->segments[outline->count++] = term_segment(terms.at[i]);
        }
        outline->perimeter += curve_ops(curve)->length(curve);
    } while ((half = map->next[half]) != cycles.at[0]);
    return cycles.count == 1;
}

/// Whether an edge along a segment lies between the two ends of a lens that the segment has with another.
static bool is_side_of_lens(Scratch *scratch, const LabelledMap *labelled, const Outline *outline, int term,
                            double tolerance)
{
    Curve edge = map_curve(&labelled->map, outline->edges[term]);
    Curve own = segment_curve(scratch, labelled->input, outline->segments[term], &(Arc){0});
    for (int i = 0; i < outline->count; i++) {
        Curve other = segment_curve(scratch, labelled->input, outline->segments[i], &(Arc){0});
        Lens lens;
        if (outline->edges[i] == outline->edges[term] || !lens_find(scratch, own, other, tolerance, &lens))
            continue;
        Spoke spoke = lens.spokes[lens.spokes[0].curve.shape != own.shape];
        if (spoke_share_of(spoke, point_add(edge.start, arc_middle(edge))) <=
            spoke_share_of(spoke, lens.crossing))
            return true;
    }
    return false;
}

bool face_is_in_lens(Scratch *scratch, const LabelledMap *labelled, Index face, double tolerance)
{
    Outline outline = {.count = 0};
    if (tolerance == 0 || !list_outline(&labelled->map, face, &outline) ||
        map_face_area(&labelled->map, face) > tolerance * outline.perimeter / 2)
        return false;
    for (int term = 0; term < outline.count;) {
        bool is_side = false;
        for (Index edge = outline.edges[term]; term < outline.count && outline.edges[term] == edge; term++)
            is_side = is_side || is_side_of_lens(scratch, labelled, &outline, term, tolerance);
        if (!is_side)
            return false;
    }
    return true;
}
