// Walks the sections of a DXF file, and the entities of its model space and their blocks.
#include "formats/dxf/read.h"

#include "formats/drawing/units.h"
#include "formats/dxf/attributes.h"
#include "formats/dxf/blocks.h"
#include "formats/dxf/encoding.h"
#include "formats/dxf/inserts.h"
#include "formats/dxf/other.h"
#include "formats/dxf/widths.h"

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
    Selection other;
    int64_t kept; ///< How often an entity was added to that.
} DxfReader;

/// Where a run of entities stands.
typedef struct {
    Affine frame;
    const char *layer, *block;
    const Look *insert; ///< That of the INSERT of the block.
    Share share;        ///< Where the entities that are not geometry are kept.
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

/// Keeps an entity that is not geometry, if that is asked for and possible, or else counts it as skipped.
static Status set_aside(DxfReader *reader, Entry entry, Entry members, Placing placing, const char *kind)
{
    if (!reader->choice.keeps_other || entry_find_bad_number(members) ||
        !selection_add(&reader->other, entry, placing.share, SHARE_WHOLE))
        return drawing_skip(reader->drawing, kind);
    reader->kept++;
    return STATUS_OK;
}

/// An INSERT is kept if anything in its block was, or it shows attributes. Those are otherwise lost only if
/// no feature has them.
static Status conclude_insert(DxfReader *reader, Entry insert, Entry members, Placing placing, Placing within,
                              bool has_kept, bool has_features)
{
    bool is_wanted = within.share == SHARE_OTHER;
    bool has_attributes = is_wanted && members.at != members.end && entry_is(members, "ATTRIB");
    if (reader->choice.keeps_other && (has_kept || has_attributes))
        reader->kept += selection_add(&reader->other, insert, placing.share, within.share);
    else if (has_attributes && !has_features)
        for (Entry member; entry_next(&members, &member);)
            TRY(entry_is(member, "ATTRIB") ? drawing_skip(reader->drawing, "ATTRIB") : STATUS_OK);
    return STATUS_OK;
}

static Status read_insert(DxfReader *reader, Entry insert, Entry members, Placing placing, bool is_wanted)
{
    vesica_drawing *drawing = reader->drawing;
    const DxfBlock *block = blocks_find(&reader->blocks, insert);
    if (entry_find_bad_number(insert))
        return reject(reader, insert, entry_find_bad_number(insert), NOT_A_NUMBER);
    if (!block || block->is_external)
        return is_wanted ? set_aside(reader, insert, members, placing,
                                     block ? "external reference" : "INSERT of a missing block")
                         : STATUS_OK;
    Look look;
    InsertValues *values = &reader->insert_values;
    Index outer_values = values->count, entities = drawing->entities.count;
    int64_t kept = reader->kept;
    TRY(find_look(reader, insert, placing, &look));
    TRY(placing.block ? STATUS_OK : insert_add_handle(&reader->tags, insert, drawing, values));
    TRY(insert_add_constants(&reader->tags, block->entities, drawing, values));
    TRY(insert_add_attributes(&reader->tags, members, drawing, values));
    Placing within = {placing.frame, placing.layer, block->name, &look,
                      is_wanted ? SHARE_OTHER : SHARE_OTHER_NAMED};
    TRY(read_copies(reader, insert, block, within));
    values->count = outer_values;
    return conclude_insert(reader, insert, members, placing, within, reader->kept > kept,
                           drawing->entities.count > entities);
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

/// Makes ready for the paths of the next entity.
static Entity begin_entity(DxfReader *reader)
{
    vesica_drawing *drawing = reader->drawing;
    drawing->geometry.feature_count = drawing->entities.count + 1;
    return (Entity){.first_path = drawing->geometry.paths.count, .first_value = drawing->values.count};
}

/// Adds what a pen has drawn, or takes it back and says why. `members` may be empty.
static Status end_entity(DxfReader *reader, const Pen *pen, Entity entity, Entry entry, Entry members,
                         Placing placing)
{
    vesica_drawing *drawing = reader->drawing;
    TRY(pen->status);
    const Tag *bad_number = entry_find_bad_number((Entry){entry.at, members.end});
    entity.path_count = drawing->geometry.paths.count - entity.first_path;
    if (!bad_number && !pen->fault && !pen->is_edge_on && entity.path_count > 0)
        return add_entity(reader, entity, entry, placing);
    geometry_truncate(&drawing->geometry, entity.first_path);
    if (bad_number || pen->fault)
        return reject(reader, entry, bad_number ? bad_number : entry.at,
                      bad_number ? NOT_A_NUMBER : pen->fault);
    return drawing_skip(drawing, pen->is_edge_on ? "seen edge on" : "without length");
}

/// A wide polyline is an area, which is filled where any of its loops is, and a line wherever it has no
/// width.
static Status read_wide(DxfReader *reader, const WidePolyline *polyline, Entry entry, Placing placing)
{
    Pen pen = {&reader->helper, reader->drawing,
               .frame = affine_within(placing.frame, affine_of_entity(entry))};
    Entity entity = begin_entity(reader);
    entity.fill_depth = 1;
    pen_bands(&pen, polyline);
    for (Index band = 0;;) {
        TRY(end_entity(reader, &pen, entity, entry, entry, placing));
        entity = begin_entity(reader);
        if (pen.fault || !pen_thin_run(&pen, polyline, &band))
            return STATUS_OK;
    }
}

static Status read_shape(DxfReader *reader, Entry entry, Entry members, Placing placing)
{
    Entry own = entry_before(entry, XDATA);
    WidePolyline wide = {0};
    arena_reset(&reader->helper.arena);
    if (states_width(own, members) && !entry_find_bad_number((Entry){entry.at, members.end}))
        TRY(wide_polyline_read(&reader->helper.arena, own, members, &wide));
    if (wide.bands.count && reader->choice.reads_widths)
        return read_wide(reader, &wide, entry, placing);
    reader->drawing->ignored_widths += wide.bands.count > 0;
    Entity entity = begin_entity(reader);
    Pen pen = {&reader->helper, reader->drawing, .frame = placing.frame};
    if (entry_is(entry, "HATCH"))
        entity.fill_depth = pen_hatch(&pen, own);
    else if (!pen_entity(&pen, own, members))
        return set_aside(reader, entry, members, placing,
                         entry_is(entry, "POLYLINE") ? "mesh" : entry.at->text);
    return end_entity(reader, &pen, entity, entry, members, placing);
}

static Status read_entities(DxfReader *reader, Entry entities, Placing placing)
{
    for (Entry entry; entry_next(&entities, &entry);) {
        Entry members = entry_take_members(&entities);
        Placing own = placing;
        const char *layer = entry_text(entry, LAYER, "0");
        own.layer = same_name(layer, "0") ? placing.layer : layer;
        bool is_paper = !placing.block && entry_integer(entry, 67, 0) == 1,
             is_hidden = entry_integer(entry, 60, 0) == 1, is_wanted;
        TRY(meet_layer(reader, own.layer, &is_wanted));
        if (placing.block && entry_is(entry, "ATTDEF")) { // Its text shows only if it is constant.
            if (reader->choice.keeps_other &&
                selection_add(&reader->other, entry, placing.share, SHARE_WHOLE))
                reader->kept += is_wanted && !is_attribute_template(entry);
        } else if (is_paper || is_hidden) {
            TRY(is_wanted ? set_aside(reader, entry, members, own, is_paper ? "in paper space" : "invisible")
                          : STATUS_OK);
        } else if (entry_is(entry, "INSERT")) {
            TRY(read_insert(reader, entry, members, own, is_wanted));
        } else if (is_wanted) {
            TRY(read_shape(reader, entry, members, own));
        }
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
        else if (same_name(name, "CLASSES"))
            sections->classes = body;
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

/// Leaves the file's tags with the drawing, for `other_copy`.
static Status keep_source(const DxfReader *reader, Sections sections)
{
    OtherSource *source;
    TRY(ALLOC(&reader->drawing->arena, source, 1));
    *source = (OtherSource){reader->tags,
                            reader->blocks,
                            sections,
                            reader->styles,
                            {&source->tags, &source->blocks, reader->other.marks},
                            reader->drawing->unit};
    source->tags.task = NULL;
    reader->drawing->other = source;
    return STATUS_OK;
}

Status dxf_read(Task *task, const void *bytes, size_t size, DxfChoice choice, vesica_drawing *drawing)
{
    Arena *arena = choice.keeps_other ? &drawing->arena : &task->arena;
    DxfReader reader = {{task, drawing->name, .arena = arena},
                        drawing,
                        choice,
                        task_helper(task),
                        .name.arena = &task->arena,
                        .styles.arena = &drawing->arena,
                        .dash_scale = 1};
    Sections sections = {0};
    TRY(tags_parse(&reader.tags, bytes, size));
    TRY(find_sections(&reader, &sections));
    TRY(blocks_read(arena, &reader.blocks, sections.blocks));
    TRY(blocks_check(&reader.blocks, &reader.tags, sections.entities));
    TRY(tables_read(&reader.styles, &reader.tags, sections.tables, reader.dash_scale));
    TRY(choice.keeps_other ? selection_init(&reader.other, &reader.tags, &reader.blocks) : STATUS_OK);
    TRY(attributes_declare(drawing));
    Status status = read_entities(&reader, sections.entities, (Placing){WORLD, "0", .share = SHARE_OTHER});
    arena_free(&reader.helper.arena);
    TRY(status);
    TRY(check_layer(&reader, sections.tables));
    return choice.keeps_other ? keep_source(&reader, sections) : STATUS_OK;
}
