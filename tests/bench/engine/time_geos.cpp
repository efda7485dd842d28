// Times GEOS at its best. Geometries are read and made valid beforehand. Pairs come from an STRtree, and
// a prepared geometry spares the overlay of those that are apart or nested.
#include "workload.h"

#include <geos_c.h>

namespace
{

using Geometries = std::vector<GEOSGeometry *>;

Geometries parse(const std::vector<Wkb> &layer, bool repairs)
{
    Geometries geometries;
    for (const Wkb &wkb : layer) {
        GEOSGeometry *geometry = GEOSGeomFromWKB_buf(wkb.data(), wkb.size());
        geometries.push_back(!repairs || GEOSisValid(geometry) ? geometry : GEOSMakeValid(geometry));
    }
    return geometries;
}

struct Feature {
    GEOSGeometry *geometry;
    int points = 0;
    const GEOSPreparedGeometry *prepared = nullptr;
};

void intersect(Feature &a, Feature &b, Geometries &results)
{
    for (Feature *feature : {&a, &b})
        if (!feature->points)
            feature->points = GEOSGetNumCoordinates(feature->geometry);
    Feature &large = a.points > b.points ? a : b, &small = a.points > b.points ? b : a;
    if (!large.prepared)
        large.prepared = GEOSPrepare(large.geometry);
    if (GEOSPreparedContainsProperly(large.prepared, small.geometry))
        results.push_back(GEOSGeom_clone(small.geometry));
    else if (GEOSPreparedIntersects(large.prepared, small.geometry))
        results.push_back(GEOSIntersection(a.geometry, b.geometry));
}

std::vector<Feature> features_of(const Geometries &geometries)
{
    std::vector<Feature> features;
    for (GEOSGeometry *geometry : geometries)
        features.push_back({geometry});
    return features;
}

/// The tree holds the layer with fewer features, which is the cheaper one to index.
void overlay(const Geometries &input, const Geometries &method, Geometries &results)
{
    std::vector<Feature> few = features_of(method), many = features_of(input);
    if (few.size() > many.size())
        few.swap(many);
    GEOSSTRtree *tree = GEOSSTRtree_create(10);
    for (Feature &feature : few)
        GEOSSTRtree_insert(tree, feature.geometry, &feature);
    std::vector<Feature *> found;
    auto note = [](void *item, void *list) {
        static_cast<std::vector<Feature *> *>(list)->push_back(static_cast<Feature *>(item));
    };
    for (Feature &feature : many) {
        found.clear();
        GEOSSTRtree_query(tree, feature.geometry, note, &found);
        for (Feature *other : found)
            intersect(feature, *other, results);
    }
    GEOSSTRtree_destroy(tree);
    for (const auto *features : {&few, &many})
        for (const Feature &feature : *features)
            GEOSPreparedGeom_destroy(feature.prepared);
}

/// The tree holds the points, so that an area is prepared, asked about all its points and freed in one go.
void locate(const Geometries &points, const Geometries &areas, Geometries &results)
{
    struct Query {
        const GEOSPreparedGeometry *area;
        Geometries &results;
    };
    auto test = [](void *item, void *user) {
        const auto *point = static_cast<GEOSGeometry *>(item);
        const auto *query = static_cast<Query *>(user);
        if (GEOSPreparedIntersects(query->area, point))
            query->results.push_back(GEOSGeom_clone(point));
    };
    GEOSSTRtree *tree = GEOSSTRtree_create(10);
    for (GEOSGeometry *point : points)
        GEOSSTRtree_insert(tree, point, point);
    for (GEOSGeometry *area : areas) {
        Query query{GEOSPrepare(area), results};
        GEOSSTRtree_query(tree, area, test, &query);
        GEOSPreparedGeom_destroy(query.area);
    }
    GEOSSTRtree_destroy(tree);
}

double area_of(const Geometries &results)
{
    double total = 0, area;
    for (GEOSGeometry *result : results)
        total += result && GEOSArea(result, &area) ? area : 0;
    return total;
}

} // namespace

int main(int argc, char **argv)
{
    Workload load(argc, argv);
    initGEOS(nullptr, nullptr);
    bool repairs = load.work != "valid";
    Geometries input = parse(load.input, repairs), method = parse(load.method, repairs), results;
    GEOSGeometry *all = GEOSGeom_createCollection(GEOS_GEOMETRYCOLLECTION, input.data(), input.size());
    std::ptrdiff_t valid = 0;
    auto prepare = [&] {
        std::for_each(results.begin(), results.end(), GEOSGeom_destroy);
        results.clear();
    };
    auto run = [&] {
        const decltype(&GEOSUnion) booleans[] = {GEOSIntersection, GEOSUnion, GEOSDifference,
                                                 GEOSSymDifference};
        if (load.work == "pairs")
            for (size_t i = 0; i < input.size(); i++)
                results.push_back(booleans[load.operation(i)](input[i], method[i]));
        else if (load.work == "dissolve")
            results.push_back(GEOSUnaryUnion(all));
        else if (load.work == "valid")
            valid = std::count_if(input.begin(), input.end(), GEOSisValid);
        else if (load.is_of_points())
            locate(input, method, results);
        else
            overlay(input, method, results);
    };
    time_runs(load, prepare, run, [&] {
        if (load.work == "valid")
            return static_cast<double>(valid);
        return load.is_of_points() ? static_cast<double>(results.size()) : area_of(results);
    });
}
