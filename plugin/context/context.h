// The context behind the ABI, and the frame that every call runs in.
#ifndef VESICA_CONTEXT_CONTEXT_H
#define VESICA_CONTEXT_CONTEXT_H

#include "builders/method.h"
#include "builders/normalize/normalize.h"
#include "vesica.h"

typedef struct {
    char text[MESSAGE_SIZE];
} Warning;

struct vesica_context {
    Task task;
    Precision precision;
    MethodOptions method_options;
    bool keep_lower_dimensions, keep_broken, has_rounded_input;
    double overlap_tolerance, minimum_area;
    int threads;
    uint64_t memory;
    int part, parts; ///< `part` counts from 0.
    double error_bound;
    bool traces;              ///< Whether results get their provenance.
    ARRAY(double) provenance; ///< That of the current result, as `vesica_context_provenance` gives it.
    Arena provenance_arena;
    vesica_repair_method repair_method;
    ARRAY(Warning) warnings; ///< Those of the last call.
    Arena warning_arena;
};

/// Forgets the last call's error, warnings, error bound and progress.
void context_begin(vesica_context *context);

/// Frees the call's working memory, makes sure that a failure has a message, and returns the status.
vesica_status context_end(vesica_context *context, Status status);

/// The body of an ABI function: runs `work`, an expression that is a `Status`, within a call.
#define CALL(context, work)                                                                                  \
    ((context) ? (context_begin(context), context_end(context, work)) : VESICA_BAD_ARGUMENT)

/// Returns from the calling function with a message if a pointer argument is NULL.
#define REQUIRE(context, pointer)                                                                            \
    do {                                                                                                     \
        if (!(pointer))                                                                                      \
            return FAIL(&(context)->task, STATUS_BAD_ARGUMENT, "the argument %s is NULL", #pointer);         \
    } while (0)

/// Fails, with the name of the option, unless a value is 0 or a distance within the limits.
Status context_check_distance(Task *task, const char *name, double value);

/// Tells the user what a call that succeeds has given up. Only the calling thread may warn.
Status context_warn(vesica_context *context, const char *format, ...) __attribute__((format(printf, 2, 3)));

/// Makes some provenance, by ordinals, that of the current result.
Status context_show_provenance(vesica_context *context, Provenances provenance);

/// Copies a result out of the arena, for the caller to free with `vesica_free`.
Status context_hand_over(Bytes bytes, unsigned char **memory, size_t *size);

#endif
