// `vesica geom`: operations on single geometries, from arguments or from lines of standard input.
#ifndef VESICA_TOOLS_GEOM_H
#define VESICA_TOOLS_GEOM_H

#include "job/job.h"

enum { MAX_GEOM_OPERANDS = 3 };

/// One use of an operation.
typedef struct {
    Job *job;
    int variant;
    Wkb a, b;           ///< `b` is null where it was left out.
    const char *a_text; ///< A, as it was given.
    const char *word;   ///< The operand that is no geometry, or NULL.
    Buffer answer;      ///< One line, without its end.
} Question;

typedef struct {
    const char *name;
    const char *operands; ///< As in the help. A and B are geometries, and those in brackets are optional.
    const char *help;
    bool (*answer)(Question *question);
    int variant;
} GeomOperation;

/// Ends with a row that has no name.
extern const GeomOperation GEOM_OPERATIONS[];

/// Answers with the geometry that a call on the job's context returned, and frees it.
bool answer_with_geometry(Question *question, vesica_status status, unsigned char *wkb, size_t size);

enum { VALIDITY_ONLY, VALIDITY_WITH_REASON };

/// Reads operand A itself, from its text.
bool answer_validity(Question *question);

/// Runs the operation `words[0]` on the other words, or on standard input if there are none.
/// If lines of standard input fail, it sets the job's `found_faults`.
bool geom_run(Job *job, char **words, int count);

#endif
