// Writes DXF of release 2010, as text in UTF-8.
#ifndef VESICA_DXF_WRITE_H
#define VESICA_DXF_WRITE_H

#include "dxf/freeform.h"

/// Returns false if the value had to be cut short.
bool put_text(Buffer *text, int code, const char *value);
void put_integer(Buffer *text, int code, int64_t value);
void put_number(Buffer *text, int code, double value);
void put_handle(Buffer *text, int code, uint64_t handle);
void put_xy(Buffer *text, int code, Xyz point);
void put_xyz(Buffer *text, int code, Xyz point);

/// The block record of model space, which owns every entity, and the first handle that is free.
enum { MODEL_SPACE_HANDLE = 0x10, FIRST_FREE_HANDLE = 0x20 };

typedef struct {
    Buffer *text;
    uint64_t next_handle;
    const char *layer;
    const Buffer *data; ///< The extended data of each entity.
    bool has_lost_heights;
} EntityWriter;

/// Appends the entities of each point, line and polygon of a figure.
void write_entities(EntityWriter *writer, const Figure *figure);

/// What a file says beside its entities.
typedef struct {
    int units;
    Extent extent;
    char *const *layers; ///< All but layer 0.
    size_t layer_count;
    uint64_t next_handle;
} Contents;

/// Appends what goes before the first entity, and what goes after the last.
void write_opening(Buffer *text, const Contents *contents);
void write_closing(Buffer *text);

#endif
