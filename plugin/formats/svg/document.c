#include "formats/svg/document.h"

#include <stdarg.h>
#include <stdio.h>

Status document_fail(const Document *document, Status status, Index line, const char *format, ...)
{
    char cause[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return line ? FAIL(document->task, status, "%s, line %u: %s", document->name, line, cause)
                : FAIL(document->task, status, "%s: %s", document->name, cause);
}

static bool value_precedes(void *document, Index a, Index b)
{
    const Attribute *attributes = ((const Document *)document)->attributes.at;
    return strcmp(attributes[a].value, attributes[b].value) < 0;
}

Status document_index(Document *document)
{
    Arena *arena = &document->task->arena;
    TRY(ALLOC(arena, document->owners, document->attributes.count));
    for (Index i = 0, attribute = 0; i < document->elements.count; i++) {
        for (Index k = 0; k < document->elements.at[i].attribute_count; k++, attribute++) {
            document->owners[attribute] = i;
            if (strcmp(document->attributes.at[attribute].name, "id") == 0)
                TRY(PUSH(arena, document->ids, attribute));
        }
    }
    return indices_sort(arena, document->ids.at, document->ids.count, value_precedes, document);
}

const Element *document_find(const Document *document, const char *id)
{
    const Index *ids = document->ids.at;
    Index low = 0;
    for (Index high = document->ids.count; low < high;) {
        Index middle = low + (high - low) / 2;
        if (strcmp(document->attributes.at[ids[middle]].value, id) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    bool is_found = low < document->ids.count && strcmp(document->attributes.at[ids[low]].value, id) == 0;
    return is_found ? element_at(document, document->owners[ids[low]]) : NULL;
}

const char *element_attribute(const Document *document, const Element *element, const char *name)
{
    for (Index i = element->first_attribute; i < element->first_attribute + element->attribute_count; i++)
        if (strcmp(document->attributes.at[i].name, name) == 0)
            return document->attributes.at[i].value;
    return NULL;
}
