// Splits text and binary DXF files into tags, and finds values among them.
#include "formats/dxf/tags.h"

#include "formats/dxf/bounds.h"
#include "formats/dxf/encoding.h"
#include "formats/wkt/number.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

typedef enum { TAG_TEXT, TAG_CHUNK, TAG_BYTE, TAG_INT16, TAG_INT32, TAG_INT64, TAG_REAL } TagType;

enum { COMMENT = 999, XDATA = 1001 };

static const char BINARY_SENTINEL[] = "AutoCAD Binary DXF\r\n\x1a";

/// The types of group codes, from Autodesk's DXF Reference. All others are text.
static TagType type_of(int code)
{
    static const struct {
        int first, last;
        TagType type;
    } RANGES[] = {
        {10, 59, TAG_REAL},     {60, 79, TAG_INT16},     {90, 99, TAG_INT32},     {110, 149, TAG_REAL},
        {160, 169, TAG_INT64},  {170, 179, TAG_INT16},   {210, 239, TAG_REAL},    {270, 289, TAG_INT16},
        {290, 299, TAG_BYTE},   {310, 319, TAG_CHUNK},   {370, 389, TAG_INT16},   {400, 409, TAG_INT16},
        {420, 429, TAG_INT32},  {440, 459, TAG_INT32},   {460, 469, TAG_REAL},    {1004, 1004, TAG_CHUNK},
        {1010, 1059, TAG_REAL}, {1060, 1070, TAG_INT16}, {1071, 1071, TAG_INT32},
    };
    for (size_t i = 0; i < COUNT_OF(RANGES) && RANGES[i].first <= code; i++)
        if (code <= RANGES[i].last)
            return RANGES[i].type;
    return TAG_TEXT;
}

bool code_is_numeric(int code)
{
    return type_of(code) >= TAG_BYTE;
}

bool code_is_integer(int code)
{
    return code_is_numeric(code) && type_of(code) != TAG_REAL;
}

bool code_is_listed(const short *codes, int code)
{
    while (*codes && *codes != code)
        codes++;
    return *codes;
}

/// The unread part of a file, which has a terminator at `end`.
typedef struct {
    char *at, *end;
    uint32_t line;
} Cursor;

static bool ends_file(Tag tag)
{
    return tag.code == 0 && same_name(tag.text, "EOF");
}

static Status keep(Tags *tags, Tag tag)
{
    return tag.code == COMMENT || type_of(tag.code) == TAG_CHUNK ? STATUS_OK
                                                                 : PUSH(tags->arena, tags->list, tag);
}

/// Takes a line that ends in LF, CRLF, CR, or the CRCRLF of a twice converted file. NULL at the end.
static char *take_line(Cursor *cursor)
{
    if (cursor->at == cursor->end)
        return NULL;
    char *line = cursor->at, *stop = line;
    while (stop < cursor->end && *stop != '\n' && *stop != '\r')
        stop++;
    size_t returns = stop[0] != '\r' ? 0 : stop[1] != '\r' ? 1 : 2;
    cursor->at = stop[returns] == '\n' ? stop + returns + 1 : stop + (stop < cursor->end);
    cursor->line++;
    *stop = '\0';
    return line;
}

static char *trimmed(char *text)
{
    static const char BLANKS[] = " \t\x1a";
    text += strspn(text, BLANKS);
    for (size_t length = strlen(text); length > 0 && strchr(BLANKS, text[length - 1]);)
        text[--length] = '\0';
    return text;
}

static double number_in(char *line)
{
    const char *text = trimmed(line), *end = text + strlen(text);
    double number;
    return wkt_number_read(text, end, &number) == end ? number : NAN;
}

/// Whether the blanks around an entity's text are part of it.
static bool keeps_blanks(const char *type)
{
    return same_name(type, "TEXT") || same_name(type, "MTEXT") || same_name(type, "3DSOLID") ||
           same_name(type, "REGION") || same_name(type, "BODY");
}

static Status parse_text(Tags *tags, Cursor cursor)
{
    const char *type = "";
    for (char *line; (line = take_line(&cursor));) {
        char *digits = trimmed(line), *stop;
        if (!*digits)
            continue;
        long code = strtol(digits, &stop, 10);
        if (*stop || code < INT16_MIN || code > INT16_MAX)
            return tags_fail(tags, STATUS_BAD_INPUT, &(Tag){.place = cursor.line},
                             "a group code should stand here, so this is not a DXF file, or it is damaged");
        char *value = take_line(&cursor);
        if (!value)
            break;
        Tag tag = {.code = (int)code, .place = cursor.line};
        if (code_is_numeric(tag.code))
            tag.number = number_in(value);
        else
            tag.text =
                code >= 1000 || ((code == 1 || code == 3) && keeps_blanks(type)) ? value : trimmed(value);
        type = code == 0 ? tag.text : type;
        if (ends_file(tag))
            break;
        TRY(keep(tags, tag));
    }
    return STATUS_OK;
}

/// Takes a little-endian word. Returns false if the file ends first.
static bool take_word(Cursor *cursor, int size, uint64_t *word)
{
    if (cursor->end - cursor->at < size)
        return false;
    *word = 0;
    for (int i = 0; i < size; i++)
        *word |= (uint64_t)(unsigned char)*cursor->at++ << 8 * i;
    return true;
}

