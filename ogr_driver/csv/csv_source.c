// Reads delimited text with WKT, hex WKB or points. GDAL's own reader takes a title for the header,
// passes on any encoding, and turns a geometry that it cannot read into none.
#include "csv/layout.h"
#include "io/fields.h"
#include "io/geometry.h"
#include "io/paths.h"
#include "io/source.h"
#include "io/srs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

/// As many as a GeoPackage holds.
enum { MAX_COLUMNS = 2000 };

typedef struct {
    TextFile *file;
    Layout layout;
    Row row;
    Buffer wkb, number, cause;
    bool has_geometry;                  ///< Some row so far had one.
    int64_t bare_rows, first_bare_line; ///< Rows without geometry, which may be totals or notes.
    double sums[2][2]; ///< Of x and y, over all points so far and over those since the last total.
    int64_t summed[2];
} Table;

/// The column of a field. That of the geometry is no field.
static int column_of(const Table *table, int field)
{
    return field + (table->layout.geometry >= 0 && field >= table->layout.geometry);
}

static bool next_row(Table *table)
{
    return row_read(&table->row, table->file, table->layout.separator);
}

/// Goes to the start of the data, and leaves the header in the table's row.
static void rewind_to_data(Table *table)
{
    text_rewind(table->file);
    table->row.count = 0;
    for (int i = 0; i < table->layout.rows_before_data; i++)
        next_row(table);
}

/// A cell as a number is written in C. Where commas do not separate cells, they may be decimal marks.
static const char *as_number(Table *table, int column)
{
    buffer_clear(&table->number);
    buffer_print(&table->number, "%s", row_cell(&table->row, column));
    char *comma = table->number.size > 0 ? strchr(table->number.at, ',') : NULL;
    if (comma && table->layout.separator != ',')
        *comma = '.';
    return buffer_text(&table->number);
}

// The schema -------------------------------------------------------------------------------------

static void find_coordinate_system(Source *source, int srid)
{
    char *prj = CPLStrdup(CPLResetExtension(source->path, "prj"));
    source->srs = srid > 0 ? srs_from_epsg(srid) : srs_from_prj(prj);
    if (!source->srs && (srid > 0 || path_exists(prj)))
        job_warn(source->job, "the coordinate system of %s is unknown: going on without one", source->path);
    CPLFree(prj);
}

/// Takes a type as GDAL's .csvt files write it, such as "Integer(Boolean)" or "Real(10.2)".
static void declare_type(OGRFieldDefnH field, const char *declared)
{
    size_t length = strcspn(declared, "(");
    for (OGRFieldType type = 0; type <= OFTMaxType; type++)
        if (strlen(OGR_GetFieldTypeName(type)) == length &&
            EQUALN(declared, OGR_GetFieldTypeName(type), length))
            OGR_Fld_SetType(field, type);
    for (OGRFieldSubType subtype = OFSTBoolean; subtype <= OFSTFloat32; subtype++)
        if (strstr(declared + length, OGR_GetFieldSubTypeName(subtype)))
            OGR_Fld_SetSubType(field, subtype);
}

/// Gives each field the narrowest of the types Integer64, Real and String that holds all of its values.
static void detect_types(Source *source, Table *table)
{
    int count = OGR_FD_GetFieldCount(source->fields);
    unsigned *kinds = CPLCalloc((size_t)count + 1, sizeof *kinds);
    while (next_row(table))
        for (int i = 0; i < count; i++)
            if (*as_number(table, column_of(table, i)))
                kinds[i] |= 1U << CPLGetValueType(table->number.at);
    for (int i = 0; i < count; i++)
        if (kinds[i] != 0 && !(kinds[i] & 1U << CPL_VALUE_STRING))
            OGR_Fld_SetType(OGR_FD_GetFieldDefn(source->fields, i),
                            kinds[i] & 1U << CPL_VALUE_REAL ? OFTReal : OFTInteger64);
    CPLFree(kinds);
}

static void describe_fields(Source *source, Table *table, char **options)
{
    const char *csvt = CPLResetExtension(source->path, "csvt");
    char **lines = path_exists(csvt) ? CSLLoad(csvt) : NULL;
    char **types = lines ? CSLTokenizeString2(*lines, ",;", CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES) : NULL;
    rewind_to_data(table);
    for (int column = 0; column < table->layout.columns; column++) {
        if (column == table->layout.geometry)
            continue;
        const char *name = row_cell(&table->row, column);
        OGRFieldDefnH field = OGR_Fld_Create(*name ? name : CPLSPrintf("field_%d", column + 1), OFTString);
        declare_type(field, CSLGetField((CSLConstList)types, column));
        fields_append(source->fields, field);
    }
    if (!types && CPLTestBool(CSLFetchNameValueDef((CSLConstList)options, "AUTODETECT_TYPE", "NO")))
        detect_types(source, table);
    CSLDestroy(types);
    CSLDestroy(lines);
}

