#include "csv/points.h"

#include <cpl_port.h>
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

bool points_is_labelled_total(const Row *row)
{
    int first = 0;
    while (first < row->count && !*row_cell(row, first))
        first++;
    return is_one_of(row_cell(row, first),
                     "total totals subtotal grandtotal sum summe gesamt gesamtergebnis totaal totale");
}
