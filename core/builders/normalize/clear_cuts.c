// Why a vertex v, where a crosses b, is clear of a third edge c.
//
// Neither a nor b is crowded. So if c is near v, then it is straight, and crosses each of them plainly or
// shares an end with it. If it crosses a, at the angle θ, then v is sin θ times as far from c as from that
// crossing: each cut casts a shadow along its edge, and v must be in none but its own. Otherwise a, b and c
// make a triangle. Its height at v is at least half the lesser of the other two, which are large if the
// shadows of v do not reach the ends of a and b.
#include "builders/normalize/clear_cuts.h"

#include "base/shortcuts.h"
#include "builders/normalize/pieces.h"
#include "curve/intersect.h"

/// A shadow holds the points within this many ε of the crossing edge. Half of it is well over ε.
#define SHADOW 4

typedef struct {
    EdgeSet *set;
    Index first_vertex; ///< Crossing `i` makes the vertex `first_vertex + i`.
    float *cosecants;   ///< For each crossing: about 1 / sin θ, or more.
    bool *is_unclear;   ///< For each crossing.
    Index *renamed;     ///< For each unclear crossing, the first vertex at its point. NULL if there is none.
    Indices parents;    ///< The edges to cut, in rising order.
    Lists cuts;         ///< For each edge, its new vertices.
} Cutter;

/// An arc can leave the end of an edge at so small an angle that a rounded piece crosses it.
static bool is_calm(const EdgeSet *set, Index edge)
{
    Edge ends = set->edges.at[edge];
    return !set->notes.at[edge].is_crowded && !set->vertex_notes.at[ends.start].ends_arc &&
           !set->vertex_notes.at[ends.end].ends_arc;
}

static Status make_vertices(Cutter *cutter, Pairs plain)
{
    EdgeSet *set = cutter->set;
    TRY(ALLOC(&set->task->arena, cutter->cosecants, plain.count));
    TRY(ALLOC_ZERO(&set->task->arena, cutter->is_unclear, plain.count));
    TRY(edges_reserve(set, plain.count, 0));
    for (Index i = 0; i < plain.count; i++) {
        TRY(task_tick(set->task, i));
        Curve a = edges_curve(set, pair_high(plain.at[i])), b = edges_curve(set, pair_low(plain.at[i]));
        Point u = point_sub(a.end, a.start), v = point_sub(b.end, b.start);
        cutter->cosecants[i] = (float)(point_taxicab(u) * point_taxicab(v) / fabs(point_cross(u, v)));
        set->vertices.at[cutter->first_vertex + i] = lines_crossing(set->task->scratch, a, b);
        set->vertex_notes.at[cutter->first_vertex + i] = (VertexNote){NONE, set->round, false};
    }
    set->vertices.count = set->vertex_notes.count = cutter->first_vertex + plain.count;
    return STATUS_OK;
}

static Status list_cuts(Cutter *cutter, Pairs plain)
{
    Arena *arena = &cutter->set->task->arena;
    Index count = cutter->set->edges.count, parents = 0;
    TRY(lists_begin(arena, count, 2 * (size_t)plain.count, &cutter->cuts));
    Lists cuts = cutter->cuts;
    for (Index i = 0; i < plain.count; i++) {
        lists_count(cuts, pair_high(plain.at[i]));
        lists_count(cuts, pair_low(plain.at[i]));
    }
    lists_lay_out(cuts);
    for (Index i = 0; i < plain.count; i++) {
        lists_put(cuts, pair_high(plain.at[i]), cutter->first_vertex + i);
        lists_put(cuts, pair_low(plain.at[i]), cutter->first_vertex + i);
    }
    TRY(RESERVE(arena, cutter->parents, (count < 2 * plain.count ? count : 2 * plain.count) + 1));
    for (Index edge = 0; edge < count; edge++) {
        cutter->parents.at[parents] = edge;
        parents += lists_get(cuts, edge).count > 0;
    }
    cutter->parents.count = parents;
    return STATUS_OK;
}

/// Follows the cuts of an edge one way, and marks each that is in the shadow of an earlier one, or whose own
/// reaches an end. Says whether any shadow reaches back to another cut.
static inline bool cast_shadows(Cutter *cutter, Curve curve, List cuts, bool backwards)
{
    const EdgeSet *set = cutter->set;
    Point from = backwards ? curve.end : curve.start,
          chord = point_sub(backwards ? curve.start : curve.end, from);
    double width = SHADOW * set->epsilon * point_taxicab(chord), end = point_dot(chord, chord);
    double shaded_to = -INFINITY, previous = -INFINITY; // Places are dot products with the chord.
    bool reaches_back = false;
    for (Index i = 0; i < cuts.count; i++) {
        Index vertex = cuts.at[backwards ? cuts.count - 1 - i : i], crossing = vertex - cutter->first_vertex;
        double place = point_dot(point_sub(set->vertices.at[vertex], from), chord);
        double reach = width * cutter->cosecants[crossing];
        if (!((place > shaded_to) & (place > reach) & (place + reach < end)))
            cutter->is_unclear[crossing] = true;
        reaches_back |= !(place - reach > previous);
        shaded_to = greater(shaded_to, place + reach);
        previous = place;
    }
    return reaches_back;
}

