// What a job has to tell when it ends, for people and as JSON.
#ifndef VESICA_JOB_SUMMARY_H
#define VESICA_JOB_SUMMARY_H

#include "job/buffer.h"

#include <stdint.h>

/// A zeroed summary is empty and ready.
typedef struct {
    int64_t features, arcs; ///< Written so far.
    double error_bound;
    Buffer invalid_json, invalid_text; ///< The invalid inputs, as items of a list.
    Buffer json, text;                 ///< What the tool added.
} Summary;

/// Adds a JSON member, and a line for people that shows `key` with spaces for underscores.
/// `text` may be NULL, to leave the line out.
void summary_add(Summary *summary, const char *key, const char *json, const char *text);

void summary_add_count(Summary *summary, const char *key, int64_t count);
void summary_add_number(Summary *summary, const char *key, double number);
void summary_add_text(Summary *summary, const char *key, const char *text);

/// Adds a JSON list, of which people see only the `count`.
void summary_add_list(Summary *summary, const char *key, const char *json, int64_t count);

void summary_free(Summary *summary);

#endif
