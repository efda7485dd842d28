#include "io/text_file.h"

#include "io/errors.h"
#include "io/paths.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <errno.h>
#include <iconv.h>

enum { CHUNK = 1 << 16 };

struct TextFile {
    Job *job;
    const char *path, *encoding;
    VSILFILE *file;
    vsi_l_offset start, size; ///< The text starts after the byte-order mark.
    iconv_t decoder;
    int64_t line_number;
    bool after_return; ///< The last line ended in CR, so an LF may belong to it.

    char raw[CHUNK], text[CHUNK];
    size_t raw_size, text_size, text_used;
};

/// The encoding that the file's first bytes show, or NULL.
static const char *evident_encoding(VSILFILE *file, vsi_l_offset *mark_size)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *encoding;
    } MARKS[] = {
        {"\xEF\xBB\xBF", 3, "UTF-8"}, {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
        {"\xFF\xFE", 2, "UTF-16LE"},  {"\xFE\xFF", 2, "UTF-16BE"},
    };
    char head[4] = {' ', ' ', ' ', ' '};
    if (VSIFReadL(head, 1, sizeof head, file) == 0)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
        if (memcmp(head, MARKS[i].bytes, MARKS[i].size) == 0) {
            *mark_size = MARKS[i].size;
            return MARKS[i].encoding;
        }
    }
    if (head[0] && !head[1] && head[2] && !head[3])
        return "UTF-16LE";
    return !head[0] && head[1] && !head[2] && head[3] ? "UTF-16BE" : NULL;
}

bool text_is_wide(const char *path)
{
    VSILFILE *file = path_is_local(path) ? VSIFOpenL(path, "rb") : NULL;
    if (!file)
        return false;
    vsi_l_offset mark_size = 0;
    const char *encoding = evident_encoding(file, &mark_size);
    VSIFCloseL(file);
    return encoding && !EQUAL(encoding, "UTF-8");
}

TextFile *text_open(Job *job, const char *path)
{
    VSILFILE *handle = VSIFOpenL(path, "rb");
    if (!handle) {
        job_fail(job, "cannot read %s: %s", path, VSIStrerror(errno));
        return NULL;
    }
    vsi_l_offset start = 0;
    const char *encoding = evident_encoding(handle, &start);
    if (!encoding)
        encoding = job_text(job, OPTION_ENCODING, "UTF-8");
    iconv_t decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)decoder == -1) {
        job_misuse(job, "%s must be an encoding such as CP1252, not '%s'", job_spelling(job, OPTION_ENCODING),
                   encoding);
        VSIFCloseL(handle);
        return NULL;
    }
    VSIFSeekL(handle, 0, SEEK_END);
    TextFile *file = CPLMalloc(sizeof *file);
    *file = (TextFile){job, path, encoding, handle, start, VSIFTellL(handle), .decoder = decoder};
    text_rewind(file);
    return file;
}

void text_close(TextFile *file)
{
    if (!file)
        return;
    iconv_close(file->decoder);
    VSIFCloseL(file->file);
    CPLFree(file);
}

void text_rewind(TextFile *file)
{
    VSIFSeekL(file->file, file->start, SEEK_SET);
    iconv(file->decoder, NULL, NULL, NULL, NULL);
    file->raw_size = file->text_size = file->text_used = 0;
    file->line_number = 0;
    file->after_return = false;
}

/// Decodes more text. Bad bytes fail the job only once all before them is used, so that their line is known.
static bool refill(TextFile *file)
{
    errors_reset();
    size_t fresh = VSIFReadL(file->raw + file->raw_size, 1, CHUNK - file->raw_size, file->file);
    file->raw_size += fresh;
    if (errors_first(NULL) || (file->raw_size == 0 && VSIFTellL(file->file) < file->size))
        return job_fail(file->job, "cannot read %s past line %lld: %s", file->path,
                        (long long)file->line_number, errors_first("a read failed"));

    char *from = file->raw, *to = file->text;
    size_t room = CHUNK;
    iconv(file->decoder, &from, &file->raw_size, &to, &room);
    memmove(file->raw, from, file->raw_size);
    file->text_size = CHUNK - room;
    file->text_used = 0;
    if (file->text_size == 0 && file->raw_size > 0)
        return job_fail(
            file->job,
            "line %lld of %s is not in the encoding %s: name the right one with %s, such as CP1252",
            (long long)file->line_number + 1, file->path, file->encoding,
            job_spelling(file->job, OPTION_ENCODING));
    return file->text_size > 0;
}

bool text_read_line(TextFile *file, Buffer *line)
{
    buffer_clear(line);
    while (file->text_used < file->text_size || refill(file)) {
        const char *start = file->text + file->text_used, *end = file->text + file->text_size;
        if (file->after_return && *start == '\n')
            start++;
        const char *next = start;
        while (next < end && *next != '\n' && *next != '\r' && *next != '\0')
            next++;
        buffer_add(line, start, (size_t)(next - start));
        file->text_used = (size_t)(next - file->text) + (next < end);
        file->after_return = next < end && *next == '\r';
        if (next < end && *next != '\0') {
            file->line_number++;
            return true;
        }
    }
    file->line_number += line->size > 0;
    return line->size > 0 && !job_failed(file->job);
}

int64_t text_line_number(const TextFile *file)
{
    return file->line_number;
}

double text_progress(const TextFile *file)
{
    return (double)VSIFTellL(file->file) / (double)(file->size + 1);
}
