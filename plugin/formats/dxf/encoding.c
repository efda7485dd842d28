// The text of DXF files: byte-order marks, code pages and escapes.
#include "formats/dxf/encoding.h"

#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <errno.h>
#include <iconv.h>
#endif

enum { WESTERN = 1252, REPLACEMENT = 0xfffd, ESCAPE_LENGTH = 7 };

static void put_character(Text *text, uint32_t character)
{
    static const unsigned char LEADS[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    unsigned char bytes[4] = {(unsigned char)(LEADS[more] | character >> 6 * more)};
    for (int i = 1; i <= more; i++)
        bytes[i] = (unsigned char)(0x80 | (character >> 6 * (more - i) & 0x3f));
    text_add(text, bytes, (size_t)more + 1);
}

/// Appends a UTF-16 unit, or the pair that it forms with `next`. Returns how many units that took.
static size_t put_units(Text *text, uint32_t unit, uint32_t next)
{
    bool is_pair = unit >> 10 == 0x36 && next >> 10 == 0x37, is_surrogate = unit >> 11 == 0x1b;
    put_character(text, is_pair        ? 0x10000 + ((unit & 0x3ff) << 10 | (next & 0x3ff))
                        : is_surrogate ? REPLACEMENT
                                       : unit);
    return 1 + is_pair;
}

static uint32_t unit_at(const unsigned char *bytes, size_t size, size_t i, bool big_endian)
{
    return i + 1 < size ? (uint32_t)bytes[i + !big_endian] << 8 | bytes[i + big_endian] : 0;
}

bool encoding_copy_file(Text *copy, const unsigned char *bytes, size_t size)
{
    enum { MARK = 0xfeff };
    text_put(copy, "");
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        uint32_t first = unit_at(bytes, size, 0, big_endian);
        if (first != MARK && (first == 0 || first >= 0x80))
            continue;
        for (size_t i = first == MARK ? 2 : 0; i + 1 < size;)
            i += 2 * put_units(copy, unit_at(bytes, size, i, big_endian),
                               unit_at(bytes, size, i + 2, big_endian));
        return true;
    }
    size_t mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    if (size > 0)
        text_add(copy, bytes + mark, size - mark);
    return mark > 0;
}

int encoding_code_page(const char *name)
{
    static const struct {
        const char *name;
        int code_page;
    } NAMES[] = {{"BIG5", 950}, {"GB2312", 936}, {"KSC5601", 949}, {"JOHAB", 1361}};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (same_name(name, NAMES[i].name))
            return NAMES[i].code_page;
    long number = strtol(name + strcspn(name, "0123456789"), NULL, 10);
    return number > 400 && number < 1400 ? (int)number : 0;
}

/// Appends bytes of a code page as UTF-8. What the page lacks becomes the replacement character.
static void put_recoded(Text *text, const char *bytes, int code_page)
{
#ifdef _WIN32
    for (int length; *bytes; bytes += length) {
        wchar_t unit = REPLACEMENT;
        length = 1 + (IsDBCSLeadByteEx((UINT)code_page, (BYTE)*bytes) && bytes[1]);
        MultiByteToWideChar((UINT)code_page, 0, bytes, length, &unit, 1);
        put_units(text, unit, 0);
    }
#else
    char name[16], block[256], *from = (char *)bytes;
    (void)snprintf(name, sizeof name, "CP%d", code_page);
    iconv_t recoder = iconv_open("UTF-8", name);
    bool is_known = (intptr_t)recoder != -1;
    for (size_t left = strlen(bytes); left > 0;) {
        char *to = block;
        bool is_stuck =
            !is_known ||
            (iconv(recoder, &from, &left, &to, &(size_t){sizeof block}) == SIZE_MAX && errno != E2BIG);
        if (is_known) // Some pages hold a letter back, in case an accent follows.
            iconv(recoder, NULL, NULL, &to, &(size_t){(size_t)(block + sizeof block - to)});
        text_add(text, block, (size_t)(to - block));
        if (is_stuck) { // A system may lack all converters, but most Western letters are their own numbers.
            uint32_t byte = (unsigned char)*from;
            put_character(text, byte < 0x80 || (code_page == WESTERN && byte >= 0xa0) ? byte : REPLACEMENT);
            from++, left--;
        }
    }
    if (is_known)
        iconv_close(recoder);
#endif
}

/// The value of four hexadecimal digits, or 0.
static uint32_t hexadecimal(const char *digits)
{
    char copy[5] = "";
    (void)snprintf(copy, sizeof copy, "%.4s", digits);
    return strspn(copy, "0123456789abcdefABCDEF") == 4 ? (uint32_t)strtoul(copy, NULL, 16) : 0;
}

