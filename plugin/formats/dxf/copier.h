// The state of copying other entities, which other.c shares with other_tags.c.
#ifndef VESICA_DXF_COPIER_H
#define VESICA_DXF_COPIER_H

#include "formats/dxf/other.h"
#include "formats/dxf/records.h"

/// A block, a record of a table or an object, of which a copy is needed.
typedef struct {
    Entry entry;
    Share share;
} Need;

typedef struct {
    Selection *selection;
    const Tags *tags;
    const OtherSource *source;
    double unit;
    StyleTables *styles; ///< Those of the output.
    OtherEntities *other;
    Records records;
    ARRAY(Need) needs;
    const char *(*block_names)[SHARE_COUNT]; ///< For each block, the names of its copies.
    Names taken_block_names, applications, types;
    Text name; ///< For decoding.
} Copier;

/// Where a record's copy goes.
typedef struct {
    Text *text;
    Share share;
    uint64_t owner;
} Target;

/// A copy's handle follows from the place of the original. The two after it are the copy's too.
uint64_t copier_handle(const Copier *copier, Entry entry, Share share);

/// Each of these makes sure that the output will have something, which is named as in the file.
Status copier_need_layer(Copier *copier, const char *name);
Status copier_need_linetype(Copier *copier, const char *name, uint64_t *handle);
Status copier_need_application(Copier *copier, const char *name);
Status copier_need_block(Copier *copier, const DxfBlock *block, Share share, const char **name);

/// The same for whatever a pointer leads to. `handle` is 0 if that is not copied.
Status copier_need_record(Copier *copier, const Record *record, Share share, uint64_t *handle);

/// Copies an entity, a record of a table or an object.
Status copy_record(Copier *copier, Entry entry, Target target);

/// Copies a tag that refers to nothing.
void copy_plain_tag(const Copier *copier, Text *text, Tag tag);

#endif
