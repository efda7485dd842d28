// A DXF file as what it is made of: tags, each a group code with a value, in entries.
#ifndef VESICA_DXF_TAGS_H
#define VESICA_DXF_TAGS_H

#include "base/task.h"
#include "formats/text.h"
#include "number/xyz.h"

typedef struct {
    int code;
    uint32_t place; ///< The line of its value, or the byte in a binary file.
    union {
        double number; ///< NaN if the value is not a number.
        const char *text;
    };
} Tag;

/// Zero it, and set its task and the file's name.
typedef struct {
    Task *task;
    const char *name;
    Arena *arena; ///< Holds the tags. The default is the task's.
    ARRAY(Tag) list;
    Text bytes; ///< The file, which the texts point into.
    bool is_binary;
    bool is_utf8;  ///< Whether a byte-order mark or the version says so.
    int code_page; ///< The Windows code page that the header names, or 0.
} Tags;

/// A run of tags. A whole entry, such as an entity, starts with a tag of code 0, which names its type.
typedef struct {
    const Tag *at, *end;
} Entry;

/// Splits a copy of a text or binary file into tags, up to EOF. Comments and binary chunks are left out.
Status tags_parse(Tags *tags, const void *bytes, size_t size);

/// Fails with a message that names the file, and the place of `tag` unless that is NULL.
Status tags_fail(const Tags *tags, Status status, const Tag *tag, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/// Whether values of a group code are numbers.
bool code_is_numeric(int code);

/// Whether they are whole numbers.
bool code_is_integer(int code);

/// Whether a code is among some that end with a 0.
bool code_is_listed(const short *codes, int code);

/// Takes the first entry off `rest`. Returns false if there is none.
bool entry_next(Entry *rest, Entry *entry);

/// Takes off `rest` the next run that starts with a tag of `code`, and goes up to the following one.
bool entry_next_group(Entry *rest, int code, Entry *group);

/// Takes off `rest` the vertices or attributes that belong to the entity before, and the mark of their end.
Entry entry_take_members(Entry *rest);

/// The first tag before any extended data that should be a number within the limit and is none, or NULL.
const Tag *entry_find_bad_number(Entry entry);

static inline bool entry_is(Entry entry, const char *type)
{
    return same_name(entry.at->text, type);
}

/// The first tag of a code, or NULL.
const Tag *entry_find(Entry entry, int code);

/// The part before the first tag of a code, or all if there is none.
Entry entry_before(Entry entry, int code);

double entry_number(Entry entry, int code, double otherwise);

/// A whole number, clamped to the range of `int`.
int entry_integer(Entry entry, int code, int otherwise);

const char *entry_text(Entry entry, int code, const char *otherwise);

/// The point whose x has `code`, with y and z 10 and 20 codes on.
Xyz entry_point(Entry entry, int code, Xyz otherwise);

#endif
