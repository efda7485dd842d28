// Probes: lines across the box that show which face each connected component of the map lies in.
#include "builders/certify/proof.h"

/// Probes lean a little, so that they cross vertical edges too, and miss round coordinates.
#define PROBE_NORMAL ((Point){1, 0x1.bb67ae8584caap-7})

/// A new probe passes at this share of a component's width. It serves others unless it is within
/// `PROBE_MARGIN` of their widths from their ends.
#define PROBE_SHARE 0.8236067977
#define PROBE_MARGIN 0.0625

/// The range of a component's vertices along the probes' normal.
typedef struct {
    double low, high;
} Shadow;

/// Makes a forest of the vertices, whose roots stand for the components. Vertex 0 is a corner of the box.
static Status find_components(const Proof *proof, Index **forest)
{
    const Map *map = proof->map;
    TRY(forest_new(&proof->task->arena, map->vertices.count, forest));
    for (Index edge = 0; edge < map->edges.count; edge++)
        forest_join(*forest, map->edges.at[edge].start, map->edges.at[edge].end);
    return STATUS_OK;
}

static bool ends_earlier(void *user, Index a, Index b)
{
    const Shadow *shadows = user;
    return shadows[a].high < shadows[b].high;
}

Status proof_add_probes(Proof *proof)
{
    Arena *arena = &proof->task->arena;
    Index *forest;
    Shadow *shadows;
    Indices roots = {0};
    TRY(find_components(proof, &forest));
    TRY(ALLOC(arena, shadows, proof->map->vertices.count));
    for (Index vertex = 0; vertex < proof->map->vertices.count; vertex++) {
        double level =
            point_dot(PROBE_NORMAL, viewport_point(&proof->viewport, proof->map->vertices.at[vertex]));
        Index root = forest_root(forest, vertex); // The least of its component.
        shadows[vertex] = (Shadow){level, level};
        shadows[root] = (Shadow){lesser(shadows[root].low, level), greater(shadows[root].high, level)};
        TRY(root == vertex && vertex > 0 ? PUSH(arena, roots, vertex) : STATUS_OK);
    }
    TRY(indices_sort(arena, roots.at, roots.count, ends_earlier, shadows));
    double level = -INFINITY;
    for (Index i = 0; i < roots.count; i++) {
        Shadow shadow = shadows[roots.at[i]];
        double width = shadow.high - shadow.low;
        if (width == 0 ||
            (level > shadow.low + PROBE_MARGIN * width && level < shadow.high - PROBE_MARGIN * width))
            continue;
        Locus probe;
        level = shadow.low + PROBE_SHARE * width;
        TRY(locus_of_line(arena, PROBE_NORMAL, level, &probe));
        TRY(PUSH(arena, proof->loci, probe));
    }
    return STATUS_OK;
}

// The probe is always the second curve of its events.
Status proof_check_probes(Proof *proof)
{
    const Map *map = proof->map;
    Lists visits;
    Index *forest;
    bool *is_reached;
    TRY(proof_list_visits(proof, &visits));
    TRY(find_components(proof, &forest));
    TRY(ALLOC_ZERO(&proof->task->arena, is_reached, map->vertices.count));
    for (Index probe = proof->first_probe; probe < proof->loci.count; probe++) {
        Itinerary hits = itinerary_of(visits, probe);
        TRY(proof_sort_along(proof, hits));
        for (Index i = 0, face = OUTER_FACE; i < hits.count; i++) {
            const TrueEvent *event = proof_event(proof, hits.at[i]);
            Index half = event->visits[0].ahead, beyond = event->sign > 0 ? half : half_twin(half);
            if (half == NONE || map->face[half_twin(beyond)] != face)
                return proof_doubt_event(proof, event);
            face = map->face[beyond];
            is_reached[forest_root(forest, map_origin(map, half))] = true;
        }
    }
    for (Index vertex = 1; vertex < map->vertices.count; vertex++)
        TRY(forest[vertex] == vertex && !is_reached[vertex] ? proof_doubt_vertex(proof, vertex) : STATUS_OK);
    return STATUS_OK;
}
