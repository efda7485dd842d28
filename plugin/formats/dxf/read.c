// Walks the sections of a DXF file, and the entities of its model space and their blocks.
#include "formats/dxf/read.h"

#include "formats/drawing/units.h"
#include "formats/dxf/attributes.h"
#include "formats/dxf/blocks.h"
#include "formats/dxf/bounds.h"
#include "formats/dxf/encoding.h"
#include "formats/dxf/inserts.h"
#include "formats/dxf/pen.h"
#include "formats/dxf/style_tables.h"

enum { LAYER = 8, XDATA = 1001, MAX_LISTED_LAYERS = 40 };

typedef struct {
    Tags tags;
    vesica_drawing *drawing;
    DxfChoice choice;
    Task helper; ///< Holds what drawing one entity takes.
    Blocks blocks;
    ARRAY(const char *) layers; ///< The first that were met, if one is chosen.
    bool has_met_layer;
    Text name;
    StyleTables styles;
    double dash_scale;
    InsertValues insert_values;
} DxfReader;

/// Where a run of entities stands.
typedef struct {
    Affine frame;
    const char *layer, *block;
    const Look *insert; ///< That of the INSERT of the block.
} Placing;

static Status read_entities(DxfReader *reader, Entry entities, Placing placing);

/// Notes that a layer exists, and says whether it is wanted.
static Status meet_layer(DxfReader *reader, const char *layer, bool *is_wanted)
{
    *is_wanted = true;
    if (!reader->choice.layer)
        return STATUS_OK;
    layer = encoding_decode(&reader->name, &reader->tags, layer);
    *is_wanted = same_name(layer, reader->choice.layer);
    reader->has_met_layer |= *is_wanted;
    Index known = 0;
    while (known < reader->layers.count && !same_name(reader->layers.at[known], layer))
        known++;
    if (known == reader->layers.count && known < MAX_LISTED_LAYERS) {
        TRY(string_keep(reader->name.arena, layer, &layer));
        TRY(PUSH(reader->name.arena, reader->layers, layer));
    }
    return reader->name.status;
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
static Status reject(DxfReader *reader, Entry entry, const Tag *place, const char *cause)
{
    if (reader->choice.skips_damaged)
        return drawing_skip(reader->drawing, "unreadable");
    return tags_fail(&reader->tags, STATUS_BAD_INPUT, place,
                     "cannot read this %s: %s. Mend it, or leave it out", entry.at->text, cause);
}

static const char NOT_A_NUMBER[] =
    "a value is not a number with a decimal point, or is past the limit of 1e60";

/// Reads the entities of a block once for each place in an INSERT's array.
static Status read_copies(DxfReader *reader, Entry insert, const DxfBlock *block, Placing placing)
{
    Xyz across = xy_heading(entry_number(insert, 50, 0)), up = xy_left(across);
    Xyz corner = entry_point(insert, 10, (Xyz){.z = entry_number(insert, 38, 0)});
    Affine outer = affine_within(placing.frame, affine_of_entity(insert)), from_base = WORLD;
    from_base.origin = xyz_scale(block->base, -1);
    Affine copy = {xyz_scale(across, entry_number(insert, 41, 1)), xyz_scale(up, entry_number(insert, 42, 1)),
                   xyz_scale(WORLD.z, entry_number(insert, 43, 1)), corner};
    double column_spacing = entry_number(insert, 44, 0), row_spacing = entry_number(insert, 45, 0);
    int columns = insert_repeats(insert, 70), rows = insert_repeats(insert, 71);
    placing.block = block->name;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            copy.origin = xyz_add(corner, xyz_mix(across, column * column_spacing, up, row * row_spacing));
            placing.frame = affine_within(outer, affine_within(copy, from_base));
            TRY(read_entities(reader, block->entities, placing));
        }
    }
    return STATUS_OK;
}

static Status find_look(DxfReader *reader, Entry entry, Placing placing, Look *look)
{
    return tables_find_look(&reader->styles, &reader->tags, &reader->name, entry, placing.layer,
                            placing.insert, look);
}

static Status skip_if_wanted(DxfReader *reader, const char *layer, const char *kind)
{
    bool is_wanted;
    TRY(meet_layer(reader, layer, &is_wanted));
    return is_wanted ? drawing_skip(reader->drawing, kind) : STATUS_OK;
}

