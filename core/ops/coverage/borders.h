// What lies along the boundary of a face.
#ifndef VESICA_COVERAGE_BORDERS_H
#define VESICA_COVERAGE_BORDERS_H

#include "map/map.h"

/// How much of a face's boundary one feature lies along.
typedef struct {
    Index feature;
    double length;
} Border;

/// Lengths are summed in twice the precision, so that they do not depend on where a cycle starts. All batches
/// thus break a tie alike.
typedef struct {
    Indices halves;    ///< Those of the face.
    ARRAY(Border) all; ///< By rising feature. The last is that of NONE, if no feature lies along some edge.
    double perimeter, longest; ///< `longest` is among the borders of features.
    Pairs sides;
} Borders;

/// Replaces `halves` by those that have the face on their left.
Status face_list_halves(Arena *arena, const Map *map, Index face, Indices *halves);

typedef struct {
    Box box;
    double area, perimeter;
} FaceSize;

/// Measures a bounded face, to the same bits in any map that has it.
FaceSize face_measure(const Map *map, Index face);

/// The feature that counts as lying in a face, or NONE.
typedef Index (*OwnerFn)(const void *user, Index face);

/// Replaces the borders by those of a face.
Status borders_measure(Arena *arena, const Map *map, Index face, OwnerFn owner_of, const void *user,
                       Borders *borders);

/// The length of one feature's border, or 0.
double borders_length(const Borders *borders, Index feature);

#endif
