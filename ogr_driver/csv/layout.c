#include "csv/layout.h"

#include "io/geometry.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <fnmatch.h>

/// The header and the first geometry are looked for in this many rows.
enum { SAMPLE_ROWS = 100 };

static const char GEOMETRY_NAMES[] = "wkt*,_wkt*,*_wkt,geom,geometry,the_geom,wkb,wkb_geometry";

/// The first column with one of the comma-separated `names`, which may hold wildcards.
static int column_named(const Row *row, const char *names)
{
    char **patterns = CSLTokenizeString2(names, ",", CSLT_STRIPLEADSPACES);
    int found = NO_COLUMN;
    for (char **pattern = patterns; pattern && *pattern && found < 0; pattern++)
        for (int column = 0; column < row->count && found < 0; column++)
            if (fnmatch(*pattern, row_cell(row, column), FNM_CASEFOLD) == 0)
                found = column;
    CSLDestroy(patterns);
    return found;
}

static int column_of_geometry(const Row *row)
{
    for (int column = 0; column < row->count; column++)
        if (geometry_begins(row_cell(row, column)))
            return column;
    return NO_COLUMN;
}

static int filled_cells(const Row *row)
{
    int count = 0;
    for (int column = 0; column < row->count; column++)
        count += *row_cell(row, column) != '\0';
    return count;
}

static int column_called(const Row *row, const char *name)
{
    for (int column = 0; column < row->count; column++)
        if (EQUAL(name, row_cell(row, column)))
            return column;
    return NO_COLUMN;
}

static bool find_chosen_columns(Layout *layout, const Row *row, const char *chosen)
{
    layout->geometry = column_called(row, chosen);
    if (layout->geometry >= 0)
        return true;
    char **names = CSLTokenizeString2(chosen, ",", CSLT_STRIPLEADSPACES);
    int *columns[] = {&layout->x, &layout->y, &layout->z}, count = CSLCount((CSLConstList)names);
    bool has_all = count == 2 || count == 3;
    for (int i = 0; has_all && i < count; i++)
        has_all = (*columns[i] = column_called(row, names[i])) >= 0;
    CSLDestroy(names);
    return has_all;
}

/// Takes `row` as the header if it names a geometry column, or the two of a point.
static bool read_header(Layout *layout, const Row *row, Hints hints)
{
    if (hints.columns)
        return find_chosen_columns(layout, row, hints.columns);
    CSLConstList given = (CSLConstList)hints.options;
    const char *x = CSLFetchNameValue(given, "X_POSSIBLE_NAMES"),
               *y = CSLFetchNameValue(given, "Y_POSSIBLE_NAMES");
    layout->geometry =
        column_named(row, CSLFetchNameValueDef(given, "GEOM_POSSIBLE_NAMES", x ? "" : GEOMETRY_NAMES));
    if (layout->geometry >= 0)
        return true;
    if (x || y) {
        layout->x = column_named(row, x ? x : "lon,lng,longitude,easting,x");
        layout->y = column_named(row, y ? y : "lat,latitude,northing,y");
    } else {
        PointColumns found = points_find_columns(row, hints.units);
        layout->x = found.x;
        layout->y = found.y;
        memcpy(layout->rivals, found.rivals, sizeof layout->rivals);
    }
    layout->z = column_named(row, CSLFetchNameValueDef(given, "Z_POSSIBLE_NAMES", ""));
    return layout->x >= 0 && layout->y >= 0;
}

/// The header is the fullest row that names a geometry before any geometry is seen. If no row does,
/// it is the first of the fullest.
static Layout find_with(TextFile *file, char separator, Hints hints)
{
    const Layout none = {separator, .geometry = NO_COLUMN, NO_COLUMN, NO_COLUMN,
                         NO_COLUMN, {NO_COLUMN, NO_COLUMN}};
    Layout named = none, fullest = none;
    Row row = {0};
    int most_cells = 0, seen = NO_COLUMN;
    text_rewind(file);
    for (int i = 1; i <= SAMPLE_ROWS && row_read(&row, file, separator); i++) {
        if ((seen = column_of_geometry(&row)) >= 0)
            break;
        Layout candidate = none;
        candidate.rows_before_data = i;
        candidate.columns = row.count;
        if (filled_cells(&row) > most_cells) {
            most_cells = filled_cells(&row);
            fullest = candidate;
        }
        if (row.count > named.columns && read_header(&candidate, &row, hints))
            named = candidate;
    }
    bool is_chosen = hints.columns || CSLFetchNameValue((CSLConstList)hints.options, "X_POSSIBLE_NAMES") ||
                     CSLFetchNameValue((CSLConstList)hints.options, "GEOM_POSSIBLE_NAMES");
    const char *first = row_cell(&row, named.geometry);
    if (seen >= 0 && !is_chosen && (named.geometry < 0 || (*first && !geometry_begins(first)))) {
        named = named.columns > 0 ? named : fullest;
        named.columns = named.columns > 0 ? named.columns : row.count;
        named.geometry = seen;
    }
    named.srid = geometry_srid(row_cell(&row, named.geometry));
    row_free(&row);
    return named;
}

Layout layout_find(TextFile *file, Hints hints)
{
    Layout best = {0};
    for (const char *separator = ",;\t|"; *separator; separator++) {
        Layout layout = find_with(file, *separator, hints);
        if (layout.columns > best.columns)
            best = layout;
    }
    return best;
}
