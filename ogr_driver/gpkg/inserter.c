#include "gpkg/inserter.h"

#include <string.h>

/// Every SQLite takes this many parameters in a statement.
enum { MOST_PARAMETERS = 999 };

enum { MOST_ROWS = 64, MOST_WAITING_BYTES = 1 << 20 };

typedef struct {
    int type;
    union {
        int64_t integer;
        double real;
        size_t size;
    };
} Cell;

/// With OR FAIL, SQLite keeps no journal to undo the statement alone.
static sqlite3_stmt *prepare(sqlite3 *database, const char *target, int columns, int rows)
{
    Buffer places = {0};
    for (int i = 0; i < rows * columns; i++) {
        const char *place = i == 0 ? "?" : i % columns == 0 ? "),(?" : ",?";
        buffer_add(&places, place, strlen(place));
    }
    sqlite3_stmt *statement = sql_prepare(database, "INSERT OR FAIL INTO %s VALUES (%s)", target, places.at);
    buffer_free(&places);
    return statement;
}

bool inserter_open(Inserter *inserter, sqlite3 *database, const char *target, int columns)
{
    int rows = MOST_PARAMETERS / columns;
    *inserter = (Inserter){.columns = columns,
                           .rows_in_many = rows > MOST_ROWS ? MOST_ROWS
                                           : rows > 0       ? rows
                                                            : 1};
    inserter->one = prepare(database, target, columns, 1);
    inserter->many = inserter->one ? prepare(database, target, columns, inserter->rows_in_many) : NULL;
    return inserter->many;
}

void inserter_free(Inserter *inserter)
{
    sqlite3_finalize(inserter->one);
    sqlite3_finalize(inserter->many);
    buffer_free(&inserter->cells);
    buffer_free(&inserter->bytes);
    *inserter = (Inserter){0};
}

static void add_cell(Inserter *inserter, Cell cell)
{
    *(Cell *)buffer_extend(&inserter->cells, sizeof cell) = cell;
}

void inserter_add_null(Inserter *inserter)
{
    add_cell(inserter, (Cell){.type = SQLITE_NULL});
}

void inserter_add_integer(Inserter *inserter, int64_t number)
{
    add_cell(inserter, (Cell){SQLITE_INTEGER, .integer = number});
}

/// SQLite takes a null for the next id, which it then need not look for in the table.
void inserter_add_id(Inserter *inserter, int64_t id)
{
    if (id > 1 && id - 1 == inserter->greatest_id)
        inserter_add_null(inserter);
    else
        inserter_add_integer(inserter, id);
    inserter->greatest_id = id > inserter->greatest_id ? id : inserter->greatest_id;
}

void inserter_add_real(Inserter *inserter, double number)
{
    add_cell(inserter, (Cell){SQLITE_FLOAT, .real = number});
}

void inserter_add_text(Inserter *inserter, const char *text, size_t length)
{
    add_cell(inserter, (Cell){SQLITE_TEXT, .size = length});
    buffer_add(&inserter->bytes, text, length);
}

unsigned char *inserter_add_blob(Inserter *inserter, size_t size)
{
    add_cell(inserter, (Cell){SQLITE_BLOB, .size = size});
    return buffer_extend(&inserter->bytes, size);
}

/// Moves `bytes` past those of the cell.
static int bind(sqlite3_stmt *statement, int place, Cell cell, const char **bytes)
{
    if (cell.type == SQLITE_NULL)
        return sqlite3_bind_null(statement, place);
    if (cell.type == SQLITE_INTEGER)
        return sqlite3_bind_int64(statement, place, cell.integer);
    if (cell.type == SQLITE_FLOAT)
        return sqlite3_bind_double(statement, place, cell.real);
    const char *start = *bytes;
    *bytes += cell.size;
    return cell.type == SQLITE_TEXT
               ? sqlite3_bind_text64(statement, place, start, cell.size, SQLITE_STATIC, SQLITE_UTF8)
               : sqlite3_bind_blob64(statement, place, start, cell.size, SQLITE_STATIC);
}

static bool is_full(const Inserter *inserter)
{
    return inserter->cells.size == sizeof(Cell) * (size_t)(inserter->rows_in_many * inserter->columns);
}

bool inserter_flush(Inserter *inserter)
{
    sqlite3_stmt *statement = is_full(inserter) ? inserter->many : inserter->one;
    size_t count = inserter->cells.size / sizeof(Cell);
    int places = sqlite3_bind_parameter_count(statement), status = SQLITE_OK;
    const Cell *cells = (const Cell *)inserter->cells.at;
    const char *bytes = buffer_text(&inserter->bytes);
    for (size_t first = 0; first < count; first += (size_t)places) {
        for (int i = 0; i < places && status == SQLITE_OK; i++)
            status = bind(statement, i + 1, cells[first + (size_t)i], &bytes);
        if (status != SQLITE_OK) {
            CPLError(CE_Failure, CPLE_AppDefined, "%s", sqlite3_errstr(status));
            return false;
        }
        if (!sql_step(statement))
            return false;
    }
    buffer_clear(&inserter->cells);
    buffer_clear(&inserter->bytes);
    return true;
}

bool inserter_end_row(Inserter *inserter)
{
    return (!is_full(inserter) && inserter->bytes.size < MOST_WAITING_BYTES) || inserter_flush(inserter);
}
