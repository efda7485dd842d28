// Builds a document with expat, which no other file calls.
#include "formats/svg/document.h"

#ifdef VESICA_WITH_EXPAT

#include "formats/dxf/encoding.h"
#include "formats/svg/bounds.h"

#define XML_DTD // Before release 2.6, expat's header hides the limits on entities without this.
#include <expat.h>

/// What expat puts between a namespace and a name.
enum { SEPARATOR = ' ' };

enum { BLOCK_SIZE = 64 << 20, ELEMENTS_PER_POLL = 4096 };

typedef struct {
    Document *document;
    XML_Parser expat;
    Status status;
    Index open, closed; ///< The innermost open element, and its last child so far.
    int depth, entities;
    uint64_t room; ///< The bytes that the elements may still take.
    Text style;
} Parser;

static Index current_line(const Parser *parser)
{
    return (Index)XML_GetCurrentLineNumber(parser->expat);
}

/// Takes the status of a step. Expat may call a few more handlers before it stops.
static void proceed(Parser *parser, Status status)
{
    if (status == STATUS_OK || parser->status != STATUS_OK)
        return;
    parser->status = status;
    XML_StopParser(parser->expat, XML_FALSE);
}

static Status fail_for_growth(const Parser *parser)
{
    return document_fail(
        parser->document, STATUS_LIMIT, current_line(parser),
        "its DOCTYPE expands the file past the limit of %d times its size: save it as plain SVG",
        MAX_XML_GROWTH);
}

static Status keep_name(Arena *arena, const char *expanded, const char **name)
{
    static const Attribute PREFIXES[] = {{SVG_NAMESPACE " ", ""},
                                         {"http://www.w3.org/1999/xlink ", "xlink:"},
                                         {INKSCAPE_NAMESPACE " ", "inkscape:"},
                                         {VESICA_NAMESPACE " ", "vesica:"}};
    const char *local = strrchr(expanded, SEPARATOR), *prefix = local ? "other:" : "";
    for (size_t i = 0; local && i < COUNT_OF(PREFIXES); i++)
        prefix = starts_with(expanded, PREFIXES[i].name) ? PREFIXES[i].value : prefix;
    local = local ? local + 1 : expanded;
    size_t before = strlen(prefix), after = strlen(local) + 1;
    char *joined;
    TRY(ALLOC(arena, joined, before + after));
    memcpy(joined, prefix, before + 1);
    memcpy(joined + before, local, after);
    *name = joined;
    return STATUS_OK;
}

/// Counts an element's size as the shortest markup for it: <name attribute="value"/>.
static Status keep_markup(Parser *parser, const char *name, const char **attributes, Element *element)
{
    Arena *arena = &parser->document->task->arena;
    TRY(keep_name(arena, name, &element->name));
    uint64_t size = strlen(element->name) + strlen("</>");
    for (; *attributes && size <= parser->room; attributes += 2, element->attribute_count++) {
        Attribute kept;
        TRY(keep_name(arena, attributes[0], &kept.name));
        TRY(string_keep(arena, attributes[1], &kept.value));
        TRY(PUSH(arena, parser->document->attributes, kept));
        size += strlen(kept.name) + strlen(kept.value) + strlen(" =''");
    }
    if (size > parser->room || size > MAX_SVG_BYTES)
        return fail_for_growth(parser);
    parser->room -= size;
    element->size = (Index)size;
    return STATUS_OK;
}

