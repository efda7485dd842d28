// The cascade: what attributes, style sheets and `style` say of each element.
#ifndef VESICA_SVG_CASCADE_H
#define VESICA_SVG_CASCADE_H

#include "formats/svg/document.h"
#include "formats/svg/values.h"

/// The properties that bear on what is cut. An element inherits those before STYLE_IS_REMOVED.
typedef enum {
    STYLE_FILL, ///< A `Paint`, like the next two.
    STYLE_STROKE,
    STYLE_COLOR,
    STYLE_IS_EVEN_ODD,
    STYLE_IS_HIDDEN,
    STYLE_IS_REMOVED,
    STYLE_IS_TRANSPARENT,
    STYLE_IS_CLIPPED,
    STYLE_IS_MASKED,
    STYLE_TRANSFORM, ///< Its place among the transforms of `Styles`.
    STYLE_COUNT
} StyleProperty;

enum { UNSTATED = INT32_MIN };

/// For each property a value, or UNSTATED.
typedef struct {
    int32_t of[STYLE_COUNT];
} Style;

typedef struct {
    Transform transform;
    bool is_read;
} StatedTransform;

typedef struct {
    Style *stated; ///< For each element.
    ARRAY(StatedTransform) transforms;
    int64_t unread_rules; ///< Those that matter, and whose selectors are too intricate or that are imported.
} Styles;

Status cascade_read(const Document *document, Styles *styles);

/// What the root inherits.
#define INITIAL_STYLE                                                                                        \
    ((Style){{[STYLE_FILL] = PAINT_UNNAMED, [STYLE_STROKE] = PAINT_NONE, [STYLE_COLOR] = PAINT_UNNAMED}})

/// The style of an element within its parent. Only its transform may be UNSTATED.
Style cascade_inherit(Style parent, Style stated);

/// The colour of the stroke, or else of the fill. It is negative if neither names one.
Paint cascade_colour(Style style);

#endif
