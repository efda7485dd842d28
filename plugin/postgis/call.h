// One call of a SQL function: its context, its geometries and its errors.
//
// PostgreSQL raises an error by longjmp, and two rules follow. Whatever the library allocates has an `Owner`
// before PostgreSQL runs again. And what the library calls back runs under `call_shielded`.
#ifndef VESICA_POSTGIS_CALL_H
#define VESICA_POSTGIS_CALL_H

#include <postgres.h>

#include <fmgr.h>
#include <vesica.h>

/// Begins the definition of a function that `vesica.sql` names.
#define SQL_FUNCTION(name)                                                                                   \
    PG_FUNCTION_INFO_V1(name);                                                                               \
    Datum name(PG_FUNCTION_ARGS)

/// Releases a thing of the library's when a memory context goes, as it does after an error too.
typedef struct {
    MemoryContextCallback callback;
    void (*release)(void *thing);
    void *thing;
} Owner;

Owner *owner_new(MemoryContext memory, void (*release)(void *thing));

/// Releases what the owner had, and gives it `thing`, which may be NULL.
void owner_take(Owner *owner, void *thing);

typedef struct {
    const unsigned char *bytes;
    size_t size;
} Wkb;

/// The coordinate system of geometries that must all have the same.
typedef struct {
    bool is_known;
    int32 srid;
} System;

/// PostGIS's type, and its casts to and from EWKB.
typedef struct {
    Oid schema, type;
    FmgrInfo to_bytea, from_bytea;
} GeometryType;

/// It lasts from row to row, for each place in a statement that calls a function.
typedef struct {
    FunctionCallInfo fcinfo;
    const char *name; ///< For messages, if not that of the function.
    vesica_context *context;
    GeometryType geometry;
    System system;
    unsigned char *wkb; ///< With `size`, the place for the library's result.
    size_t size;
    Owner *result;
    bool has_caught; ///< Whether an error of PostgreSQL's waits for the library to return.
    void *kept;      ///< For the function's own use.
} Call;

Call *call_begin(FunctionCallInfo fcinfo);

/// Raises the error of a call to the library, or else passes on its warnings.
void call_check(Call *call, vesica_status status);

/// Raises an error that starts with the function's name.
void call_refuse(const Call *call, int code, const char *format, ...)
    __attribute__((format(__printf__, 3, 4), noreturn));

/// Runs `work`, and holds back its error for `call_check`. Returns whether the library must stop.
bool call_shielded(Call *call, void (*work)(void *user), void *user);

/// Sets the tolerance and the grid from the last two arguments.
void call_read_precision(Call *call);

/// Which of `names` an argument is, in any letter case. The names end with NULL.
int call_choose(const Call *call, const char *name, Datum argument, const char *const names[]);

// Geometries -----------------------------------------------------------------------------------

void geometry_type_find(GeometryType *geometry, MemoryContext memory);

/// Refuses a system that differs from one that the call has met.
void call_join_system(Call *call, System system);

/// A geometry as WKB, in the current memory context. Its system joins the call's.
Wkb call_read(Call *call, Datum geometry);

bool call_is_empty(Call *call, Wkb wkb);

/// WKB as a geometry in the call's system.
Datum call_write(Call *call, Wkb wkb);

/// `call_check`, and then the geometry that the library left in `call->wkb`.
Datum call_return(Call *call, vesica_status status);

/// The geometry that some WKT stands for, in the call's system.
Datum call_parse(Call *call, const char *text, size_t length);

#endif
