// time_shortcut SHORTCUT MEGABYTES WORK A B
//
// Prints the seconds that some work takes on one thread with a shortcut on and off, and whether the shortcut
// ran. WORK is clip, dissolve, intersects, or the distance of a buffer. A and B hold WKB, each after its size
// in 4 bytes.
#include "base/shortcuts.h"
#include "layers/layer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_RUNS = 20, ENOUGH_SECONDS = 1 };

static const char *const NAMES[SHORTCUT_COUNT] = {
    [SHORTCUT_ZERO_HEIGHTS] = "heights",
    [SHORTCUT_COLLAPSE] = "collapse",
    [SHORTCUT_TRIM] = "trim",
    [SHORTCUT_INTERIOR_MASK] = "mask",
    [SHORTCUT_CASCADE] = "cascade",
    [SHORTCUT_TIERS] = "tiers",
    [SHORTCUT_BANDS] = "bands",
    [SHORTCUT_SIMPLE_RING] = "ring",
    [SHORTCUT_LOCATE_POINTS] = "locate",
    [SHORTCUT_CLEAR_CUTS] = "cuts",
    [SHORTCUT_PILES] = "piles",
    [SHORTCUT_WITNESSES] = "witnesses",
    [SHORTCUT_PRUNE] = "prune",
    [SHORTCUT_SIMPLE_OFFSET] = "offset",
};

static void require(bool condition, const char *complaint)
{
    if (condition)
        return;
    (void)fprintf(stderr, "time_shortcut: %s\n", complaint);
    exit(EXIT_FAILURE);
}

static vesica_layer *read_layer(vesica_context *context, const char *path)
{
    vesica_layer *layer;
    FILE *file = fopen(path, "rb");
    require(file && !vesica_layer_new(context, &layer), "cannot read a layer");
    for (uint32_t size; fread(&size, sizeof size, 1, file) == 1;) {
        void *wkb = malloc(size);
        require(wkb && fread(wkb, size, 1, file) == 1 && !vesica_layer_add(context, layer, wkb, size),
                "cannot read a feature");
        free(wkb);
    }
    (void)fclose(file);
    return layer;
}

static int drop_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    (void)user, (void)wkb, (void)size, (void)parents, (void)count;
    return 0;
}

/// Asks of each feature of `a` and the one at its place in `b`, which starts again if it is shorter.
static vesica_status ask_in_pairs(vesica_context *context, const vesica_layer *a, const vesica_layer *b)
{
    vesica_status status = VESICA_OK;
    for (Index i = 0; i < a->geometries.count && status == VESICA_OK; i++) {
        Stored first = a->geometries.at[i], second = b->geometries.at[i % b->geometries.count];
        status = vesica_predicate(context, VESICA_INTERSECTS, first.memory, first.size, second.memory,
                                  second.size, &(int){0});
    }
    return status;
}

static double seconds_of(vesica_context *context, const char *work, vesica_layer *a, vesica_layer *b)
{
    clock_t start = clock();
    vesica_status status;
    if (strcmp(work, "clip") == 0)
        status = vesica_layer_overlay(context, VESICA_OVERLAY_CLIP, a, b, drop_piece, NULL);
    else if (strcmp(work, "intersects") == 0)
        status = ask_in_pairs(context, a, b);
    else if (strcmp(work, "dissolve") == 0)
        status = vesica_layer_dissolve(context, a, NULL, drop_piece, NULL);
    else
        status = vesica_layer_buffer(context, a, &(double){strtod(work, NULL)}, 1, VESICA_JOIN_ROUND,
                                     VESICA_CAP_ROUND, 5, 0, drop_piece, NULL);
    require(status == VESICA_OK, vesica_context_error(context));
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

int main(int argc, char **argv)
{
    require(argc == 6, "give SHORTCUT MEGABYTES WORK A B");
    int shortcut = 0;
    while (shortcut < SHORTCUT_COUNT && strcmp(NAMES[shortcut], argv[1]) != 0)
        shortcut++;
    require(shortcut < SHORTCUT_COUNT, "there is no such shortcut");
    Shortcuts shortcuts = {0};
    vesica_context *context = vesica_context_new();
    require(context && !vesica_context_set_threads(context, 1) &&
                !vesica_context_set_memory(context, strtoull(argv[2], NULL, 10) << 20),
            "cannot make a context");
    context->task.shortcuts = &shortcuts;
    vesica_layer *a = read_layer(context, argv[4]), *b = read_layer(context, argv[5]);

    double least[2] = {INFINITY, INFINITY}, spent = 0;
    for (int run = 0; run < MAX_RUNS && spent < ENOUGH_SECONDS; run++) {
        for (int is_off = 0; is_off < 2; is_off++) {
            shortcuts.is_off[shortcut] = is_off;
            double seconds = seconds_of(context, argv[3], a, b);
            least[is_off] = lesser(least[is_off], seconds);
            spent += seconds;
        }
    }
    printf("%g %g %d\n", least[0], least[1], (int)shortcuts.has_run[shortcut]);
    vesica_layer_free(a);
    vesica_layer_free(b);
    vesica_context_free(context);
    return EXIT_SUCCESS;
}
