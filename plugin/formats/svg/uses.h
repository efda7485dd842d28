// What `use` refers to, and how far that expands.
#ifndef VESICA_SVG_USES_H
#define VESICA_SVG_USES_H

#include "formats/svg/document.h"

/// The address in a `use`, or "".
const char *use_address(const Document *document, const Element *use);

/// The element of this file that a `use` draws, or NULL.
const Element *use_target(const Document *document, const Element *use);

/// Fails if a `use` draws itself, or if all together pass the limits. It takes time in proportion to the
/// file.
Status uses_check(const Document *document);

#endif
