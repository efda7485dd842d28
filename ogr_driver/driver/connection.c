#include "driver/connection.h"

#include "io/errors.h"

#include <cpl_conv.h>
#include <cpl_string.h>

static const Tool *tool_in(const char *name)
{
    name += strlen(NAME_PREFIX);
    Buffer word = {0}, offered = {0};
    buffer_add(&word, name, strcspn(name, ":"));
    const Tool *tool = tool_named(buffer_text(&word));
    if (!tool || tool->command_only) {
        for (tool = TOOLS; tool->name; tool++)
            if (!tool->command_only)
                buffer_print(&offered, "%s%s", offered.size > 0 ? ", " : "", tool->name);
        CPLError(CE_Failure, CPLE_OpenFailed, "VESICA has no tool '%s': choose one of %s", buffer_text(&word),
                 offered.at);
        tool = NULL;
    }
    buffer_free(&word);
    buffer_free(&offered);
    return tool;
}

/// GDAL itself warns of an option that no tool has.
static bool set_option(Job *job, const char *key, const char *value)
{
    OptionId option = tool_option_named(job->tool, key);
    if (option != OPTION_NONE && !OPTIONS[option].command_only)
        return job_set(job, option, value);
    return !any_tool_takes(key) ||
           job_misuse(job, "%s does not take the open option %s", job->tool->name, key);
}

static bool set_options(Job *job, const char *const *options)
{
    bool set = true;
    for (; set && options && *options; options++) {
        char *key = NULL;
        const char *value = CPLParseNameValue(*options, &key);
        set = key ? set_option(job, key, value)
                  : job_misuse(job, "an open option must be KEY=VALUE, not '%s'", *options);
        CPLFree(key);
    }
    return set;
}

Outcome *connection_open(const char *name, const char *const *open_options)
{
    const Tool *tool = tool_in(name);
    if (!tool)
        return NULL;
    Job job;
    job_init(&job, tool, (Host){.is_driver = true});
    Outcome *outcome = set_options(&job, open_options) && job_prepare(&job) ? outcome_new(&job) : NULL;
    errors_tell_host(&job, name, CPLE_OpenFailed);
    job_free(&job);
    return outcome;
}
