#include "certify/vertices.h"

#include "io/wkb_walk.h"

#include <math.h>
#include <stdlib.h>

// Listing ----------------------------------------------------------------------------------------

static void list_run(void *vertices, PointRun run)
{
    for (uint32_t i = 0; i < run.count; i++) {
        Vertex vertex = {point_run_number(run, i, 0), point_run_number(run, i, 1),
                         run.has_z ? point_run_number(run, i, 2) : 0,
                         run.has_m ? point_run_number(run, i, 2 + run.has_z) : 0,
                         run.is_circular && i % 2 == 1};
        if (!isnan(vertex.x))
            buffer_add(vertices, &vertex, sizeof vertex);
    }
}

void vertices_of(Wkb wkb, Buffer *vertices)
{
    buffer_clear(vertices);
    wkb_walk(wkb, list_run, vertices);
}

// Comparing --------------------------------------------------------------------------------------

static int compare_places(const void *a, const void *b)
{
    const Vertex *p = a, *q = b;
    return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

/// Both lists are sorted. The search spreads from where the vertex would stand, until nothing can raise
/// `most`.
static double farthest(const Buffer *from, const Buffer *to, double most)
{
    const Vertex *a = (const Vertex *)from->at, *b = (const Vertex *)to->at;
    size_t count = to->size / sizeof *b, place = 0;
    for (size_t i = 0; i < from->size / sizeof *a; i++) {
        while (place < count && compare_places(&b[place], &a[i]) < 0)
            place++;
        double nearest = INFINITY;
        for (size_t left = place, right = place; nearest > most;) {
            double before = left > 0 ? a[i].x - b[left - 1].x : INFINITY;
            double after = right < count ? b[right].x - a[i].x : INFINITY;
            if (!(fmin(before, after) < nearest))
                break;
            const Vertex *other = before < after ? &b[--left] : &b[right++];
            nearest = fmin(nearest, hypot(other->x - a[i].x, other->y - a[i].y));
        }
        most = fmax(most, nearest);
    }
    return most;
}

double vertices_distance(Buffer *a, Buffer *b)
{
    if (a->size == 0 || b->size == 0)
        return a->size == b->size ? 0 : INFINITY;
    qsort(a->at, a->size / sizeof(Vertex), sizeof(Vertex), compare_places);
    qsort(b->at, b->size / sizeof(Vertex), sizeof(Vertex), compare_places);
    return farthest(b, a, farthest(a, b, 0));
}

static void find_range(const Buffer *list, bool of_m, double range[2])
{
    const double no_measure = -1e38; // A Shapefile says so by any lower number.
    const Vertex *vertices = (const Vertex *)list->at;
    range[0] = range[1] = NAN;
    for (size_t i = 0; i < list->size / sizeof *vertices; i++) {
        double value = of_m ? vertices[i].m : vertices[i].z;
        if (!vertices[i].is_on_arc && value > no_measure) {
            range[0] = fmin(range[0], value);
            range[1] = fmax(range[1], value);
        }
    }
}

bool vertices_have_same_range(const Buffer *a, const Buffer *b, bool of_m)
{
    const double rounding = 1e-6;
    double first[2], second[2];
    find_range(a, of_m, first);
    find_range(b, of_m, second);
    return !(fabs(first[0] - second[0]) > rounding) && !(fabs(first[1] - second[1]) > rounding);
}
