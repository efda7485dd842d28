// The blocks of a drawing, and the proof that inserting them ends soon.
#ifndef VESICA_DXF_BLOCKS_H
#define VESICA_DXF_BLOCKS_H

#include "formats/dxf/tags.h"

typedef struct {
    Entry record; ///< Its BLOCK.
    const char *name;
    Xyz base;
    Entry entities;
    bool is_external; ///< It refers to another file.

    enum { BLOCK_UNSEEN, BLOCK_OPEN, BLOCK_MEASURED } state;
    int depth;        ///< How many blocks lie within one another, from this one in.
    double expansion; ///< The tags that one copy stands for.
} DxfBlock;

/// In the order of their names.
typedef ARRAY(DxfBlock) Blocks;

Status blocks_read(Arena *arena, Blocks *blocks, Entry section);

/// The block that an INSERT names, in any letter case, or NULL.
DxfBlock *blocks_find(const Blocks *blocks, Entry insert);

/// Whether an entity has the name of a block under code 2: an INSERT, or a dimension or a table with its
/// picture.
bool entry_names_block(Entry entry);

/// The columns (code 70) or rows (71) of an INSERT's array. Copies without spacing are one.
int insert_repeats(Entry insert, int code);

/// Fails if inserting the blocks of `entities` would never end, or would pass a limit.
Status blocks_check(Blocks *blocks, const Tags *tags, Entry entities);

#endif
