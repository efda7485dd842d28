// Single tags, and the sections that CAD programs expect around the entities.
#include "formats/dxf/write.h"

#include "formats/dxf/attributes.h"
#include "formats/dxf/dress.h"
#include "formats/dxf/encoding.h"

enum { MAX_TEXT_BYTES = 255 };
enum {
    PAPER_SPACE_HANDLE = MODEL_SPACE_HANDLE + 1,
    ROOT_HANDLE,
    GROUPS_HANDLE,
    PLOT_STYLES_HANDLE,
    PLOT_STYLE_HANDLE
};

bool put_text(Text *text, int code, const char *value)
{
    text_print(text, "%3d\n", code);
    bool is_whole = encoding_encode(text, value, MAX_TEXT_BYTES);
    text_add(text, "\n", 1);
    return is_whole;
}

void put_integer(Text *text, int code, int64_t value)
{
    text_print(text, "%3d\n%lld\n", code, (long long)value);
}

void put_number(Text *text, int code, double value)
{
    text_print(text, "%3d\n", code);
    text_put_number(text, value + 0.0);
    text_add(text, "\n", 1);
}

void put_handle(Text *text, int code, uint64_t handle)
{
    text_print(text, "%3d\n%llX\n", code, (unsigned long long)handle);
}

void put_xy(Text *text, int code, Xyz point)
{
    put_number(text, code, point.x);
    put_number(text, code + 10, point.y);
}

void put_xyz(Text *text, int code, Xyz point)
{
    put_xy(text, code, point);
    put_number(text, code + 20, point.z);
}

static void begin_section(Text *text, const char *name)
{
    put_text(text, 0, "SECTION");
    put_text(text, 2, name);
}

static void begin_object(Text *text, const char *type, uint64_t handle, uint64_t owner, const char *class)
{
    put_text(text, 0, type);
    put_handle(text, 5, handle);
    put_handle(text, 330, owner);
    if (class)
        put_text(text, 100, class);
}

typedef struct {
    Text *text;
    uint64_t next_handle;
    uint64_t table; ///< The handle of the current table. They count from 1.
    const char *type, *class;
} Tables;

/// Ends the table before, and begins one of `count` records.
static void next_table(Tables *tables, const char *type, const char *class, size_t count)
{
    if (tables->table++ > 0)
        put_text(tables->text, 0, "ENDTAB");
    tables->type = type;
    tables->class = class;
    put_text(tables->text, 0, "TABLE");
    put_text(tables->text, 2, type);
    put_handle(tables->text, 5, tables->table);
    put_handle(tables->text, 330, 0);
    put_text(tables->text, 100, "AcDbSymbolTable");
    put_integer(tables->text, 70, count < INT16_MAX ? (int64_t)count : INT16_MAX);
}

/// `handle` is 0 for the next free one.
static void begin_record(Tables *tables, const char *name, uint64_t handle)
{
    begin_object(tables->text, tables->type, handle ? handle : tables->next_handle++, tables->table,
                 "AcDbSymbolTableRecord");
    put_text(tables->text, 100, tables->class);
    put_text(tables->text, 2, name);
    put_integer(tables->text, 70, 0);
}

/// The view that a program opens with shows the whole drawing.
static void write_view(Tables *tables, Box extent)
{
    const double margin = 1.1;
    next_table(tables, "VPORT", "AcDbViewportTableRecord", 1);
    begin_record(tables, "*Active", 0);
    put_xy(tables->text, 10, (Xyz){0, 0, 0});
    put_xy(tables->text, 11, (Xyz){1, 1, 0});
    put_xy(tables->text, 12, (Xyz){(extent.xmin + extent.xmax) / 2, (extent.ymin + extent.ymax) / 2, 0});
    put_xyz(tables->text, 16, (Xyz){0, 0, 1});
    put_xyz(tables->text, 17, (Xyz){0, 0, 0});
    put_number(tables->text, 40, box_size(extent) > 0 ? margin * box_size(extent) : 1);
    put_number(tables->text, 41, 1);
}

static void write_linetype(Tables *tables, const char *name, const char *dashes)
{
    enum { LEFT_ALIGNED = 'A' };
    double lengths[MAX_DASHES], total = 0;
    int count = dashes_parse(dashes, lengths);
    for (int i = 0; i < count; i++)
        total += fabs(lengths[i]);
    begin_record(tables, name, 0);
    put_text(tables->text, 3, "");
    put_integer(tables->text, 72, LEFT_ALIGNED);
    put_integer(tables->text, 73, count);
    put_number(tables->text, 40, total);
    for (int i = 0; i < count; i++) {
        put_number(tables->text, 49, lengths[i]);
        put_integer(tables->text, 74, 0);
    }
}

static void write_layer(Tables *tables, const char *name, Style style)
{
    style.index = style.index == COLOUR_BY_LAYER ? BLACK_OR_WHITE : style.index;
    begin_record(tables, name, 0);
    put_style(tables->text, style_on_layer(style, DEFAULT_STYLE));
    put_handle(tables->text, 390, PLOT_STYLE_HANDLE);
}

