// Layers as tests write them, and the pieces that calls on them give.
#ifndef VESICA_TESTS_LAYERS_H
#define VESICA_TESTS_LAYERS_H

#include "support/geometry.h"

/// Makes a layer of the geometries in a text, which are WKT parted by semicolons. NULL is an empty place.
vesica_layer *layer_of(vesica_context *context, const char *text);

/// A patchwork of `side` by `side` curved plots, whose neighbours share their boundaries. It is about
/// `side` units across, lies near `origin`, and is turned by `angle`.
vesica_layer *patchwork(vesica_context *context, uint64_t seed, int side, double origin, double angle);

/// `count` disks of radius 1 in a square that is `side` units across.
vesica_layer *heap_of_disks(vesica_context *context, uint64_t seed, int count, double side);

typedef struct {
    const char *parents; ///< Such as "0,-1". For a fault, its reason follows.
    Wkb wkb;
} Gathered;

typedef ARRAY(Gathered) Harvest;

/// Callbacks that append to a `Harvest`.
int gather_piece(void *harvest, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count);
int gather_fault(void *harvest, const char *reason, double x, double y, const unsigned char *wkb, size_t size,
                 const int64_t *features, size_t count);

/// "parents: WKT" for each piece, parted by semicolons.
const char *harvest_text(Harvest harvest);

double harvest_area(Harvest harvest);

/// Whether two harvests have the same pieces, bit for bit, in the same order or in any.
bool harvests_equal(Harvest a, Harvest b, bool in_any_order);

#endif
