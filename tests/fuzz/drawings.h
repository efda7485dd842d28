// What the fuzzers of drawings share.
#ifndef VESICA_TESTS_FUZZ_DRAWINGS_H
#define VESICA_TESTS_FUZZ_DRAWINGS_H

#include "fuzz.h"

#include "formats/drawing/drawing.h"

/// Larger drawings only repeat what smaller ones try.
enum { MAX_POINTS = 200, MAX_CONTROLS = 40 };

/// A fit so coarse that it takes few arcs, or 0 for a drawing that is too large.
static inline double coarse_error(const vesica_drawing *drawing)
{
    double error = 1e-3;
    size_t controls = 0;
    for (Index i = 0; i < drawing->curves.count; i++) {
        error = fmax(error, box_size(drawing->curves.at[i]->box) / 1000);
        controls += 1 + drawing->curves.at[i]->spline.count;
    }
    return drawing->geometry.points.count <= MAX_POINTS && controls <= MAX_CONTROLS ? error : 0;
}

/// The provenance of a drawing's own feature, which has `count` segments. Free it.
static inline double *own_provenance(int64_t feature, size_t count)
{
    double *rows = calloc(count + 1, VESICA_PROVENANCE_COLUMNS * sizeof *rows);
    for (size_t k = 0; k < count; k++)
        memcpy(rows + k * VESICA_PROVENANCE_COLUMNS,
               (double[]){(double)k, 0, (double)feature, (double)k, 0, 1},
               VESICA_PROVENANCE_COLUMNS * sizeof *rows);
    return rows;
}

#endif
