// Transcribes tags to R12: no subclasses, handles or objects, fewer records, and plainer names.
#include "formats/dxf/r12.h"

#include "formats/dxf/encoding.h"
#include "formats/dxf/write.h"

enum { MAX_NAME_LENGTH = 31, ROOM_FOR_NUMBER = 11, MAX_TEXT_BYTES = 255, FIRST_XDATA = 1000 };

/// A kind of record, with its codes beside those for points, layer and style. `names` are the codes among
/// those that name records.
typedef struct {
    const char *type;
    short codes[16], names[3];
} Kind;

static const Kind KINDS[] = {
    {"VERTEX", {40, 41, 42, 50, 70, 71, 72, 73, 74}, {0}},
    {"POLYLINE", {40, 41, 66, 70, 71, 72, 73, 74, 75}, {0}},
    {"SEQEND", {0}, {0}},
    {"LINE", {0}, {0}},
    {"CIRCLE", {40}, {0}},
    {"ARC", {40, 50, 51}, {0}},
    {"POINT", {50}, {0}},
    {"SOLID", {0}, {0}},
    {"TRACE", {0}, {0}},
    {"3DFACE", {70}, {0}},
    {"TEXT", {1, 7, 40, 41, 50, 51, 71, 72, 73}, {7}},
    {"ATTRIB", {1, 2, 7, 40, 41, 50, 51, 70, 71, 72, 73, 74}, {7}},
    {"ATTDEF", {1, 2, 3, 7, 40, 41, 50, 51, 70, 71, 72, 73, 74}, {7}},
    {"INSERT", {2, 41, 42, 43, 44, 45, 50, 66, 70, 71}, {2}},
    {"DIMENSION", {1, 2, 3, 40, 50, 51, 52, 53, 70}, {2, 3}},
    {"BLOCK", {1, 2, 3, 70}, {2, 3}},
    {"ENDBLK", {0}, {0}},
    {"TABLE", {2, 70}, {0}},
    {"ENDTAB", {0}, {0}},
    {"ENDSEC", {0}, {0}},
    {"VPORT", {2, 40, 41, 70}, {2}},
    {"LTYPE", {2, 3, 40, 49, 70, 72, 73}, {2}},
    {"LAYER", {2, 70}, {2}},
    {"STYLE", {2, 3, 4, 40, 41, 42, 50, 70, 71}, {2}},
    {"APPID", {2, 70}, {2}},
    {"DIMSTYLE", {2, 3, 4, 40, 41, 42, 44, 70, 73, 74, 77, 140, 141, 144, 147}, {2}},
};

typedef struct {
    Text *text;
    Names given, plain; ///< Each name, and in the same place what it becomes.
    R12Losses *losses;
} Transcriber;

