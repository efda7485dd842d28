#include "buffers.h"

#include <math.h>

static const char *const JOINS[] = {"round", "mitre", "bevel"};
static const char *const CAPS[] = {"round", "flat", "square"};
static const char *const SIDES[] = {"both", "left", "right"};

/// All zeros is the default.
typedef struct {
    double distance, mitre_limit;
    int join, cap, side;
} Settings;

/// Reads the distance, and from the argument `first` on any join, cap, mitre limit and side.
static bool read_settings(Call *call, int first, Settings *settings)
{
    *settings = (Settings){0};
    return read_number(call, 1, &settings->distance) && read_choice(call, first, JOINS, &settings->join) &&
           read_choice(call, first + 1, CAPS, &settings->cap) &&
           (call->count <= first + 2 || read_number(call, first + 2, &settings->mitre_limit)) &&
           read_choice(call, first + 3, SIDES, &settings->side);
}

static bool make_buffer(Call *call, Settings settings, double multiple)
{
    return succeeded(call, vesica_buffer_side(call->context, call->a.wkb, call->a.size,
                                              multiple * settings.distance, settings.side, settings.join,
                                              settings.cap, settings.mitre_limit, &call->wkb, &call->size));
}

void answer_buffer(Call *call)
{
    Settings settings;
    if (read_settings(call, 2, &settings))
        make_buffer(call, settings, 1);
}

void answer_offset(Call *call)
{
    Settings settings = {0};
    if (read_number(call, 1, &settings.distance) && read_choice(call, 2, JOINS, &settings.join) &&
        (call->count < 4 || read_number(call, 3, &settings.mitre_limit)))
        succeeded(call, vesica_offset(call->context, call->a.wkb, call->a.size, settings.distance,
                                      settings.join, settings.mitre_limit, &call->wkb, &call->size));
}

// Passes ---------------------------------------------------------------------------------------

static const Function PASSES = {"Vesica_BufferPasses", .fewest = 3};

/// The arguments are the hidden columns after these two.
enum { COLUMN_PASS, COLUMN_GEOMETRY, FIRST_ARGUMENT, MOST_ARGUMENTS = 7 };

/// Each row is made when it is asked for.
typedef struct {
    sqlite3_vtab_cursor base;
    sqlite3_value *arguments[MOST_ARGUMENTS]; ///< Copies, which outlast the start of the scan.
    Call call;                                ///< Its result is the row's, or NULL after the last.
    Settings settings;
    double passes;
    sqlite3_int64 pass;
} Scan;

