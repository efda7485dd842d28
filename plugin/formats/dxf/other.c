// Copies the marked entities, and then whatever the copies need, until they need nothing more.
#include "formats/dxf/attributes.h"
#include "formats/dxf/copier.h"
#include "formats/dxf/encoding.h"
#include "formats/dxf/subclasses.h"

enum { HANDLES_PER_COPY = 3 };

/// The objects that entities point to, and the dictionaries that list them.
static const struct {
    const char *type, *dictionary;
} OBJECTS[] = {{"MLEADERSTYLE", "ACAD_MLEADERSTYLE"},    {"MLINESTYLE", "ACAD_MLINESTYLE"},
               {"IMAGEDEF", "ACAD_IMAGE_DICT"},          {"PDFDEFINITION", "ACAD_PDFDEFINITIONS"},
               {"DWFDEFINITION", "ACAD_DWFDEFINITIONS"}, {"DGNDEFINITION", "ACAD_DGNDEFINITIONS"}};

static size_t kind_of_object(Entry entry)
{
    size_t kind = 0;
    while (kind < COUNT_OF(OBJECTS) && !entry_is(entry, OBJECTS[kind].type))
        kind++;
    return kind;
}

static unsigned char *mark_of(const Selection *selection, Entry entry, Share share)
{
    return &selection->marks[entry.at - selection->tags->list.at][share];
}

Status selection_init(Selection *selection, const Tags *tags, const Blocks *blocks)
{
    *selection = (Selection){tags, blocks, NULL};
    return ALLOC_ZERO(tags->arena, selection->marks, tags->list.count);
}

bool selection_add(Selection *selection, Entry entity, Share share, Share inserted)
{
    if (!subclasses_of(entity).first || entry_find_bad_number(entity) ||
        (entry_names_block(entity) && !blocks_find(selection->blocks, entity)))
        return false;
    *mark_of(selection, entity, share) = (unsigned char)(1 + inserted);
    return true;
}

uint64_t copier_handle(const Copier *copier, Entry entry, Share share)
{
    return OTHER_HANDLES +
           ((uint64_t)(entry.at - copier->tags->list.at) * SHARE_COUNT + share) * HANDLES_PER_COPY;
}

static const char *decoded(Copier *copier, const char *name)
{
    return encoding_decode(&copier->name, copier->tags, name);
}

Status copier_need_layer(Copier *copier, const char *name)
{
    const StyleTables *given = &copier->source->styles;
    name = decoded(copier, name);
    if (!*name || names_find(&copier->styles->layers, name) != NONE)
        return STATUS_OK;
    Index place = names_find(&given->layers, name);
    Style style = place == NONE ? BY_LAYER : given->styles.at[place];
    TRY(dashes_rescale(copier->name.arena, &style.dashes, copier->source->unit, copier->unit));
    return tables_add_layer(copier->styles, name, style, &place);
}

Status copier_need_linetype(Copier *copier, const char *name, uint64_t *handle)
{
    const StyleTables *given = &copier->source->styles;
    name = *name ? decoded(copier, name) : "ByLayer";
    Index place = names_find(&given->linetypes, name);
    const char *dashes = place == NONE ? NULL : given->dashes.at[place];
    TRY(dashes_rescale(copier->name.arena, &dashes, copier->source->unit, copier->unit));
    TRY(tables_add_linetype(copier->styles, name, dashes, &place));
    *handle = OTHER_LINETYPE_HANDLES + place;
    return STATUS_OK;
}

Status copier_need_application(Copier *copier, const char *name)
{
    OtherEntities *other = copier->other;
    name = decoded(copier, name);
    if (same_name(name, "ACAD") || same_name(name, DXF_APPLICATION) ||
        names_find(&copier->applications, name) != NONE)
        return STATUS_OK;
    put_record(&other->parts[PART_APPLICATIONS], TABLE_APPID, name, other->next_handle++);
    other->counts[PART_APPLICATIONS]++;
    return names_add(copier->name.arena, &copier->applications, name, &(Index){0});
}

