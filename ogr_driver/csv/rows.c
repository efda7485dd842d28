#include "csv/rows.h"

#include "io/geometry.h"

#include <string.h>

/// The length of the space at `text`, which may be a no-break space, or 0.
static size_t space_at(const char *text, char separator)
{
    if (STARTS_WITH(text, "\xC2\xA0"))
        return 2;
    return *text != separator && (*text == ' ' || *text == '\t');
}

/// Adds what stands in quotes, from after the opening one, and returns what follows the closing one.
static const char *add_quoted(Row *row, TextFile *file, const char *next)
{
    for (;;) {
        size_t length = strcspn(next, "\"");
        buffer_add(&row->texts, next, length);
        next += length;
        if (next[0] == '"' && next[1] != '"')
            return next + 1;
        buffer_add(&row->texts, *next ? "\"" : "\n", 1);
        if (*next) {
            next += 2;
        } else if (text_read_line(file, &row->raw)) {
            next = buffer_text(&row->raw);
        } else {
            row->is_cut_short = true;
            return "";
        }
    }
}

/// Adds bare text without the spaces at its end, and returns the separator or the line's end after it.
/// WKT goes on, even over lines, while one of its brackets is open.
static const char *add_bare(Row *row, TextFile *file, const char *start, char separator)
{
    const char *next = start;
    if (STARTS_WITH_CI(start, "SRID=") && start[5 + strspn(start + 5, "0123456789")] == ';')
        next = strchr(start, ';') + 1;
    bool is_wkt = geometry_begins(start);
    for (int depth = 0;; start = next = buffer_text(&row->raw)) {
        const char *end = next;
        while (*next && (*next != separator || depth > 0)) {
            depth += is_wkt ? (*next == '(') - (*next == ')') : 0;
            size_t space = space_at(next, separator);
            next += space ? space : 1;
            end = space ? end : next;
        }
        buffer_add(&row->texts, start, (size_t)(end - start));
        if (depth <= 0)
            return next;
        buffer_add(&row->texts, " ", 1);
        if (!text_read_line(file, &row->raw)) {
            row->is_cut_short = true;
            return "";
        }
    }
}

static void split(Row *row, TextFile *file, char separator)
{
    buffer_clear(&row->texts);
    buffer_clear(&row->starts);
    const char *next = buffer_text(&row->raw);
    for (int column = 0; column == 0 || *next++; column++) {
        size_t start = row->texts.size;
        buffer_add(&row->starts, &start, sizeof start);
        while (space_at(next, separator))
            next += space_at(next, separator);
        if (*next == '"')
            next = add_quoted(row, file, next + 1);
        if (!row->is_cut_short)
            next = add_bare(row, file, next, separator);
        if (row->texts.size > start)
            row->count = column + 1;
        buffer_add(&row->texts, "", 1);
    }
}

bool row_read(Row *row, TextFile *file, char separator)
{
    row->count = 0;
    row->is_cut_short = false;
    while (row->count == 0 && text_read_line(file, &row->raw)) {
        row->line = text_line_number(file);
        if (strcmp(buffer_text(&row->raw), "\x1A") != 0) // DOS ends files so.
            split(row, file, separator);
    }
    return row->count > 0;
}

const char *row_cell(const Row *row, int column)
{
    return column >= 0 && column < row->count ? row->texts.at + ((const size_t *)row->starts.at)[column] : "";
}

void row_free(Row *row)
{
    buffer_free(&row->texts);
    buffer_free(&row->starts);
    buffer_free(&row->raw);
}
