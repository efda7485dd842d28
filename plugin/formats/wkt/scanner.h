// The words, marks and numbers of WKT, and messages that point at them.
#ifndef VESICA_WKT_SCANNER_H
#define VESICA_WKT_SCANNER_H

#include "base/task.h"

/// `at` is always at a token or at the end, never at a space. A copy looks ahead.
typedef struct {
    Task *task;
    const char *start, *at, *end;
} WktScanner;

/// Starts after any byte-order mark.
WktScanner wkt_scanner(Task *task, const char *text, size_t length);

/// Each of these passes the next token and returns true, if it is of that kind.
bool wkt_accept_mark(WktScanner *scanner, char mark);
bool wkt_accept_number(WktScanner *scanner, double *value);

/// Likewise for the word that is `stem` and then `ending`, which are in capitals, in any letter case.
bool wkt_accept_word(WktScanner *scanner, const char *stem, const char *ending);

/// Passes the next token, whatever it is.
void wkt_skip_token(WktScanner *scanner);

/// Records that the text should have `wanted` where the scanner is, and what it has instead.
void wkt_explain(const WktScanner *scanner, const char *wanted);

static inline Status wkt_expected(const WktScanner *scanner, const char *wanted)
{
    wkt_explain(scanner, wanted);
    return STATUS_BAD_INPUT;
}

#endif
