#include "formats/svg/paper.h"

/// Gives a side of the page in millimetres, or 0 if the file leaves it open.
static Status read_side(const Document *document, const char *name, Paper *paper, double *side)
{
    const char *text = element_attribute(document, document->elements.at, name);
    Length length = {0};
    if (!scan_is(scan_of(text), "") && !scan_is(scan_of(text), "auto") &&
        !(length_read(text, &length) && length.number >= 0))
        return document_fail(document, STATUS_BAD_INPUT, document->elements.at->line,
                             "the page's %s is \"%.30s\": give a length such as 210.5mm", name, text);
    *side = length_in(length, MM_PER_INCH, 0);
    paper->is_in_pixels |= length.per_inch == PIXELS_PER_INCH;
    return STATUS_OK;
}

Status paper_read(const Document *document, Paper *paper)
{
    const Element *root = document->elements.at;
    const char *stated = element_attribute(document, root, "viewBox");
    Point size, origin;
    ViewBox box = {0};
    *paper = (Paper){0};
    TRY(read_side(document, "width", paper, &size.x));
    TRY(read_side(document, "height", paper, &size.y));
    if (!scan_is(scan_of(stated), "") && !view_box_read(stated, &box))
        return document_fail(document, STATUS_BAD_INPUT, root->line,
                             "the page's viewBox is \"%.60s\": give x, y, width and height", stated);
    paper->unit = size.x > 0 || size.y > 0 ? MILLIMETRE : 0;
    if (box.size.x > 0 && box.size.y > 0) {
        double scale = size.x > 0 ? size.x / box.size.x : size.y > 0 ? size.y / box.size.y : 1;
        size = (Point){size.x > 0 ? size.x : scale * box.size.x, size.y > 0 ? size.y : scale * box.size.y};
        paper->frame = view_box_fit(box, size, element_attribute(document, root, "preserveAspectRatio"));
        paper->viewport = box.size;
    } else {
        double scale = paper->unit > 0 ? MM_PER_INCH / PIXELS_PER_INCH : 1;
        paper->frame = (Transform){{scale, 0}, {0, scale}, {0, 0}};
        paper->viewport = point_scale(size, 1 / scale);
    }
    paper->frame = transform_within((Transform){{1, 0}, {0, -1}, {0, size.y}}, paper->frame);
    Scan own = scan_of(element_attribute(document, root, "vesica:origin"));
    if (scan_number(&own, &origin.x) && scan_number(&own, &origin.y))
        paper->frame.origin = origin;
    return STATUS_OK;
}