static Status read_insert(DxfReader *reader, Entry insert, Entry members, Placing placing)
{
    vesica_drawing *drawing = reader->drawing;
    const DxfBlock *block = blocks_find(&reader->blocks, insert);
    if (find_bad_number(insert))
        return reject(reader, insert, find_bad_number(insert), NOT_A_NUMBER);
    if (!block || block->is_external)
        return skip_if_wanted(reader, placing.layer,
                              block ? "external reference" : "INSERT of a missing block");
    Look look;
    InsertValues *values = &reader->insert_values;
    Index outer_values = values->count, entities_before = drawing->entities.count;
    TRY(find_look(reader, insert, placing, &look));
    TRY(placing.block ? STATUS_OK : insert_add_handle(&reader->tags, insert, drawing, values));
    TRY(insert_add_constants(&reader->tags, block->entities, drawing, values));
    TRY(insert_add_attributes(&reader->tags, members, drawing, values));
    placing.insert = &look;
    TRY(read_copies(reader, insert, block, placing));
    values->count = outer_values;
    for (Entry member; drawing->entities.count == entities_before && entry_next(&members, &member);)
        TRY(entry_is(member, "ATTRIB") ? skip_if_wanted(reader, placing.layer, "ATTRIB") : STATUS_OK);
    return STATUS_OK;
}

/// Adds an entity whose paths have been drawn, with its fields.
static Status add_entity(DxfReader *reader, Entity entity, Entry entry, Placing placing)
{
    vesica_drawing *drawing = reader->drawing;
    Look look;
    TRY(PUSH(&drawing->arena, drawing->entities, entity));
    TRY(attributes_read(&reader->helper.arena, &reader->tags, entry, placing.layer, placing.block, drawing));
    TRY(find_look(reader, entry, placing, &look));
    TRY(look_add_values(look, drawing));
    return insert_give_values(&reader->tags, reader->insert_values, drawing);
}

static Status read_shape(DxfReader *reader, Entry entry, Entry members, Placing placing)
{
    vesica_drawing *drawing = reader->drawing;
    Entity entity = {.first_path = drawing->geometry.paths.count, .first_value = drawing->values.count};
    Entry own = entry_before(entry, XDATA);
    Pen pen = {&reader->helper, drawing, .frame = placing.frame};
    arena_reset(&reader->helper.arena);
    drawing->geometry.feature_count = drawing->entities.count + 1;
    if (entry_is(entry, "HATCH"))
        entity.fill_depth = pen_hatch(&pen, own);
    else if (!pen_entity(&pen, own, members))
        return drawing_skip(drawing, entry_is(entry, "POLYLINE") ? "mesh" : entry.at->text);
    TRY(pen.status);
    const Tag *bad_number = find_bad_number((Entry){entry.at, members.end});
    entity.path_count = drawing->geometry.paths.count - entity.first_path;
    if (!bad_number && !pen.fault && !pen.is_edge_on && entity.path_count > 0)
        return add_entity(reader, entity, entry, placing);
    geometry_truncate(&drawing->geometry, entity.first_path);
    if (bad_number || pen.fault)
        return reject(reader, entry, bad_number ? bad_number : entry.at,
                      bad_number ? NOT_A_NUMBER : pen.fault);
    return drawing_skip(drawing, pen.is_edge_on ? "seen edge on" : "without length");
}

/// Takes off `rest` the vertices or attributes that belong to the entity before, and the mark of their end.
static Entry take_members(Entry *rest)
{
    Entry members = {rest->at, rest->at}, ahead = *rest, entry;
    while (entry_next(&ahead, &entry) &&
           (entry_is(entry, "VERTEX") || entry_is(entry, "ATTRIB") || entry_is(entry, "SEQEND")))
        rest->at = members.end = entry.end;
    return members;
}

static Status read_entities(DxfReader *reader, Entry entities, Placing placing)
{
    for (Entry entry; entry_next(&entities, &entry);) {
        Entry members = take_members(&entities);
        if (placing.block && is_attribute_template(entry))
            continue;
        Placing own = placing;
        const char *layer = entry_text(entry, LAYER, "0");
        own.layer = same_name(layer, "0") ? placing.layer : layer;
        bool is_paper = !placing.block && entry_integer(entry, 67, 0) == 1,
             is_hidden = entry_integer(entry, 60, 0) == 1;
        if (entry_is(entry, "INSERT") && !is_paper && !is_hidden) {
            TRY(read_insert(reader, entry, members, own));
            continue;
        }
        bool is_wanted;
        TRY(meet_layer(reader, own.layer, &is_wanted));
        if (is_wanted && (is_paper || is_hidden))
            TRY(drawing_skip(reader->drawing, is_paper ? "in paper space" : "invisible"));
        else if (is_wanted)
            TRY(read_shape(reader, entry, members, own));
    }
    return STATUS_OK;
}

