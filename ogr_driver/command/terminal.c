#include "command/terminal.h"

#include "io/sink.h"

#include <cpl_string.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

enum { BAR_WIDTH = 40, NO_BAR = -1 };

/// What the bar shows. The lock of `stderr` guards it.
static int percent_shown = NO_BAR;

static void erase_bar(void)
{
    if (percent_shown != NO_BAR)
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 7, "");
    percent_shown = NO_BAR;
}

static void draw_bar(double done)
{
    int percent = (int)(100 * fmin(fmax(done, 0), 1));
    flockfile(stderr);
    if (percent > percent_shown) {
        char bar[BAR_WIDTH + 1] = {0};
        memset(bar, '#', (size_t)(percent * BAR_WIDTH / 100));
        fprintf(stderr, "\r[%-*s] %3d%%", BAR_WIDTH, bar, percent);
        percent_shown = percent;
    }
    funlockfile(stderr);
}

void terminal_complain(const char *label, const char *message)
{
    flockfile(stderr);
    erase_bar();
    fprintf(stderr, "vesica: %s%s\n", label, message);
    funlockfile(stderr);
}

void terminal_warn(const char *message)
{
    terminal_complain("warning: ", message);
}

static void list_on_stdout(const char *line)
{
    flockfile(stderr);
    erase_bar();
    puts(line);
    funlockfile(stderr);
}

/// Standard output is the summary's, unless the features go there.
static FILE *stream_for_summary(const Job *job)
{
    return output_is_stream(job) ? stderr : stdout;
}

void terminal_attach(Job *job)
{
    if (!job_has(job, OPTION_QUIET) && (job_has(job, OPTION_PROGRESS) || isatty(STDERR_FILENO)))
        job->host.progress = draw_bar;
    if (!job_has(job, OPTION_JSON) && stream_for_summary(job) == stdout)
        job->host.list = list_on_stdout;
}

static void add_rounded(Summary *summary, const char *key, double number, const char *text)
{
    Buffer json = {0};
    buffer_add_number(&json, number);
    summary_add(summary, key, json.at, text);
    buffer_free(&json);
}

static void add_warnings(Summary *summary, char **warnings)
{
    Buffer list = {0};
    buffer_print(&list, "[");
    for (int i = 0; warnings && warnings[i]; i++) {
        buffer_print(&list, "%s", i > 0 ? ", " : "");
        buffer_add_json(&list, warnings[i]);
    }
    buffer_print(&list, "]");
    summary_add(summary, "warnings", list.at, NULL);
    buffer_free(&list);
}

static void complete_summary(Job *job, double seconds)
{
    Summary *summary = &job->summary;
    if (job_has(job, OPTION_OUTPUT)) {
        summary_add_text(summary, "output", job_text(job, OPTION_OUTPUT, ""));
        summary_add_count(summary, "features", summary->features);
        summary_add_count(summary, "arcs", summary->arcs);
    }
    add_rounded(summary, "error_bound", summary->error_bound, CPLSPrintf("%.3g", summary->error_bound));

    Buffer invalid = {0};
    buffer_print(&invalid, "[%s]", buffer_text(&summary->invalid_json));
    summary_add(summary, "invalid_inputs", invalid.at, summary->invalid_text.at);
    buffer_free(&invalid);

    add_warnings(summary, job->warnings);
    add_rounded(summary, "seconds", round(seconds * 1000) / 1000, CPLSPrintf("%.2f", seconds));
}

void terminal_conclude(Job *job, bool succeeded, double seconds)
{
    erase_bar();
    if (!succeeded) {
        terminal_complain("error: ", buffer_text(&job->error));
        if (job->misused)
            fprintf(stderr, "Try 'vesica %s --help'.\n", job->tool->name);
    } else if (job->tool->run) {
        complete_summary(job, seconds);
        if (job_has(job, OPTION_JSON))
            fprintf(stream_for_summary(job), "{%s\n}\n", job->summary.json.at);
        else if (!job_has(job, OPTION_QUIET))
            fputs(job->summary.text.at, stream_for_summary(job));
    }
}
