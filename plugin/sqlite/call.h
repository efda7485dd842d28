// The frame of a call of an SQL function: its arguments, its context, its result and its failure.
#ifndef VESICA_SQLITE_CALL_H
#define VESICA_SQLITE_CALL_H

#include "blob.h"

typedef struct Call Call;

typedef struct {
    const char *name;
    int geometries;         ///< How many of the first arguments are geometries.
    int fewest, most;       ///< The number of arguments.
    void (*answer)(Call *); ///< Hears no NULL. An aggregate has `step` and `final` instead.
    void (*step)(sqlite3_context *sql, int count, sqlite3_value **arguments);
    void (*final)(sqlite3_context *sql);
    int variant;    ///< Tells apart the functions that share an `answer`.
    bool gives_way; ///< It is defined only if the host has none of its name.
} Function;

struct Call {
    sqlite3_context *sql;
    const Function *function;
    vesica_context *context;
    int count;
    sqlite3_value **arguments;
    Blob a, b;
    Wrapping wrapping;  ///< That of the result.
    unsigned char *wkb; ///< The result, if it is a geometry.
    size_t size;
    char **error; ///< Takes the message of a table-valued function, which has no `sql`.
};

/// Defines a list of functions, which ends with one that has no name. Returns a status of SQLite's.
int define_functions(sqlite3 *db, const Function *functions, char **error);

/// Starts a call, and says whether there is work to do: no argument is NULL, and nothing failed.
bool call_begin(Call *call, sqlite3_context *sql, int count, sqlite3_value **arguments);

/// Makes the call fail with a message, and returns false.
__attribute__((format(printf, 2, 3))) bool refuse(Call *call, const char *format, ...);

/// Takes a status of the library's, and makes the call fail unless that is `VESICA_OK`. Warnings go to
/// SQLite's log.
bool succeeded(Call *call, vesica_status status);

bool read_geometry(Call *call, int argument, Blob *blob);
bool read_number(Call *call, int argument, double *number);

/// Reads one of three `names`, if the call has that argument.
bool read_choice(Call *call, int argument, const char *const names[3], int *choice);

#endif
