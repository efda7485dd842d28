// Turns the fields of a feature into the layer, the style and the extended data of its entities.
#ifndef VESICA_DXF_DRESS_H
#define VESICA_DXF_DRESS_H

#include "formats/dxf/style_tables.h"

typedef struct {
    const char *field;
    Value value;
} NamedValue;

typedef ARRAY(NamedValue) NamedValues;

/// What a writer keeps from one feature to the next.
typedef struct {
    StyleTables tables;
    Names patterns;           ///< Each name of a line type that was asked for, together with its dashes.
    Indices pattern_linetype; ///< For each of those, the line type that stands for it.
    const char *layer;        ///< For features that name none. It may be NULL.
    bool forces_layer;        ///< It is for the others too.
    double unit, given_unit;  ///< Patterns are converted as geometry is.
} Wardrobe;

typedef struct {
    const char *layer;
    Text style; ///< The tags that follow the layer's.
} Dress;

typedef struct {
    Dress main, holes;
    Text data;
    bool is_cut_short; ///< The extended data could not hold all.
} Outfit;

/// Makes the outfit in `scrap`, and adds its layers and line types to the tables. Unless `parts_holes`, the
/// fields on holes are data like any other.
Status wardrobe_dress(Wardrobe *wardrobe, Arena *scrap, NamedValues values, bool parts_holes, Outfit *outfit);

/// Adds the tags of a style, but for what it leaves to its layer.
void put_style(Text *text, Style style);

#endif
