// The entities of a drawing that are not geometry, such as text and dimensions, ready for another file.
//
// The reader marks them as it goes. They are then copied with all that they refer to, under new handles. A
// block that holds geometry too is copied without that, since its geometry has become features.
#ifndef VESICA_DXF_OTHER_H
#define VESICA_DXF_OTHER_H

#include "formats/dxf/blocks.h"
#include "formats/dxf/write.h"

/// The parts of a file that get records. The objects of each dictionary are listed in a part of their own.
typedef enum {
    PART_CLASSES,
    PART_STYLES,
    PART_APPLICATIONS,
    PART_DIMENSION_STYLES,
    PART_BLOCK_RECORDS,
    PART_BLOCKS,
    PART_MODEL_SPACE,
    PART_PAPER_SPACE,
    PART_ROOT_ENTRIES,
    PART_OBJECTS,
    PART_COUNT
} FilePart;

struct OtherEntities {
    Text parts[PART_COUNT];
    size_t counts[PART_COUNT];     ///< Of the records in each table.
    bool has_standard[PART_COUNT]; ///< Whether one of them is named Standard.
    Index linetype_count;          ///< Each line type `i` below this has `OTHER_LINETYPE_HANDLES + i`.
    bool is_incomplete;            ///< A block held an entity that cannot be copied.
    uint64_t next_handle;
};

/// The writer's own handles stay below these, since a file is at most 2 GiB.
#define OTHER_LINETYPE_HANDLES ((uint64_t)1 << 28)
#define OTHER_HANDLES ((uint64_t)1 << 29)

/// How much of a block is copied. One block may be needed in each way.
typedef enum {
    SHARE_WHOLE,       ///< All, as for the picture of a dimension.
    SHARE_OTHER,       ///< What is not geometry. Model space is copied in this way.
    SHARE_OTHER_NAMED, ///< The same but for layer 0, where the INSERT is on a layer that is not being read.
    SHARE_COUNT
} Share;

typedef struct {
    Entry classes, tables, blocks, entities;
} Sections;

/// Which entities are to be copied.
typedef struct {
    const Tags *tags;
    const Blocks *blocks;
    /// For each tag that starts a record and each share: 0, or 1 more than the share of the block it inserts.
    unsigned char (*marks)[SHARE_COUNT];
} Selection;

Status selection_init(Selection *selection, const Tags *tags, const Blocks *blocks);

/// Marks an entity as part of a share of its block, with the share of the block that it inserts, if any.
/// Returns false if it cannot be copied.
bool selection_add(Selection *selection, Entry entity, Share share, Share inserted);

/// What a drawing keeps of its file for that.
struct OtherSource {
    Tags tags;
    Blocks blocks;
    Sections sections;
    StyleTables styles;
    Selection selection;
    double unit; ///< That of the file, whatever the drawing is converted to.
};

/// Copies the marked entities in `unit`, or as they are if that is 0. Their layers and line types join
/// `styles`, whose arena holds the copies too.
Status other_copy(Arena *scrap, const OtherSource *source, double unit, StyleTables *styles,
                  OtherEntities *other);

#endif
