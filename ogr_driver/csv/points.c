#include "csv/points.h"

#include <cpl_string.h>
#include <ctype.h>

enum { LONGEST_NAME = 32 };

typedef struct {
    const char *x, *y; ///< Spellings, between spaces, in small letters and digits alone.
    int specificity;
    Units units;
} Pair;

static const Pair PAIRS[] = {
    {"lon long lng longitude decimallongitude longitud longitudine lengtegraad",
     "lat latitude decimallatitude latitud latitudine breedtegraad", 3, UNITS_DEGREES},
    {"easting eastings east", "northing northings north", 3, UNITS_LENGTHS},
    {"rechtswert ostwert ost", "hochwert nordwert nord", 3, UNITS_LENGTHS},
    {"pointx", "pointy", 3, UNITS_UNKNOWN},
    {"xcoord xcoordinate coordx xkoordinate", "ycoord ycoordinate coordy ykoordinate", 3, UNITS_UNKNOWN},
    {"e", "n", 2, UNITS_LENGTHS},
    {"x", "y", 1, UNITS_UNKNOWN},
};

/// Whether `text` is one of `words`. Its case, its punctuation and a unit in brackets do not count.
static bool is_one_of(const char *text, const char *words)
{
    char name[LONGEST_NAME + 1];
    size_t length = 0;
    for (; *text && *text != '(' && *text != '[' && length < LONGEST_NAME; text++)
        if (isalnum((unsigned char)*text) || (unsigned char)*text > SCHAR_MAX)
            name[length++] = (char)tolower((unsigned char)*text);
    for (const char *word = words; *word; word += strcspn(word, " "), word += strspn(word, " "))
        if (strcspn(word, " ") == length && memcmp(word, name, length) == 0)
            return true;
    return false;
}

static int next_column(const Row *header, const char *words, int after)
{
    for (int column = after + 1; column < header->count; column++)
        if (is_one_of(row_cell(header, column), words))
            return column;
    return NO_COLUMN;
}

/// A pair that suits the coordinate system beats any that may, and that any which does not.
static int rank_of(const Pair *pair, Units units)
{
    const int step = 4;
    if (units == UNITS_UNKNOWN || pair->units == UNITS_UNKNOWN)
        return step + pair->specificity;
    return (pair->units == units ? 2 * step : 0) + pair->specificity;
}

PointColumns points_find_columns(const Row *header, Units units)
{
    PointColumns best = {NO_COLUMN, NO_COLUMN, {NO_COLUMN, NO_COLUMN}};
    int best_rank = 0;
    for (const Pair *pair = PAIRS; pair < PAIRS + COUNT_OF(PAIRS); pair++) {
        int x = next_column(header, pair->x, NO_COLUMN), y = next_column(header, pair->y, NO_COLUMN),
            rank = rank_of(pair, units);
        if (x < 0 || y < 0 || rank < best_rank)
            continue;
        int other_x = next_column(header, pair->x, x), other_y = next_column(header, pair->y, y);
        if (rank == best_rank)
            best = (PointColumns){best.x, best.y, {x, y}};
        else if (other_x >= 0 || other_y >= 0)
            best = (PointColumns){x, y, {other_x < 0 ? x : other_x, other_y < 0 ? y : other_y}};
        else
            best = (PointColumns){x, y, {NO_COLUMN, NO_COLUMN}};
        best_rank = rank;
    }
    return best;
}

bool points_is_missing(const char *cell)
{
    return strspn(cell, "-?.") == strlen(cell) || EQUAL(cell, "\\N") || EQUAL(cell, "\u2013") ||
           EQUAL(cell, "\u2014") || is_one_of(cell, "na nan null none nil unknown missing nv ka");
}

bool points_is_unit(const char *cell)
{
    return is_one_of(
        cell + strspn(cell, "(["),
        "m metre metres meter meters ft feet deg degree degrees degreeseast degreesnorth \u00B0");
}

static bool has_three_digits(const char *text)
{
    return strspn(text, "0123456789") == 3;
}

/// The length of a mark between thousands at `text`, or 0.
static size_t thousands_mark(const char *text, const char *decimal_mark)
{
    static const char *const MARKS[] = {",", ".", " ", "'", "\u2019", "\u00A0", "\u2009", "\u202F"};
    for (size_t i = 0; (!decimal_mark || text < decimal_mark) && i < COUNT_OF(MARKS); i++)
        if (STARTS_WITH(text, MARKS[i]) && has_three_digits(text + strlen(MARKS[i])))
            return strlen(MARKS[i]);
    return 0;
}

bool points_read_number(const char *cell, char separator, Buffer *number)
{
    static const char MINUS[] = "\u2212";
    const char *comma = strrchr(cell, ','), *point = strrchr(cell, '.');
    const char *decimal_mark = comma && (!point || comma > point) ? comma : point;
    if (decimal_mark && strchr(cell, *decimal_mark) != decimal_mark)
        decimal_mark = NULL;
    if (decimal_mark && !point && separator == ',' && has_three_digits(comma + 1))
        return false;
    buffer_clear(number);
    if (STARTS_WITH(cell, MINUS)) {
        buffer_add(number, "-", 1);
        cell += strlen(MINUS);
    }
    for (const char *next = cell; *next; next++) {
        if (next > cell && isdigit((unsigned char)next[-1]))
            next += thousands_mark(next, decimal_mark);
        buffer_add(number, next == decimal_mark ? "." : next, 1);
    }
    return number->size > 0 && CPLGetValueType(number->at) != CPL_VALUE_STRING;
}

bool points_is_labelled_total(const Row *row)
{
    int first = 0;
    while (first < row->count && !*row_cell(row, first))
        first++;
    return is_one_of(row_cell(row, first),
                     "total totals subtotal grandtotal sum summe gesamt gesamtergebnis totaal totale");
}
