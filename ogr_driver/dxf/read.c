// Walks the sections of a DXF file, and the entities of its model space and their blocks.
#include "dxf/blocks.h"
#include "dxf/bounds.h"
#include "dxf/encoding.h"
#include "dxf/pen.h"

#include <cpl_string.h>

enum { LAYER = 8, XDATA = 1001, MAX_LISTED_LAYERS = 40 };

typedef struct {
    DxfDrawing *drawing;
    Blocks blocks;
    const char *chosen_layer;
    bool has_met_layer;
    Buffer name;
} Reader;

/// Where a run of entities stands.
typedef struct {
    Frame frame;
    const char *layer, *block;
} Placing;

static bool read_entities(Reader *reader, Entry entities, Placing placing);

/// Notes that a layer exists, and says whether it is wanted.
static bool meet_layer(Reader *reader, const char *layer)
{
    if (!reader->chosen_layer)
        return true;
    DxfDrawing *drawing = reader->drawing;
    buffer_clear(&reader->name);
    encoding_decode(&reader->name, &drawing->tags, layer);
    if (CSLCount(drawing->layers) < MAX_LISTED_LAYERS && CSLFindString(drawing->layers, reader->name.at) < 0)
        drawing->layers = CSLAddString(drawing->layers, reader->name.at);
    bool is_wanted = EQUAL(reader->name.at, reader->chosen_layer);
    reader->has_met_layer |= is_wanted;
    return is_wanted;
}

/// The first tag that should be a number and is none, or NULL.
static const Tag *find_bad_number(Entry entry)
{
    for (const Tag *tag = entry.at; tag != entry.end; tag++)
        if (tag->code < XDATA && code_is_numeric(tag->code) && !(fabs(tag->number) <= MAX_DXF_COORDINATE))
            return tag;
    return NULL;
}

/// Fails over an entity that cannot be read, unless failures are to be skipped.
static bool reject(Reader *reader, Entry entry, const Tag *place, const char *cause)
{
    const Tags *tags = &reader->drawing->tags;
    if (!job_has(tags->job, OPTION_SKIP_FAILURES))
        return tags_fail(tags, place, "cannot read this %s: %s. Mend it, or leave it out with %s",
                         entry.at->text, cause, job_spelling(tags->job, OPTION_SKIP_FAILURES));
    dxf_skip(reader->drawing, "unreadable");
    return true;
}

static const char NOT_A_NUMBER[] =
    "a value is not a number with a decimal point, or is past the limit of 1e60";

static bool read_insert(Reader *reader, Entry insert, Placing placing)
{
    const Block *block = blocks_find(&reader->blocks, insert);
    if (find_bad_number(insert))
        return reject(reader, insert, find_bad_number(insert), NOT_A_NUMBER);
    if (!block || block->is_external) {
        if (meet_layer(reader, placing.layer))
            dxf_skip(reader->drawing, block ? "external reference" : "INSERT of a missing block");
        return true;
    }
    Xyz across = xy_heading(entry_number(insert, 50, 0)), up = xy_left(across);
    Xyz corner = entry_point(insert, 10, (Xyz){.z = entry_number(insert, 38, 0)});
    Frame outer = frame_within(placing.frame, frame_of_entity(insert)), from_base = WORLD;
    from_base.origin = xyz_scale(block->base, -1);
    Frame copy = {xyz_scale(across, entry_number(insert, 41, 1)), xyz_scale(up, entry_number(insert, 42, 1)),
                  xyz_scale(WORLD.z, entry_number(insert, 43, 1)), corner};
    double column_spacing = entry_number(insert, 44, 0), row_spacing = entry_number(insert, 45, 0);
    int columns = insert_repeats(insert, 70), rows = insert_repeats(insert, 71);
    placing.block = block->name;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            copy.origin = xyz_add(corner, xyz_mix(across, column * column_spacing, up, row * row_spacing));
            placing.frame = frame_within(outer, frame_within(copy, from_base));
            if (!read_entities(reader, block->entities, placing))
                return false;
        }
    }
    return true;
}

/// Whether the strokes from `first` on, which blocks may have scaled, lie within the limit.
static bool is_within_limit(const Figure *figure, size_t first)
{
    for (size_t i = first; i < figure->strokes.count; i++) {
        Stroke stroke = figure->strokes.at[i];
        double reach = xyz_norm(stroke.start) + xyz_norm(stroke.end);
        if (stroke.kind != STROKE_LINE)
            reach += stroke.kind == STROKE_ARC ? xyz_norm(stroke.through)
                                               : extent_size(freeform_extent(stroke.curve));
        if (!(reach <= MAX_DXF_COORDINATE))
            return false;
    }
    return true;
}

static bool read_shape(Reader *reader, Entry entry, Entry members, Placing placing)
{
    DxfDrawing *drawing = reader->drawing;
    Figure *figure = &drawing->figure;
    Entity entity = {entry, placing.layer, placing.block, .first = figure->trails.count};
    Entry own = entry_before(entry, XDATA);
    size_t strokes = figure->strokes.count;
    Pen pen = {.drawing = drawing, .frame = placing.frame};
    if (entry_is(entry, "HATCH")) {
        entity.fill_depth = pen_hatch(&pen, own);
    } else if (!pen_entity(&pen, own, members)) {
        dxf_skip(drawing, entry_is(entry, "POLYLINE") ? "mesh" : entry.at->text);
        return true;
    }
    const Tag *bad_number = find_bad_number((Entry){entry.at, members.end});
    if (!pen.fault && !is_within_limit(figure, strokes))
        pen.fault = "it reaches past the limit of 1e60";
    if (!bad_number && !pen.fault && !pen.is_edge_on && figure->strokes.count > strokes) {
        entity.count = figure->trails.count - entity.first;
        APPEND(drawing->entities, entity);
        return true;
    }
    figure->strokes.count = strokes;
    figure->trails.count = entity.first;
    if (bad_number || pen.fault)
        return reject(reader, entry, bad_number ? bad_number : entry.at,
                      bad_number ? NOT_A_NUMBER : pen.fault);
    dxf_skip(drawing, pen.is_edge_on ? "seen edge on" : "without length");
    return true;
}

