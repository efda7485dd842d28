// WKT to WKB, word for word. Whether rings close and arcs are whole is for the reader of WKB to say.
#include "context/context.h"
#include "formats/wkt/grammar.h"
#include "formats/wkt/scanner.h"

#include <math.h>

enum { LITTLE_ENDIAN_MARK = 1, ISO_Z = 1000, ISO_M = 2000 };

typedef struct {
    WktScanner text;
    Bytes wkb;
    int depth; ///< How many collections are open.
} Reader;

/// Reads one item of a list that belongs to `whole`.
typedef Status (*ReadItem)(Reader *reader, WkbHeader *whole);

static const struct {
    const char *word;
    bool has_z, has_m;
} TAGS[] = {{"Z", true, false}, {"M", false, true}, {"ZM", true, true}};

static Status put(Reader *reader, const void *bytes, size_t size)
{
    TRY(RESERVE(&reader->text.task->arena, reader->wkb, size));
    memcpy(reader->wkb.at + reader->wkb.count, bytes, size);
    reader->wkb.count += (Index)size;
    return STATUS_OK;
}

/// Leaves room for a word that is known only later, and says where.
static Status put_blank(Reader *reader, Index *place)
{
    *place = reader->wkb.count;
    return put(reader, &(uint32_t){0}, sizeof(uint32_t));
}

static void fill_blank(Reader *reader, Index place, uint32_t word)
{
    memcpy(reader->wkb.at + place, &word, sizeof word);
}

/// Accepts `name` with a tag for Z and M joined to it, after it or absent.
static bool accept_tagged(WktScanner *text, const char *name, WkbHeader *header)
{
    bool apart = wkt_accept_word(text, name, "");
    for (size_t i = 0; i < sizeof TAGS / sizeof *TAGS; i++) {
        if (wkt_accept_word(text, apart ? "" : name, TAGS[i].word)) {
            header->has_z = TAGS[i].has_z;
            header->has_m = TAGS[i].has_m;
            return true;
        }
    }
    return apart;
}

static bool accept_name(WktScanner *text, WkbHeader *header)
{
    *header = (WkbHeader){.type = WKB_LINE_STRING};
    if (accept_tagged(text, "LINEARRING", header))
        return true;
    for (header->type = WKB_POINT; header->type <= WKB_TRIANGLE; header->type++) {
        const char *name = wkb_type_name(header->type);
        if (name && accept_tagged(text, name, header))
            return true;
    }
    return false;
}

/// Gives an untagged geometry the Z and M of the first tag or point within it. A third number is Z
/// unless `whole` has M alone, and a geometry without points follows `whole`.
static void infer_ordinates(WktScanner text, WkbHeader whole, WkbHeader *header)
{
    WkbHeader found = whole, named;
    for (ptrdiff_t open = wkt_accept_mark(&text, '('); open > 0 && text.at < text.end;) {
        int count = 0;
        for (double value; count < 4 && wkt_accept_number(&text, &value);)
            count++;
        if (count > 0) {
            if (count != wkt_ordinate_count(whole))
                found = (WkbHeader){.has_z = count > 2, .has_m = count > 3};
            break;
        }
        if (wkt_accept_mark(&text, '(')) {
            open++;
        } else if (wkt_accept_mark(&text, ')')) {
            open--;
        } else if (!accept_name(&text, &named)) {
            wkt_skip_token(&text);
        } else if (named.has_z || named.has_m) {
            found = named;
            break;
        }
    }
    header->has_z = found.has_z;
    header->has_m = found.has_m;
}

static Status read_coordinates(Reader *reader, WkbHeader *header)
{
    const char *names[] = {"a number for x", "a number for y",
                           header->has_z ? "a number for Z" : "a number for M", "a number for M"};
    for (int i = 0; i < 4 && i < wkt_ordinate_count(*header); i++) {
        WktScanner before = reader->text;
        double value;
        if (!wkt_accept_number(&reader->text, &value))
            return wkt_expected(&before, names[i]);
        if (isinf(value))
            return wkt_expected(&before, "a finite number, not infinity,");
        if (isnan(value) && i < 2)
            return wkt_expected(&before, "a finite number, not NaN,");
        TRY(put(reader, &value, sizeof value));
    }
    return STATUS_OK;
}

