// time_prepared AREA QUESTIONS
//
// Prepares the first geometry of AREA, and asks `intersects` and then `contains` of each one of QUESTIONS.
// Both are asked of WKB, which is read on the clock, and of what was read beforehand: coordinates for points,
// and otherwise a prepared geometry for Vesica and a geometry for GEOS. For each of these four it prints a
// line: the least nanoseconds of processor time for a question, for Vesica and for GEOS, and how many of
// their answers are yes.
#include "../engine/workload.h"
#include "vesica.h"

#include <dlfcn.h>
#include <geos_c.h>

namespace
{

vesica_context *context = vesica_context_new();
GEOSContextHandle_t geos = GEOS_init_r();

void check(vesica_status status)
{
    if (status != VESICA_OK) {
        (void)std::fprintf(stderr, "%s\n", vesica_context_error(context));
        std::exit(1);
    }
}

struct Operand {
    Wkb wkb;
    vesica_prepared *prepared = nullptr;
    GEOSGeometry *geometry;
    bool is_point;
    double x = 0, y = 0;

    explicit Operand(const Wkb &given)
        : wkb(given), geometry(GEOSGeomFromWKB_buf_r(geos, given.data(), given.size())),
          is_point(given[1] == 1)
    {
        if (is_point)
            (void)(GEOSGeomGetX_r(geos, geometry, &x) + GEOSGeomGetY_r(geos, geometry, &y));
        else
            check(vesica_prepared_new(context, wkb.data(), wkb.size(), &prepared));
    }
};

struct Timing {
    double least = 1e18;
    int count = 0;

    template <class Ask> void run(const std::vector<Operand> &questions, Ask ask)
    {
        constexpr std::clock_t LEAST_SPELL = CLOCKS_PER_SEC / 200;
        double asked = 0;
        std::clock_t start = std::clock(), spent = 0;
        for (; spent < LEAST_SPELL; spent = std::clock() - start) {
            count = 0;
            for (const Operand &question : questions)
                count += ask(question);
            asked += static_cast<double>(questions.size());
        }
        least = std::min(least, 1e9 * static_cast<double>(spent) / CLOCKS_PER_SEC / asked);
    }
};

/// The two take turns, so that both meet the same load.
template <class Ours, class Theirs>
void compare(const std::vector<Operand> &questions, Ours ours, Theirs theirs)
{
    Timing our, their;
    for (int turn = 0; turn < 5; turn++) {
        our.run(questions, ours);
        their.run(questions, theirs);
    }
    std::printf("%g %g %d %d\n", our.least, their.least, our.count, their.count);
}

void time_predicate(vesica_predicate_op op, const Operand &area, const std::vector<Operand> &questions)
{
    using AskOfPoint = char (*)(GEOSContextHandle_t, const GEOSPreparedGeometry *, double, double);
    const GEOSPreparedGeometry *prepared = GEOSPrepare_r(geos, area.geometry);
    auto ask = op == VESICA_INTERSECTS ? GEOSPreparedIntersects_r : GEOSPreparedContains_r;
    auto ask_of_point = reinterpret_cast<AskOfPoint>( // GEOS has these from 3.12 on.
        dlsym(RTLD_DEFAULT,
              op == VESICA_INTERSECTS ? "GEOSPreparedIntersectsXY_r" : "GEOSPreparedContainsXY_r"));
    GEOSWKBReader *reader = GEOSWKBReader_create_r(geos);
    int holds = 0;
    auto ours_of_wkb = [&](const Operand &b) {
        check(vesica_prepared_predicate(context, op, area.prepared, b.wkb.data(), b.wkb.size(), &holds));
        return holds;
    };
    auto theirs_of_wkb = [&](const Operand &b) {
        GEOSGeometry *geometry = GEOSWKBReader_read_r(geos, reader, b.wkb.data(), b.wkb.size());
        bool answer = ask(geos, prepared, geometry) == 1;
        GEOSGeom_destroy_r(geos, geometry);
        return answer;
    };
    auto ours = [&](const Operand &b) {
        check(b.is_point ? vesica_prepared_predicate_xy(context, op, area.prepared, b.x, b.y, &holds)
                         : vesica_prepared_predicate_pair(context, op, area.prepared, b.prepared, &holds));
        return holds;
    };
    auto theirs = [&](const Operand &b) {
        return (b.is_point && ask_of_point ? ask_of_point(geos, prepared, b.x, b.y)
                                           : ask(geos, prepared, b.geometry)) == 1;
    };
    compare(questions, ours_of_wkb, theirs_of_wkb);
    compare(questions, ours, theirs);
    GEOSWKBReader_destroy_r(geos, reader);
    GEOSPreparedGeom_destroy_r(geos, prepared);
}

} // namespace

int main(int argc, char **argv)
{
    if (argc != 3) {
        (void)std::fputs("usage: time_prepared AREA QUESTIONS\n", stderr);
        return 2;
    }
    Operand area(read_geometries(argv[1])[0]);
    std::vector<Operand> questions;
    for (const Wkb &wkb : read_geometries(argv[2]))
        questions.emplace_back(wkb);
    time_predicate(VESICA_INTERSECTS, area, questions);
    time_predicate(VESICA_CONTAINS, area, questions);
}
