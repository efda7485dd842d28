// Times CGAL's circle-segment Booleans on the `intersection` of two layers, pair by pair where boxes meet.
// Polygons are built beforehand, and those that CGAL finds invalid are left out, so no area is reported.
#include "workload.h"

#include <CGAL/Boolean_set_operations_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Gps_circle_segment_traits_2.h>

#include <cmath>

namespace
{

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Traits = CGAL::Gps_circle_segment_traits_2<Kernel>;
using Ring = Traits::General_polygon_2;
using Polygon = Traits::General_polygon_with_holes_2;

enum { LINE_STRING = 2, POLYGON = 3, CIRCULAR_STRING = 8, COMPOUND_CURVE = 9, CURVE_POLYGON = 10 };

void add_curve(const Traits::Curve_2 &curve, Ring &ring)
{
    std::vector<boost::variant<Traits::Point_2, Traits::X_monotone_curve_2>> pieces;
    Traits().make_x_monotone_2_object()(curve, std::back_inserter(pieces));
    for (const auto &piece : pieces)
        if (const auto *monotone = boost::get<Traits::X_monotone_curve_2>(&piece))
            ring.push_back(*monotone);
}

void read_curve(WkbWords &words, uint32_t type, Ring &ring)
{
    auto count = words.take<uint32_t>();
    std::vector<Kernel::Point_2> points;
    while (count--) {
        if (type == COMPOUND_CURVE) {
            read_curve(words, words.take_type(), ring);
        } else {
            auto x = words.take<double>();
            points.emplace_back(x, words.take<double>());
        }
    }
    for (size_t i = 0, step = type == CIRCULAR_STRING ? 2 : 1; i + step < points.size(); i += step) {
        const Kernel::Point_2 &start = points[i], &end = points[i + step];
        if (step == 2 && start == end)
            add_curve(Kernel::Circle_2(start, points[i + 1]), ring);
        else if (start != end)
            add_curve(step == 2 ? Traits::Curve_2(start, points[i + 1], end) : Traits::Curve_2(start, end),
                      ring);
    }
}

void read_polygons(WkbWords &words, std::vector<Polygon> &polygons)
{
    uint32_t type = words.take_type();
    auto count = words.take<uint32_t>();
    if (type != POLYGON && type != CURVE_POLYGON) {
        while (count--)
            read_polygons(words, polygons);
        return;
    }
    std::vector<Ring> rings(count);
    for (Ring &ring : rings) {
        read_curve(words, type == POLYGON ? uint32_t{LINE_STRING} : words.take_type(), ring);
        if ((ring.orientation() == CGAL::COUNTERCLOCKWISE) != (&ring == rings.data()))
            ring.reverse_orientation();
    }
    Polygon polygon(rings[0], rings.begin() + 1, rings.end());
    if (CGAL::is_valid_polygon_with_holes(polygon, Traits()))
        polygons.push_back(polygon);
}

struct Layer {
    std::vector<Polygon> polygons;
    std::vector<CGAL::Bbox_2> boxes;

    explicit Layer(const std::vector<Wkb> &geometries)
    {
        for (const Wkb &wkb : geometries) {
            WkbWords words{wkb.data()};
            read_polygons(words, polygons);
        }
        for (const Polygon &polygon : polygons)
            boxes.push_back(polygon.outer_boundary().bbox());
    }
};

} // namespace

int main(int argc, char **argv) // NOLINT(bugprone-exception-escape): a failed run just ends
{
    CGAL::set_warning_handler([](const char *, const char *, const char *, int, const char *) {});
    Workload load(argc, argv);
    Layer input(load.input), method(load.method);
    std::vector<std::pair<size_t, size_t>> pairs;
    for (size_t i = 0; i < input.boxes.size(); i++)
        for (size_t j = 0; j < method.boxes.size(); j++)
            if (CGAL::do_overlap(input.boxes[i], method.boxes[j]))
                pairs.emplace_back(i, j);
    std::vector<Polygon> results;
    auto run = [&] {
        for (auto [i, j] : pairs)
            CGAL::intersection(input.polygons[i], method.polygons[j], std::back_inserter(results));
    };
    time_runs(
        load, [&] { results.clear(); }, run, [] { return NAN; });
}