static void write_layers(Tables *tables, const StyleTables *styles)
{
    next_table(tables, "LTYPE", "AcDbLinetypeTableRecord", styles->dashes.count);
    for (Index i = 0; i < styles->dashes.count; i++)
        write_linetype(tables, styles->linetypes.list.at[i], styles->dashes.at[i]);
    Index zero = names_find(&styles->layers, "0");
    next_table(tables, "LAYER", "AcDbLayerTableRecord", styles->styles.count + (zero == NONE));
    write_layer(tables, "0", zero == NONE ? BY_LAYER : styles->styles.at[zero]);
    for (Index i = 0; i < styles->styles.count; i++)
        if (i != zero)
            write_layer(tables, styles->layers.list.at[i], styles->styles.at[i]);
}

static void write_tables(Tables *tables, const Contents *contents)
{
    begin_section(tables->text, "TABLES");
    write_view(tables, contents->extent);
    write_layers(tables, contents->styles);
    next_table(tables, "STYLE", "AcDbTextStyleTableRecord", 1);
    begin_record(tables, "Standard", 0);
    put_number(tables->text, 40, 0);
    put_number(tables->text, 41, 1);
    put_text(tables->text, 3, "txt");
    next_table(tables, "VIEW", NULL, 0);
    next_table(tables, "UCS", NULL, 0);
    next_table(tables, "APPID", "AcDbRegAppTableRecord", 2);
    begin_record(tables, "ACAD", 0);
    begin_record(tables, DXF_APPLICATION, 0);
    next_table(tables, "DIMSTYLE", NULL, 0);
    put_text(tables->text, 100, "AcDbDimStyleTable");
    next_table(tables, "BLOCK_RECORD", "AcDbBlockTableRecord", 2);
    begin_record(tables, "*Model_Space", MODEL_SPACE_HANDLE);
    begin_record(tables, "*Paper_Space", PAPER_SPACE_HANDLE);
    put_text(tables->text, 0, "ENDTAB");
    put_text(tables->text, 0, "ENDSEC");
}

static void write_empty_block(Tables *tables, const char *name, uint64_t record)
{
    Text *text = tables->text;
    begin_object(text, "BLOCK", tables->next_handle++, record, "AcDbEntity");
    put_text(text, 8, "0");
    put_text(text, 100, "AcDbBlockBegin");
    put_text(text, 2, name);
    put_integer(text, 70, 0);
    put_xyz(text, 10, (Xyz){0});
    put_text(text, 3, name);
    put_text(text, 1, "");
    begin_object(text, "ENDBLK", tables->next_handle++, record, "AcDbEntity");
    put_text(text, 8, "0");
    put_text(text, 100, "AcDbBlockEnd");
}

static void write_header(Text *text, const Contents *contents, uint64_t next_handle)
{
    begin_section(text, "HEADER");
    put_text(text, 9, "$ACADVER");
    put_text(text, 1, "AC1024");
    put_text(text, 9, "$DWGCODEPAGE");
    put_text(text, 3, "ANSI_1252");
    put_text(text, 9, "$EXTMIN");
    put_xyz(text, 10, (Xyz){contents->extent.xmin, contents->extent.ymin, 0});
    put_text(text, 9, "$EXTMAX");
    put_xyz(text, 10, (Xyz){contents->extent.xmax, contents->extent.ymax, 0});
    put_text(text, 9, "$HANDSEED");
    put_handle(text, 5, next_handle);
    put_text(text, 9, "$INSUNITS");
    put_integer(text, 70, contents->units);
    put_text(text, 0, "ENDSEC");
}

void write_opening(Text *text, const Contents *contents)
{
    Text rest = {.arena = text->arena};
    Tables tables = {.text = &rest, .next_handle = contents->next_handle};
    begin_section(&rest, "CLASSES");
    put_text(&rest, 0, "ENDSEC");
    write_tables(&tables, contents);
    begin_section(&rest, "BLOCKS");
    write_empty_block(&tables, "*Model_Space", MODEL_SPACE_HANDLE);
    write_empty_block(&tables, "*Paper_Space", PAPER_SPACE_HANDLE);
    put_text(&rest, 0, "ENDSEC");
    begin_section(&rest, "ENTITIES");
    write_header(text, contents, tables.next_handle);
    text_append(text, &rest);
}

void write_closing(Text *text)
{
    put_text(text, 0, "ENDSEC");
    begin_section(text, "OBJECTS");
    begin_object(text, "DICTIONARY", ROOT_HANDLE, 0, "AcDbDictionary");
    put_text(text, 3, "ACAD_GROUP");
    put_handle(text, 350, GROUPS_HANDLE);
    put_text(text, 3, "ACAD_PLOTSTYLENAME");
    put_handle(text, 350, PLOT_STYLES_HANDLE);
    begin_object(text, "DICTIONARY", GROUPS_HANDLE, ROOT_HANDLE, "AcDbDictionary");
    begin_object(text, "ACDBDICTIONARYWDFLT", PLOT_STYLES_HANDLE, ROOT_HANDLE, "AcDbDictionary");
    put_text(text, 3, "Normal");
    put_handle(text, 350, PLOT_STYLE_HANDLE);
    put_text(text, 100, "AcDbDictionaryWithDefault");
    put_handle(text, 340, PLOT_STYLE_HANDLE);
    begin_object(text, "ACDBPLACEHOLDER", PLOT_STYLE_HANDLE, PLOT_STYLES_HANDLE, NULL);
    put_text(text, 0, "ENDSEC");
    put_text(text, 0, "EOF");
}
