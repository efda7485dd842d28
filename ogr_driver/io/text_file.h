// Reads the lines of a text file as UTF-8, whatever its encoding and its line ends.
#ifndef VESICA_IO_TEXT_FILE_H
#define VESICA_IO_TEXT_FILE_H

#include "job/job.h"

typedef struct TextFile TextFile;

/// A byte-order mark decides the encoding. Without one it is the job's, or UTF-8. Returns NULL after
/// failing the job.
TextFile *text_open(Job *job, const char *path);
void text_close(TextFile *file);

/// Whether the file begins as text in UTF-16 or UTF-32 does.
bool text_is_wide(const char *path);

void text_rewind(TextFile *file);

/// Replaces `line` with the next one, without its end. Returns false at the end of the file, and
/// after failing the job.
bool text_read_line(TextFile *file, Buffer *line);

/// That of the last line read, counted from 1.
int64_t text_line_number(const TextFile *file);

/// The share of the file that has been read.
double text_progress(const TextFile *file);

#endif