static Status read_point(Reader *reader, WkbHeader *header, bool needs_brackets)
{
    if (wkt_accept_word(&reader->text, "EMPTY", "")) {
        const double nothing[] = {NAN, NAN, NAN, NAN};
        return put(reader, nothing, wkb_point_size(*header));
    }
    if (!wkt_accept_mark(&reader->text, '('))
        return needs_brackets ? wkt_expected(&reader->text, "'(' or EMPTY")
                              : read_coordinates(reader, header);
    TRY(read_coordinates(reader, header));
    return wkt_accept_mark(&reader->text, ')') ? STATUS_OK : wkt_expected(&reader->text, "')'");
}

static Status read_list(Reader *reader, WkbHeader *whole, ReadItem read_item)
{
    Index place;
    TRY(put_blank(reader, &place));
    if (wkt_accept_word(&reader->text, "EMPTY", ""))
        return STATUS_OK;
    if (!wkt_accept_mark(&reader->text, '('))
        return wkt_expected(&reader->text, "'(' or EMPTY");
    uint32_t count = 0;
    do {
        TRY(read_item(reader, whole));
        count++;
    } while (wkt_accept_mark(&reader->text, ','));
    fill_blank(reader, place, count);
    return wkt_accept_mark(&reader->text, ')') ? STATUS_OK : wkt_expected(&reader->text, "',' or ')'");
}

static Status read_string(Reader *reader, WkbHeader *header)
{
    return read_list(reader, header, read_coordinates);
}

static Status read_member(Reader *reader, WkbHeader *whole);

static Status read_body(Reader *reader, WkbHeader *header, bool named)
{
    switch (header->type) {
    case WKB_POINT:
        return read_point(reader, header, named);
    case WKB_LINE_STRING:
    case WKB_CIRCULAR_STRING:
        return read_string(reader, header);
    case WKB_POLYGON:
    case WKB_TRIANGLE:
        return read_list(reader, header, read_string);
    case WKB_COLLECTION:
        TRY(wkt_enter_collection(reader->text.task, &reader->depth));
        TRY(read_list(reader, header, read_member));
        reader->depth--;
        return STATUS_OK;
    default:
        return read_list(reader, header, read_member);
    }
}

/// Reads a geometry within `whole`. A collection gains the Z and M of each member.
static Status read_member(Reader *reader, WkbHeader *whole)
{
    WktScanner before = reader->text;
    WkbHeader header;
    bool named = accept_name(&reader->text, &header);
    if (!named)
        header = (WkbHeader){wkt_unnamed_member(whole->type), whole->has_z, whole->has_m};
    else if (!header.has_z && !header.has_m)
        infer_ordinates(reader->text, *whole, &header);
    if (!header.type)
        return wkt_expected(&before, "a geometry type, such as POLYGON,");
    if (!wkb_type_holds(whole->type, header.type))
        return wkt_expected(&before, "a type that the enclosing geometry can hold");
    if (!wkt_ordinates_fit(*whole, header))
        return wkt_expected(&before, "a member with the Z and M of the enclosing geometry");

    Index place;
    TRY(put(reader, &(unsigned char){LITTLE_ENDIAN_MARK}, 1));
    TRY(put_blank(reader, &place));
    TRY(read_body(reader, &header, named));
    fill_blank(reader, place, header.type + (header.has_z ? ISO_Z : 0) + (header.has_m ? ISO_M : 0));
    whole->has_z |= header.has_z;
    whole->has_m |= header.has_m;
    return STATUS_OK;
}

static Status skip_srid(WktScanner *text)
{
    double srid;
    if (!wkt_accept_word(text, "SRID", ""))
        return STATUS_OK;
    if (wkt_accept_mark(text, '=') && wkt_accept_number(text, &srid) && wkt_accept_mark(text, ';'))
        return STATUS_OK;
    return wkt_expected(text, "the rest of a prefix like 'SRID=4326;'");
}

static Status from_wkt(vesica_context *context, const char *text, size_t length, unsigned char **wkb,
                       size_t *size)
{
    REQUIRE(context, wkb);
    REQUIRE(context, size);
    *size = 0;
    REQUIRE(context, text);
    Reader reader = {.text = wkt_scanner(&context->task, text, length)};
    TRY(skip_srid(&reader.text));
    TRY(read_member(&reader, &(WkbHeader){.type = WKB_COLLECTION}));
    if (reader.text.at < reader.text.end)
        return wkt_expected(&reader.text, "to end");
    return context_hand_over(reader.wkb, wkb, size);
}

vesica_status vesica_from_wkt(vesica_context *context, const char *text, size_t length, unsigned char **wkb,
                              size_t *size)
{
    if (wkb)
        *wkb = NULL;
    return CALL(context, from_wkt(context, text, length, wkb, size));
}