static uint32_t escaped_unit(const char *at)
{
    return starts_with(at, "\\U+") ? hexadecimal(at + 3) : 0;
}

/// Appends the character or the escape at the start of UTF-8 text, and returns its length.
static size_t put_unescaped(Text *text, const char *at)
{
    static const int ASIAN_PAGES[] = {932, 950, 949, 1361, 936};
    if (escaped_unit(at))
        return ESCAPE_LENGTH * put_units(text, escaped_unit(at), escaped_unit(at + ESCAPE_LENGTH));
    if (starts_with(at, "\\M+") && at[3] >= '1' && at[3] <= '5' && hexadecimal(at + 4)) {
        uint32_t pair = hexadecimal(at + 4);
        put_recoded(text, (char[]){(char)(pair >> 8), (char)pair, 0}, ASIAN_PAGES[at[3] - '1']);
        return ESCAPE_LENGTH + 1;
    }
    bool is_caret = at[0] == '^' && at[1] && strchr(" IJM", at[1]);
    text_add(text, is_caret && at[1] != ' ' ? &(char){(char)(at[1] - '@')} : at, 1);
    return 1 + is_caret;
}

// Many programs write UTF-8 under a header that names the Western code page, whose own text is next
// to never valid UTF-8. That is not so of the Asian pages.
static bool needs_recoding(const Tags *tags, const char *value)
{
    bool may_be_utf8 = tags->is_utf8 || !tags->code_page || tags->code_page == WESTERN;
    for (; *value; value += utf8_length(value))
        if (*value & 0x80 && !(may_be_utf8 && utf8_starts_well(value)))
            return true;
    return false;
}

const char *encoding_decode(Text *text, const Tags *tags, const char *value)
{
    Text recoded = {.arena = text->arena};
    if (needs_recoding(tags, value)) {
        put_recoded(&recoded, value, tags->code_page ? tags->code_page : WESTERN);
        value = text_string(&recoded);
    }
    text_clear(text);
    while (*value)
        value += put_unescaped(text, value);
    text->status = recoded.status == STATUS_OK ? text->status : recoded.status;
    return text_string(text);
}

bool encoding_encode(Text *text, const char *value, size_t limit)
{
    for (size_t length; *value; value += length) {
        unsigned char lead = (unsigned char)*value;
        length = utf8_length(value);
        char escape[ESCAPE_LENGTH + 1] = "";
        if (lead == '^' || lead == '\t' || lead == '\n' || lead == '\r')
            (void)snprintf(escape, sizeof escape, "^%c", lead == '^' ? ' ' : lead + '@');
        else if (lead < ' ' || starts_with(value, "\\U+") || starts_with(value, "\\M+"))
            (void)snprintf(escape, sizeof escape, "\\U+%04X", lead);
        else if (!utf8_starts_well(value))
            escape[0] = '?';
        size_t size = *escape ? strlen(escape) : length;
        if (size > limit)
            return false;
        text_add(text, *escape ? escape : value, size);
        limit -= size;
    }
    return true;
}

void encoding_put_verbatim(Text *text, const Tags *tags, const char *value)
{
    Index first = text->bytes.count;
    if (needs_recoding(tags, value))
        put_recoded(text, value, tags->code_page ? tags->code_page : WESTERN);
    else
        text_put(text, value);
    for (Index i = first; i < text->bytes.count; i++) // Only a binary file can hold these.
        if (text->bytes.at[i] == '\n' || text->bytes.at[i] == '\r')
            text->bytes.at[i] = ' ';
}

static uint32_t character_at(const char *at, size_t length)
{
    uint32_t character = (unsigned char)at[0] & (length == 1 ? 0xffu : 0xffu >> (length + 1));
    for (size_t i = 1; i < length; i++)
        character = character << 6 | ((unsigned char)at[i] & 0x3f);
    return character;
}

bool encoding_put_western(Text *text, const char *value, size_t limit)
{
    for (; *value; value += utf8_length(value)) {
        uint32_t character = character_at(value, utf8_length(value)), past = character - 0x10000;
        char bytes[2 * ESCAPE_LENGTH + 1] = {(char)character};
        if (character > 0xffff)
            (void)snprintf(bytes, sizeof bytes, "\\U+%04X\\U+%04X", 0xd800 | (past >> 10 & 0x3ff),
                           0xdc00 | (past & 0x3ff));
        else if (character > 0xff || (character >= 0x80 && character < 0xa0))
            (void)snprintf(bytes, sizeof bytes, "\\U+%04X", character);
        if (strlen(bytes) > limit)
            return false;
        text_put(text, bytes);
        limit -= strlen(bytes);
    }
    return true;
}
