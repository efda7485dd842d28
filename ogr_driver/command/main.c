// The vesica command.
#include "command/arguments.h"
#include "command/help.h"
#include "command/terminal.h"
#include "io/drivers.h"
#include "io/staging.h"
#include "tools/geom/geom.h"
#include "tools/run.h"

#include <cpl_conv.h>
#include <errno.h>
#include <gdal.h>
#include <signal.h>

enum { EXIT_MISUSE = 2 };

/// Waits for one of `signals`, removes unfinished output, and lets the signal take its course.
static void *await_signal(void *signals)
{
    int number = 0;
    sigwait(signals, &number);
    staging_abandon_all();
    pthread_sigmask(SIG_UNBLOCK, signals, NULL);
    raise(number);
    return NULL;
}

static void clean_up_on_signals(void)
{
    static const int FATAL[] = {SIGINT, SIGTERM, SIGHUP};
    static sigset_t signals;
    sigemptyset(&signals);
    for (size_t i = 0; i < COUNT_OF(FATAL); i++) {
        struct sigaction action;
        if (sigaction(FATAL[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) // As under nohup.
            sigaddset(&signals, FATAL[i]);
    }
    pthread_t thread;
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    if (pthread_create(&thread, NULL, await_signal, &signals) == 0)
        pthread_detach(thread);
    else
        pthread_sigmask(SIG_UNBLOCK, &signals, NULL);

    // A limit on file size and a closed pipe then fail a write, as a full disk does.
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
}

static bool run_tool_on(Job *job, char **words, int count)
{
    terminal_attach(job);
    if (!job->tool->run)
        return geom_run(job, words, count);
    clean_up_on_signals();
    drivers_write_exact_numbers(job);
    GDALAllRegister();
    return run_job(job, job_has(job, OPTION_OUTPUT) ? sink_open : NULL);
}

static int run_tool(const Tool *tool, char **words, int count)
{
    Job job;
    job_init(&job, tool, (Host){.warn = terminal_warn});
    bool succeeded =
        arguments_parse(&job, words, &count) && job_prepare(&job) && run_tool_on(&job, words, count);
    terminal_conclude(&job, succeeded);
    int status = succeeded && !job.found_faults ? EXIT_SUCCESS : EXIT_FAILURE;
    if (!succeeded && job.misused)
        status = EXIT_MISUSE;
    job_free(&job);
    return status;
}

static void print_version(FILE *out)
{
    fprintf(out, "vesica %s (GDAL %s)\n", vesica_version(), GDALVersionInfo("RELEASE_NAME"));
}

static int dispatch(const char *first, char **words, int count)
{
    static const struct {
        const char *word;
        void (*print)(FILE *out);
    } PAGES[] = {
        {"--help", help_overview},
        {"-h", help_overview},
        {"help", help_overview},
        {"--version", print_version},
        {"--man-page", help_man_page},
        {"--bash-completion", help_bash_completion},
        {"--zsh-completion", help_zsh_completion},
    };
    bool is_help = strcmp(first, "help") == 0 && count > 0;
    const Tool *tool = tool_named(is_help ? words[0] : first);
    if (tool && !is_help && !arguments_ask_for_help(words, count))
        return run_tool(tool, words, count);
    if (tool) {
        help_tool(stdout, tool);
        return EXIT_SUCCESS;
    }
    for (size_t i = 0; i < COUNT_OF(PAGES); i++) {
        if (strcmp(first, PAGES[i].word) == 0) {
            PAGES[i].print(stdout);
            return EXIT_SUCCESS;
        }
    }
    fprintf(stderr, "vesica: error: there is no tool '%s'%s\nTry 'vesica --help' for the list of tools.\n",
            first, strcmp(first, "difference") == 0 ? ": for layers, it is called erase" : "");
    return EXIT_MISUSE;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        help_overview(stderr);
        return EXIT_MISUSE;
    }
    int status = dispatch(argv[1], argv + 2, argc - 2);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        terminal_complain("error: cannot write to standard output: ", VSIStrerror(errno));
        return EXIT_FAILURE;
    }
    return status;
}
