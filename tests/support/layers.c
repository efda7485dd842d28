// Making layers, and gathering results.
#include "support/layers.h"

#include "number/angle.h"

#include <stdlib.h>
#include <string.h>

static vesica_layer *new_layer(vesica_context *context)
{
    vesica_layer *layer;
    if (vesica_layer_new(context, &layer) != VESICA_OK)
        abort();
    return layer;
}

static void add_text(vesica_context *context, vesica_layer *layer, const char *wkt)
{
    Wkb wkb = strstr(wkt, "NULL") ? (Wkb){0} : wkb_of(wkt);
    CU_ASSERT_EQUAL(vesica_layer_add(context, layer, wkb.at, wkb.size), VESICA_OK);
}

vesica_layer *layer_of(vesica_context *context, const char *text)
{
    vesica_layer *layer = new_layer(context);
    for (size_t length; (length = strcspn(text, ";")); text += length + (text[length] == ';'))
        add_text(context, layer, text_of("%.*s", (int)length, text));
    return layer;
}

typedef struct {
    uint64_t seed;
    double origin;
    Point axis;
} Lattice;

/// The point at half-steps `i` and `j`. It is the same for each plot that asks.
static const char *lattice_point(Lattice lattice, int i, int j)
{
    uint64_t state = lattice.seed + (uint64_t)i * 0x9e3779b97f4a7c15u + (uint64_t)j * 0xd6e8feb86659fd93u;
    double x = i / 2.0 + test_random(&state, -0.08, 0.08), y = j / 2.0 + test_random(&state, -0.08, 0.08);
    Point point = point_add(point_scale(lattice.axis, x), point_scale(point_left(lattice.axis), y));
    return text_of("%.17g %.17g", lattice.origin + point.x, lattice.origin + point.y);
}

vesica_layer *patchwork(vesica_context *context, uint64_t seed, int side, double origin, double angle)
{
    vesica_layer *layer = new_layer(context);
    Lattice lattice = {seed, origin, angle_direction(angle)};
    for (int i = 0; i < 2 * side; i += 2) {
        for (int j = 0; j < 2 * side; j += 2) {
            const char *a = lattice_point(lattice, i, j), *b = lattice_point(lattice, i + 2, j);
            const char *c = lattice_point(lattice, i + 2, j + 2), *d = lattice_point(lattice, i, j + 2);
            add_text(context, layer,
                     text_of("CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(%s,%s,%s),(%s,%s),CIRCULARSTRING(%s,%"
                             "s,%s),(%s,%s)))",
                             a, lattice_point(lattice, i + 1, j), b, b, c, c,
                             lattice_point(lattice, i + 1, j + 2), d, d, a));
        }
    }
    return layer;
}

vesica_layer *heap_of_disks(vesica_context *context, uint64_t seed, int count, double side)
{
    vesica_layer *layer = new_layer(context);
    while (count--) {
        double x = test_random(&seed, 0, side), y = test_random(&seed, 0, side);
        add_text(context, layer,
                 text_of("CURVEPOLYGON(CIRCULARSTRING(%.17g %.17g,%.17g %.17g,%.17g %.17g))", x + 1, y, x - 1,
                         y, x + 1, y));
    }
    return layer;
}

int gather_piece(void *harvest, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    enum { MOST_LISTED = 20 };
    const char *text = "";
    for (size_t i = 0; i < count && i < MOST_LISTED; i++)
        text = text_of("%s%s%d", text, i ? "," : "", (int)parents[i]);
    return PUSH(&test_task()->arena, *(Harvest *)harvest, (Gathered){text, wkb_keep(wkb, size)}) != STATUS_OK;
}

int gather_fault(void *harvest, const char *reason, double x, double y, const unsigned char *wkb, size_t size,
                 const int64_t *features, size_t count)
{
    if (!isfinite(x + y) || gather_piece(harvest, wkb, size, features, count))
        return 1;
    Gathered *last = &LAST(*(Harvest *)harvest);
    last->parents = text_of("%s %s", last->parents, reason);
    return 0;
}

const char *harvest_text(Harvest harvest)
{
    const char *text = "";
    for (Index i = 0; i < harvest.count; i++)
        text = text_of("%s%s%s: %s", text, i ? "; " : "", harvest.at[i].parents, wkt_of(harvest.at[i].wkb));
    return text;
}

double harvest_area(Harvest harvest)
{
    double area = 0;
    for (Index i = 0; i < harvest.count; i++)
        area += area_of(harvest.at[i].wkb);
    return area;
}

static int compare_pieces(const void *first, const void *second)
{
    const Gathered *a = first, *b = second;
    int order = strcmp(a->parents, b->parents);
    return order                        ? order
           : a->wkb.size != b->wkb.size ? (a->wkb.size > b->wkb.size ? 1 : -1)
                                        : memcmp(a->wkb.at, b->wkb.at, a->wkb.size);
}

static Harvest sorted(Harvest harvest)
{
    harvest.at = (Gathered *)wkb_keep(harvest.at, harvest.count * sizeof *harvest.at).at;
    qsort(harvest.at, harvest.count, sizeof *harvest.at, compare_pieces);
    return harvest;
}

bool harvests_equal(Harvest a, Harvest b, bool in_any_order)
{
    if (a.count != b.count)
        return false;
    if (in_any_order && a.count)
        return harvests_equal(sorted(a), sorted(b), false);
    for (Index i = 0; i < a.count; i++)
        if (compare_pieces(&a.at[i], &b.at[i]))
            return false;
    return true;
}
