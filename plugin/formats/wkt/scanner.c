// The words, marks and numbers of WKT, and messages that point at them.
#include "formats/wkt/scanner.h"

#include "formats/wkt/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define NO_BREAK_SPACE "\xc2\xa0"

/// How many bytes of a token a message quotes.
enum { MAX_QUOTED = 32 };

static bool starts_with(const char *at, const char *end, const char *prefix)
{
    return (size_t)(end - at) >= strlen(prefix) && memcmp(at, prefix, strlen(prefix)) == 0;
}

/// The length of the space at `at`, or 0.
static size_t space_length(const char *at, const char *end)
{
    if (at < end && (*at == ' ' || (*at >= '\t' && *at <= '\r')))
        return 1;
    return starts_with(at, end, NO_BREAK_SPACE) ? strlen(NO_BREAK_SPACE) : 0;
}

static bool is_mark(char c)
{
    return c == '(' || c == ')' || c == ',' || c == '=' || c == ';';
}

static bool ends_word(const char *at, const char *end)
{
    return at == end || is_mark(*at) || space_length(at, end) > 0;
}

static const char *token_end(const WktScanner *scanner)
{
    const char *at = scanner->at;
    if (at < scanner->end && is_mark(*at))
        return at + 1;
    while (!ends_word(at, scanner->end))
        at++;
    return at;
}

static void move_to(WktScanner *scanner, const char *at)
{
    for (size_t length; (length = space_length(at, scanner->end)) > 0;)
        at += length;
    scanner->at = at;
}

WktScanner wkt_scanner(Task *task, const char *text, size_t length)
{
    const char *end = text + length;
    if (starts_with(text, end, BYTE_ORDER_MARK))
        text += strlen(BYTE_ORDER_MARK);
    WktScanner scanner = {task, text, text, end};
    move_to(&scanner, text);
    return scanner;
}

void wkt_skip_token(WktScanner *scanner)
{
    move_to(scanner, token_end(scanner));
}

bool wkt_accept_mark(WktScanner *scanner, char mark)
{
    if (scanner->at == scanner->end || *scanner->at != mark)
        return false;
    move_to(scanner, scanner->at + 1);
    return true;
}

/// Where `capitals` end if the text starts with them in any letter case, or else NULL.
static const char *after_letters(const char *at, const char *end, const char *capitals)
{
    for (; *capitals; capitals++, at++)
        if (at == end || (*at != *capitals && *at != *capitals - 'A' + 'a'))
            return NULL;
    return at;
}

/// Moves to `at`, unless that is NULL or within a word.
static bool accept_up_to(WktScanner *scanner, const char *at)
{
    if (!at || !ends_word(at, scanner->end))
        return false;
    move_to(scanner, at);
    return true;
}

bool wkt_accept_word(WktScanner *scanner, const char *stem, const char *ending)
{
    const char *at = after_letters(scanner->at, scanner->end, stem);
    return at && accept_up_to(scanner, after_letters(at, scanner->end, ending));
}

bool wkt_accept_number(WktScanner *scanner, double *value)
{
    if (scanner->at == scanner->end || is_mark(*scanner->at))
        return false;
    if (accept_up_to(scanner, wkt_number_read(scanner->at, scanner->end, value)))
        return true;
    WktScanner word = *scanner;
    word.at += *word.at == '-' || *word.at == '+';
    if (wkt_accept_word(&word, "NAN", ""))
        *value = NAN;
    else if (wkt_accept_word(&word, "INF", "") || wkt_accept_word(&word, "INFINITY", ""))
        *value = INFINITY;
    else
        return false;
    *scanner = word;
    return true;
}

static void describe_place(const WktScanner *scanner, char *text, size_t size)
{
    size_t line = 1, column = 1;
    for (const char *at = scanner->start; at < scanner->at; at++) {
        bool continues_character = (*at & 0xc0) == 0x80;
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + !continues_character;
    }
    if (line > 1)
        (void)snprintf(text, size, "line %zu, column %zu", line, column);
    else
        (void)snprintf(text, size, "column %zu", column);
}

/// Quotes the token only if it is printable ASCII, so that a message is always good UTF-8.
static void describe_token(const WktScanner *scanner, char *text, size_t size)
{
    size_t length = (size_t)(token_end(scanner) - scanner->at);
    int quoted = length < MAX_QUOTED ? (int)length : MAX_QUOTED;
    for (int i = 0; i < quoted; i++) {
        unsigned char byte = (unsigned char)scanner->at[i];
        if (byte < ' ' || byte > '~') {
            bool wide = byte == 0 || byte >= 0xfe;
            (void)snprintf(text, size, "has the byte 0x%02X%s", byte, wide ? ": use UTF-8, not UTF-16" : "");
            return;
        }
    }
    if (length == 0)
        (void)snprintf(text, size, "ends there");
    else
        (void)snprintf(text, size, "has '%.*s%s'", quoted, scanner->at, length > MAX_QUOTED ? "..." : "");
}

void wkt_explain(const WktScanner *scanner, const char *wanted)
{
    char place[2 * MAX_QUOTED], found[2 * MAX_QUOTED];
    describe_place(scanner, place, sizeof place);
    describe_token(scanner, found, sizeof found);
    task_explain(scanner->task, "the WKT needs %s at %s, but %s", wanted, place, found);
}
