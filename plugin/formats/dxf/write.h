// Writes DXF of release 2010, as text in UTF-8.
#ifndef VESICA_DXF_WRITE_H
#define VESICA_DXF_WRITE_H

#include "algebraic/parametric.h"
#include "formats/dxf/degrees.h"
#include "formats/dxf/style_tables.h"

/// Returns false if the value had to be cut short.
bool put_text(Text *text, int code, const char *value);
void put_integer(Text *text, int code, int64_t value);
void put_number(Text *text, int code, double value);
void put_handle(Text *text, int code, uint64_t handle);
void put_xy(Text *text, int code, Xyz point);
void put_xyz(Text *text, int code, Xyz point);

/// A tag whose value is a number. One that is none is written as 0.
void put_numeric(Text *text, Tag tag);

/// The tables in their order, by their handles.
typedef enum {
    TABLE_VPORT = 1,
    TABLE_LTYPE,
    TABLE_LAYER,
    TABLE_STYLE,
    TABLE_VIEW,
    TABLE_UCS,
    TABLE_APPID,
    TABLE_DIMSTYLE,
    TABLE_BLOCK_RECORD
} Table;

/// The block records that own entities, the root of all objects, and the first handle that is free.
enum { MODEL_SPACE_HANDLE = 0x10, PAPER_SPACE_HANDLE, ROOT_HANDLE, FIRST_FREE_HANDLE = 0x20 };

/// Each of these begins an entry. `class` may be NULL.
void put_object(Text *text, const char *type, uint64_t handle, uint64_t owner, const char *class);
void put_record(Text *text, Table table, const char *name, uint64_t handle);

typedef struct {
    const char *name, *path; ///< The path is that of an external reference, or empty.
    int flags;
    Xyz base;
    uint64_t record, handle; ///< That of its ENDBLK is the next.
} BlockHead;

void put_block_start(Text *text, BlockHead head);
void put_block_end(Text *text, BlockHead head);

typedef struct {
    Text *text;
    uint64_t next_handle;
    Arena *scrap; ///< For what writing one geometry takes.
    const char *layer;
    const Text *style; ///< The tags that follow the layer.
    const Text *data;  ///< The extended data of each entity.
    bool has_lost_heights;
} EntityWriter;

/// Appends the entities of each point, line and polygon of a geometry.
Status write_entities(EntityWriter *writer, const Geometry *geometry);

typedef struct OtherEntities OtherEntities;

/// What a file says beside its entities.
typedef struct {
    int units;
    Box extent;
    const StyleTables *styles;
    const OtherEntities *other;
    uint64_t next_handle;
} Contents;

/// Appends what goes before the first entity, and what goes after the last.
void write_opening(Text *text, const Contents *contents);
void write_closing(Text *text, const Contents *contents);

#endif