static Units units_of(Source *source)
{
    OptionId stated = source_option(source, OPTION_INPUT_CRS, OPTION_METHOD_CRS);
    char *prj = CPLStrdup(CPLResetExtension(source->path, "prj"));
    OGRSpatialReferenceH srs =
        job_has(source->job, stated) ? srs_from_option(source->job, stated) : srs_from_prj(prj);
    Units units = !srs ? UNITS_UNKNOWN : OSRIsGeographic(srs) ? UNITS_DEGREES : UNITS_LENGTHS;
    OSRDestroySpatialReference(srs);
    CPLFree(prj);
    return units;
}

static bool find_layout(Source *source, Table *table)
{
    Job *job = source->job;
    OptionId option = source_option(source, OPTION_INPUT_COLUMN, OPTION_METHOD_COLUMN);
    const char *chosen = job_text(job, option, NULL), *spelling = job_spelling(job, option);
    Layout layout = table->layout =
        layout_find(table->file, (Hints){job_list(job, OPTION_OPEN_OPTION), chosen, units_of(source)});
    if (layout.columns == 0 && chosen)
        return job_fail(job, "%s has no column %s (%s)", source->path, chosen, spelling);
    if (layout.columns == 0)
        return job_fail(
            job, "%s has no column of WKT, and no matching pair such as x and y: name one or two with %s",
            source->path, spelling);
    if (layout.geometry >= 0 || layout.rivals[0] < 0)
        return true;
    rewind_to_data(table);
    const Row *header = &table->row;
    return job_fail(job, "%s has both %s,%s and %s,%s: choose a pair with %s", source->path,
                    row_cell(header, layout.x), row_cell(header, layout.y),
                    row_cell(header, layout.rivals[0]), row_cell(header, layout.rivals[1]), spelling);
}

static bool open_table(Source *source)
{
    Job *job = source->job;
    Table *table = source->state = CPLCalloc(1, sizeof *table);
    source->name = path_stem(source->path);
    if (source->chosen_layer && !EQUAL(source->chosen_layer, source->name))
        return source_fail_to_choose(source, (char *[]){source->name, NULL});
    table->file = text_open(job, source->path);
    if (!table->file || !find_layout(source, table))
        return false;
    if (table->layout.columns > MAX_COLUMNS)
        return job_fail(job, "%s has %d columns, past the limit of %d", source->path, table->layout.columns,
                        MAX_COLUMNS);
    find_coordinate_system(source, table->layout.srid);
    describe_fields(source, table, job_list(job, OPTION_OPEN_OPTION));
    return !job_failed(job);
}

// Rows. Each step returns NULL, or what is wrong. ---------------------------------------------------

static bool is_number(Table *table, int column)
{
    return points_read_number(row_cell(&table->row, column), table->layout.separator, &table->number);
}

static const char *read_point(Table *table, vesica_context *context)
{
    const int columns[] = {table->layout.x, table->layout.y, table->layout.z};
    Buffer wkt = {0};
    const char *cause = NULL;
    bool is_missing = false;
    for (size_t i = 0; i < COUNT_OF(columns) && !cause; i++) {
        const char *cell = row_cell(&table->row, columns[i]);
        if (points_is_missing(cell))
            is_missing |= i < 2;
        else if (is_number(table, columns[i]))
            buffer_print(&wkt, "%s %s", wkt.size == 0 ? "POINT (" : "", table->number.at);
        else
            cause = CPLSPrintf("its %c, '%.50s', is no number", "xyz"[i], cell);
    }
    buffer_print(&wkt, ")");
    if (!cause && !is_missing && geometry_from_text(context, wkt.at, &table->wkb))
        cause = CPLSPrintf("'%.50s' and '%.50s' are no coordinates", row_cell(&table->row, columns[0]),
                           row_cell(&table->row, columns[1]));
    buffer_free(&wkt);
    return cause;
}

static const char *read_geometry(Table *table, vesica_context *context)
{
    buffer_clear(&table->wkb);
    if (table->layout.geometry < 0)
        return read_point(table, context);
    const char *text = row_cell(&table->row, table->layout.geometry);
    if (points_is_missing(text))
        return NULL;
    int srid = geometry_srid(text);
    if (srid > 0 && table->layout.srid > 0 && srid != table->layout.srid)
        return CPLSPrintf("its SRID is %d, but that of the first geometry is %d", srid, table->layout.srid);
    return geometry_from_text(context, text, &table->wkb);
}

static const char *read_value(Table *table, OGRFeatureH feature, int field)
{
    OGRFieldDefnH definition = OGR_F_GetFieldDefnRef(feature, field);
    OGRFieldType type = OGR_Fld_GetType(definition);
    const char *cell = row_cell(&table->row, column_of(table, field)), *text = cell;
    OGR_F_SetFieldNull(feature, field);
    if (!*cell)
        return NULL;
    if (OGR_Fld_GetSubType(definition) == OFSTBoolean) {
        text = CPLTestBool(cell) && !EQUAL(cell, "f") && !EQUAL(cell, "n") ? "1" : "0";
    } else if (type == OFTInteger || type == OFTInteger64 || type == OFTReal) {
        CPLValueType kind = CPLGetValueType(text = as_number(table, column_of(table, field)));
        if (kind == CPL_VALUE_STRING || (kind == CPL_VALUE_REAL && type != OFTReal))
            text = NULL;
    }
    if (text)
        OGR_F_SetFieldString(feature, field, text);
    if (OGR_F_IsFieldSetAndNotNull(feature, field))
        return NULL;
    return CPLSPrintf("'%.50s' is no %s, as the .csvt file says that %.50s is", cell,
                      OGR_GetFieldTypeName(type), OGR_Fld_GetNameRef(definition));
}

