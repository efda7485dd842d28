// What the timing programs share. Each is run as `PROGRAM WORK INPUT METHOD [THREADS [RUNS]]`, and prints the
// least processor time and the least elapsed time of its runs, a measure of the result, and its peak memory
// in megabytes. The measure is the area, or if INPUT is points their number. Without RUNS, it runs for about
// two seconds.
//
// WORK is one of these, in one argument or two:
//   intersection, clip   of two layers
//   dissolve             of INPUT
//   boolean OP           of each geometry of INPUT with the one at its place in METHOD, where OP is
//                        intersection, union, difference or sym-difference
//   pairs                the same, taking the four operations in turn
//   valid                whether each geometry of INPUT is valid, which measures as the number that are
//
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
    int threads = 1, runs = 0;

    Workload(int argc, char **argv)
    {
        std::vector<std::string> words(argv + 1, argv + argc);
        if (words.size() > 1 && words[0] == "boolean") {
            words[1] = "boolean " + words[1];
            words.erase(words.begin());
        }
        if (words.size() < 3 || !take_work(words[0])) {
            (void)std::fputs("usage: PROGRAM WORK INPUT METHOD [THREADS [RUNS]]\n", stderr);
            std::exit(2);
        }
        input = read_geometries(words[1].c_str());
        method = read_geometries(words[2].c_str());
        if (words.size() > 3)
            threads = static_cast<int>(std::strtol(words[3].c_str(), nullptr, 10));
        if (words.size() > 4)
            runs = static_cast<int>(std::strtol(words[4].c_str(), nullptr, 10));
    }

    /// The Boolean of a pair, counting the operations in the order above.
    size_t operation(size_t pair) const
    {
        return named_operation < 0 ? pair % 4 : static_cast<size_t>(named_operation);
    }

    bool is_of_points() const
    {
        return !input.empty() && input[0][1] == 1;
    }

  private:
    int named_operation = -1;

    bool take_work(const std::string &name)
    {
        const std::string operations[] = {"intersection", "union", "difference", "sym-difference"};
        for (int i = 0; i < 4; i++)
            if (name == "boolean " + operations[i])
                named_operation = i;
        work = named_operation < 0 ? name : "pairs";
        return work == "intersection" || work == "clip" || work == "dissolve" || work == "pairs" ||
               work == "valid";
    }
};

/// Unlike the peak that `getrusage` gives, this does not start at that of the parent process.
inline double peak_megabytes()
{
    std::ifstream status("/proc/self/status");
    double kilobytes = 0;
    for (std::string word; status >> word;)
        if (word == "VmHWM:")
            status >> kilobytes;
    return kilobytes / 1024;
}

/// Times `run` after each untimed `prepare`. `measure` is of the last result.
template <class Prepare, class Run, class Measure>
void time_runs(const Workload &load, Prepare prepare, Run run, Measure measure)
{
    using Clock = std::chrono::steady_clock;
    double least_cpu = 1e9, least_elapsed = 1e9, spent = 0;
    for (int runs = 0; load.runs ? runs < load.runs : runs < 100 && spent < (runs < 3 ? 6 : 2); runs++) {
        prepare();
        std::clock_t cpu = std::clock();
        Clock::time_point start = Clock::now();
        run();
        double elapsed = std::chrono::duration<double>(Clock::now() - start).count();
        least_cpu = std::min(least_cpu, static_cast<double>(std::clock() - cpu) / CLOCKS_PER_SEC);
        least_elapsed = std::min(least_elapsed, elapsed);
        spent += elapsed;
    }
    double megabytes = peak_megabytes(); // Measuring a result can take more than making it.
    std::printf("%.6g %.6g %.17g %.6g\n", least_cpu, least_elapsed, measure(), megabytes);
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
