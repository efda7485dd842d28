// Boxes that hold the true arcs, and how the planner turns a predicate into a search for boxes that overlap.
//
// Two kinds of index serve. One of the class `vesica_ops` stores these boxes. One of PostGIS's stores its
// own, which may fall short, so it is searched with a margin.
#include "call.h"

#include <access/gist.h>
#include <access/stratnum.h>
#include <catalog/pg_operator.h>
#include <catalog/pg_proc.h>
#include <catalog/pg_type.h>
#include <math.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <nodes/supportnodes.h>
#include <optimizer/optimizer.h>
#include <optimizer/plancat.h>
#include <utils/builtins.h>
#include <utils/geo_decls.h>
#include <utils/lsyscache.h>
#include <utils/syscache.h>

/// PostGIS boxes an arc as its chord if the triangle of its three points has an area below 1e-8 / 4. Such an
/// arc stays within the root of 1e-8 of its chord, if it is at most three quarters of a circle and its
/// through point lies in its middle half.
#define MISSED_BULGE 1e-4

/// Predicates merge what rounding cannot tell apart, which is within this share of the largest coordinate.
#define ROUNDING 1e-12

// Boxes ----------------------------------------------------------------------------------------

/// Says no to an empty geometry, whose box is the origin.
static bool find_box(Call *call, Datum geometry, double margin, BOX *box)
{
    Wkb wkb = call_read(call, geometry);
    double extent[4], largest = 0;
    call_check(call, vesica_extent(call->context, wkb.bytes, wkb.size, extent));
    *box = (BOX){0};
    if (extent[0] > extent[2])
        return false;
    for (int i = 0; i < 4; i++)
        largest = fmax(largest, fabs(extent[i]));
    margin += ROUNDING * largest;
    *box = (BOX){.low = {extent[0] - margin, extent[1] - margin},
                 .high = {extent[2] + margin, extent[3] + margin}};
    return true;
}

static Datum box_of(FunctionCallInfo fcinfo, Datum geometry)
{
    BOX *box = palloc(sizeof *box);
    find_box(call_begin(fcinfo), geometry, 0, box);
    return BoxPGetDatum(box);
}

SQL_FUNCTION(sql_box)
{
    return box_of(fcinfo, PG_GETARG_DATUM(0));
}

SQL_FUNCTION(sql_box_overlaps)
{
    return DirectFunctionCall2(box_overlap, box_of(fcinfo, PG_GETARG_DATUM(0)), PG_GETARG_DATUM(1));
}

SQL_FUNCTION(sql_box_compress)
{
    GISTENTRY *entry = (GISTENTRY *)PG_GETARG_POINTER(0);
    if (!entry->leafkey)
        PG_RETURN_POINTER(entry);
    GISTENTRY *boxed = palloc(sizeof *boxed);
    gistentryinit(*boxed, box_of(fcinfo, entry->key), entry->rel, entry->page, entry->offset, false);
    PG_RETURN_POINTER(boxed);
}

/// What to look for in an index of PostGIS's: the diagonal of the box with its margin.
SQL_FUNCTION(sql_search_window)
{
    static const unsigned char LINE_OF_TWO_POINTS[] = {1, 2, 0, 0, 0, 2, 0, 0, 0};
    Call *call = call_begin(fcinfo);
    BOX box;
    if (!find_box(call, PG_GETARG_DATUM(0), MISSED_BULGE, &box))
        PG_RETURN_DATUM(PG_GETARG_DATUM(0));
    unsigned char wkb[sizeof LINE_OF_TWO_POINTS + sizeof box];
    memcpy(wkb, LINE_OF_TWO_POINTS, sizeof LINE_OF_TWO_POINTS);
    memcpy(wkb + sizeof LINE_OF_TWO_POINTS, &box, sizeof box);
    return call_write(call, (Wkb){wkb, sizeof wkb});
}

// Planning -------------------------------------------------------------------------------------

/// A call of one of the extension's functions of a geometry. The search path has no say in which.
static Expr *apply(const char *name, Oid schema, Oid geometry, Node *argument)
{
    Oid function = GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                                   PointerGetDatum(buildoidvector(&geometry, 1)), ObjectIdGetDatum(schema));
    return (Expr *)makeFuncExpr(function, get_func_rettype(function), list_make1(argument), InvalidOid,
                                InvalidOid, COERCE_EXPLICIT_CALL);
}

static Oid overlap_of_postgis(const GeometryType *geometry)
{
    return GetSysCacheOid4(OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum("&&"),
                           ObjectIdGetDatum(geometry->type), ObjectIdGetDatum(geometry->type),
                           ObjectIdGetDatum(geometry->schema));
}

static List *index_conditions(SupportRequestIndexCondition *request, const GeometryType *geometry)
{
    if (!is_funcclause(request->node))
        return NIL;
    List *operands = ((FuncExpr *)request->node)->args;
    Node *indexed = list_nth(operands, request->indexarg), *other = list_nth(operands, 1 - request->indexarg);
    if (!is_pseudo_constant_for_index(request->root, other, request->index))
        return NIL;
    Oid own = get_opfamily_member(request->opfamily, geometry->type, BOXOID, RTOverlapStrategyNumber);
    Oid overlap = OidIsValid(own) ? own : overlap_of_postgis(geometry);
    if (!op_in_opfamily(overlap, request->opfamily))
        return NIL;
    Expr *sought = apply(OidIsValid(own) ? "_vesica_box" : "_vesica_search_window",
                         get_func_namespace(request->funcid), geometry->type, other);
    request->lossy = true;
    return list_make1(
        make_opclause(overlap, BOOLOID, false, (Expr *)indexed, sought, InvalidOid, InvalidOid));
}

/// PostGIS's statistics tell how many boxes overlap.
static void estimate(SupportRequestSelectivity *request, const GeometryType *geometry)
{
    Oid overlap = overlap_of_postgis(geometry);
    request->selectivity = request->is_join
                               ? join_selectivity(request->root, overlap, request->args, request->inputcollid,
                                                  request->jointype, request->sjinfo)
                               : restriction_selectivity(request->root, overlap, request->args,
                                                         request->inputcollid, request->varRelid);
}

/// For the predicates that hold only of geometries that meet.
SQL_FUNCTION(sql_index_support)
{
    Node *request = (Node *)PG_GETARG_POINTER(0);
    if (!IsA(request, SupportRequestIndexCondition) && !IsA(request, SupportRequestSelectivity))
        PG_RETURN_POINTER(NULL);
    GeometryType geometry;
    geometry_type_find(&geometry, CurrentMemoryContext);
    if (IsA(request, SupportRequestIndexCondition))
        PG_RETURN_POINTER(index_conditions((SupportRequestIndexCondition *)request, &geometry));
    estimate((SupportRequestSelectivity *)request, &geometry);
    PG_RETURN_POINTER(request);
}