static Status check_cuts(Cutter *cutter, Index edge)
{
    Curve curve = edges_curve(cutter->set, edge);
    List cuts = lists_get(cutter->cuts, edge);
    TRY(pieces_order_cuts(cutter->set, curve, cutter->cuts.items + cutter->cuts.first[edge], cuts.count));
    if (cast_shadows(cutter, curve, cuts, false))
        cast_shadows(cutter, curve, cuts, true);
    return STATUS_OK;
}

/// Keeps the parents that are calm.
static Status find_unclear_vertices(Cutter *cutter)
{
    Index kept = 0;
    for (Index i = 0; i < cutter->parents.count; i++) {
        Index edge = cutter->parents.at[i];
        if (is_calm(cutter->set, edge)) {
            TRY(check_cuts(cutter, edge));
            TRY(task_tick(cutter->set->task, kept));
            cutter->parents.at[kept++] = edge;
            continue;
        }
        List cuts = lists_get(cutter->cuts, edge);
        for (Index k = 0; k < cuts.count; k++)
            cutter->is_unclear[cuts.at[k] - cutter->first_vertex] = true;
    }
    cutter->parents.count = kept;
    return STATUS_OK;
}

/// Only an unclear vertex can be where another is.
static Status list_unclear_vertices(Cutter *cutter, Index count)
{
    const bool *flags = cutter->is_unclear;
    for (const bool *flag = flags; (flag = memchr(flag, true, count - (size_t)(flag - flags))); flag++) {
        if (!cutter->renamed)
            TRY(ALLOC(&cutter->set->task->arena, cutter->renamed, count));
        Index crossing = (Index)(flag - flags);
        cutter->renamed[crossing] = cutter->first_vertex + crossing;
        TRY(edges_list_vertex(cutter->set, &cutter->renamed[crossing]));
    }
    return STATUS_OK;
}

static Status cut_edge(const Cutter *cutter, Index parent)
{
    EdgeSet *set = cutter->set;
    List cuts = lists_get(cutter->cuts, parent);
    Edge ends = set->edges.at[parent];
    EdgeNote *note = &set->notes.at[parent];
    EdgeNote proven = {.round = set->round, .is_proven = true, .is_rounded = note->is_verbatim};
    note->is_retired = note->has_family = true;
    Label label = note->label;
    Index start = ends.start;
    bool was_clear = true;
    for (Index i = 0; i <= cuts.count; i++) {
        Index end = i < cuts.count ? cuts.at[i] : ends.end;
        bool is_clear =
            !cutter->renamed || i == cuts.count || !cutter->is_unclear[end - cutter->first_vertex];
        if (!is_clear)
            end = cutter->renamed[end - cutter->first_vertex];
        if (is_clear && was_clear) {
            proven.label = label;
            set->edges.at[set->edges.count++] = edges_orient(set, start, end, &proven.label);
            set->notes.at[set->notes.count++] = proven;
        } else if (start != end) {
            TRY(edges_add(set, start, NULL, end, label, false));
        }
        start = end;
        was_clear = is_clear;
    }
    return STATUS_OK;
}

static Status cut_parents(const Cutter *cutter, Families *families)
{
    EdgeSet *set = cutter->set;
    TRY(edges_reserve(set, 0, (size_t)cutter->parents.count + cutter->cuts.first[cutter->cuts.count]));
    TRY(RESERVE(&set->task->arena, *families, cutter->parents.count));
    for (Index i = 0; i < cutter->parents.count; i++) {
        TRY(task_tick(set->task, i));
        Index first = set->edges.count;
        TRY(cut_edge(cutter, cutter->parents.at[i]));
        families->at[families->count++] = (Family){cutter->parents.at[i], first, set->edges.count};
    }
    return STATUS_OK;
}

static void keep_unfinished(const EdgeSet *set, Pairs *plain)
{
    Index kept = 0;
    for (Index i = 0; i < plain->count; i++) {
        Pair edges = plain->at[i];
        if (!set->notes.at[pair_high(edges)].is_retired || !set->notes.at[pair_low(edges)].is_retired)
            plain->at[kept++] = edges;
    }
    plain->count = kept;
}

Status cut_clear_crossings(EdgeSet *set, Pairs *plain, Families *families)
{
    // A grid moves a crossing by most of ε, and a history needs each piece to be added on its own.
    if (!plain->count || set->grid > 0 || set->history || !shortcut_is_on(set->task, SHORTCUT_CLEAR_CUTS))
        return STATUS_OK;
    Cutter cutter = {.set = set, .first_vertex = set->vertices.count};
    set->has_unlisted = true;
    set->first_unlisted_vertex = set->vertices.count;
    set->first_unlisted_edge = set->edges.count;
    TRY(make_vertices(&cutter, *plain));
    TRY(list_cuts(&cutter, *plain));
    Index crossed = cutter.parents.count;
    TRY(find_unclear_vertices(&cutter));
    TRY(list_unclear_vertices(&cutter, plain->count));
    TRY(cut_parents(&cutter, families));
    shortcut_note(set->task, SHORTCUT_CLEAR_CUTS, cutter.parents.count > 0);
    if (cutter.parents.count == crossed)
        plain->count = 0;
    keep_unfinished(set, plain);
    RELEASE(&set->task->arena, cutter.cosecants, cutter.is_unclear, cutter.renamed, cutter.parents.at,
            cutter.cuts.first, cutter.cuts.items);
    return STATUS_OK;
}
