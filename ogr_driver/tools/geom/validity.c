// `geom is-valid` and `geom check`. They also judge two things that WKT can say and WKB cannot.
#include "tools/geom/geom.h"

#include "io/geometry.h"

#include <string.h>

/// A lone ring is valid if the polygon that it bounds is.
static const char *ring_as_polygon(const char *text, Buffer *polygon)
{
    static const char RING[] = "LINEARRING";
    text += strspn(text, " \t\r\n");
    const char *points = strchr(text, '(');
    if (!STARTS_WITH_CI(text, RING) || !points)
        return text;
    text += strlen(RING);
    buffer_print(polygon, "POLYGON%.*s(%s)", (int)(points - text), text, points);
    return polygon->at;
}

/// Leaves `fault` empty if the geometry is valid.
static bool find_fault(Job *job, const char *text, Buffer *wkb, Buffer *fault)
{
    const char *reason = geometry_from_text(job->context, text, wkb);
    if (reason) {
        buffer_print(fault, "a coordinate is not finite");
        return strstr(reason, "finite number") || job_fail(job, "operand A: %s", reason);
    }
    int valid = 0;
    double place[2];
    if (!job_engine(job, vesica_is_valid(job->context, wkb->at, wkb->size, &valid, &reason, place)))
        return false;
    if (!valid) {
        buffer_print(fault, "%s at ", reason);
        geometry_print_place(fault, place[0], place[1]);
    }
    return true;
}

bool answer_validity(Question *question)
{
    Buffer polygon = {0}, wkb = {0}, fault = {0};
    bool judged = find_fault(question->job, ring_as_polygon(question->a_text, &polygon), &wkb, &fault);
    if (question->variant == VALIDITY_ONLY) {
        buffer_print(&question->answer, "%s", fault.size == 0 ? "true" : "false");
    } else {
        buffer_print(&question->answer, "%s", fault.size == 0 ? "valid" : fault.at);
        question->job->found_faults |= fault.size > 0;
    }
    buffer_free(&polygon);
    buffer_free(&wkb);
    buffer_free(&fault);
    return judged;
}
