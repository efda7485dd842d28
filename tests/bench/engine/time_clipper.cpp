// Times Clipper on `pairs` of polygons without holes. They are scaled to integers beforehand, within the
// range for which it uses its fast arithmetic. Results are trees, since those say which hole is whose.
#include "workload.h"

#include <polyclipping/clipper.hpp>

using namespace ClipperLib;

namespace
{

constexpr double SCALE = 1e6;

Paths parse(const std::vector<Wkb> &layer)
{
    Paths shells;
    for (const Wkb &wkb : layer) {
        WkbWords words{wkb.data()};
        words.take_type();
        words.take<uint32_t>();
        shells.emplace_back(words.take<uint32_t>() - 1);
        for (IntPoint &point : shells.back()) {
            point.X = static_cast<cInt>(words.take<double>() * SCALE);
            point.Y = static_cast<cInt>(words.take<double>() * SCALE);
        }
    }
    return shells;
}

} // namespace

int main(int argc, char **argv)
{
    Workload load(argc, argv);
    Paths input = parse(load.input), method = parse(load.method);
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
            clipper.AddPath(input[i], ptSubject, true);
            clipper.AddPath(method[i], ptClip, true);
            clipper.Execute(booleans[i % 4], results[i]);
        }
    };
    time_runs(prepare, run, [&] {
        double total = 0;
        for (const PolyTree &result : results)
            for (const PolyNode *node = result.GetFirst(); node; node = node->GetNext())
                total += Area(node->Contour) / SCALE / SCALE;
        return total;
    });
}
