// The text of DXF files: byte-order marks, code pages and escapes.
#ifndef VESICA_DXF_ENCODING_H
#define VESICA_DXF_ENCODING_H

#include "formats/dxf/tags.h"

/// Appends a file to `copy`. If a byte-order mark or zero bytes show it to be Unicode, this appends
/// it as UTF-8 without the mark, and returns true.
bool encoding_copy_file(Text *copy, const unsigned char *bytes, size_t size);

/// The Windows code page that a value of $DWGCODEPAGE names, or 0.
int encoding_code_page(const char *name);

/// Replaces `text` by a value of the file as UTF-8, without its escapes, and returns that.
const char *encoding_decode(Text *text, const Tags *tags, const char *value);

/// Appends UTF-8 as a value of at most `limit` bytes, on one line. Returns false if it was cut short.
bool encoding_encode(Text *text, const char *value, size_t limit);

/// Appends a value of the file as UTF-8 on one line, with its escapes as they are.
void encoding_put_verbatim(Text *text, const Tags *tags, const char *value);

/// Appends an encoded value in the Western code page, with escapes for what that lacks, in at most `limit`
/// bytes. Returns false if it was cut short.
bool encoding_put_western(Text *text, const char *value, size_t limit);

#endif
