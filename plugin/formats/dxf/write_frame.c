// Single tags, and the sections that CAD programs expect around the entities.
#include "formats/dxf/write.h"

#include "formats/dxf/attributes.h"
#include "formats/dxf/dress.h"
#include "formats/dxf/encoding.h"
#include "formats/dxf/other.h"

enum { MAX_TEXT_BYTES = 255 };
enum { GROUPS_HANDLE = ROOT_HANDLE + 1, PLOT_STYLES_HANDLE, PLOT_STYLE_HANDLE };

static const struct {
    const char *type, *class;
} TABLES[] = {
    [TABLE_VPORT] = {"VPORT", "AcDbViewportTableRecord"},
    [TABLE_LTYPE] = {"LTYPE", "AcDbLinetypeTableRecord"},
    [TABLE_LAYER] = {"LAYER", "AcDbLayerTableRecord"},
    [TABLE_STYLE] = {"STYLE", "AcDbTextStyleTableRecord"},
    [TABLE_VIEW] = {"VIEW", NULL},
    [TABLE_UCS] = {"UCS", NULL},
    [TABLE_APPID] = {"APPID", "AcDbRegAppTableRecord"},
    [TABLE_DIMSTYLE] = {"DIMSTYLE", "AcDbDimStyleTableRecord"},
    [TABLE_BLOCK_RECORD] = {"BLOCK_RECORD", "AcDbBlockTableRecord"},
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

void put_numeric(Text *text, Tag tag)
{
    if (code_is_integer(tag.code))
        put_integer(text, tag.code, fabs(tag.number) < (double)INT64_MAX ? (int64_t)tag.number : 0);
    else
        put_number(text, tag.code, isfinite(tag.number) ? tag.number : 0);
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

void put_object(Text *text, const char *type, uint64_t handle, uint64_t owner, const char *class)
{
    put_text(text, 0, type);
    put_handle(text, strcmp(type, "DIMSTYLE") == 0 ? 105 : 5, handle);
    put_handle(text, 330, owner);
    if (class)
        put_text(text, 100, class);
}

void put_record(Text *text, Table table, const char *name, uint64_t handle)
{
    put_object(text, TABLES[table].type, handle, table, "AcDbSymbolTableRecord");
    put_text(text, 100, TABLES[table].class);
    put_text(text, 2, name);
    put_integer(text, 70, 0);
}

typedef struct {
    Text *text;
    uint64_t next_handle;
    Table table; ///< The current one.
    const OtherEntities *other;
} Tables;

/// Ends the table before, and begins one of `count` records.
static void next_table(Tables *tables, Table table, size_t count)
{
    if (table != TABLE_VPORT)
        put_text(tables->text, 0, "ENDTAB");
    tables->table = table;
    put_text(tables->text, 0, "TABLE");
    put_text(tables->text, 2, TABLES[table].type);
    put_handle(tables->text, 5, table);
    put_handle(tables->text, 330, 0);
    put_text(tables->text, 100, "AcDbSymbolTable");
    put_integer(tables->text, 70, count < INT16_MAX ? (int64_t)count : INT16_MAX);
}

/// `handle` is 0 for the next free one.
static void begin_record(Tables *tables, const char *name, uint64_t handle)
{
    put_record(tables->text, tables->table, name, handle ? handle : tables->next_handle++);
}

/// The view that a program opens with shows the whole drawing.
static void write_view(Tables *tables, Box extent)
{
    const double margin = 1.1;
    next_table(tables, TABLE_VPORT, 1);
    begin_record(tables, "*Active", 0);
    put_xy(tables->text, 10, (Xyz){0, 0, 0});
    put_xy(tables->text, 11, (Xyz){1, 1, 0});
    put_xy(tables->text, 12, (Xyz){(extent.xmin + extent.xmax) / 2, (extent.ymin + extent.ymax) / 2, 0});
    put_xyz(tables->text, 16, (Xyz){0, 0, 1});
    put_xyz(tables->text, 17, (Xyz){0, 0, 0});
    put_number(tables->text, 40, box_size(extent) > 0 ? margin * box_size(extent) : 1);
    put_number(tables->text, 41, 1);
}

static void write_linetype(Tables *tables, const char *name, const char *dashes, uint64_t handle)
{
    enum { LEFT_ALIGNED = 'A' };
    double lengths[MAX_DASHES], total = 0;
    int count = dashes_parse(dashes, lengths);
    for (int i = 0; i < count; i++)
        total += fabs(lengths[i]);
    begin_record(tables, name, handle);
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
    next_table(tables, TABLE_LTYPE, styles->dashes.count);
    for (Index i = 0; i < styles->dashes.count; i++)
        write_linetype(tables, styles->linetypes.list.at[i], styles->dashes.at[i],
                       i < tables->other->linetype_count ? OTHER_LINETYPE_HANDLES + i : 0);
    Index zero = names_find(&styles->layers, "0");
    next_table(tables, TABLE_LAYER, styles->styles.count + (zero == NONE));
    write_layer(tables, "0", zero == NONE ? BY_LAYER : styles->styles.at[zero]);
    for (Index i = 0; i < styles->styles.count; i++)
        if (i != zero)
            write_layer(tables, styles->layers.list.at[i], styles->styles.at[i]);
}

/// Text and dimensions fall back on the standard styles.
static void write_text_styles(Tables *tables)
{
    const OtherEntities *other = tables->other;
    next_table(tables, TABLE_STYLE, other->counts[PART_STYLES] + !other->has_standard[PART_STYLES]);
    if (!other->has_standard[PART_STYLES]) {
        begin_record(tables, "Standard", 0);
        put_number(tables->text, 40, 0);
        put_number(tables->text, 41, 1);
        put_text(tables->text, 3, "txt");
    }
    text_append(tables->text, &other->parts[PART_STYLES]);
}

static void write_dimension_styles(Tables *tables)
{
    const OtherEntities *other = tables->other;
    bool needs_standard = other->next_handle && !other->has_standard[PART_DIMENSION_STYLES];
    next_table(tables, TABLE_DIMSTYLE, other->counts[PART_DIMENSION_STYLES] + needs_standard);
    put_text(tables->text, 100, "AcDbDimStyleTable");
    if (needs_standard)
        begin_record(tables, "Standard", 0);
    text_append(tables->text, &other->parts[PART_DIMENSION_STYLES]);
}

static void write_tables(Tables *tables, const Contents *contents)
{
    const OtherEntities *other = tables->other;
    begin_section(tables->text, "TABLES");
    write_view(tables, contents->extent);
    write_layers(tables, contents->styles);
    write_text_styles(tables);
    next_table(tables, TABLE_VIEW, 0);
    next_table(tables, TABLE_UCS, 0);
    next_table(tables, TABLE_APPID, 2 + other->counts[PART_APPLICATIONS]);
    begin_record(tables, "ACAD", 0);
    begin_record(tables, DXF_APPLICATION, 0);
    text_append(tables->text, &other->parts[PART_APPLICATIONS]);
    write_dimension_styles(tables);
    next_table(tables, TABLE_BLOCK_RECORD, 2 + other->counts[PART_BLOCK_RECORDS]);
    begin_record(tables, "*Model_Space", MODEL_SPACE_HANDLE);
    begin_record(tables, "*Paper_Space", PAPER_SPACE_HANDLE);
    text_append(tables->text, &other->parts[PART_BLOCK_RECORDS]);
    put_text(tables->text, 0, "ENDTAB");
    put_text(tables->text, 0, "ENDSEC");
}

void put_block_start(Text *text, BlockHead head)
{
    put_object(text, "BLOCK", head.handle, head.record, "AcDbEntity");
    put_text(text, 8, "0");
    put_text(text, 100, "AcDbBlockBegin");
    put_text(text, 2, head.name);
    put_integer(text, 70, head.flags);
    put_xyz(text, 10, head.base);
    put_text(text, 3, head.name);
    put_text(text, 1, head.path);
}

void put_block_end(Text *text, BlockHead head)
{
    put_object(text, "ENDBLK", head.handle + 1, head.record, "AcDbEntity");
    put_text(text, 8, "0");
    put_text(text, 100, "AcDbBlockEnd");
}

static void write_empty_block(Tables *tables, const char *name, uint64_t record)
{
    BlockHead head = {name, "", .record = record, tables->next_handle};
    tables->next_handle += 2;
    put_block_start(tables->text, head);
    put_block_end(tables->text, head);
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
    const OtherEntities *other = contents->other;
    Tables tables = {.text = &rest, .next_handle = contents->next_handle, .other = other};
    begin_section(&rest, "CLASSES");
    text_append(&rest, &other->parts[PART_CLASSES]);
    put_text(&rest, 0, "ENDSEC");
    write_tables(&tables, contents);
    begin_section(&rest, "BLOCKS");
    write_empty_block(&tables, "*Model_Space", MODEL_SPACE_HANDLE);
    write_empty_block(&tables, "*Paper_Space", PAPER_SPACE_HANDLE);
    text_append(&rest, &other->parts[PART_BLOCKS]);
    put_text(&rest, 0, "ENDSEC");
    begin_section(&rest, "ENTITIES");
    text_append(&rest, &other->parts[PART_MODEL_SPACE]);
    write_header(text, contents, other->next_handle ? other->next_handle : tables.next_handle);
    text_append(text, &rest);
}

void write_closing(Text *text, const Contents *contents)
{
    text_append(text, &contents->other->parts[PART_PAPER_SPACE]);
    put_text(text, 0, "ENDSEC");
    begin_section(text, "OBJECTS");
    put_object(text, "DICTIONARY", ROOT_HANDLE, 0, "AcDbDictionary");
    put_text(text, 3, "ACAD_GROUP");
    put_handle(text, 350, GROUPS_HANDLE);
    put_text(text, 3, "ACAD_PLOTSTYLENAME");
    put_handle(text, 350, PLOT_STYLES_HANDLE);
    text_append(text, &contents->other->parts[PART_ROOT_ENTRIES]);
    put_object(text, "DICTIONARY", GROUPS_HANDLE, ROOT_HANDLE, "AcDbDictionary");
    put_object(text, "ACDBDICTIONARYWDFLT", PLOT_STYLES_HANDLE, ROOT_HANDLE, "AcDbDictionary");
    put_text(text, 3, "Normal");
    put_handle(text, 350, PLOT_STYLE_HANDLE);
    put_text(text, 100, "AcDbDictionaryWithDefault");
    put_handle(text, 340, PLOT_STYLE_HANDLE);
    put_object(text, "ACDBPLACEHOLDER", PLOT_STYLE_HANDLE, PLOT_STYLES_HANDLE, NULL);
    text_append(text, &contents->other->parts[PART_OBJECTS]);
    put_text(text, 0, "ENDSEC");
    put_text(text, 0, "EOF");
}