static void read_header(DxfReader *reader, Entry header)
{
    for (Entry variable; entry_next_group(&header, 9, &variable);) {
        if (entry_is(variable, "$ACADVER"))
            reader->tags.is_utf8 |= strcmp(entry_text(variable, 1, ""), "AC1021") >= 0;
        else if (entry_is(variable, "$DWGCODEPAGE"))
            reader->tags.code_page = encoding_code_page(entry_text(variable, 3, ""));
        else if (entry_is(variable, "$LTSCALE") && entry_number(variable, 40, 0) > 0)
            reader->dash_scale = entry_number(variable, 40, 1);
        else if (entry_is(variable, "$INSUNITS"))
            reader->drawing->unit = unit_length(entry_integer(variable, 70, 0));
    }
}

typedef struct {
    Entry tables, blocks, entities;
} Sections;

static Status find_sections(DxfReader *reader, Sections *sections)
{
    const Tags *tags = &reader->tags;
    if (tags->list.count == 0)
        return tags_fail(tags, STATUS_BAD_INPUT, NULL, "the file is empty");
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
        if (same_name(name, "HEADER"))
            read_header(reader, start);
        else if (same_name(name, "TABLES"))
            sections->tables = body;
        else if (same_name(name, "BLOCKS"))
            sections->blocks = body;
        else if (same_name(name, "ENTITIES") && sections->entities.at)
            return tags_fail(tags, STATUS_BAD_INPUT, start.at,
                             "a second ENTITIES section starts here: save the drawing again");
        else if (same_name(name, "ENTITIES"))
            sections->entities = body;
        start.at = NULL;
    }
    if (start.at)
        return tags_fail(
            tags, STATUS_BAD_INPUT, start.at,
            "this section has no end, so the file is truncated or damaged: save the drawing again");
    return sections->entities.at
               ? STATUS_OK
               : tags_fail(tags, STATUS_BAD_INPUT, NULL,
                           "there is no ENTITIES section, so this is not a DXF drawing, or it is truncated");
}

static Status check_layer(DxfReader *reader, Entry tables)
{
    for (Entry entry; entry_next(&tables, &entry);)
        if (entry_is(entry, "LAYER"))
            TRY(meet_layer(reader, entry_text(entry, 2, "0"), &(bool){false}));
    if (!reader->choice.layer || reader->has_met_layer)
        return STATUS_OK;
    text_clear(&reader->name);
    for (Index i = 0; i < reader->layers.count; i++)
        text_print(&reader->name, i ? ", %s" : "%s", reader->layers.at[i]);
    return tags_fail(&reader->tags, STATUS_BAD_ARGUMENT, NULL,
                     "there is no layer %s: choose one of %.300s%s, or none for all", reader->choice.layer,
                     text_string(&reader->name), reader->layers.count == MAX_LISTED_LAYERS ? ", ..." : "");
}

Status dxf_read(Task *task, const void *bytes, size_t size, DxfChoice choice, vesica_drawing *drawing)
{
    DxfReader reader = {{task, .name = drawing->name},
                        drawing,
                        choice,
                        task_helper(task),
                        .name.arena = &task->arena,
                        .styles.arena = &drawing->arena,
                        .dash_scale = 1};
    Sections sections = {0};
    TRY(tags_parse(&reader.tags, bytes, size));
    TRY(find_sections(&reader, &sections));
    TRY(blocks_read(&task->arena, &reader.blocks, sections.blocks));
    TRY(blocks_check(&reader.blocks, &reader.tags, sections.entities));
    TRY(tables_read(&reader.styles, &reader.tags, sections.tables, reader.dash_scale));
    TRY(attributes_declare(drawing));
    Status status = read_entities(&reader, sections.entities, (Placing){WORLD, "0", NULL, NULL});
    arena_free(&reader.helper.arena);
    return status == STATUS_OK ? check_layer(&reader, sections.tables) : status;
}