static void select_whole(Copier *copier, const DxfBlock *block)
{
    for (Entry rest = block->entities, entry; entry_next(&rest, &entry); entry_take_members(&rest))
        copier->other->is_incomplete |= !selection_add(copier->selection, entry, SHARE_WHOLE, SHARE_WHOLE);
}

Status copier_need_block(Copier *copier, const DxfBlock *block, Share share, const char **name)
{
    const char **known = &copier->block_names[block - copier->selection->blocks->at][share];
    if (!*known) {
        TRY(names_add_distinct(copier->name.arena, &copier->taken_block_names, decoded(copier, block->name)));
        *known = LAST(copier->taken_block_names.list);
        if (share == SHARE_WHOLE)
            select_whole(copier, block);
        TRY(PUSH(copier->name.arena, copier->needs, (Need){block->record, share}));
    }
    *name = *known;
    return STATUS_OK;
}

Status copier_need_record(Copier *copier, const Record *record, Share share, uint64_t *handle)
{
    *handle = 0;
    if (!record)
        return STATUS_OK;
    Entry entry = record->entry;
    if (entry_is(entry, "LTYPE"))
        return copier_need_linetype(copier, entry_text(entry, 2, ""), handle);
    const DxfBlock *block =
        entry_is(entry, "BLOCK_RECORD") ? blocks_find(copier->selection->blocks, entry) : NULL;
    if (block) {
        *handle = copier_handle(copier, block->record, SHARE_WHOLE);
        return copier_need_block(copier, block, SHARE_WHOLE, &(const char *){NULL});
    }
    bool is_style = entry_is(entry, "STYLE") || entry_is(entry, "DIMSTYLE");
    bool is_listed = kind_of_object(entry) < COUNT_OF(OBJECTS) && record->key;
    if (is_style || is_listed || entry_is(entry, "IMAGEDEF_REACTOR")) {
        share = is_style || is_listed ? SHARE_WHOLE : share;
        if (!*mark_of(copier->selection, entry, share))
            TRY(PUSH(copier->name.arena, copier->needs, (Need){entry, share}));
        *mark_of(copier->selection, entry, share) = 1;
    }
    *handle = *mark_of(copier->selection, entry, share) ? copier_handle(copier, entry, share) : 0;
    return STATUS_OK;
}

/// Copies an entity, and its vertices or attributes.
static Status copy_entity(Copier *copier, Entry entity, Entry members, Target target)
{
    TRY(copy_record(copier, entity, target));
    target.owner = copier_handle(copier, entity, target.share);
    bool has_members = entry_is(entity, "INSERT") || entry_is(entity, "POLYLINE");
    for (Entry member; has_members && entry_next(&members, &member);)
        TRY(copy_record(copier, member, target));
    return STATUS_OK;
}

/// Copies the marked entities. Those of paper space go to `paper`.
static Status copy_entities(Copier *copier, Entry entities, Target target, Target paper)
{
    for (Entry entity; entry_next(&entities, &entity);) {
        Entry members = entry_take_members(&entities);
        if (*mark_of(copier->selection, entity, target.share))
            TRY(copy_entity(copier, entity, members, entry_integer(entity, 67, 0) == 1 ? paper : target));
    }
    return STATUS_OK;
}

/// GDAL takes an empty block for a missing one, and then drops the attributes of its inserts.
static void put_blank_attribute(OtherEntities *other, Target target)
{
    enum { IS_INVISIBLE = 1 };
    put_object(target.text, "ATTDEF", other->next_handle++, target.owner, "AcDbEntity");
    put_text(target.text, 8, "0");
    put_text(target.text, SUBCLASS_CODE, "AcDbText");
    put_xyz(target.text, 10, (Xyz){0});
    put_number(target.text, 40, 1);
    put_text(target.text, 1, "");
    put_text(target.text, SUBCLASS_CODE, "AcDbAttributeDefinition");
    put_text(target.text, 3, "");
    put_text(target.text, 2, "BLANK");
    put_integer(target.text, 70, IS_INVISIBLE);
}

