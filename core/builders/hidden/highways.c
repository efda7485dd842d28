#include "builders/hidden/highways.h"

/// Highway `i` has the kerbs `2i + LOWER_KERB` and `2i + UPPER_KERB`.
enum { LOWER_KERB, UPPER_KERB };

enum { VERTICES_PER_REPORT = 4096 };

typedef struct {
    const Highways *highways;
    Resolution kerbs;
    Index *order; ///< The paths from the bottom up,
    Index *rank;  ///< and each one's place among them.
} Traffic;

static Status lay_kerbs(Arena *arena, const Highways *highways, Resolution *resolution)
{
    Graph *kerbs;
    TRY(ALLOC(arena, kerbs, 2 * (size_t)highways->count));
    for (Index i = 0; i < highways->count; i++) {
        Graph line = highways->lines[i];
        double rise = highways->width * point_norm((Point){1, line.slope});
        kerbs[2 * i + LOWER_KERB] = (Graph){line.slope, line.intercept - rise};
        kerbs[2 * i + UPPER_KERB] = (Graph){line.slope, line.intercept + rise};
    }
    return resolution_start(arena, kerbs, 2 * highways->count, highways->from, resolution);
}

/// The order of the lower kerbs is drivable.
static Status start_paths(Arena *arena, Traffic *traffic)
{
    TRY(ALLOC(arena, traffic->order, traffic->highways->count));
    TRY(ALLOC(arena, traffic->rank, traffic->highways->count));
    for (Index i = 0, rank = 0; i < traffic->kerbs.count; i++) {
        Index kerb = traffic->kerbs.order[i];
        if (kerb % 2 == LOWER_KERB)
            traffic->order[traffic->rank[kerb / 2] = rank++] = kerb / 2;
    }
    return STATUS_OK;
}

/// Whether the highway of the path at a rank holds the tile in a gap between kerbs.
static bool holds_tile(const Traffic *traffic, Index rank, Index gap)
{
    const Index *kerbs = traffic->kerbs.rank + 2 * traffic->order[rank];
    return kerbs[LOWER_KERB] <= gap && gap < kerbs[UPPER_KERB];
}

static bool has_yet_to_cross_next(const Traffic *traffic, Index rank)
{
    const Graph *lines = traffic->highways->lines;
    return lines[traffic->order[rank]].slope > lines[traffic->order[rank + 1]].slope;
}

/// Leads the paths from rank `low` to `high` through one vertex.
static Status cross(Traffic *traffic, Index low, Index high, Point corner)
{
    for (Index i = low, k = high; i < k; i++, k--) {
        Index rising = traffic->order[i], falling = traffic->order[k];
        traffic->order[traffic->rank[falling] = i] = falling;
        traffic->order[traffic->rank[rising] = k] = rising;
    }
    Junction junction = {{traffic->order + low, high - low + 1}, traffic->rank, corner};
    return traffic->highways->meet(traffic->highways->user, &junction);
}

/// Brings `rising` above `falling`, whose highways have parted at a gap. Other paths on that tile join
/// in where they can, so that lines through one point have one vertex.
static Status part(Traffic *traffic, Index rising, Index falling, Index gap)
{
    Index low = traffic->rank[rising], high = traffic->rank[falling];
    while (low > 0 && holds_tile(traffic, low - 1, gap))
        low--;
    while (high + 1 < traffic->highways->count && holds_tile(traffic, high + 1, gap))
        high++;
    Point corner = resolution_point(&traffic->kerbs, traffic->kerbs.order[gap]);
    while (traffic->rank[rising] < traffic->rank[falling]) {
        for (Index first = low, last = low; first < high; first = ++last) {
            while (last < high && has_yet_to_cross_next(traffic, last))
                last++;
            if (first < last)
                TRY(cross(traffic, first, last, corner));
        }
    }
    return STATUS_OK;
}

Status highways_drive(Task *task, const Highways *highways)
{
    Traffic traffic = {.highways = highways};
    TRY(lay_kerbs(&task->arena, highways, &traffic.kerbs));
    TRY(start_paths(&task->arena, &traffic));
    for (Index gap, passed = 0; (gap = resolution_advance(&traffic.kerbs, highways->to)) != NONE; passed++) {
        Index below = traffic.kerbs.order[gap], above = traffic.kerbs.order[gap + 1];
        if (below % 2 == UPPER_KERB && above % 2 == LOWER_KERB &&
            traffic.rank[above / 2] < traffic.rank[below / 2])
            TRY(part(&traffic, above / 2, below / 2, gap));
        if (passed % VERTICES_PER_REPORT == 0)
            TRY(task_progress(task,
                              (traffic.kerbs.x.high - highways->from) / (highways->to - highways->from)));
    }
    return STATUS_OK;
}
