// Copies one record to release 2010, tag by tag, and asks for all that it refers to.
#include "formats/dxf/copier.h"
#include "formats/dxf/encoding.h"
#include "formats/dxf/subclasses.h"
#include "formats/dxf/write.h"

enum {
    EMBEDDED_OBJECT = 101,
    GROUP = 102,
    OWNER = 330,
    APPLICATION = 1001,
    DATA_LAYER = 1003,
    DATA_HANDLE = 1005
};

void copy_plain_tag(const Copier *copier, Text *text, Tag tag)
{
    if (code_is_numeric(tag.code)) {
        put_numeric(text, tag);
        return;
    }
    text_print(text, "%3d\n", tag.code);
    encoding_put_verbatim(text, copier->tags, tag.text);
    text_put(text, "\n");
}

static bool is_pointer(int code)
{
    return (code >= 320 && code <= 369) || (code >= 390 && code <= 399) || code == 480 || code == 481 ||
           code == DATA_HANDLE;
}

/// A pointer to what is not copied is left out, unless it is one of a counted list.
static Status copy_pointer(Copier *copier, Tag tag, Target target)
{
    uint64_t handle;
    TRY(copier_need_record(copier, records_with_handle(&copier->records, tag.text), target.share, &handle));
    if (handle || tag.code == OWNER || tag.code == DATA_HANDLE || strcmp(tag.text, "0") == 0)
        put_handle(target.text, tag.code, handle);
    return STATUS_OK;
}

/// A style that the file lacks gives way to the standard one.
static Status copy_style_name(Copier *copier, const char *table, Tag tag, Target target)
{
    const Record *record = records_named(&copier->records, table, tag.text);
    if (!record) {
        record = records_named(&copier->records, table, "Standard");
        tag.text = "Standard";
    }
    copy_plain_tag(copier, target.text, tag);
    return copier_need_record(copier, record, SHARE_WHOLE, &(uint64_t){0});
}

static Status copy_block_name(Copier *copier, Entry entry, Target target)
{
    const char *name;
    unsigned char mark = copier->selection->marks[entry.at - copier->tags->list.at][target.share];
    TRY(copier_need_block(copier, blocks_find(copier->selection->blocks, entry), (Share)(mark - 1), &name));
    put_text(target.text, 2, name);
    return STATUS_OK;
}

static Status copy_tag(Copier *copier, Entry entry, const Tag *tag, Target target)
{
    bool is_dimension = entry_is(entry, "LEADER") || entry_is(entry, "TOLERANCE") ||
                        (entry_names_block(entry) && !entry_is(entry, "ACAD_TABLE"));
    if (is_pointer(tag->code))
        return copy_pointer(copier, *tag, target);
    if (tag->code == 2 && entry_names_block(entry) && tag == entry_find(entry, 2))
        return copy_block_name(copier, entry, target);
    if (entry_is(entry, "DIMSTYLE") && tag->code >= 5 && tag->code <= 7) // Arrows, as R12 named them.
        return STATUS_OK;
    if (tag->code == 7 || (tag->code == 3 && is_dimension))
        return copy_style_name(copier, tag->code == 7 ? "STYLE" : "DIMSTYLE", *tag, target);
    if (tag->code == 8 || tag->code == DATA_LAYER)
        TRY(copier_need_layer(copier, tag->text));
    else if (tag->code == LINETYPE_CODE)
        TRY(copier_need_linetype(copier, tag->text, &(uint64_t){0}));
    else if (tag->code == APPLICATION)
        TRY(copier_need_application(copier, tag->text));
    copy_plain_tag(copier, target.text, *tag);
    return STATUS_OK;
}

/// Copies the tags of `run`, or only those of one subclass unless that is negative. The record's handle and
/// owner, its groups of reactors and the size of its binary picture stay behind.
static Status copy_tags(Copier *copier, Entry entry, Entry run, int subclass, Target target)
{
    Subclasses subclasses = subclass < 0 ? (Subclasses){0} : subclasses_of(entry);
    bool in_group = false;
    int markers = 0;
    for (const Tag *tag = run.at; tag != run.end; tag++) {
        markers += tag->code == SUBCLASS_CODE;
        in_group = tag->code == GROUP ? tag->text[0] == '{' : in_group;
        bool is_picture = (tag->code == 92 || tag->code == 160) && markers == 1 && subclasses_of(entry).first;
        if (in_group || is_picture || tag->code == GROUP || tag->code == handle_code(entry) ||
            (tag->code == OWNER && markers == 0))
            continue;
        if (subclass < 0 || subclass_of_code(subclasses, tag->code) == subclass)
            TRY(copy_tag(copier, entry, tag, target));
    }
    return STATUS_OK;
}

static Status add_subclasses(Copier *copier, Entry entry, Entry run, Target target)
{
    Subclasses subclasses = subclasses_of(entry);
    if (!subclasses.first) {
        put_text(target.text, SUBCLASS_CODE, "AcDbSymbolTableRecord");
        put_text(target.text, SUBCLASS_CODE,
                 entry_is(entry, "STYLE") ? "AcDbTextStyleTableRecord" : "AcDbDimStyleTableRecord");
        return copy_tags(copier, entry, run, -1, target);
    }
    const char *markers[] = {"AcDbEntity", subclasses.first, subclasses.second, subclasses.third};
    for (int i = 0; i < (int)COUNT_OF(markers) && markers[i] && *markers[i]; i++) {
        put_text(target.text, SUBCLASS_CODE, markers[i]);
        if (i == 0 && !entry_find(run, 8))
            put_text(target.text, 8, "0");
        TRY(copy_tags(copier, entry, run, i, target));
    }
    return STATUS_OK;
}

/// A table is an INSERT of its picture, with a subclass for editing it. Only the picture is copied.
static Status copy_table(Copier *copier, Entry entry, Entry run, Target target)
{
    const Tag *cells = run.at;
    while (cells != run.end && !(cells->code == SUBCLASS_CODE && same_name(cells->text, "AcDbTable")))
        cells++;
    TRY(copy_tags(copier, entry, (Entry){run.at, cells}, -1, target));
    put_number(target.text, 50, xy_degrees(entry_point((Entry){cells, run.end}, 11, (Xyz){.x = 1})));
    return STATUS_OK;
}

Status copy_record(Copier *copier, Entry entry, Target target)
{
    Entry own = entry_before(entry, APPLICATION), data = {own.end, entry.end};
    own = entry_before((Entry){own.at + 1, own.end}, EMBEDDED_OBJECT); // Those came after release 2010.
    bool is_table = entry_is(entry, "ACAD_TABLE");
    const char *type = is_table ? "INSERT" : entry.at->text;
    TRY(names_add(copier->name.arena, &copier->types, type, &(Index){0}));
    put_text(target.text, 0, type);
    put_handle(target.text, handle_code(entry), copier_handle(copier, entry, target.share));
    put_handle(target.text, OWNER, target.owner);
    TRY(is_table                         ? copy_table(copier, entry, own, target)
        : entry_find(own, SUBCLASS_CODE) ? copy_tags(copier, entry, own, -1, target)
                                         : add_subclasses(copier, entry, own, target));
    return copy_tags(copier, entry, data, -1, target);
}
