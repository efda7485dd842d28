#include "formats/svg/uses.h"

#include "formats/svg/bounds.h"

/// What drawing an element takes, with all that it holds and uses.
typedef struct {
    enum { UNWEIGHED, BEING_WEIGHED, WEIGHED } state;
    int height;
    uint64_t own, added; ///< In bytes of markup.
} Weight;

const char *use_address(const Document *document, const Element *use)
{
    const char *address = element_attribute(document, use, "href");
    address = address ? address : element_attribute(document, use, "xlink:href");
    return address ? address + strspn(address, " ") : "";
}

const Element *use_target(const Document *document, const Element *use)
{
    const char *address = use_address(document, use);
    return *address == '#' ? document_find(document, address + 1) : NULL;
}

static Status weigh(const Document *document, Weight *weights, const Element *element, int depth);

/// Adds a child, or what a `use` draws, to the weight of an element.
static Status add_part(const Document *document, Weight *weights, const Element *element, const Element *part,
                       int depth, bool is_used)
{
    Weight *whole = &weights[element_index(document, element)],
           *weight = &weights[element_index(document, part)];
    if (weight->state == BEING_WEIGHED)
        return document_fail(document, STATUS_BAD_INPUT, element->line,
                             "a <use> draws what it is part of, without end: remove it");
    TRY(weight->state == UNWEIGHED && depth < MAX_SVG_DEPTH ? weigh(document, weights, part, depth + 1)
                                                            : STATUS_OK);
    if (weight->state == UNWEIGHED || depth + weight->height > MAX_SVG_DEPTH)
        return document_fail(document, STATUS_LIMIT, element->line,
                             "<use> nests elements past the limit of %d deep: unlink some clones",
                             MAX_SVG_DEPTH);
    whole->height = weight->height >= whole->height ? weight->height + 1 : whole->height;
    *(is_used ? &whole->added : &whole->own) += weight->own;
    whole->added += weight->added;
    return whole->added <= MAX_USE_BYTES
               ? STATUS_OK
               : document_fail(document, STATUS_LIMIT, element->line,
                               "<use> adds more than the limit of 64 MiB of markup: split the drawing");
}

static Status weigh(const Document *document, Weight *weights, const Element *element, int depth)
{
    Weight *weight = &weights[element_index(document, element)];
    *weight = (Weight){BEING_WEIGHED, 1, element->size, 0};
    const Element *target = element_is(element, "use") ? use_target(document, element) : NULL;
    TRY(target ? add_part(document, weights, element, target, depth, true) : STATUS_OK);
    for (const Element *child = element_at(document, element->first_child); child;
         child = element_at(document, child->next)) {
        if (element_is(child, "defs") || element_is(child, "symbol")) // Only a `use` draws what they hold.
            weight->own += child->size;
        else
            TRY(add_part(document, weights, element, child, depth, false));
    }
    weight->state = WEIGHED;
    return STATUS_OK;
}

Status uses_check(const Document *document)
{
    Weight *weights;
    TRY(ALLOC_ZERO(&document->task->arena, weights, document->elements.count));
    return weigh(document, weights, document->elements.at, 1);
}