static int connect_table(sqlite3 *db, void *user, int count, const char *const *words, sqlite3_vtab **table,
                         char **error)
{
    (void)user, (void)count, (void)words, (void)error;
    int status =
        sqlite3_declare_vtab(db, "CREATE TABLE x(pass INTEGER, buffer BLOB, _a HIDDEN, _distance HIDDEN, "
                                 "_passes HIDDEN, _join HIDDEN, _cap HIDDEN, _limit HIDDEN, _side HIDDEN)");
    if (status != SQLITE_OK)
        return status;
    if (!(*table = sqlite3_malloc(sizeof **table)))
        return SQLITE_NOMEM;
    **table = (sqlite3_vtab){0};
    return sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

static int disconnect_table(sqlite3_vtab *table)
{
    sqlite3_free(table);
    return SQLITE_OK;
}

/// Accepts only a plan in which all arguments are known before the scan.
static int plan_scan(sqlite3_vtab *table, sqlite3_index_info *plan)
{
    (void)table;
    unsigned given = 0, known = 0;
    for (int i = 0; i < plan->nConstraint; i++) {
        int argument = plan->aConstraint[i].iColumn - FIRST_ARGUMENT;
        if (argument < 0 || plan->aConstraint[i].op != SQLITE_INDEX_CONSTRAINT_EQ)
            continue;
        given |= 1u << argument;
        if (plan->aConstraint[i].usable && !(known & 1u << argument)) {
            known |= 1u << argument;
            plan->aConstraintUsage[i].argvIndex = argument + 1;
            plan->aConstraintUsage[i].omit = true;
        }
    }
    plan->estimatedCost = 1;
    return known == given ? SQLITE_OK : SQLITE_CONSTRAINT;
}

static int open_scan(sqlite3_vtab *table, sqlite3_vtab_cursor **cursor)
{
    Scan *scan = sqlite3_malloc(sizeof *scan);
    vesica_context *context = scan ? vesica_context_new() : NULL;
    if (!context) {
        sqlite3_free(scan);
        return SQLITE_NOMEM;
    }
    *scan = (Scan){
        .call = {.function = &PASSES, context, .arguments = scan->arguments, .error = &table->zErrMsg}};
    *cursor = &scan->base;
    return SQLITE_OK;
}

static void drop_row(Scan *scan)
{
    vesica_free(scan->call.wkb);
    scan->call.wkb = NULL;
}

static void end_scan(Scan *scan)
{
    drop_row(scan);
    while (scan->call.count > 0)
        sqlite3_value_free(scan->arguments[--scan->call.count]);
    scan->call.wrapping = (Wrapping){0};
    scan->pass = 0;
}

static int close_scan(sqlite3_vtab_cursor *cursor)
{
    Scan *scan = (Scan *)cursor;
    end_scan(scan);
    vesica_context_free(scan->call.context);
    sqlite3_free(scan);
    return SQLITE_OK;
}

static int next_row(sqlite3_vtab_cursor *cursor)
{
    Scan *scan = (Scan *)cursor;
    Call *call = &scan->call;
    drop_row(scan);
    if ((double)++scan->pass > (scan->settings.distance != 0 ? scan->passes : 1))
        return SQLITE_OK;
    double box[4];
    if (!make_buffer(call, scan->settings, (double)scan->pass) ||
        !succeeded(call, vesica_extent(call->context, call->wkb, call->size, box)))
        return SQLITE_ERROR;
    if (!(box[0] <= box[2]))
        drop_row(scan);
    return SQLITE_OK;
}

static int start_scan(sqlite3_vtab_cursor *cursor, int plan, const char *plan_text, int count,
                      sqlite3_value **arguments)
{
    (void)plan, (void)plan_text;
    Scan *scan = (Scan *)cursor;
    Call *call = &scan->call;
    end_scan(scan);
    for (int i = 0; i < count; i++) {
        if (sqlite3_value_type(arguments[i]) == SQLITE_NULL)
            return SQLITE_OK;
        if (!(scan->arguments[call->count++] = sqlite3_value_dup(arguments[i])))
            return SQLITE_NOMEM;
    }
    bool is_good =
        (count >= PASSES.fewest || refuse(call, "give a geometry, a distance and a number of passes")) &&
        read_geometry(call, 0, &call->a) && read_settings(call, 3, &scan->settings) &&
        read_number(call, 2, &scan->passes) &&
        ((scan->passes >= 1 && scan->passes == floor(scan->passes)) ||
         refuse(call, "argument 3 must be a whole number, at least 1"));
    return is_good ? next_row(cursor) : SQLITE_ERROR;
}

static int is_at_end(sqlite3_vtab_cursor *cursor)
{
    return !((Scan *)cursor)->call.wkb;
}

static int give_column(sqlite3_vtab_cursor *cursor, sqlite3_context *sql, int column)
{
    const Scan *scan = (Scan *)cursor;
    Call call = scan->call;
    call.sql = sql;
    if (column == COLUMN_PASS)
        sqlite3_result_int64(sql, scan->pass);
    else if (column == COLUMN_GEOMETRY)
        succeeded(&call, blob_return(sql, call.context, (Blob){call.wkb, call.size, call.wrapping}));
    else if (column - FIRST_ARGUMENT < call.count)
        sqlite3_result_value(sql, call.arguments[column - FIRST_ARGUMENT]);
    return SQLITE_OK;
}

static int give_rowid(sqlite3_vtab_cursor *cursor, sqlite3_int64 *rowid)
{
    *rowid = ((Scan *)cursor)->pass;
    return SQLITE_OK;
}

int define_buffer_passes(sqlite3 *db)
{
    static const sqlite3_module MODULE = {
        .xConnect = connect_table,
        .xBestIndex = plan_scan,
        .xDisconnect = disconnect_table,
        .xOpen = open_scan,
        .xClose = close_scan,
        .xFilter = start_scan,
        .xNext = next_row,
        .xEof = is_at_end,
        .xColumn = give_column,
        .xRowid = give_rowid,
    };
    return sqlite3_create_module(db, PASSES.name, &MODULE, NULL);
}