/// A name has letters, digits and a few signs, and stays distinct from all others.
static Status put_name(Transcriber *self, int code, const char *name)
{
    static const char *const RESERVED[] = {"CONTINUOUS", "BYBLOCK", "BYLAYER", "STANDARD", "*ACTIVE"};
    static const char ALLOWED[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789$-_*";
    Index place;
    TRY(names_add(self->text->arena, &self->given, name, &place));
    if (place == self->plain.list.count) {
        char plain[MAX_NAME_LENGTH + 1] = "", *end = plain;
        for (const char *at = name; *at && end < plain + MAX_NAME_LENGTH; at += utf8_length(at))
            *end++ = *(strchr(ALLOWED, *at) ? at : "_");
        if (names_find(&self->plain, plain) != NONE)
            plain[MAX_NAME_LENGTH - ROOM_FOR_NUMBER] = '\0';
        TRY(names_add_distinct(self->text->arena, &self->plain, plain));
    }
    bool is_kept = same_name(name, self->plain.list.at[place]);
    self->losses->names |= !is_kept;
    for (size_t i = 0; i < COUNT_OF(RESERVED) && code != 8; i++)
        name = same_name(name, RESERVED[i]) ? RESERVED[i] : name;
    put_text(self->text, code, is_kept ? name : self->plain.list.at[place]);
    return STATUS_OK;
}

static void put_tag(Transcriber *self, Tag tag)
{
    if (code_is_numeric(tag.code)) {
        put_numeric(self->text, tag);
        return;
    }
    text_print(self->text, "%3d\n", tag.code);
    self->losses->text |= !encoding_put_western(self->text, tag.text, MAX_TEXT_BYTES);
    text_put(self->text, "\n");
}

/// Writes the type, and what R12 has of the layer and the style of `entry`.
static Status begin_record(Transcriber *self, const char *type, Entry entry)
{
    const Tag *rgb = entry_find(entry, TRUE_COLOUR_CODE), *index = entry_find(entry, INDEX_CODE);
    put_text(self->text, 0, type);
    TRY(entry_find(entry, 8) ? put_name(self, 8, entry_text(entry, 8, "")) : STATUS_OK);
    TRY(entry_find(entry, LINETYPE_CODE) ? put_name(self, LINETYPE_CODE, entry_text(entry, LINETYPE_CODE, ""))
                                         : STATUS_OK);
    if (rgb || index)
        put_integer(self->text, INDEX_CODE,
                    rgb ? palette_nearest(entry_integer(entry, TRUE_COLOUR_CODE, 0))
                        : (int64_t)index->number);
    if (entry_integer(entry, 67, 0))
        put_integer(self->text, 67, 1);
    self->losses->styles |= rgb || entry_number(entry, WEIGHT_CODE, -1) >= 0 ||
                            (entry_find(entry, 8) && entry_number(entry, DASH_SCALE_CODE, 1) != 1);
    return STATUS_OK;
}

static bool is_extrusion(int code)
{
    return code == 39 || code == 210 || code == 220 || code == 230;
}

static Status put_extended_data(Transcriber *self, Entry entry)
{
    for (const Tag *tag = entry.at; tag != entry.end; tag++) {
        if (tag->code == 1001 || tag->code == 1003)
            TRY(put_name(self, tag->code, tag->text));
        else if (tag->code >= FIRST_XDATA)
            put_tag(self, tag->code == 1005 ? (Tag){1005, .text = "0"} : *tag);
    }
    return STATUS_OK;
}

static Status put_plain_record(Transcriber *self, const Kind *kind, Entry entry)
{
    enum { OWNS_ITS_BLOCK = 32 };
    TRY(begin_record(self, kind->type, entry));
    for (const Tag *tag = entry.at + 1; tag != entry.end; tag++) {
        if (code_is_listed(kind->names, tag->code))
            TRY(put_name(self, tag->code, tag->text));
        else if (tag->code == 70 && entry_is(entry, "DIMENSION"))
            put_integer(self->text, 70, entry_integer(entry, 70, 0) & ~OWNS_ITS_BLOCK);
        else if (code_is_listed(kind->codes, tag->code) || (tag->code >= 10 && tag->code <= 37) ||
                 is_extrusion(tag->code))
            put_tag(self, *tag);
    }
    return put_extended_data(self, entry);
}

static Status put_light_polyline(Transcriber *self, Entry entry)
{
    TRY(begin_record(self, "POLYLINE", entry));
    put_integer(self->text, 66, 1);
    put_xyz(self->text, 10, (Xyz){.z = entry_number(entry, 38, 0)});
    put_integer(self->text, 70, entry_integer(entry, 70, 0));
    for (const Tag *tag = entry.at; tag != entry.end; tag++) {
        if (is_extrusion(tag->code))
            put_tag(self, *tag);
        for (int code = 40; code <= 41 && tag->code == 43; code++)
            put_number(self->text, code, tag->number);
    }
    TRY(put_extended_data(self, entry));
    for (Entry rest = entry, vertex; entry_next_group(&rest, 10, &vertex);) {
        put_text(self->text, 0, "VERTEX");
        TRY(put_name(self, 8, entry_text(entry, 8, "0")));
        put_xyz(self->text, 10,
                (Xyz){vertex.at->number, entry_number(vertex, 20, 0), entry_number(entry, 38, 0)});
        for (const Tag *tag = vertex.at; tag != vertex.end; tag++)
            if (tag->code >= 40 && tag->code <= 42)
                put_tag(self, *tag);
    }
    put_text(self->text, 0, "SEQEND");
    return put_name(self, 8, entry_text(entry, 8, "0"));
}

static void put_section(Transcriber *self, Entry section)
{
    put_text(self->text, 0, "SECTION");
    put_text(self->text, 2, entry_text(section, 2, ""));
    for (Entry variable; entry_next_group(&section, 9, &variable);) {
        if (entry_is(variable, "$INSUNITS"))
            self->losses->unit = entry_integer(variable, 70, 0) != 0;
        else if (!entry_is(variable, "$HANDSEED"))
            for (const Tag *tag = variable.at; tag != variable.end; tag++)
                put_tag(self, tag->code == 1 ? (Tag){1, .text = "AC1009"} : *tag);
    }
}

/// If R12 lacks what starts with an entry, this is the type of the entry that ends it. Otherwise it is NULL.
static const char *end_of_omission(Entry entry)
{
    static const struct {
        const char *type, *name, *last;
    } OMITTED[] = {{"SECTION", "CLASSES", "ENDSEC"},    {"SECTION", "OBJECTS", "ENDSEC"},
                   {"TABLE", "BLOCK_RECORD", "ENDTAB"}, {"BLOCK", "*Model_Space", "ENDBLK"},
                   {"BLOCK", "*Paper_Space", "ENDBLK"}, {"LTYPE", "ByBlock", "LTYPE"},
                   {"LTYPE", "ByLayer", "LTYPE"}};
    for (size_t i = 0; i < COUNT_OF(OMITTED); i++)
        if (entry_is(entry, OMITTED[i].type) && same_name(entry_text(entry, 2, ""), OMITTED[i].name))
            return OMITTED[i].last;
    return NULL;
}

static Status transcribe(Transcriber *self, Entry entry, Entry *rest)
{
    const Kind *kind = KINDS;
    while (kind < KINDS + COUNT_OF(KINDS) && !entry_is(entry, kind->type))
        kind++;
    bool is_visible = entry_integer(entry, 60, 0) == 0; // R12 would show the entity, and a cutter cut it.
    if (is_visible && kind < KINDS + COUNT_OF(KINDS))
        return put_plain_record(self, kind, entry);
    if (is_visible && entry_is(entry, "LWPOLYLINE"))
        return put_light_polyline(self, entry);
    self->losses->entities = true;
    if (entry_is(entry, "INSERT") || entry_is(entry, "POLYLINE"))
        entry_take_members(rest);
    return STATUS_OK;
}

Status r12_transcribe(Task *task, const Text *file, Text *r12, R12Losses *losses)
{
    Tags tags = {task, .name = "the drawing to write as R12"};
    TRY(tags_parse(&tags, file->bytes.at, file->bytes.count));
    Transcriber self = {r12, .losses = losses};
    for (Entry rest = {tags.list.at, tags.list.at + tags.list.count}, entry; entry_next(&rest, &entry);) {
        const char *last = end_of_omission(entry);
        while (last && !entry_is(entry, last) && entry_next(&rest, &entry))
            continue;
        if (!last && entry_is(entry, "SECTION"))
            put_section(&self, entry);
        else if (!last)
            TRY(transcribe(&self, entry, &rest));
    }
    put_text(r12, 0, "EOF");
    return r12->status;
}

const char *r12_warning(const R12Losses *losses, int index)
{
    const struct {
        bool happened;
        const char *text;
    } all[] = {
        {losses->unit, "R12 states no unit, so the program that reads it must be told"},
        {losses->styles,
         "R12 has no line weights or dash scales, and true colours become the nearest of its 255"},
        {losses->names, "some names are changed, since R12 allows 31 letters, digits and the signs $ - _"},
        {losses->text, "some text is cut short, since R12 holds 255 bytes a value"},
        {losses->entities, "entities that R12 lacks, such as MTEXT, and invisible ones are left out"},
    };
    for (size_t i = 0; i < COUNT_OF(all); i++)
        if (all[i].happened && index-- == 0)
            return all[i].text;
    return NULL;
}
