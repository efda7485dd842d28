// Reads the operands of `vesica geom`, and speaks its line protocol.
#include "tools/geom/geom.h"

#include "io/geometry.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <stdio.h>

static const GeomOperation *operation_named(const char *name)
{
    for (const GeomOperation *operation = GEOM_OPERATIONS; operation->name; operation++)
        if (EQUAL(operation->name, name))
            return operation;
    return NULL;
}

static bool takes_count(const GeomOperation *operation, int count)
{
    int most = 1, optional = 0;
    for (const char *c = operation->operands; *c; c++) {
        most += *c == ' ';
        optional += *c == '[';
    }
    return count >= most - optional && count <= most;
}

static bool read_operand(Job *job, const char *text, char name, Buffer *bytes, Wkb *wkb)
{
    const char *cause = geometry_from_text(job->context, text, bytes);
    *wkb = wkb_in(bytes);
    return !cause || job_fail(job, "operand %c: %s", name, cause);
}

/// Gives the host the answer, or fails the job.
static bool ask(Job *job, const GeomOperation *operation, char **operands, int count)
{
    if (!takes_count(operation, count))
        return job_misuse(job, "geom %s takes %s, but got %d operand%s", operation->name, operation->operands,
                          count, count == 1 ? "" : "s");
    int geometries = count > 1 && strchr(operation->operands, 'B') ? 2 : 1;
    Question question = {job, operation->variant, .a_text = operands[0],
                         .word = count > geometries ? operands[geometries] : NULL};
    Buffer a = {0}, b = {0};
    bool answered =
        (operation->answer == answer_validity || read_operand(job, operands[0], 'A', &a, &question.a)) &&
        (geometries < 2 || read_operand(job, operands[1], 'B', &b, &question.b)) &&
        operation->answer(&question);
    if (answered)
        job->host.list(job->host.user, buffer_text(&question.answer));
    buffer_free(&a);
    buffer_free(&b);
    buffer_free(&question.answer);
    return answered;
}

/// Drops what is not part of the ASCII text of a line: byte-order marks, the line's end, and the
/// zero bytes of UTF-16, in which PowerShell saves its output.
static void clean_line(char *line, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length; i++)
        if (line[i] != '\0' && line[i] != '\n')
            line[kept++] = line[i];
    line[kept] = '\0';
    size_t mark = STARTS_WITH(line, "\xEF\xBB\xBF") ? 3 : 0;
    if (STARTS_WITH(line, "\xFF\xFE") || STARTS_WITH(line, "\xFE\xFF"))
        mark = 2;
    memmove(line, line + mark, kept - mark + 1);
}

/// Splits a line at its tabs, in place. Returns the number of operands, and keeps the first few.
static int split_line(char *line, char *operands[MAX_GEOM_OPERANDS])
{
    int count = 0;
    char *rest = NULL;
    for (char *text = strtok_r(line, "\t", &rest); text; text = strtok_r(NULL, "\t", &rest)) {
        if (text[strspn(text, " ")] == '\0')
            continue;
        if (count < MAX_GEOM_OPERANDS)
            operands[count] = text;
        count++;
    }
    return count;
}

static void answer_line(Job *job, const GeomOperation *operation, char *line)
{
    char *operands[MAX_GEOM_OPERANDS];
    int count = split_line(line, operands);
    if (count > 0 && !ask(job, operation, operands, count)) {
        job->host.list(job->host.user, CPLSPrintf("ERROR: %.4000s", buffer_text(&job->error)));
        buffer_clear(&job->error);
        job->found_faults = true;
    }
}

static bool answer_lines(Job *job, const GeomOperation *operation)
{
    char *text = NULL, *rest = NULL;
    size_t capacity = 0;
    for (ssize_t length; (length = getline(&text, &capacity, stdin)) >= 0;) {
        clean_line(text, (size_t)length);
        for (char *line = strtok_r(text, "\r", &rest); line; line = strtok_r(NULL, "\r", &rest))
            answer_line(job, operation, line);
        if (fflush(stdout) != 0) // The other end of a pipe may be waiting for this answer.
            break;
    }
    int cause = errno;
    free(text);
    return feof(stdin) || ferror(stdout) ||
           job_fail(job, "cannot read standard input: %s", VSIStrerror(cause));
}

bool geom_run(Job *job, char **words, int count)
{
    if (count == 0)
        return job_misuse(job, "geom needs an operation, such as intersection");
    const GeomOperation *operation = operation_named(words[0]);
    if (!operation)
        return job_misuse(job, "geom has no operation '%s'", words[0]);
    return count == 1 ? answer_lines(job, operation) : ask(job, operation, words + 1, count - 1);
}
