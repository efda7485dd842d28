// What the timing programs share. Each is run as `PROGRAM WORK INPUT METHOD [THREADS]`, and prints the
// least processor time and the least elapsed time of its runs, and the area of the result.
//
// WORK is `intersection` or `clip` of two layers, `dissolve` of INPUT, or `pairs`: a Boolean of each
// geometry of INPUT with the one at its place in METHOD, taking the four operations in turn.
// A file is geometries as little-endian WKB, each after its size in 32 bits.
#ifndef VESICA_BENCH_WORKLOAD_H
#define VESICA_BENCH_WORKLOAD_H

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <fstream>
#include <string>
#include <vector>

using Wkb = std::vector<unsigned char>;

inline std::vector<Wkb> read_geometries(const char *path)
{
    std::vector<Wkb> geometries;
    std::ifstream file(path, std::ios::binary);
    for (uint32_t size; file.read(reinterpret_cast<char *>(&size), sizeof size);) {
        geometries.emplace_back(size);
        file.read(reinterpret_cast<char *>(geometries.back().data()), size);
    }
    return geometries;
}

struct Workload {
    std::string work;
    std::vector<Wkb> input, method;
    int threads = 1;

    Workload(int argc, char **argv)
    {
        if (argc < 4) {
            (void)std::fputs("usage: PROGRAM WORK INPUT METHOD [THREADS]\n", stderr);
            std::exit(2);
        }
        work = argv[1];
        input = read_geometries(argv[2]);
        method = read_geometries(argv[3]);
        if (argc > 4)
            threads = static_cast<int>(std::strtol(argv[4], nullptr, 10));
    }
};

/// Times `run` after each untimed `prepare`, for about two seconds. `area` measures the last result.
template <class Prepare, class Run, class Area> void time_runs(Prepare prepare, Run run, Area area)
{
    using Clock = std::chrono::steady_clock;
    double least_cpu = 1e9, least_elapsed = 1e9, spent = 0;
    for (int runs = 0; runs < 100 && spent < (runs < 3 ? 6 : 2); runs++) {
        prepare();
        std::clock_t cpu = std::clock();
        Clock::time_point start = Clock::now();
        run();
        double elapsed = std::chrono::duration<double>(Clock::now() - start).count();
        least_cpu = std::min(least_cpu, static_cast<double>(std::clock() - cpu) / CLOCKS_PER_SEC);
        least_elapsed = std::min(least_elapsed, elapsed);
        spent += elapsed;
    }
    std::printf("%.6g %.6g %.17g\n", least_cpu, least_elapsed, area());
}

/// Reads the words of WKB that is known to be sound, in two dimensions.
struct WkbWords {
    const unsigned char *at;

    template <class Word> Word take()
    {
        Word word;
        std::memcpy(&word, at, sizeof word);
        at += sizeof word;
        return word;
    }

    uint32_t take_type()
    {
        at++;
        return take<uint32_t>();
    }
};

#endif
