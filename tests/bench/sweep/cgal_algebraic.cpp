// The peer: CGAL's exact arrangement of algebraic curves and bounded segments.
//
// Usage: cgal_algebraic XMIN YMIN XMAX YMAX < CURVES
//
// Each line of CURVES is `N` and then N terms `COEFFICIENT X_POWER Y_POWER`, with integer coefficients.
// For a bounded segment, `XMIN XMAX BRANCH` follows. The box and the bounds are integers or fractions.
// The output is JSON: the crossings strictly inside the box, the counts of the whole plane's map, and
// the processor time that building it took.
#include <CGAL/Arr_algebraic_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/CORE_BigInt.h>

#include <cmath>
#include <ctime>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

namespace
{

using Integer = CORE::BigInt;
using Traits = CGAL::Arr_algebraic_segment_traits_2<Integer>;
using Arrangement = CGAL::Arrangement_2<Traits>;
using Polynomial = Traits::Polynomial_2;
using Bound = Traits::Bound;
using Real = Traits::Algebraic_real_1;
using Segment = Traits::X_monotone_curve_2;

Bound bound_of(const std::string &text)
{
    const size_t slash = text.find('/');
    const std::string denominator = slash == std::string::npos ? "1" : text.substr(slash + 1);
    return Bound(Integer(text.substr(0, slash).c_str())) / Bound(Integer(denominator.c_str()));
}

Polynomial read_polynomial(std::istream &line)
{
    std::vector<std::pair<CGAL::Exponent_vector, Integer>> terms;
    int count = 0;
    line >> count;
    for (int term = 0; term < count; term++) {
        std::string coefficient;
        int x_power = 0, y_power = 0;
        line >> coefficient >> x_power >> y_power;
        terms.emplace_back(CGAL::Exponent_vector(x_power, y_power), Integer(coefficient.c_str()));
    }
    return CGAL::Polynomial_traits_d<Polynomial>::Construct_polynomial()(terms.begin(), terms.end());
}

/// Adds the `branch`-th point from below over a range, as one segment between each two events of the curve.
void add_bounded(const Traits &traits, const Traits::Curve_2 &curve, const Real &xmin, const Real &xmax,
                 int branch, std::vector<Segment> &segments)
{
    std::vector<Real> stops{xmin};
    for (int event = 0; event < curve.number_of_status_lines_with_event(); event++) {
        const Real x = curve.status_line_at_event(event).x();
        if (xmin < x && x < xmax)
            stops.push_back(x);
    }
    stops.push_back(xmax);
    for (size_t i = 0; i + 1 < stops.size(); i++) {
        const auto end_at = [&](const Real &x, bool is_left_end) {
            const auto line = curve.status_line_at_exact_x(x);
            int point = 0;
            for (int passed = 0; point + 1 < line.number_of_events(); point++) {
                const auto branches = line.number_of_incident_branches(point);
                passed += is_left_end ? branches.second : branches.first;
                if (passed > branch)
                    break;
            }
            return point;
        };
        const int left = end_at(stops[i], true), right = end_at(stops[i + 1], false);
        auto point = traits.construct_point_2_object();
        segments.emplace_back(point(stops[i], curve, left), point(stops[i + 1], curve, right), curve, branch,
                              left, right);
    }
}

void add_line(const Traits &traits, const std::string &text, std::vector<Traits::Curve_2> &curves,
              std::vector<Segment> &segments)
{
    std::istringstream line(text);
    const Traits::Curve_2 curve = traits.construct_curve_2_object()(read_polynomial(line));
    std::string xmin, xmax;
    int branch = 0;
    if (line >> xmin >> xmax >> branch)
        add_bounded(traits, curve, Real(bound_of(xmin)), Real(bound_of(xmax)), branch, segments);
    else
        curves.push_back(curve);
}

bool is_inside(const Traits::Point_2 &point, const std::vector<Bound> &box)
{
    if (point.x().compare(Real(box[0])) != CGAL::LARGER || point.x().compare(Real(box[2])) != CGAL::SMALLER)
        return false;
    // Comparing y exactly is slow, so it is done only next to a side.
    const double y = point.to_double().second, low = CGAL::to_double(box[1]), high = CGAL::to_double(box[3]);
    const double margin = (high - low) / 1024;
    if (std::abs(y - low) > margin && std::abs(y - high) > margin)
        return low < y && y < high;
    const auto compare_y = Traits::CKvA_2::instance().kernel().compare_y_2_object();
    return compare_y(point.xy(), box[1]) == CGAL::LARGER && compare_y(point.xy(), box[3]) == CGAL::SMALLER;
}

} // namespace

int main(int argc, char **argv)
try {
    if (argc != 5) {
        std::cerr << "usage: cgal_algebraic XMIN YMIN XMAX YMAX < CURVES\n";
        return 2;
    }
    const std::vector<Bound> box{bound_of(argv[1]), bound_of(argv[2]), bound_of(argv[3]), bound_of(argv[4])};
    const std::clock_t start = std::clock();
    const Traits traits;
    std::vector<Traits::Curve_2> curves;
    std::vector<Segment> segments;
    for (std::string line; std::getline(std::cin, line);)
        if (!line.empty())
            add_line(traits, line, curves, segments);
    Arrangement arrangement(&traits);
    CGAL::insert(arrangement, curves.begin(), curves.end());
    CGAL::insert(arrangement, segments.begin(), segments.end());
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;

    long crossings = 0;
    for (auto vertex = arrangement.vertices_begin(); vertex != arrangement.vertices_end(); ++vertex)
        crossings += vertex->degree() > 2 && is_inside(vertex->point(), box);
    std::cout << "{\"crossings\": " << crossings << ", \"vertices\": " << arrangement.number_of_vertices()
              << ", \"edges\": " << arrangement.number_of_edges()
              << ", \"faces\": " << arrangement.number_of_faces() << ", \"seconds\": " << seconds << "}\n";
    return 0;
} catch (...) {
    std::cerr << "CGAL could not arrange the curves\n";
    return 1;
}
