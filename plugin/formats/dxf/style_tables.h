// The layers and line types of a drawing, as they are read from its tables or gathered for them.
#ifndef VESICA_DXF_STYLE_TABLES_H
#define VESICA_DXF_STYLE_TABLES_H

#include "formats/dxf/names.h"
#include "formats/dxf/style.h"
#include "formats/dxf/tags.h"

/// Set its arena, and zero the rest. Names are UTF-8.
typedef struct {
    Arena *arena;
    Names layers, linetypes;
    ARRAY(Style) styles;        ///< For each layer.
    ARRAY(const char *) dashes; ///< For each line type.
} StyleTables;

/// Each of these adds a record with copies of its texts, unless there is one of that name, and finds its
/// place.
Status tables_add_layer(StyleTables *tables, const char *name, Style style, Index *place);
Status tables_add_linetype(StyleTables *tables, const char *name, const char *dashes, Index *place);

/// Adds the line types that every file has.
Status tables_add_reserved(StyleTables *tables);

/// Reads the TABLES section. Patterns are multiplied by `dash_scale`, which is the header's $LTSCALE.
Status tables_read(StyleTables *tables, const Tags *tags, Entry section, double dash_scale);

/// Finds the look of an entity on `layer`, which is as the file spells it. `insert` is the look of the INSERT
/// that holds the entity, or NULL. The texts of the look are those of the tables.
Status tables_find_look(StyleTables *tables, const Tags *tags, Text *scrap, Entry entity, const char *layer,
                        const Look *insert, Look *look);

/// `style` on `layer`, as it must be stated to look the same on the layer `actual`.
Style style_moved(Style style, Style layer, Style actual);

#endif
