// Shooting rays, with the map's index.
#include "map/ray.h"

static bool leaves_rightward(Scratch *scratch, const Map *map, Index half)
{
    return spoke_leaves_rightward(scratch, (Spoke){map_curve(map, half_edge(half)), half % 2});
}

static bool is_below(void *user, const Hit *a, const Hit *b, double x)
{
    const Ray *ray = user;
    if (half_edge(a->half) == half_edge(b->half))
        return a->half != b->half && a->slot < b->slot;
    const CurveOps *ops = curve_common_ops(a->passage.curve, b->passage.curve);
    int sign = ops->compare_passages(ray->scratch, a->passage, b->passage, x);
    if (sign)
        return sign < 0;
    // Both leave one vertex. An arc that starts straight down is the lowest, though it ranks last.
    bool a_rises = leaves_rightward(ray->scratch, ray->map, a->half);
    bool b_rises = leaves_rightward(ray->scratch, ray->map, b->half);
    return a_rises != b_rises ? b_rises : ray->map->rank[a->half] < ray->map->rank[b->half];
}

static Curve curve_of_edge(void *user, Index edge)
{
    return map_curve(((const Ray *)user)->map, edge);
}

Status ray_start_column(Task *task, Ray *ray, Column *column)
{
    return column_init(task, (ColumnCurves){ray->map->edges.count, curve_of_edge, is_below, ray}, column);
}

static bool is_behind(void *user, const Hit *hit)
{
    Ray *ray = user;
    return ray->hit.half == NONE
               ? curve_ops(hit->passage.curve)->compare_to_point(ray->scratch, hit->passage, ray->foot) <= 0
               : !is_below(ray, &ray->hit, hit, ray->foot.x);
}

typedef struct {
    Ray *ray;
    Hit lowest;
} Advance;

static Status consider_edge(void *user, Index edge, Box *window)
{
    Advance *advance = user;
    Ray *ray = advance->ray;
    ray->tests++;
    Curve curve = map_curve(ray->map, edge);
    Passage passages[2];
    int count = curve_ops(curve)->passages(ray->scratch, curve, ray->foot.x, passages);
    for (int slot = 0; slot < count; slot++) {
        Hit hit = {passages[slot], 2 * edge + !passages[slot].rightward, slot};
        if (!is_behind(ray, &hit) &&
            (advance->lowest.half == NONE || is_below(ray, &hit, &advance->lowest, ray->foot.x))) {
            advance->lowest = hit;
            window->ymax = lesser(window->ymax, hit.passage.high);
        }
    }
    return STATUS_OK;
}

bool ray_advance(Ray *ray)
{
    Advance advance = {ray, {.half = NONE}};
    double floor = ray->hit.half == NONE ? ray->foot.y : greater(ray->foot.y, ray->hit.passage.low);
    if (ray->column)
        advance.lowest = column_hit(ray->column, column_search(ray->column, is_behind, ray));
    else
        (void)map_search(ray->map, (Box){ray->foot.x, floor, ray->foot.x, INFINITY}, consider_edge, &advance);
    ray->hit = advance.lowest;
    return ray->hit.half != NONE;
}

/// Whether a half-edge that leaves rightward truly gains in x, unlike one that leaves straight up.
static bool passes_beside_origin(Scratch *scratch, const Map *map, Index half)
{
    Curve curve = map_curve(map, half_edge(half));
    Point origin = map->vertices.at[map_origin(map, half)];
    Passage passages[2];
    int count = curve_ops(curve)->passages(scratch, curve, origin.x, passages);
    for (int slot = 0; slot < count; slot++)
        if (passages[slot].rightward == (half % 2 == 0) &&
            curve_ops(curve)->compare_to_point(scratch, passages[slot], origin) == 0)
            return true;
    return false;
}

/// A half-edge of the face that a ray from a vertex with edges sets out in.
static Index start_at(Scratch *scratch, const Map *map, Index vertex)
{
    List spokes = lists_get(map->spokes, vertex);
    for (Index i = spokes.count; i-- > 0;)
        if (leaves_rightward(scratch, map, spokes.at[i]) && passes_beside_origin(scratch, map, spokes.at[i]))
            return spokes.at[i];
    return spokes.at[spokes.count - 1];
}

Ray ray_above(Scratch *scratch, const Map *map, Index half, Index *start)
{
    Curve curve = map_curve(map, half_edge(half));
    const CurveOps *ops = curve_ops(curve);
    Passage passages[2];
    double x = box_middle(ops->box(curve)).x;
    int top = ops->generality ? ops->passages(scratch, curve, x, passages) - 1 : -1;
    if (top < 0) {
        *start = start_at(scratch, map, map_origin(map, half));
        return ray_from(scratch, map, map->vertices.at[map_origin(map, half)]);
    }
    *start = 2 * half_edge(half) + !passages[top].rightward;
    return (Ray){
        .scratch = scratch, .map = map, .foot = {x, passages[top].low}, .hit = {passages[top], *start, top}};
}
