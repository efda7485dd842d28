// Times Clipper on Booleans of polygons and multipolygons. Beforehand they are scaled to integers, within the
// range for which it uses its fast arithmetic, and their holes are turned against their shells. The non-zero
// rule then reads them as Vesica does. Results are trees, since those say which hole is whose.
#include "workload.h"

#include <polyclipping/clipper.hpp>

#include <cmath>

using namespace ClipperLib;

namespace
{

constexpr uint32_t POLYGON = 3;
constexpr int FAST_BITS = 30;

struct Ring {
    std::vector<DoublePoint> points;
    bool is_shell;
};
using Rings = std::vector<Ring>;

void read_rings(WkbWords &words, Rings &rings)
{
    uint32_t type = words.take_type();
    for (uint32_t i = 0, count = words.take<uint32_t>(); i < count; i++) {
        if (type != POLYGON) {
            read_rings(words, rings);
            continue;
        }
        rings.push_back({std::vector<DoublePoint>(words.take<uint32_t>()), i == 0});
        for (DoublePoint &point : rings.back().points) {
            point.X = words.take<double>();
            point.Y = words.take<double>();
        }
        rings.back().points.pop_back();
    }
}

Rings rings_of(const Wkb &wkb)
{
    Rings rings;
    WkbWords words{wkb.data()};
    read_rings(words, rings);
    return rings;
}

/// The largest power of two that keeps all coordinates in the fast range. Whole numbers stay exact.
double scale_of(const Workload &load)
{
    double largest = 1;
    for (const auto *layer : {&load.input, &load.method})
        for (const Wkb &wkb : *layer)
            for (const Ring &ring : rings_of(wkb))
                for (DoublePoint point : ring.points)
                    largest = std::max({largest, std::abs(point.X), std::abs(point.Y)});
    return std::ldexp(1, FAST_BITS - 1 - std::ilogb(largest + 1));
}

std::vector<Paths> parse(const std::vector<Wkb> &layer, double scale)
{
    std::vector<Paths> geometries;
    for (const Wkb &wkb : layer) {
        Paths &paths = geometries.emplace_back();
        for (const Ring &ring : rings_of(wkb)) {
            Path &path = paths.emplace_back();
            for (DoublePoint point : ring.points)
                path.emplace_back(std::llround(point.X * scale), std::llround(point.Y * scale));
            if (Orientation(path) != ring.is_shell)
                ReversePath(path);
        }
    }
    return geometries;
}

} // namespace

int main(int argc, char **argv)
{
    Workload load(argc, argv);
    double scale = scale_of(load);
    std::vector<Paths> input = parse(load.input, scale), method = parse(load.method, scale);
    std::vector<PolyTree> results(input.size());
    auto prepare = [&] {
        for (PolyTree &result : results)
            result.Clear();
    };
    auto run = [&] {
        const ClipType booleans[] = {ctIntersection, ctUnion, ctDifference, ctXor};
        Clipper clipper;
        for (size_t i = 0; i < input.size(); i++) {
            clipper.Clear();
            clipper.AddPaths(input[i], ptSubject, true);
            clipper.AddPaths(method[i], ptClip, true);
            clipper.Execute(booleans[load.operation(i)], results[i], pftNonZero, pftNonZero);
        }
    };
    time_runs(load, prepare, run, [&] {
        double total = 0;
        for (const PolyTree &result : results)
            for (const PolyNode *node = result.GetFirst(); node; node = node->GetNext())
                total += Area(node->Contour) / scale / scale;
        return total;
    });
}
