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

/// The block record of model space, which owns every entity, and the first handle that is free.
enum { MODEL_SPACE_HANDLE = 0x10, FIRST_FREE_HANDLE = 0x20 };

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

/// What a file says beside its entities.
typedef struct {
    int units;
    Box extent;
    const StyleTables *styles;
    uint64_t next_handle;
} Contents;

/// Appends what goes before the first entity, and what goes after the last.
void write_opening(Text *text, const Contents *contents);
void write_closing(Text *text);

#endif
