// Recognizing the faces of a map that lenses make.
#ifndef VESICA_LENSES_LENS_FACE_H
#define VESICA_LENSES_LENS_FACE_H

#include "ops/labelled_map.h"

/// Whether a bounded face is no wider than a tolerance on average, and has no edges but those of lenses
/// within it. Where several lenses start at one vertex, they part each other.
bool face_is_in_lens(Scratch *scratch, const LabelledMap *labelled, Index face, double tolerance);

#endif
