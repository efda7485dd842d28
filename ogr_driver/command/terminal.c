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

static bool draw_bar(void *user, double done)
{
    (void)user;
    int percent = (int)(100 * fmin(fmax(done, 0), 1));
    flockfile(stderr);
    if (percent > percent_shown) {
        char bar[BAR_WIDTH + 1] = {0};
        memset(bar, '#', (size_t)(percent * BAR_WIDTH / 100));
        fprintf(stderr, "\r[%-*s] %3d%%", BAR_WIDTH, bar, percent);
        percent_shown = percent;
    }
    funlockfile(stderr);
    return true;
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

static void list_on_stdout(void *user, const char *line)
{
    (void)user;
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

void terminal_conclude(Job *job, bool succeeded)
{
    erase_bar();
    if (!succeeded) {
        terminal_complain("error: ", buffer_text(&job->error));
        if (job->misused)
            fprintf(stderr, "Try 'vesica %s --help'.\n", job->tool->name);
    } else if (job->tool->run) {
        job_conclude(job);
        if (job_has(job, OPTION_JSON))
            fprintf(stream_for_summary(job), "{%s\n}\n", job->summary.json.at);
        else if (!job_has(job, OPTION_QUIET))
            fputs(job->summary.text.at, stream_for_summary(job));
    }
}