static Status open_element(Parser *parser, const char *name, const char **attributes)
{
    Document *document = parser->document;
    Index index = document->elements.count;
    Element element = {.first_attribute = document->attributes.count,
                       .parent = parser->open,
                       .first_child = NONE,
                       .next = NONE,
                       .line = current_line(parser)};
    if (++parser->depth > MAX_SVG_DEPTH)
        return document_fail(document, STATUS_LIMIT, element.line,
                             "elements are nested past the limit of %d deep: ungroup some", MAX_SVG_DEPTH);
    TRY(index % ELEMENTS_PER_POLL ? STATUS_OK : task_poll(document->task));
    TRY(keep_markup(parser, name, attributes, &element));
    if (index == 0 && !element_is(&element, "svg"))
        return document_fail(document, STATUS_BAD_INPUT, element.line,
                             "this is not an SVG drawing: it starts with <%.40s>", element.name);
    TRY(PUSH(&document->task->arena, document->elements, element));
    if (parser->closed != NONE)
        document->elements.at[parser->closed].next = index;
    else if (parser->open != NONE)
        document->elements.at[parser->open].first_child = index;
    parser->open = index;
    parser->closed = NONE;
    return STATUS_OK;
}

static void XMLCALL on_start(void *user, const char *name, const char **attributes)
{
    Parser *parser = user;
    if (parser->status == STATUS_OK)
        proceed(parser, open_element(parser, name, attributes));
}

static void XMLCALL on_end(void *user, const char *name)
{
    (void)name;
    Parser *parser = user;
    if (parser->status != STATUS_OK)
        return;
    Element *element = &parser->document->elements.at[parser->open];
    if (element_is(element, "style")) {
        proceed(parser, parser->style.status);
        proceed(parser, string_keep(parser->style.arena, text_string(&parser->style), &element->text));
        text_clear(&parser->style);
    }
    parser->closed = parser->open;
    parser->open = element->parent;
    parser->depth--;
}

static void XMLCALL on_text(void *user, const char *text, int length)
{
    Parser *parser = user;
    if (parser->open != NONE && element_is(element_at(parser->document, parser->open), "style"))
        text_add(&parser->style, text, (size_t)length);
}

static void XMLCALL on_comment(void *user, const char *comment)
{
    ((Parser *)user)->document->is_from_illustrator |= starts_with(comment, " Generator: Adobe Illustrator");
}

/// Illustrator names its namespaces and its styles by entities, so those cannot all be refused.
static void XMLCALL on_entity(void *user, const char *name, int is_parameter, const char *value, int length,
                              const char *base, const char *system_id, const char *public_id,
                              const char *notation)
{
    (void)name, (void)is_parameter, (void)value, (void)length;
    (void)base, (void)system_id, (void)public_id, (void)notation;
    Parser *parser = user;
    if (++parser->entities > MAX_XML_ENTITIES && parser->status == STATUS_OK)
        proceed(parser,
                document_fail(parser->document, STATUS_LIMIT, current_line(parser),
                              "its DOCTYPE has more than the limit of %d entities: save it as plain SVG",
                              MAX_XML_ENTITIES));
}

/// Without a handler, expat would leave the entity out in silence.
static int XMLCALL refuse_external_entity(XML_Parser expat, const char *context, const char *base,
                                          const char *system_id, const char *public_id)
{
    (void)context, (void)base, (void)public_id;
    Parser *parser = XML_GetUserData(expat);
    if (parser->status == STATUS_OK)
        parser->status = document_fail(parser->document, STATUS_BAD_INPUT, current_line(parser),
                                       "an entity stands for %.100s, and nothing external is loaded: put its "
                                       "content in the file",
                                       system_id);
    return XML_STATUS_ERROR;
}

