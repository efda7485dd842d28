// An SVG file as a tree of elements. Parsing it loads nothing but the bytes given.
#ifndef VESICA_SVG_DOCUMENT_H
#define VESICA_SVG_DOCUMENT_H

#include "base/lists.h"
#include "base/task.h"
#include "formats/text.h"

#define SVG_NAMESPACE "http://www.w3.org/2000/svg"
#define INKSCAPE_NAMESPACE "http://www.inkscape.org/namespaces/inkscape"
#define VESICA_NAMESPACE "urn:vesica"

/// Names are spelled as is usual, whatever prefixes the file chose: "path", "xlink:href", "inkscape:label"
/// and "vesica:field". One of any other namespace starts with "other:".
typedef struct {
    const char *name, *value;
} Attribute;

typedef struct {
    const char *name;
    const char *text; ///< Only a `style` keeps its own.
    Index first_attribute, attribute_count;
    Index parent, first_child, next; ///< NONE for none.
    Index line;
    Index size; ///< The bytes of its name and its attributes.
} Element;

/// The root is element 0. The others follow in the order of the file.
typedef struct {
    Task *task;
    const char *name; ///< For messages.
    ARRAY(Element) elements;
    ARRAY(Attribute) attributes;
    Indices ids;   ///< The attributes `id`, in the order of their values.
    Index *owners; ///< For each attribute, its element.
    bool is_from_illustrator;
} Document;

/// Fills a document that has only its task and its name. It lives in the task's arena.
Status document_parse(Document *document, const char *bytes, size_t size);

/// Records a cause after the file's name and a line, unless that is 0, and returns `status`.
Status document_fail(const Document *document, Status status, Index line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/// Makes the elements findable by their ids.
Status document_index(Document *document);

/// The first element with an id, or NULL.
const Element *document_find(const Document *document, const char *id);

/// The value of an attribute, or NULL.
const char *element_attribute(const Document *document, const Element *element, const char *name);

/// The element at an index, or NULL for NONE.
static inline const Element *element_at(const Document *document, Index index)
{
    return index == NONE ? NULL : &document->elements.at[index];
}

static inline Index element_index(const Document *document, const Element *element)
{
    return (Index)(element - document->elements.at);
}

static inline bool element_is(const Element *element, const char *name)
{
    return strcmp(element->name, name) == 0;
}

#endif
