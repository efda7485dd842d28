// Times Vesica through its ABI. Layers are filled beforehand, and indexed on the clock.
#include "vesica.h"
#include "workload.h"

#include <memory>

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

void refill(vesica_layer **layer, const std::vector<Wkb> &geometries)
{
    vesica_layer_free(*layer);
    check(vesica_layer_new(context, layer));
    for (const Wkb &wkb : geometries)
        check(vesica_layer_add(context, *layer, wkb.data(), wkb.size()));
}

struct Result {
    std::unique_ptr<unsigned char, void (*)(void *)> wkb;
    size_t size;
};

/// A piece lasts only for its callback, so it is copied.
int keep(void *results, const unsigned char *wkb, size_t size, const int64_t *, size_t)
{
    auto *copy = static_cast<unsigned char *>(std::memcpy(std::malloc(size), wkb, size));
    static_cast<std::vector<Result> *>(results)->push_back({{copy, std::free}, size});
    return 0;
}

void combine_pairs(const Workload &load, std::vector<Result> &results)
{
    for (size_t i = 0; i < load.input.size(); i++) {
        unsigned char *wkb;
        size_t size;
        check(vesica_boolean(context, static_cast<vesica_boolean_op>(load.operation(i)), load.input[i].data(),
                             load.input[i].size(), load.method[i].data(), load.method[i].size(), &wkb,
                             &size));
        results.push_back({{wkb, vesica_free}, size});
    }
}

int count_valid(const std::vector<Wkb> &geometries)
{
    int count = 0, is_valid;
    for (const Wkb &wkb : geometries) {
        check(vesica_is_valid(context, wkb.data(), wkb.size(), &is_valid, nullptr, nullptr));
        count += is_valid;
    }
    return count;
}

double area_of(const std::vector<Result> &results)
{
    double total = 0, area;
    for (const Result &result : results) {
        check(vesica_area(context, result.wkb.get(), result.size, &area));
        total += area;
    }
    return total;
}

} // namespace

int main(int argc, char **argv)
{
    Workload load(argc, argv);
    vesica_layer *input = nullptr, *method = nullptr;
    std::vector<Result> results;
    int valid = 0;
    check(vesica_context_set_threads(context, load.threads));
    auto prepare = [&] {
        results.clear();
        if (load.work != "pairs" && load.work != "valid") {
            refill(&input, load.input);
            refill(&method, load.method);
        }
    };
    auto run = [&] {
        if (load.work == "pairs")
            combine_pairs(load, results);
        else if (load.work == "valid")
            valid = count_valid(load.input);
        else if (load.work == "dissolve")
            check(vesica_layer_dissolve(context, input, nullptr, keep, &results));
        else
            check(vesica_layer_overlay(
                context, load.work == "clip" ? VESICA_OVERLAY_CLIP : VESICA_OVERLAY_INTERSECTION, input,
                method, keep, &results));
    };
    time_runs(load, prepare, run, [&] {
        if (load.work == "valid")
            return static_cast<double>(valid);
        return load.is_of_points() ? static_cast<double>(results.size()) : area_of(results);
    });
    vesica_layer_free(input);
    vesica_layer_free(method);
    vesica_context_free(context);
}