static Status copy_block(Copier *copier, Need need)
{
    OtherEntities *other = copier->other;
    const DxfBlock *block = blocks_find(copier->selection->blocks, need.entry);
    Target target = {&other->parts[PART_BLOCKS], need.share,
                     copier_handle(copier, block->record, need.share)};
    BlockHead head = {copier->block_names[block - copier->selection->blocks->at][need.share],
                      decoded(copier, entry_text(block->record, 1, "")),
                      entry_integer(block->record, 70, 0),
                      entry_find_bad_number(block->record) ? (Xyz){0} : block->base,
                      target.owner,
                      target.owner + 1};
    put_record(&other->parts[PART_BLOCK_RECORDS], TABLE_BLOCK_RECORD, head.name, head.record);
    other->counts[PART_BLOCK_RECORDS]++;
    put_block_start(target.text, head);
    Index before = target.text->bytes.count;
    TRY(copy_entities(copier, block->entities, target, target));
    if (target.text->bytes.count == before && need.share != SHARE_WHOLE)
        put_blank_attribute(other, target);
    put_block_end(target.text, head);
    return STATUS_OK;
}

static uint64_t dictionary_handle(size_t kind)
{
    return OTHER_HANDLES - 1 - kind;
}

static Status copy_needed(Copier *copier, Need need)
{
    OtherEntities *other = copier->other;
    Entry entry = need.entry;
    if (entry_is(entry, "BLOCK"))
        return copy_block(copier, need);
    Target target = {&other->parts[PART_OBJECTS], need.share, dictionary_handle(kind_of_object(entry))};
    if (entry_is(entry, "STYLE") || entry_is(entry, "DIMSTYLE")) {
        FilePart part = entry_is(entry, "STYLE") ? PART_STYLES : PART_DIMENSION_STYLES;
        target =
            (Target){&other->parts[part], need.share, part == PART_STYLES ? TABLE_STYLE : TABLE_DIMSTYLE};
        other->counts[part]++;
        other->has_standard[part] |= same_name(entry_text(entry, 2, ""), "Standard");
    } else if (kind_of_object(entry) == COUNT_OF(OBJECTS)) { // The reactor of an image belongs to that.
        TRY(copier_need_record(copier, records_with_handle(&copier->records, entry_text(entry, 330, "")),
                               need.share, &target.owner));
    }
    return copy_record(copier, entry, target);
}

/// Lists the copied objects of one kind, if there are any.
static void write_dictionary(Copier *copier, size_t kind)
{
    Text *text = &copier->other->parts[PART_OBJECTS], *root = &copier->other->parts[PART_ROOT_ENTRIES];
    bool is_begun = false;
    for (Index i = 0; i < copier->needs.count; i++) {
        Entry entry = copier->needs.at[i].entry;
        if (kind_of_object(entry) != kind)
            continue;
        if (!is_begun) {
            put_text(root, 3, OBJECTS[kind].dictionary);
            put_handle(root, 350, dictionary_handle(kind));
            put_object(text, "DICTIONARY", dictionary_handle(kind), ROOT_HANDLE, "AcDbDictionary");
        }
        is_begun = true;
        put_text(text, 3,
                 decoded(copier, records_with_handle(&copier->records, entry_text(entry, 5, ""))->key));
        put_handle(text, 350, copier_handle(copier, entry, SHARE_WHOLE));
    }
}

static void copy_classes(Copier *copier, Entry classes)
{
    for (Entry class; entry_next(&classes, &class);)
        if (names_find(&copier->types, entry_text(class, 1, "")) != NONE)
            for (const Tag *tag = class.at; tag != class.end; tag++)
                copy_plain_tag(copier, &copier->other->parts[PART_CLASSES], *tag);
}