/// Takes off `rest` the vertices that belong to the entity before, and the mark of their end.
static Entry take_members(Entry *rest)
{
    Entry members = {rest->at, rest->at}, ahead = *rest, entry;
    while (entry_next(&ahead, &entry) && (entry_is(entry, "VERTEX") || entry_is(entry, "SEQEND")))
        rest->at = members.end = entry.end;
    return members;
}

static bool read_entities(Reader *reader, Entry entities, Placing placing)
{
    for (Entry entry; entry_next(&entities, &entry);) {
        Entry members = take_members(&entities);
        Placing own = placing;
        const char *layer = entry_text(entry, LAYER, "0");
        own.layer = EQUAL(layer, "0") ? placing.layer : layer;
        bool is_paper = !placing.block && entry_integer(entry, 67, 0) == 1,
             is_hidden = entry_integer(entry, 60, 0) == 1;
        if (entry_is(entry, "INSERT") && !is_paper && !is_hidden) {
            if (!read_insert(reader, entry, own))
                return false;
        } else if (!meet_layer(reader, own.layer)) {
            continue;
        } else if (is_paper || is_hidden) {
            dxf_skip(reader->drawing, is_paper ? "in paper space" : "invisible");
        } else if (!read_shape(reader, entry, members, own)) {
            return false;
        }
    }
    return true;
}

static void read_header(DxfDrawing *drawing, Entry header)
{
    for (Entry variable; entry_next_group(&header, 9, &variable);) {
        if (entry_is(variable, "$ACADVER"))
            drawing->tags.is_utf8 |= strcmp(entry_text(variable, 1, ""), "AC1021") >= 0;
        else if (entry_is(variable, "$DWGCODEPAGE"))
            drawing->tags.code_page = encoding_code_page(entry_text(variable, 3, ""));
        else if (entry_is(variable, "$INSUNITS"))
            drawing->units = entry_integer(variable, 70, 0);
    }
}

typedef struct {
    Entry tables, blocks, entities;
} Sections;

static bool find_sections(DxfDrawing *drawing, Sections *sections)
{
    const Tags *tags = &drawing->tags;
    if (tags->list.count == 0)
        return tags_fail(tags, NULL, "the file is empty");
    Entry rest = {tags->list.at, tags->list.at + tags->list.count}, start = {0};
    for (Entry entry; entry_next(&rest, &entry);) {
        if (entry_is(entry, "SECTION") && start.at)
            break;
        if (entry_is(entry, "SECTION"))
            start = entry;
        if (!entry_is(entry, "ENDSEC") || !start.at)
            continue;
        const char *name = entry_text(start, 2, "");
        Entry body = {start.end, entry.at};
        if (EQUAL(name, "HEADER"))
            read_header(drawing, start);
        else if (EQUAL(name, "TABLES"))
            sections->tables = body;
        else if (EQUAL(name, "BLOCKS"))
            sections->blocks = body;
        else if (EQUAL(name, "ENTITIES") && sections->entities.at)
            return tags_fail(tags, start.at, "a second ENTITIES section starts here: save the drawing again");
        else if (EQUAL(name, "ENTITIES"))
            sections->entities = body;
        start.at = NULL;
    }
    if (start.at)
        return tags_fail(
            tags, start.at,
            "this section has no end, so the file is truncated or damaged: save the drawing again");
    return sections->entities.at ||
           tags_fail(tags, NULL,
                     "there is no ENTITIES section, so this is not a DXF drawing, or it is truncated");
}

static bool check_layer(Reader *reader, Entry tables)
{
    for (Entry entry; entry_next(&tables, &entry);)
        if (entry_is(entry, "LAYER"))
            meet_layer(reader, entry_text(entry, 2, "0"));
    if (!reader->chosen_layer || reader->has_met_layer)
        return true;
    buffer_clear(&reader->name);
    for (char **layer = reader->drawing->layers; layer && *layer; layer++) {
        buffer_add_comma(&reader->name);
        buffer_print(&reader->name, "%s", *layer);
    }
    return tags_fail(&reader->drawing->tags, NULL,
                     "there is no layer %s: choose one of %s%s, or none for all", reader->chosen_layer,
                     buffer_text(&reader->name),
                     CSLCount(reader->drawing->layers) == MAX_LISTED_LAYERS ? ", ..." : "");
}

bool dxf_read(DxfDrawing *drawing, const void *bytes, size_t size, const char *layer)
{
    Sections sections = {0};
    if (!tags_parse(&drawing->tags, bytes, size) || !find_sections(drawing, &sections))
        return false;
    Reader reader = {.drawing = drawing, .chosen_layer = layer};
    blocks_read(&reader.blocks, sections.blocks);
    bool read = blocks_check(&reader.blocks, &drawing->tags, sections.entities) &&
                read_entities(&reader, sections.entities, (Placing){WORLD, "0", NULL}) &&
                check_layer(&reader, sections.tables);
    CPLFree(reader.blocks.at);
    buffer_free(&reader.name);
    return read;
}
