#include "certify/short_arcs.h"

#include "certify/vertices.h"
#include "io/geometry.h"
#include "io/wkb_walk.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HALVINGS = 2, HEADER_SIZE = 5 };

/// An arc is known by its ends, the lesser first.
typedef struct {
    double ends[4];
} Key;

static Key key_of(Vertex a, Vertex b)
{
    bool is_ordered = a.x < b.x || (a.x == b.x && a.y < b.y);
    return is_ordered ? (Key){{a.x, a.y, b.x, b.y}} : (Key){{b.x, b.y, a.x, a.y}};
}

static int compare_keys(const void *a, const void *b)
{
    const double *p = ((const Key *)a)->ends, *q = ((const Key *)b)->ends;
    int i = 0;
    while (i < 3 && p[i] == q[i])
        i++;
    return (p[i] > q[i]) - (p[i] < q[i]);
}

void short_arcs_choose(Buffer *chosen, const Buffer *vertices)
{
    const Vertex *at = (const Vertex *)vertices->at;
    for (size_t i = 1; i + 1 < vertices->size / sizeof *at; i++) {
        Key key = key_of(at[i - 1], at[i + 1]);
        bool is_circle = key.ends[0] == key.ends[2] && key.ends[1] == key.ends[3];
        if (at[i].is_on_arc && !is_circle)
            buffer_add(chosen, &key, sizeof key);
    }
}

void short_arcs_sort(Buffer *chosen)
{
    qsort(chosen->at, chosen->size / sizeof(Key), sizeof(Key), compare_keys);
}

/// The middle of that arc from `a` to `b` which does not pass `other`, a third point of its circle.
static Vertex middle(Vertex a, Vertex b, Vertex other)
{
    double ux = a.x - other.x, uy = a.y - other.y, vx = b.x - other.x, vy = b.y - other.y;
    double bulge = (ux * vy - uy * vx) / (hypot(ux, uy) * hypot(vx, vy) + (ux * vx + uy * vy));
    return (Vertex){(a.x + b.x) / 2 + bulge * (b.y - a.y) / 2, (a.y + b.y) / 2 - bulge * (b.x - a.x) / 2,
                    (a.z + b.z) / 2, .m = (a.m + b.m) / 2};
}

static void add_vertex(Buffer *bytes, Vertex vertex, OGRwkbGeometryType type)
{
    buffer_add(bytes, (double[]){vertex.x, vertex.y}, 2 * sizeof(double));
    buffer_add(bytes, &vertex.z, OGR_GT_HasZ(type) ? sizeof vertex.z : 0);
    buffer_add(bytes, &vertex.m, OGR_GT_HasM(type) ? sizeof vertex.m : 0);
}

/// Adds all but the first point, and returns their number.
static uint32_t add_arc(Buffer *bytes, const Vertex arc[3], OGRwkbGeometryType type, int halvings)
{
    if (halvings > 0) {
        const Vertex halves[] = {arc[0], middle(arc[0], arc[1], arc[2]), arc[1],
                                 middle(arc[1], arc[2], arc[0]), arc[2]};
        uint32_t count = add_arc(bytes, halves, type, halvings - 1);
        return count + add_arc(bytes, halves + 2, type, halvings - 1);
    }
    add_vertex(bytes, arc[1], type);
    add_vertex(bytes, arc[2], type);
    return 2;
}

static void cut_string(const Buffer *chosen, Wkb string, Buffer *bytes)
{
    Buffer vertices = {0};
    vertices_of(string, &vertices);
    const Vertex *at = (const Vertex *)vertices.at;
    size_t count_at = bytes->size - sizeof(uint32_t);
    uint32_t count = 1;
    add_vertex(bytes, at[0], wkb_type(string));
    for (size_t i = 0; i + 2 < vertices.size / sizeof *at; i += 2) {
        Key key = key_of(at[i], at[i + 2]);
        bool is_chosen =
            bsearch(&key, chosen->at, chosen->size / sizeof key, sizeof key, compare_keys) != NULL;
        count += add_arc(bytes, at + i, wkb_type(string), is_chosen ? HALVINGS : 0);
    }
    memcpy(bytes->at + count_at, &count, sizeof count);
    buffer_free(&vertices);
}

/// Cuts the geometry at the start of `rest`, and returns its end.
static const unsigned char *cut_geometry(const Buffer *chosen, Wkb rest, Buffer *bytes)
{
    WkbSurvey survey = wkb_walk(rest, NULL, NULL);
    Wkb wkb = {rest.bytes, (size_t)(survey.end - rest.bytes)};
    buffer_add(bytes, wkb.bytes, survey.arcs > 0 ? HEADER_SIZE + sizeof(uint32_t) : wkb.size);
    if (survey.arcs > 0 && wkbFlatten(wkb_type(wkb)) == wkbCircularString)
        cut_string(chosen, wkb, bytes);
    else if (survey.arcs > 0)
        for (const unsigned char *next = wkb.bytes + HEADER_SIZE + sizeof(uint32_t); next < survey.end;)
            next = cut_geometry(chosen, (Wkb){next, (size_t)(survey.end - next)}, bytes);
    return survey.end;
}

void short_arcs_cut(const Buffer *chosen, Wkb wkb, Buffer *bytes)
{
    buffer_clear(bytes);
    cut_geometry(chosen, wkb, bytes);
}