/// Entities of any kind are converted to another unit by making them one block, and inserting it to scale.
static Status copy_to_scale(Copier *copier, Entry entities, Target model, Target paper, double scale)
{
    OtherEntities *other = copier->other;
    TRY(names_add_distinct(copier->name.arena, &copier->taken_block_names, "OTHER"));
    BlockHead head = {LAST(copier->taken_block_names.list), "", .record = other->next_handle,
                      other->next_handle + 1};
    other->next_handle += HANDLES_PER_COPY;
    Text block = {.arena = copier->name.arena};
    TRY(copy_entities(copier, entities, (Target){&block, model.share, head.record}, paper));
    if (block.bytes.count == 0)
        return block.status;
    put_record(&other->parts[PART_BLOCK_RECORDS], TABLE_BLOCK_RECORD, head.name, head.record);
    other->counts[PART_BLOCK_RECORDS]++;
    put_block_start(&other->parts[PART_BLOCKS], head);
    text_append(&other->parts[PART_BLOCKS], &block);
    put_block_end(&other->parts[PART_BLOCKS], head);
    put_object(model.text, "INSERT", other->next_handle++, model.owner, "AcDbEntity");
    put_text(model.text, 8, "0");
    put_text(model.text, SUBCLASS_CODE, "AcDbBlockReference");
    put_text(model.text, 2, head.name);
    put_xyz(model.text, 10, (Xyz){0});
    for (int code = 41; code <= 43; code++)
        put_number(model.text, code, scale);
    return STATUS_OK;
}

/// Copying marks more records, so it works on marks of its own.
static Status begin(Copier *copier, Arena *scrap)
{
    OtherEntities *other = copier->other;
    Index count = copier->tags->list.count;
    *other = (OtherEntities){.next_handle = OTHER_HANDLES + (uint64_t)count * SHARE_COUNT * HANDLES_PER_COPY};
    for (FilePart part = 0; part < PART_COUNT; part++)
        other->parts[part].arena = copier->styles->arena;
    TRY(ALLOC(scrap, copier->selection->marks, count));
    memcpy(copier->selection->marks, copier->source->selection.marks,
           count * sizeof *copier->selection->marks);
    TRY(names_add_distinct(scrap, &copier->taken_block_names, "*Model_Space"));
    TRY(names_add_distinct(scrap, &copier->taken_block_names, "*Paper_Space"));
    TRY(ALLOC_ZERO(scrap, copier->block_names, copier->source->blocks.count));
    return records_read(&copier->records, copier->tags, copier->source->sections.tables);
}

Status other_copy(Arena *scrap, const OtherSource *source, double unit, StyleTables *styles,
                  OtherEntities *other)
{
    Selection selection = {&source->tags, &source->blocks, NULL};
    Copier copier = {
        &selection,         &source->tags, source, unit, styles, other, .records.scrap.arena = scrap,
        .name.arena = scrap};
    double scale = unit > 0 && source->unit > 0 ? source->unit / unit : 1;
    TRY(begin(&copier, scrap));
    Target model = {&other->parts[PART_MODEL_SPACE], SHARE_OTHER, MODEL_SPACE_HANDLE};
    Target paper = {&other->parts[PART_PAPER_SPACE], SHARE_OTHER, PAPER_SPACE_HANDLE};
    TRY(scale == 1 ? copy_entities(&copier, source->sections.entities, model, paper)
                   : copy_to_scale(&copier, source->sections.entities, model, paper, scale));
    for (Index i = 0; i < copier.needs.count; i++)
        TRY(copy_needed(&copier, copier.needs.at[i]));
    for (size_t kind = 0; kind < COUNT_OF(OBJECTS); kind++)
        write_dictionary(&copier, kind);
    copy_classes(&copier, source->sections.classes);
    other->linetype_count = styles->dashes.count;
    for (FilePart part = 0; part < PART_COUNT; part++)
        TRY(other->parts[part].status);
    return copier.name.status == STATUS_OK ? copier.records.scrap.status : copier.name.status;
}
