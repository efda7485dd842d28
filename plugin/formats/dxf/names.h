// Sets of names, such as those of layers, in which letter case makes no difference.
#ifndef VESICA_DXF_NAMES_H
#define VESICA_DXF_NAMES_H

#include "formats/text.h"

/// A zeroed set is empty. It must always grow in the same arena.
typedef struct {
    ARRAY(const char *) list; ///< In the order in which they came, and as each was first spelled.
    Index *slots;             ///< A hash table of places in that list, never more than half full.
    size_t slot_count;
} Names;

/// The place of a name in the list, or NONE.
Index names_find(const Names *names, const char *name);

/// Finds the place of a name, after adding a copy of it if it is new.
Status names_add(Arena *arena, Names *names, const char *name, Index *place);

/// Adds a name, or if that is taken, the name with a number after it. `LAST(names->list)` is the outcome.
Status names_add_distinct(Arena *arena, Names *names, const char *name);

/// Whether AutoCAD bars a character from names.
static inline bool is_barred_in_names(char character)
{
    return (unsigned char)character < ' ' || strchr("<>/\\\":;?*|=,`^", character);
}

#endif
