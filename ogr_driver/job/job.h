// One run of one tool: what was asked, where results go, and what there is to tell afterwards.
// The command and the driver each fill a job and run it. A tool never prints.
#ifndef VESICA_JOB_JOB_H
#define VESICA_JOB_JOB_H

#include "job/buffer.h"
#include "job/domains.h"
#include "job/summary.h"
#include "job/table.h"

#include <pthread.h>
#include <stdint.h>
#include <vesica.h>

typedef struct Drawings Drawings;
typedef struct Sink Sink;
typedef struct Source Source;

/// The two inputs of an overlay. A tool of one layer has only the first.
typedef enum { SIDE_INPUT, SIDE_METHOD } Side;

/// A view of well-known binary. Without bytes, it is a null geometry.
typedef struct {
    const unsigned char *bytes;
    size_t size;
} Wkb;

/// Rows as `vesica_context_provenance` gives them.
typedef struct {
    const double *rows;
    size_t count;
} Provenance;

/// Sees the geometry that passes through a job, on the job's own thread, to draw it for example.
typedef struct Observer Observer;
struct Observer {
    void (*input)(Observer *self, const Source *source, Wkb wkb);
    void (*piece)(Observer *self, Wkb wkb, const int64_t *parents, size_t parent_count);
    void (*fault)(Observer *self, const char *reason, double x, double y, Wkb wkb);
    void (*change)(Observer *self, Wkb wkb, double area); ///< A negative area was lost.
    void (*number)(Observer *self, Wkb wkb, double number, bool is_of_result);
};

/// The program in which a job runs. Each callback may be NULL.
typedef struct {
    bool is_driver; ///< Messages then spell options as INPUT_LAYER, not --input-layer.
    void (*warn)(const char *message);
    void (*list)(void *user, const char *line); ///< Takes what is the tool's answer, such as faults.
    bool (*progress)(void *user, double done);  ///< Returns false to cancel.
    void *user;
    void *datasets[2]; ///< For each side, a `GDALDatasetH` that the host has open and lends, or NULL.
} Host;

enum { MAX_NUMBERS = 4 };

/// An option as it was given.
typedef struct {
    char **texts; ///< NULL if it was not. A GDAL string list: one text, or each name or pair.
    double numbers[MAX_NUMBERS];
    char spelling[MAX_SPELLING];
} Setting;

struct Job {
    const Tool *tool;
    Host host;
    Setting settings[OPTION_COUNT];
    vesica_context *context; ///< Has the job's tolerance, grid, threads, memory, part and progress.
    bool copies_tables;      ///< Whether a layer without geometry is read too.
    bool traces;             ///< Whether it gives provenance too.
    Sink *sink;              ///< NULL if no output is wanted.
    Observer *observer;      ///< May be NULL.
    Drawings *drawings;      ///< The inputs that are drawings, while the job runs.

    double reading_error; ///< How far fitting and reprojection moved the inputs, which adds to the engine's
                          ///< bound.

    int64_t features_read;

    Summary summary;
    double start;                ///< In seconds, on a monotonic clock.
    double stage_from, stage_to; ///< The share of the whole job that the current step stands for.
    bool found_faults;           ///< The job ran well, and its answer is no.

    pthread_mutex_t lock; ///< Guards what follows, since files are read and written on other threads.
    Buffer error;         ///< The first failure.
    bool misused;         ///< That failure lay in the options.
    char **warnings;
    Domains domains; ///< Those of the inputs' fields.
};

void job_init(Job *job, const Tool *tool, Host host);
void job_free(Job *job);

/// Checks that the options are complete and agree, and makes the engine's context from them.
bool job_prepare(Job *job);

/// The second half of that, for options that are known to be good.
bool job_make_context(Job *job);

// Options --------------------------------------------------------------------------------------

/// Checks a value and keeps it. Several numbers stand between spaces or commas. A flag takes NULL,
/// or YES or NO as GDAL spells them.
bool job_set(Job *job, OptionId option, const char *value);

/// Forgets an option's value.
void job_unset(Job *job, OptionId option);

bool job_has(const Job *job, OptionId option);
const char *job_text(const Job *job, OptionId option, const char *otherwise);
double job_number(const Job *job, OptionId option, double otherwise);
const double *job_numbers(const Job *job, OptionId option);

/// The names or pairs that were given, or NULL.
char **job_list(const Job *job, OptionId option);

/// The position of the chosen word in the option's placeholder. The first is the default.
int job_choice(const Job *job, OptionId option);

/// The option's name as this host's users write it, for messages.
const char *job_spelling(const Job *job, OptionId option);

/// The bytes that the attributes of one input may take in memory.
size_t job_memory_share(const Job *job);

/// The bytes that any other store of records, or a queue, may hold in memory.
size_t job_buffer_limit(const Job *job);

/// Whether a box or a geometry on the command line stands for the method layer.
bool job_has_literal_method(const Job *job);

/// Turns the engine's provenance on or off.
void job_trace(Job *job, bool traces);

/// Whether the job may use more than one thread.
bool job_is_threaded(const Job *job);

// Telling --------------------------------------------------------------------------------------

/// Keeps the message, unless the job has failed already, and returns false.
bool job_fail(Job *job, const char *format, ...) PRINTF_LIKE(2);

/// `job_fail` for a mistake in the options, on which the command exits with 2.
bool job_misuse(Job *job, const char *format, ...) PRINTF_LIKE(2);

/// Takes the status of a call on the job's context. Fails with its cause, or else raises the
/// summary's error bound to that of the call.
bool job_engine(Job *job, vesica_status status);

bool job_failed(Job *job);

/// Tells the user, unless the same was said before.
void job_warn(Job *job, const char *format, ...) PRINTF_LIKE(2);

/// Completes the summary of a job that ended well.
void job_conclude(Job *job);

/// Begins a step that ends when the share `until` of the job is done.
void job_stage(Job *job, double until);

/// Reports the share of the current step that is done.
void job_progress(Job *job, double done);

#endif
