// `time_join WORK INPUT METHOD` prints the processor seconds and the count of Vesica on one thread, and then
// those of GEOS. WORK is intersects, within or touches, which count pairs, or split or apportion, which GEOS
// sits out. Geometry is read beforehand, and indexed and prepared on the clock. Files are as in `workload.h`.
#include "../engine/workload.h"
#include "vesica.h"

#include <geos_c.h>

namespace
{

vesica_context *context = vesica_context_new();

void check(vesica_status status)
{
    if (status != VESICA_OK) {
        (void)std::fprintf(stderr, "%s\n", vesica_context_error(context));
        std::exit(1);
    }
}

template <class Run> void print_best_of_three(Run run)
{
    double least = 1e9, count = 0;
    for (int i = 0; i < 3; i++) {
        std::clock_t start = std::clock();
        count = run();
        least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    std::printf("%.6g %.17g\n", least, count);
}

vesica_layer *layer_of(const std::vector<Wkb> &geometries)
{
    vesica_layer *layer;
    check(vesica_layer_new(context, &layer));
    for (const Wkb &wkb : geometries)
        check(vesica_layer_add(context, layer, wkb.data(), wkb.size()));
    return layer;
}

int count_pair(void *count, int64_t, int64_t)
{
    ++*static_cast<double *>(count);
    return 0;
}

int count_piece(void *count, const unsigned char *, size_t, const int64_t *, size_t)
{
    return count_pair(count, 0, 0);
}

double run_vesica(const std::string &work, const vesica_layer *input, const vesica_layer *method)
{
    double count = 0;
    if (work == "split") {
        check(vesica_layer_split(context, input, method, count_piece, &count));
    } else if (work == "apportion") {
        vesica_apportion_rule rule = VESICA_APPORTION_SUM;
        std::vector<double> ones(vesica_layer_count(method), 1), sums(vesica_layer_count(input));
        check(vesica_layer_apportion(context, input, method, ones.data(), &rule, 1, sums.data()));
        for (double sum : sums)
            count += sum;
    } else {
        vesica_predicate_op op = work == "within"    ? VESICA_WITHIN
                                 : work == "touches" ? VESICA_TOUCHES
                                                     : VESICA_INTERSECTS;
        check(vesica_layer_join(context, op, input, method, 0, count_pair, &count));
    }
    return count;
}

using Geometries = std::vector<GEOSGeometry *>;

Geometries geometries_of(const std::vector<Wkb> &layer)
{
    Geometries geometries;
    for (const Wkb &wkb : layer)
        geometries.push_back(GEOSGeomFromWKB_buf(wkb.data(), wkb.size()));
    return geometries;
}

struct Query {
    char (*predicate)(const GEOSPreparedGeometry *, const GEOSGeometry *);
    const GEOSPreparedGeometry *prepared;
    double count;
};

void try_candidate(void *candidate, void *user)
{
    auto *query = static_cast<Query *>(user);
    query->count += query->predicate(query->prepared, static_cast<GEOSGeometry *>(candidate)) == 1;
}

/// The method layer has the larger features, so those are the ones to prepare.
double run_geos(const std::string &work, const Geometries &input, const Geometries &method)
{
    Query query = {work == "within"    ? GEOSPreparedContains
                   : work == "touches" ? GEOSPreparedTouches
                                       : GEOSPreparedIntersects,
                   nullptr, 0};
    GEOSSTRtree *tree = GEOSSTRtree_create(10);
    for (GEOSGeometry *geometry : input)
        GEOSSTRtree_insert(tree, geometry, geometry);
    for (const GEOSGeometry *geometry : method) {
        query.prepared = GEOSPrepare(geometry);
        GEOSSTRtree_query(tree, geometry, try_candidate, &query);
        GEOSPreparedGeom_destroy(query.prepared);
    }
    GEOSSTRtree_destroy(tree);
    return query.count;
}

} // namespace

int main(int argc, char **argv)
{
    if (argc != 4) {
        (void)std::fputs("usage: time_join WORK INPUT METHOD\n", stderr);
        return 2;
    }
    std::string work = argv[1];
    std::vector<Wkb> input = read_geometries(argv[2]), method = read_geometries(argv[3]);
    const vesica_layer *layers[] = {layer_of(input), layer_of(method)};
    check(vesica_context_set_threads(context, 1));
    print_best_of_three([&] { return run_vesica(work, layers[0], layers[1]); });
    if (work == "split" || work == "apportion")
        return 0;
    initGEOS(nullptr, nullptr);
    Geometries first = geometries_of(input), second = geometries_of(method);
    print_best_of_three([&] { return run_geos(work, first, second); });
    return 0;
}