static bool take_value(Cursor *cursor, Tag *tag)
{
    TagType type = type_of(tag->code);
    static const int SIZES[] = {
        [TAG_CHUNK] = 1, [TAG_BYTE] = 1, [TAG_INT16] = 2, [TAG_INT32] = 4, [TAG_INT64] = 8, [TAG_REAL] = 8};
    uint64_t word;
    if (!take_word(cursor, SIZES[type], &word))
        return false;
    if (type == TAG_TEXT || type == TAG_CHUNK) {
        size_t length = type == TAG_TEXT ? strlen(cursor->at) + 1 : word;
        if (length > (size_t)(cursor->end - cursor->at))
            return false;
        tag->text = cursor->at;
        cursor->at += length;
    } else if (type == TAG_REAL) {
        memcpy(&tag->number, &word, sizeof word);
    } else {
        tag->number = type == TAG_INT16 ? (int16_t)word : type == TAG_INT32 ? (int32_t)word : (double)word;
    }
    return true;
}

// Up to R12 a group code is one byte, or 255 and two more. Later it is always two. The first tag
// tells which, since its code is small.
static Status parse_binary(Tags *tags, Cursor cursor)
{
    enum { ESCAPE = 255 };
    bool narrow = cursor.end - cursor.at >= 2 && cursor.at[0] == 0 && cursor.at[1] != 0;
    for (uint64_t code; take_word(&cursor, narrow ? 1 : 2, &code);) {
        if (narrow && code == ESCAPE && !take_word(&cursor, 2, &code))
            break;
        Tag tag = {.code = (int)code, .place = (uint32_t)(cursor.at - text_string(&tags->bytes))};
        if (!take_value(&cursor, &tag) || ends_file(tag))
            break;
        TRY(keep(tags, tag));
    }
    return STATUS_OK;
}

Status tags_parse(Tags *tags, const void *bytes, size_t size)
{
    if (size > MAX_DXF_BYTES)
        return tags_fail(tags, STATUS_LIMIT, NULL, "it is larger than the limit of 1 GiB: split the drawing");
    if (size >= 4 && memcmp(bytes, "AC10", 4) == 0)
        return tags_fail(tags, STATUS_BAD_INPUT, NULL, "this is a DWG file: save it as DXF");
    tags->is_binary =
        size >= sizeof BINARY_SENTINEL && !memcmp(bytes, BINARY_SENTINEL, sizeof BINARY_SENTINEL);
    tags->arena = tags->arena ? tags->arena : &tags->task->arena;
    tags->bytes.arena = tags->arena;
    tags->is_utf8 = encoding_copy_file(&tags->bytes, bytes, size);
    TRY(tags->bytes.status);
    char *copy = (char *)tags->bytes.bytes.at;
    Cursor cursor = {copy + (tags->is_binary ? sizeof BINARY_SENTINEL : 0), copy + tags->bytes.bytes.count,
                     0};
    return tags->is_binary ? parse_binary(tags, cursor) : parse_text(tags, cursor);
}

Status tags_fail(const Tags *tags, Status status, const Tag *tag, const char *format, ...)
{
    char cause[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!tag)
        return FAIL(tags->task, status, "%s: %s", tags->name, cause);
    return FAIL(tags->task, status, "%s, %s %u: %s", tags->name, tags->is_binary ? "byte" : "line",
                tag->place, cause);
}

bool entry_next_group(Entry *rest, int code, Entry *group)
{
    group->at = entry_before(*rest, code).end;
    if (group->at == rest->end)
        return false;
    rest->at = group->end = entry_before((Entry){group->at + 1, rest->end}, code).end;
    return true;
}

bool entry_next(Entry *rest, Entry *entry)
{
    return entry_next_group(rest, 0, entry);
}

Entry entry_take_members(Entry *rest)
{
    Entry members = {rest->at, rest->at}, ahead = *rest, entry;
    while (entry_next(&ahead, &entry) &&
           (entry_is(entry, "VERTEX") || entry_is(entry, "ATTRIB") || entry_is(entry, "SEQEND")))
        rest->at = members.end = entry.end;
    return members;
}

const Tag *entry_find_bad_number(Entry entry)
{
    for (const Tag *tag = entry.at; tag != entry.end; tag++)
        if (tag->code < XDATA && code_is_numeric(tag->code) && !(fabs(tag->number) <= MAX_DXF_COORDINATE))
            return tag;
    return NULL;
}

const Tag *entry_find(Entry entry, int code)
{
    for (const Tag *tag = entry.at; tag != entry.end; tag++)
        if (tag->code == code)
            return tag;
    return NULL;
}

Entry entry_before(Entry entry, int code)
{
    const Tag *tag = entry_find(entry, code);
    return (Entry){entry.at, tag ? tag : entry.end};
}

double entry_number(Entry entry, int code, double otherwise)
{
    const Tag *tag = entry_find(entry, code);
    return tag ? tag->number : otherwise;
}

int entry_integer(Entry entry, int code, int otherwise)
{
    double number = entry_number(entry, code, NAN);
    return isnan(number) ? otherwise : (int)fmax(INT_MIN, fmin(INT_MAX, number));
}

const char *entry_text(Entry entry, int code, const char *otherwise)
{
    const Tag *tag = entry_find(entry, code);
    return tag ? tag->text : otherwise;
}

Xyz entry_point(Entry entry, int code, Xyz otherwise)
{
    return (Xyz){entry_number(entry, code, otherwise.x), entry_number(entry, code + 10, otherwise.y),
                 entry_number(entry, code + 20, otherwise.z)};
}
