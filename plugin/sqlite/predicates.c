// SQLite does not say whether an argument is constant, but only for such a one does it keep auxiliary data
// from row to row. So the first row leaves a mark on both arguments, and a row that finds one prepares there.
#include "predicates.h"

/// Only its address matters.
static const char MARK = 0;

static void free_prepared(void *prepared)
{
    vesica_prepared_free(prepared);
}

/// The predicate that says the same with its operands exchanged.
static vesica_predicate_op converse_of(vesica_predicate_op op)
{
    bool is_directed = op >= VESICA_CONTAINS && op <= VESICA_COVERED_BY; // Each stands beside its converse.
    return is_directed ? (vesica_predicate_op)(op ^ 1) : op;
}

static vesica_status ask_of_constant(Call *call, int argument, void *kept, int *holds)
{
    vesica_predicate_op op = call->function->variant;
    Blob constant = argument ? call->b : call->a, other = argument ? call->a : call->b;
    vesica_prepared *prepared = kept;
    vesica_status status = kept == &MARK
                               ? vesica_prepared_new(call->context, constant.wkb, constant.size, &prepared)
                               : VESICA_OK;
    if (status != VESICA_OK)
        return status;
    status = vesica_prepared_predicate(call->context, argument ? converse_of(op) : op, prepared, other.wkb,
                                       other.size, holds);
    if (kept == &MARK) // SQLite may free it at once, so this comes last.
        sqlite3_set_auxdata(call->sql, argument, prepared, free_prepared);
    return status;
}

static vesica_status ask(Call *call, int *holds)
{
    for (int argument = 0; argument < 2; argument++) {
        void *kept = sqlite3_get_auxdata(call->sql, argument);
        if (kept)
            return ask_of_constant(call, argument, kept, holds);
    }
    for (int argument = 0; argument < 2; argument++)
        sqlite3_set_auxdata(call->sql, argument, (void *)&MARK, NULL);
    return vesica_predicate(call->context, call->function->variant, call->a.wkb, call->a.size, call->b.wkb,
                            call->b.size, holds);
}

void answer_predicate(Call *call)
{
    int holds = 0;
    if (succeeded(call, ask(call, &holds)))
        sqlite3_result_int(call->sql, holds);
}
