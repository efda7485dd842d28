// What an INSERT tells of the entities in its block: its handle and its attributes.
#ifndef VESICA_DXF_INSERTS_H
#define VESICA_DXF_INSERTS_H

#include "formats/drawing/drawing.h"
#include "formats/dxf/tags.h"

typedef struct {
    const char *field;
    const char *text; ///< It lasts as long as the drawing.
} InsertValue;

/// Those of the inserts around an entity, from the outermost in.
typedef ARRAY(InsertValue) InsertValues;

/// Whether an entity of a block is only the blank for an attribute, which each INSERT fills in.
bool is_attribute_template(Entry entry);

/// Appends the handle of an INSERT in model space.
Status insert_add_handle(const Tags *tags, Entry insert, vesica_drawing *drawing, InsertValues *values);

/// Appends the attributes that follow an INSERT, and the constant ones among the entities of its block.
Status insert_add_attributes(const Tags *tags, Entry entries, vesica_drawing *drawing, InsertValues *values);
Status insert_add_constants(const Tags *tags, Entry block, vesica_drawing *drawing, InsertValues *values);

/// Gives the values to the drawing's last entity.
Status insert_give_values(const Tags *tags, InsertValues values, vesica_drawing *drawing);

#endif
