// The AutoCAD Color Index: 255 colours by number. A true colour is 0xrrggbb.
#ifndef VESICA_DXF_PALETTE_H
#define VESICA_DXF_PALETTE_H

/// Colour 7 is black on paper and white on a dark screen. It counts as black.
enum { COLOUR_BY_BLOCK = 0, BLACK_OR_WHITE = 7, LAST_COLOUR = 255, COLOUR_BY_LAYER = 256 };

/// The true colour of an index from 1 to 255.
int palette_colour(int index);

/// The first of the indices that are nearest to a true colour.
int palette_nearest(int rgb);

#endif
