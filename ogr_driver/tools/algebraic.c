#include "tools/algebraic.h"

#include "io/srs.h"

#include <string.h>

const char *algebraic_method(const Job *job)
{
    static const char *const NAMES[] = {"sweep", "exact", "perturb", "hidden", "auto"};
    return NAMES[job_choice(job, OPTION_BUILDER)];
}

bool algebraic_method_is(const Job *job, const char *name)
{
    return strcmp(algebraic_method(job), name) == 0;
}

bool algebraic_check_method(Job *job)
{
    const char *method = job_spelling(job, OPTION_BUILDER);
    for (OptionId option = OPTION_RESOLUTION; option <= OPTION_SEED; option++)
        if (job_has(job, option) && !algebraic_method_is(job, "perturb"))
            job_warn(job, "%s has no effect without %s perturb", job_spelling(job, option), method);
    return !job_has(job, OPTION_DIGITS) || algebraic_method_is(job, "exact") ||
           job_misuse(job, "%s needs %s exact", job_spelling(job, OPTION_DIGITS), method);
}

bool algebraic_box(Job *job, bool is_needed, const double **box)
{
    const char *option = job_spelling(job, OPTION_BOX), *form = OPTIONS[OPTION_BOX].placeholder;
    const double *given = *box = job_has(job, OPTION_BOX) ? job_numbers(job, OPTION_BOX) : NULL;
    if (!given)
        return !is_needed || job_misuse(job, "polynomials need a box: give %s %s", option, form);
    return (given[0] < given[2] && given[1] < given[3]) ||
           job_misuse(job, "the box %g %g %g %g has no area: give %s %s", given[0], given[1], given[2],
                      given[3], option, form);
}

bool algebraic_srs(Job *job, OGRSpatialReferenceH *srs)
{
    *srs = job_has(job, OPTION_SRS) ? srs_from_option(job, OPTION_SRS) : NULL;
    return *srs || !job_has(job, OPTION_SRS);
}

int doubts_add(void *user, double x, double y)
{
    Doubts *doubts = user;
    buffer_print(&doubts->json, "%s{\"x\": ", doubts->count++ > 0 ? ", " : "[");
    buffer_add_number(&doubts->json, x);
    buffer_print(&doubts->json, ", \"y\": ");
    buffer_add_number(&doubts->json, y);
    buffer_print(&doubts->json, "}");
    return 0;
}

void algebraic_summarize_proof(Job *job, bool is_certified, Doubts *doubts)
{
    summary_add(&job->summary, "certified", is_certified ? "true" : "false", is_certified ? "yes" : "no");
    buffer_print(&doubts->json, "%s]", doubts->count > 0 ? "" : "[");
    if (!is_certified)
        summary_add_list(&job->summary, "doubts", doubts->json.at, doubts->count);
    buffer_free(&doubts->json);
}