/// Describes the Windows code pages that have one byte to a character. All are within 16 bits.
static int XMLCALL describe_encoding(void *user, const char *name, XML_Encoding *encoding)
{
    enum { FIRST_PAGE = 1250, LAST_PAGE = 1258 };
    Parser *parser = user;
    Tags tags = {.code_page = encoding_code_page(name)};
    Text text = {.arena = parser->style.arena};
    if (tags.code_page < FIRST_PAGE || tags.code_page > LAST_PAGE)
        return XML_STATUS_ERROR;
    for (int byte = 0; byte < (int)COUNT_OF(encoding->map); byte++) {
        const char *utf8 = byte < 0x80 ? "" : encoding_decode(&text, &tags, (char[]){(char)byte, '\0'});
        size_t length = *utf8 ? utf8_length(utf8) : 0;
        encoding->map[byte] = length ? (unsigned char)*utf8 & (0x7f >> length) : byte;
        for (size_t i = 1; i < length; i++)
            encoding->map[byte] = encoding->map[byte] << 6 | (utf8[i] & 0x3f);
    }
    parser->status = text.status;
    return text.status == STATUS_OK ? XML_STATUS_OK : XML_STATUS_ERROR;
}

static Status explain_error(const Parser *parser)
{
    enum XML_Error error = XML_GetErrorCode(parser->expat);
    if (parser->status != STATUS_OK || error == XML_ERROR_NO_MEMORY)
        return parser->status != STATUS_OK ? parser->status : STATUS_NO_MEMORY;
    if (error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        return fail_for_growth(parser);
    bool is_cut_short = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
    return document_fail(parser->document, STATUS_BAD_INPUT, current_line(parser),
                         "this is not well-formed XML (%s, at column %u): save the drawing again, in UTF-8",
                         is_cut_short ? "it ends too soon" : XML_ErrorString(error),
                         (Index)XML_GetCurrentColumnNumber(parser->expat) + 1);
}

static Status feed(Parser *parser, const char *bytes, size_t size)
{
    XML_Parser expat = parser->expat;
    XML_SetUserData(expat, parser);
    XML_SetElementHandler(expat, on_start, on_end);
    XML_SetCharacterDataHandler(expat, on_text);
    XML_SetCommentHandler(expat, on_comment);
    XML_SetEntityDeclHandler(expat, on_entity);
    XML_SetExternalEntityRefHandler(expat, refuse_external_entity);
    XML_SetUnknownEncodingHandler(expat, describe_encoding, parser);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(expat, MAX_XML_GROWTH);
    XML_SetBillionLaughsAttackProtectionActivationThreshold(expat, FREE_XML_BYTES);
    for (size_t length; size > 0; bytes += length, size -= length) {
        length = size < BLOCK_SIZE ? size : BLOCK_SIZE;
        if (XML_Parse(expat, bytes, (int)length, length == size) != XML_STATUS_OK)
            return explain_error(parser);
    }
    return parser->status;
}

Status document_parse(Document *document, const char *bytes, size_t size)
{
    if (size > MAX_SVG_BYTES)
        return document_fail(document, STATUS_LIMIT, 0,
                             "it is larger than the limit of 1 GiB: split the drawing");
    size_t blank = 0;
    while (blank < size && bytes[blank] && strchr(" \t\r\n", bytes[blank]))
        blank++;
    if (blank == size)
        return document_fail(document, STATUS_BAD_INPUT, 0, "the file is empty");
    // XML bars blank lines before its declaration, but scripts and editors leave them.
    size_t start = size - blank > strlen("<?xml") && starts_with(bytes + blank, "<?xml") ? blank : 0;
    Parser parser = {document,
                     XML_ParserCreateNS(NULL, SEPARATOR),
                     .open = NONE,
                     .closed = NONE,
                     .room = FREE_XML_BYTES + (uint64_t)size * MAX_XML_GROWTH,
                     .style.arena = &document->task->arena};
    if (!parser.expat)
        return STATUS_NO_MEMORY;
    Status status = feed(&parser, bytes + start, size - start);
    XML_ParserFree(parser.expat);
    return status == STATUS_OK ? document_index(document) : status;
}

#else

Status document_parse(Document *document, const char *bytes, size_t size)
{
    (void)bytes, (void)size;
    return document_fail(document, STATUS_UNSUPPORTED, 0,
                         "this build of Vesica has no XML parser, so it cannot read SVG: use a build with "
                         "expat, or save the drawing as DXF");
}

#endif
