// How an entity or a layer is drawn, and the fields that say so.
//
// `Color` is the colour that shows. The other fields hold what the entity and its layer state themselves,
// and are null where that is "by layer", or for a layer the default. So a plain drawing has none of them.
#ifndef VESICA_DXF_STYLE_H
#define VESICA_DXF_STYLE_H

#include "formats/drawing/drawing.h"
#include "formats/dxf/palette.h"

enum { NO_COLOUR = -1 };
enum { WEIGHT_BY_LAYER = -1, WEIGHT_BY_BLOCK = -2, DEFAULT_WEIGHT = -3 };
enum { MAX_DASHES = 32 };

/// The group codes of a style.
enum { LINETYPE_CODE = 6, DASH_SCALE_CODE = 48, INDEX_CODE = 62, WEIGHT_CODE = 370, TRUE_COLOUR_CODE = 420 };

typedef struct {
    int index;            ///< In the palette.
    int rgb;              ///< A true colour, which prevails, or NO_COLOUR.
    const char *linetype; ///< NULL for that of the layer.
    const char *dashes;   ///< Its pattern: lengths with spaces between, negative for gaps. NULL for none.
    int weight;           ///< In hundredths of a millimetre.
} Style;

#define BY_LAYER ((Style){COLOUR_BY_LAYER, NO_COLOUR, NULL, NULL, WEIGHT_BY_LAYER})
#define DEFAULT_STYLE ((Style){BLACK_OR_WHITE, NO_COLOUR, "Continuous", NULL, DEFAULT_WEIGHT})

/// All that decides how an entity looks.
typedef struct {
    Style own, layer;
    double dash_scale;
    int colour; ///< What the field `Color` says, or NO_COLOUR.
} Look;

#define PLAIN_LOOK ((Look){BY_LAYER, BY_LAYER, 1, NO_COLOUR})

/// `style`, with what it leaves to its layer taken from `layer`.
Style style_on_layer(Style style, Style layer);

/// The true colour that a style states, or NO_COLOUR.
int style_colour(Style style);

/// `style` in another colour: by its index if the palette has it, and otherwise as a true colour too.
Style style_recoloured(Style style, int rgb);

bool is_lineweight(double weight);

/// The true colour of a text such as "#ff8000", or NO_COLOUR.
int colour_of_text(const char *text);

/// Reads a pattern, and returns the number of its lengths, or 0 if the text is none.
int dashes_parse(const char *dashes, double lengths[MAX_DASHES]);

/// Converts a pattern, which may be NULL, between two units.
Status dashes_rescale(Arena *arena, const char **dashes, double from, double to);

/// Converts the patterns among a drawing's values.
Status drawing_rescale_dashes(vesica_drawing *drawing, double from, double to);

/// Whether a field holds part of a look. Its name may be in any case, or cut to a Shapefile's ten letters.
bool is_look_field(const char *field);

/// Takes a field into a look, if its value makes sense there. Returns true if the look then says all that
/// the field does. The look points to the value's text.
bool look_take(Look *look, const char *field, Value value);

/// Gives the drawing's last entity the fields of a look, but for those that it has. The look's texts must
/// last as long as the drawing.
Status look_add_values(Look look, vesica_drawing *drawing);

#endif