static const char *read_row(Table *table, vesica_context *context, OGRFeatureH feature)
{
    if (table->row.count > table->layout.columns)
        return CPLSPrintf("it has %d cells, but the header has %d", table->row.count, table->layout.columns);
    const char *cause = read_geometry(table, context);
    for (int i = 0; i < OGR_F_GetFieldCount(feature) && !cause; i++)
        cause = read_value(table, feature, i);
    return cause;
}

/// A table declares no type, so it gets the one that all its geometries have, if there is one.
static void note_geometry(Source *source, Table *table)
{
    if (table->wkb.size == 0) {
        table->first_bare_line = table->bare_rows++ == 0 ? table->row.line : table->first_bare_line;
        return;
    }
    OGRwkbGeometryType type = wkb_type(wkb_in(&table->wkb));
    source->type = !table->has_geometry || type == source->type ? type : wkbUnknown;
    table->has_geometry = true;
}

/// A place may be called Total too, so a row with coordinates must also hold the sums of those above.
static bool is_total(Table *table)
{
    const double rounding = 1e-4;
    bool is_labelled = points_is_labelled_total(&table->row), is_sum = false;
    if (table->layout.geometry >= 0) {
        const char *text = row_cell(&table->row, table->layout.geometry);
        return is_labelled && *text && !geometry_begins(text);
    }
    const int columns[] = {table->layout.x, table->layout.y};
    double values[2];
    for (int axis = 0; axis < 2; axis++) {
        bool has_number = is_number(table, columns[axis]);
        values[axis] = has_number ? CPLAtof(table->number.at) : 0;
        for (int i = 0; i < 2; i++)
            is_sum |= has_number
                          ? values[axis] != 0 &&
                                fabs(values[axis] - table->sums[i][axis]) <= rounding * fabs(values[axis]) &&
                                table->summed[i] > 1
                          : *row_cell(&table->row, columns[axis]) != '\0';
    }
    bool is_total = is_labelled && is_sum;
    for (int axis = 0; axis < 2; axis++) {
        table->sums[0][axis] += is_total ? 0 : values[axis];
        table->sums[1][axis] = is_total ? 0 : table->sums[1][axis] + values[axis];
    }
    table->summed[0] += !is_total;
    table->summed[1] = is_total ? 0 : table->summed[1] + 1;
    return is_total;
}

/// The row below the header of a table of points may name units.
static bool is_units(const Table *table, int64_t id)
{
    const char *x = row_cell(&table->row, table->layout.x), *y = row_cell(&table->row, table->layout.y);
    return id == 1 && table->layout.geometry < 0 && points_is_unit(x) && points_is_unit(y);
}

static bool take_row(Source *source, Table *table, OGRFeatureH feature)
{
    if (table->row.is_cut_short)
        return job_fail(source->job,
                        "cannot read %s: a quote or bracket that opens in line %lld never closes",
                        source->path, (long long)table->row.line);
    if (is_units(table, OGR_F_GetFID(feature)) ||
        (table->row.count == 1 && STARTS_WITH(row_cell(&table->row, 0), "```")))
        return true;
    if (is_total(table)) {
        job_warn(source->job, "line %lld of %s holds totals: leaving it out", (long long)table->row.line,
                 source->path);
        return true;
    }
    const char *cause = read_row(table, source->job->context, feature);
    if (!cause) {
        note_geometry(source, table);
        return source_add(source, feature, wkb_in(&table->wkb));
    }
    buffer_clear(&table->cause);
    buffer_print(&table->cause, "line %lld: %s", (long long)table->row.line, cause);
    return source_reject(source, OGR_F_GetFID(feature), table->cause.at);
}

static bool load_table(Source *source)
{
    Table *table = source->state;
    OGRFeatureH feature = OGR_F_Create(source->fields);
    rewind_to_data(table);
    for (int64_t id = 1; next_row(table); id++) {
        OGR_F_SetFID(feature, id);
        if (!take_row(source, table, feature))
            break;
        job_progress(source->job, text_progress(table->file));
    }
    OGR_F_Destroy(feature);
    if (table->bare_rows > 0)
        job_warn(source->job, "%s has %lld row%s without geometry, from line %lld on", source->path,
                 (long long)table->bare_rows, table->bare_rows == 1 ? "" : "s",
                 (long long)table->first_bare_line);
    return !job_failed(source->job);
}

static void close_table(Source *source)
{
    Table *table = source->state;
    text_close(table->file);
    row_free(&table->row);
    buffer_free(&table->wkb);
    buffer_free(&table->number);
    buffer_free(&table->cause);
    CPLFree(table);
}

const SourceFormat CSV_SOURCE = {"CSV", "csv tsv psv wkt txt", open_table, load_table, close_table};
